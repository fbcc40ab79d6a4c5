//! Noise that breaks up the cover. A larger size only adds finer octaves.

use super::fields::MOTTLE;
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::Region;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

/// With the most octaves.
const NOISE: Noise = Noise { frequency: 24.0, lacunarity: 2.7, octaves: 7, amplitude: 0.4, gain: 0.8, warp: 0.0 };
/// A sphere is so much larger that it needs more of them, and stronger.
const ON_SPHERE: Noise = Noise { octaves: 9, amplitude: 0.36, gain: 0.9, ..NOISE };

#[derive(Debug)]
pub struct Mottle;

/// The noise over a region of any grid.
pub fn mottle(context: &StageContext, region: Region) -> Result<Field> {
    let noise = if region.grid.is_sphere() { ON_SPHERE } else { NOISE };
    let frequencies = std::iter::successors(Some(noise.frequency), |last| Some(last * noise.lacunarity));
    let resolved = frequencies.take_while(|next| *next < f64::from(region.grid.long_side()) / 2.0).count() as u32;
    context.fbm("mottle", Noise { octaves: resolved.clamp(1, noise.octaves), ..noise }).make(context.run, region)
}

impl Stage for Mottle {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[MOTTLE])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(MOTTLE, mottle(context, context.region)?)
    }
}
