//! Breaks the first outline into bays, capes and islets, and brings the land back to its share of the map.

use super::fields::{LAND, SHORE};
use super::plates::in_cap;
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::stencil::Strip;
use crate::kernels::{heat, noise};
use crate::params::Noise;
use crate::pipeline::ladder::FIRST_SIDE;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::terrain::raster::{Raster, inset, quantile, ramp, smoothstep};
use crate::units::{DISTANCE_BITS, NOISE_BITS, Spacing};

/// The lattice whose islands have bays of the full size. A finer one makes smaller islands, with smaller bays.
const COARSEST_LATTICE: u32 = 24;
/// The size of a continent's bays against those.
const CONTINENT_BAYS: f32 = 0.42;
/// Steps of blur that take the cells out of the outline of a lattice, and of plates.
const SMOOTHING: [u32; 2] = [12, 8];
const BAYS: Noise = Noise { frequency: 4.0, octaves: 8, gain: 0.54, warp: 0.3, ..Noise::DEFAULT };
/// How far a bay cuts in, as a share of the longer side.
const BAY_DEPTH: f32 = 0.105;
/// Slower noise decides where a coast is calm and where ragged, between these values.
const CALM_TO_RAGGED: [f32; 2] = [-0.3, 0.3];
/// The widest margin of open sea, as a share of the longer side.
const MAX_MARGIN: f32 = 0.05;
/// The share of an ice cap that the shore may cut into.
const CAP_FRINGE: f32 = 0.45;

/// What drew the first outline.
#[derive(Debug)]
pub enum Drawn {
    Ising { coarsest: u32, border: f64 },
    Plates { ice_cap: f64 },
    Mainland,
}

#[derive(Debug)]
pub struct Outline {
    pub drawn: Drawn,
    pub roughness: f64,
    /// The share of the map that ends as land, if that is steered, and the share of it that the sea is still to flood.
    pub land_fraction: Option<f64>,
    pub drowning: f64,
}

/// The distance from the shore of `land` after `steps` of blur, on the world grid, as a share of the longer side.
pub fn smooth_shore(context: &StageContext, land: &Raster, steps: u32) -> Result<Raster> {
    let (side, distance) = (land.grid.long_side() as f32, context.blur(&context.distance(land)?, steps)?);
    let cells = context.download_on(&distance, DISTANCE_BITS, context.region.grid)?;
    Ok(cells.map(|cells| (cells / side).clamp(-1.0, 1.0)))
}

impl Stage for Outline {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SHORE]).reads(&[LAND]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (steps, scale, border) = match self.drawn {
            Drawn::Plates { .. } => (SMOOTHING[1], CONTINENT_BAYS, 0.0),
            Drawn::Mainland => (SMOOTHING[0], 1.0, 0.0),
            Drawn::Ising { coarsest, border } => {
                let side = if coarsest == 0 { FIRST_SIDE } else { coarsest.clamp(COARSEST_LATTICE, FIRST_SIDE) };
                (SMOOTHING[0], (COARSEST_LATTICE as f32 / side as f32).sqrt(), border)
            }
        };
        let (grid, frequency) = (context.region.grid, BAYS.frequency / f64::from(scale));
        let smooth = smooth_shore(context, context.raster(LAND)?, steps)?;
        let bays = context.noise_field("coast", Noise { frequency, ..BAYS }, grid)?;
        let calm =
            context.noise_field("calm", Noise { frequency: 0.7 * frequency, octaves: 1, ..Noise::DEFAULT }, grid)?;
        let [bays, calm] = context.download_all([(&bays, NOISE_BITS), (&calm, NOISE_BITS)])?;
        let margin = (border as f32).min(MAX_MARGIN) * grid.long_side() as f32;
        let mut shore = Raster::from_fn(grid, |cell| {
            let reach = BAY_DEPTH * scale * self.roughness as f32 * (0.5 + 0.7 * ramp(CALM_TO_RAGGED, calm[cell]));
            let edge = if border > 0.0 { smoothstep(2.5 * margin, 0.0, inset(grid, cell) as f32) } else { 0.0 };
            smooth[cell] + reach * bays[cell] - 0.25 * edge * edge * edge
        });
        if let Some(fraction) = self.land_fraction {
            let before_drowning = (fraction * (1.0 + self.drowning)).min(0.5 + fraction / 2.0);
            let level = quantile(shore.values.clone(), 1.0 - before_drowning);
            shore = shore.map(|distance| distance - level);
        }
        if let Drawn::Plates { ice_cap } = self.drawn {
            let cap = ice_cap as f32;
            shore = Raster::from_fn(grid, |cell| shore[cell].max(in_cap(cap, grid, cell) - CAP_FRINGE * cap));
        }
        context.put(SHORE, shore)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![Strip::of(run).shape(heat::kernel(run)), noise::kernel(run, true), noise::kernel(run, false)]
    }
}
