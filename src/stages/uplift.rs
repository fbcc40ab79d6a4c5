//! Where the land rises, and how hard its rock is.

use super::fields::{COLLISIONS, HARDNESS, SHORE, SWELL, UPLIFT};
use crate::error::Result;
use crate::params::{Noise, StreamPower};
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::{Raster, lerp, quantile, ramp, smoothstep};
use crate::terrain::stream_power::MIN_UPLIFT;
use crate::units::Spacing;

/// The frequency of each of these is in those of the swell. Without plates, belts lie where the first is near zero.
const BELTS: Noise = Noise { frequency: 0.75, octaves: 3, gain: 0.35, ..Noise::DEFAULT };
const HILLS: Noise = Noise { frequency: 3.3, octaves: 3, ..Noise::DEFAULT };
const ROCKS: Noise = Noise { frequency: 4.0, octaves: 5, gain: 0.7, ..Noise::DEFAULT };
const BELT_WIDTH: [f32; 2] = [0.5, -0.15];
/// What draws ranges to a place, besides the swell.
const BELT_WEIGHT: f32 = 0.22;
const HILL_WEIGHT: f32 = 0.05;
const INLAND_WEIGHT: f32 = 0.14;
/// The share of the ranges that rises at the full rate or more, and the most that it may be.
const CREST_SHARE: f64 = 0.16;
const MAX_RISE: f32 = 1.15;
/// Between these values of the hills' noise, plains go from flat to rolling.
const FLAT_TO_ROLLING: [f32; 2] = [-0.05, 0.6];
/// How far hardness strays from 1 when its key is 1.
const HARDNESS_SPREAD: f32 = 0.8;

#[derive(Debug)]
pub struct Uplift {
    /// That of the swell.
    frequency: f64,
    has_plates: bool,
    ranges: f64,
    plains: f64,
    hardness: f64,
}

impl Uplift {
    pub fn new(frequency: f64, has_plates: bool, &StreamPower { ranges, plains, hardness, .. }: &StreamPower) -> Self {
        Self { frequency, has_plates, ranges, plains, hardness }
    }
}

impl Stage for Uplift {
    fn access(&self, _: Spacing) -> Access {
        let plates: &[_] = if self.has_plates { &[COLLISIONS] } else { &[] };
        Access::writes(&[UPLIFT, HARDNESS]).reads(&[SHORE, SWELL]).reads(plates).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, swell) = (context.region.grid, context.raster(SWELL)?);
        let (grid, shore) = (swell.grid, context.resample(context.raster(SHORE)?, swell.grid)?);
        let noise = |name, own: Noise, grid| {
            context.noise(name, Noise { frequency: own.frequency * self.frequency, ..own }, grid)
        };
        let belts = match self.has_plates {
            true => context.resample(context.raster(COLLISIONS)?, grid)?,
            false => noise("belts", BELTS, grid)?.map(|line| ramp(BELT_WIDTH, line.abs())),
        };
        let (hills, heartland) = (noise("hills", HILLS, grid)?, 0.6 * shore.highest().max(0.01));
        let score = Raster::from_fn(grid, |cell| {
            let inland = smoothstep(0.0, heartland, shore[cell]);
            swell[cell] + BELT_WEIGHT * belts[cell] + HILL_WEIGHT * hills[cell] + INLAND_WEIGHT * inland
        });

        let on_land: Vec<_> = (0..grid.cells()).filter(|&cell| shore[cell] > 0.0).map(|cell| score[cell]).collect();
        let foot = quantile(on_land.clone(), 1.0 - self.ranges);
        let crest = quantile(on_land, 1.0 - CREST_SHARE * self.ranges).max(foot + 1e-3);
        let uplift = Raster::from_fn(grid, |cell| {
            let rise =
                if self.ranges > 0.0 { ((score[cell] - foot) / (crest - foot)).clamp(0.0, MAX_RISE) } else { 0.0 };
            let plain = self.plains as f32 * (0.45 + 2.2 * ramp(FLAT_TO_ROLLING, hills[cell]));
            lerp(plain.min(1.0), 1.0, rise * (0.5 + 0.5 * rise))
        });
        context.put(UPLIFT, context.resample(&uplift, world)?.map(|uplift| uplift.max(MIN_UPLIFT)))?;
        let spread = HARDNESS_SPREAD * self.hardness as f32;
        context.put(HARDNESS, noise("rock", ROCKS, world)?.map(|noise| 1.0 + spread * noise.clamp(-1.0, 1.0)))
    }
}
