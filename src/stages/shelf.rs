//! What shapes the shore and the shelf, and does not depend on the heights.

use super::fields::{BANKS, INLAND, RISING, SHORE, UPLIFT};
use crate::error::Result;
use crate::kernels::resample;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::{NOISE_BITS, Spacing};

const BANK_NOISE: Noise = Noise { frequency: 7.0, octaves: 6, gain: 0.5, ..Noise::DEFAULT };
/// Uplift is averaged over the country around by so many steps of blur, on a grid of so many cells a side.
const COUNTRY: (u32, u32) = (40, 128);

#[derive(Debug)]
pub struct Shelf;

impl Stage for Shelf {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[INLAND, BANKS, RISING]).reads(&[SHORE, UPLIFT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, inland) = (context.region.grid, context.blur(&context.distance(context.raster(SHORE)?)?, 4)?);
        let uplift = context.upload(context.raster(UPLIFT)?, RISING.bits)?;
        let rising =
            context.blur(&resample::to_grid(context.run, &uplift, context.ladder.at_most(COUNTRY.1))?, COUNTRY.0)?;
        let (banks, rising) =
            (context.noise_field("banks", BANK_NOISE, grid)?, resample::to_grid(context.run, &rising, grid)?);
        let rasters = context.download_all([(&inland, INLAND.bits), (&banks, NOISE_BITS), (&rising, RISING.bits)])?;
        context.put_all([INLAND, BANKS, RISING], rasters)
    }
}
