//! Gray-Scott's pattern, which breaks the ground cover into patches.

use super::fields::{PATTERN, RAIN};
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::gray_scott;
use crate::kernels::stencil::Strip;
use crate::params;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::terrain::raster::ramp;
use crate::units::{NOISE_BITS, Spacing};

/// The pattern is about a dozen cells wide, so a grid of this many cells a side sets the size of its patches.
const SIDE: u32 = 384;
/// Millimetres of rain from wet to dry.
const WET_TO_DRY_MM: [f32; 2] = [1800.0, 200.0];
/// The yearly rain over which the pattern's starting level rises.
const SPARSE_TO_LUSH_MM: [f32; 2] = [0.0, 2500.0];

#[derive(Debug)]
pub struct Pattern(pub params::GrayScott);

impl Stage for Pattern {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[PATTERN]).reads(&[RAIN])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let rain = context.download_on(context.field(RAIN)?, RAIN.bits, context.ladder.at_most(SIDE))?;
        let dryness = context.upload(&rain.map(|mm| ramp(WET_TO_DRY_MM, mm)), NOISE_BITS)?;
        let level = context.upload(&rain.map(|mm| 0.5 + 0.3 * ramp(SPARSE_TO_LUSH_MM, mm)), NOISE_BITS)?;
        context.put(PATTERN, gray_scott::pattern(context.run, &level, &dryness, &self.0, context.key("gray scott"))?)
    }

    fn kernels<'a>(&self, run: &'a Run, ladder: &Ladder) -> Vec<Dispatch<'a>> {
        let strip = Strip::lasting(run, ladder.at_most(SIDE).whole(), self.0.steps);
        vec![strip.shape(gray_scott::kernel(run, self.0.kill_variation > 0.0))]
    }
}
