//! The few numbers of a year that Köppen's rules need.
//!
//! Height cools every month alike and scales every month's rain alike, so these are differences and ratios, and hold
//! for any height in a cell. Each is continuous, and can be interpolated.

use super::mesh::{MONTHS, mean, saturate};
use crate::terrain::raster::{lerp, ramp};

/// April to September: the northern summer.
const NORTHERN_SUMMER: std::ops::Range<usize> = 3..9;
/// Rain in summer evaporates, so the limit of dry climates rises by this much at each of these shares of it. The rules'
/// steps at a third and two thirds are eased.
const ALLOWANCE_MM: f32 = 140.0;
const SUMMER_SHARES: [[f32; 2]; 2] = [[0.27, 0.4], [0.6, 0.73]];
/// A summer is dry if its driest month has this many times less than winter's wettest, and a winter likewise.
const DRY_SUMMER_RATIO: f32 = 3.0;
const DRY_WINTER_RATIO: f32 = 10.0;
/// Within about this many degrees of the equator, neither half of the year is summer.
const SEASONLESS_DEG: f32 = 4.0;
/// Keeps ratios finite where a month has no rain.
const TRACE_MM: f32 = 0.01;

#[derive(Debug, Clone, Copy)]
pub struct Summary {
    /// Against the yearly mean: the warmest month, the fourth warmest and the coldest.
    pub warmest_c: f32,
    pub fourth_c: f32,
    pub coldest_c: f32,
    /// The driest month's share of the year's rain.
    pub driest: f32,
    /// What the season of the rain adds to the limit of dry climates.
    pub allowance_mm: f32,
    /// By how many doublings the summer is dry enough for `s`, and the winter for `w`. Below 0 it is not.
    pub dry_summer: f32,
    pub dry_winter: f32,
}

impl Summary {
    /// In the order of their declaration.
    pub fn members(self) -> [f32; 7] {
        [
            self.warmest_c,
            self.fourth_c,
            self.coldest_c,
            self.driest,
            self.allowance_mm,
            self.dry_summer,
            self.dry_winter,
        ]
    }

    pub fn new(latitude: f32, air_c: &[f32; MONTHS], rain_mm: &[f32; MONTHS]) -> Self {
        let (mut ranked, mean_c) = (*air_c, mean(air_c));
        ranked.sort_by(|a, b| b.total_cmp(a));
        // The least, the most and the sum.
        let [summer, winter] = [latitude > 0.0, latitude <= 0.0].map(|northern| {
            let months = (0..MONTHS).filter(|month| NORTHERN_SUMMER.contains(month) == northern);
            let amounts = months.map(|month| rain_mm[month].max(TRACE_MM));
            amounts.fold([f32::MAX, 0.0, 0.0], |[least, most, sum], mm| [least.min(mm), mm.max(most), sum + mm])
        });
        let (year_mm, seasonal) = (summer[2] + winter[2], saturate(latitude.abs() / SEASONLESS_DEG, 1.0));
        let drier = |own: [f32; 3], other: [f32; 3], ratio: f32| {
            lerp(-1.0, libm::log2f(other[0].min(other[1] / ratio) / own[0]).clamp(-2.0, 2.0), seasonal)
        };
        let summer_share = lerp(0.5, summer[2] / year_mm, seasonal);
        Self {
            warmest_c: ranked[0] - mean_c,
            fourth_c: ranked[3] - mean_c,
            coldest_c: ranked[MONTHS - 1] - mean_c,
            driest: summer[0].min(winter[0]) / year_mm,
            allowance_mm: SUMMER_SHARES.iter().map(|&step| ALLOWANCE_MM * ramp(step, summer_share)).sum(),
            dry_summer: drier(summer, winter, DRY_SUMMER_RATIO),
            dry_winter: drier(winter, summer, DRY_WINTER_RATIO),
        }
    }
}
