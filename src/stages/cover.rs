//! What covers the ground: its biome, splat weights and colour.

use super::fields::{ALBEDO, DEPTH, HEIGHT, MOTTLE, PATTERN, RAIN, RIVER, SEA_LEVEL_C, SKY, SPLAT, TEMPERATURE};
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::cover::{self, Surface};
use crate::kernels::resample;
use crate::pipeline::{Access, Ladder, Quantity, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Cover;

/// A stage that writes these and reads what a [`Surface`] holds.
pub fn surface_access(writes: &[Quantity]) -> Access {
    Access::writes(writes).reads_around(cover::REACH, &[HEIGHT, DEPTH, RIVER]).reads(&[TEMPERATURE, MOTTLE, SKY])
}

/// `work` on the surface of the context's region.
pub fn with_surface<T>(context: &StageContext, work: impl FnOnce(Surface) -> Result<T>) -> Result<T> {
    work(Surface {
        ground: [context.field(HEIGHT)?, context.field(DEPTH)?, context.field(RIVER)?],
        temperature: context.field(TEMPERATURE)?,
        mottle: context.field(MOTTLE)?,
        sky: &resample::shrink_toward(context.run, context.field(SKY)?, context.region.grid)?,
        spacing: context.spacing,
        region: context.region,
    })
}

impl Stage for Cover {
    fn access(&self, _: Spacing) -> Access {
        surface_access(&[ALBEDO, SPLAT]).reads(&[RAIN, SEA_LEVEL_C, PATTERN])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let climate = [context.field(RAIN)?, context.field(SEA_LEVEL_C)?, context.field(PATTERN)?];
        let [albedo, splat] =
            with_surface(context, |surface| surface.cover(context.run, climate, context.key("cover")))?;
        context.put(ALBEDO, albedo)?;
        context.put(SPLAT, splat)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![cover::kernel(run)]
    }
}
