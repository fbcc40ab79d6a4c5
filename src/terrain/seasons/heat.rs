//! The air's warmth at sea level: `u . grad T - K laplacian T = (surface - T) / days`.
//!
//! Land follows the sun within weeks and by tens of degrees, and the sea within months and by a few. Sea ice shuts the
//! water's warmth in. Each month is a steady state; the surface carries all the memory.

use super::land::Land;
use super::mesh::{MONTHS, Mesh, Monthly, excess, saturate};
use super::ocean::Ocean;
use super::sun::Sunlight;
use super::transport::{Terms, carry};
use super::wind::{KM_PER_DAY, Wind};
use crate::terrain::raster::{lerp, smoothstep};

/// How far each surface follows the sunlight, and how late.
const LAND_C_PER_W: f32 = 0.104;
const LAND_LAG_MONTHS: f32 = 1.2;
const SEA_C_PER_W: f32 = 0.05;
const SEA_LAG_MONTHS: f32 = 4.7;
/// A sea with land all round it, within this distance, follows by this share more.
const INLAND_SEA_KM: f32 = 570.0;
const INLAND_SEA_GAIN: f32 = 0.57;
/// Hot ground radiates more and cold ground less, so no tilt takes land further than this from its yearly mean.
const MAX_SWING_C: f32 = 60.0;
/// Over a year, land is warmer than sea where that is at 0 degrees by this, and by this share of each degree more.
const LAND_OFFSET_C: f32 = -1.8;
const LAND_CONTRAST: f32 = 0.05;
/// High ground heats its own air, which takes this off the lapse.
const PLATEAU_HEATING_C_PER_KM: f32 = 2.2;
/// Land whose warmest month is below this keeps its snow, which cools it by the second.
const ICE_SHEET_BELOW_C: f32 = 8.6;
const ICE_SHEET_COOLING_C: f32 = 17.0;
const ICE_SHEET_SPAN_C: f32 = 7.7;
/// The sea is half frozen at this temperature of open water, and air over the ice falls this many times as far below it.
const FREEZING_C: f32 = -2.0;
const FREEZING_SPAN_C: f32 = 3.0;
const ICE_AMPLIFIES: f32 = 0.28;
/// Ice follows this share of the land's seasons.
const ICE_FOLLOWS: f32 = 0.41;
/// How long air takes to come to the warmth of the surface. Mountains stop it, as if it lay longer on them.
const SEA_DAYS: f32 = 1.5;
const LAND_DAYS: f32 = 6.0;
const BARRIER_PER_KM: f32 = 0.76;
/// Heat moves with this share of the wind, and storms mix it by this many km2 a day.
const WIND_SHARE: f32 = 0.95;
const MIXING: f32 = 220_000.0;
/// The air by the ground is this share of the way from the air above to the surface.
const GROUND_SHARE: f32 = 0.19;
const SWEEPS: usize = 6;

/// What the air lies on.
pub struct Surface {
    /// The warmth that it draws the air toward.
    target_c: Monthly,
    /// The share of the sea that is frozen.
    pub sea_ice: Monthly,
    /// How strongly it draws, in a day.
    pull: Monthly,
}

impl Surface {
    pub fn new(mesh: &Mesh, land: &Land, sun: &Sunlight, ocean: &Ocean, lapse_c_per_km: f32) -> Self {
        let (mut quick, slow) = (sun.lagged(LAND_LAG_MONTHS), sun.lagged(SEA_LAG_MONTHS));
        quick.as_flattened_mut().iter_mut().for_each(|own| *own = saturate(*own * LAND_C_PER_W, MAX_SWING_C));
        let summer_c: Vec<_> = quick.iter().map(|year| year.iter().copied().fold(0.0, f32::max)).collect();
        let land_c = mesh.map::<1>(|cell, row, _| {
            let km = land.km[cell][0] / land.share[cell][0].max(0.1);
            let bare_c = LAND_OFFSET_C + (1.0 + LAND_CONTRAST) * sun.yearly_c[row] + PLATEAU_HEATING_C_PER_KM * km;
            let warmest_c = bare_c + summer_c[row] - lapse_c_per_km * km;
            bare_c - ICE_SHEET_COOLING_C * smoothstep(0.0, ICE_SHEET_SPAN_C, ICE_SHEET_BELOW_C - warmest_c)
        });
        let inland = mesh.smooth(land.share.clone(), INLAND_SEA_KM);
        let follows = |cell: usize| SEA_C_PER_W * (1.0 + INLAND_SEA_GAIN * inland[cell][0]);
        let water_c: Monthly = mesh
            .map(|cell, row, month| sun.yearly_c[row] + ocean.anomaly_c[cell][0] + follows(cell) * slow[row][month]);
        let sea_ice: Monthly =
            mesh.map(|cell, _, month| smoothstep(-FREEZING_SPAN_C, FREEZING_SPAN_C, FREEZING_C - water_c[cell][month]));
        let land_pull = |cell: usize| land.share[cell][0] * (1.0 + BARRIER_PER_KM * land.crest_km[cell][0]) / LAND_DAYS;
        let pull: Monthly = mesh.map(|cell, _, month| {
            land_pull(cell) + (1.0 - land.share[cell][0]) * lerp(1.0 / SEA_DAYS, 1.0 / LAND_DAYS, sea_ice[cell][month])
        });
        let target_c = mesh.map(|cell, row, month| {
            let open_c = water_c[cell][month];
            let ice_c = open_c - ICE_AMPLIFIES * excess(FREEZING_C - open_c, 1.0) + ICE_FOLLOWS * quick[row][month];
            // Melting holds ice at 0.
            let sea_c = lerp(open_c, -excess(-ice_c, 1.0), sea_ice[cell][month]);
            lerp(sea_c, land_c[cell][0] + quick[row][month], land_pull(cell) / pull[cell][month])
        });
        Self { target_c, sea_ice, pull }
    }

    /// The air's warmth under a wind.
    pub fn air_c(&self, mesh: &Mesh, wind: &Wind) -> Monthly {
        let speed = WIND_SHARE * KM_PER_DAY;
        let above = carry::<MONTHS>(mesh, self.target_c.clone(), SWEEPS, |cell, _, month| Terms {
            flow: [speed * wind[0][cell][month], speed * wind[1][cell][month]],
            mixing: MIXING,
            loss: self.pull[cell][month],
            source: self.pull[cell][month] * self.target_c[cell][month],
        });
        mesh.map(|cell, _, month| lerp(above[cell][month], self.target_c[cell][month], GROUND_SHARE))
    }
}
