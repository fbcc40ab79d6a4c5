//! What covers the ground: its biome, splat weights and colour.

use super::fields::{
    ALBEDO, COVER_SHARES, DEBRIS, DEPOSITS, DEPTH, HEIGHT, KOPPEN, MOTTLE, PATTERN, PAVED, RAIN, RIVER, ROCK_COLOUR,
    SEA_LEVEL_C, SKY, SOIL, SPLAT, TEMPERATURE,
};
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::grid::Grid;
use crate::kernels::cover::{self, Climate, Extras, Ground, Surface, Tint};
use crate::kernels::resample;
use crate::params::Shade;
use crate::params::materials::MATERIALS;
use crate::pipeline::{Access, Ladder, Quantity, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Cover {
    pub output: Grid,
    /// The lighting, if rungs have laid soil and debris for it to follow.
    pub detailed: Option<Shade>,
    /// Whether anything is built on the ground.
    pub paved: bool,
    /// Whether landforms show on it. This only picks the kernel to compile ahead.
    pub outcrop: bool,
    /// Scales slopes, for ground that loses its soil sooner or later than most.
    pub slipping: f64,
    pub tints: [Tint; MATERIALS.len()],
}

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
        spacing: context.relief_spacing(),
        region: context.region,
    })
}

/// The climate of a flat landscape.
pub fn yearly<'a>(context: &'a StageContext) -> Result<Climate<'a>> {
    Ok(Climate::Yearly([context.field(RAIN)?, context.field(SEA_LEVEL_C)?, context.field(PATTERN)?]))
}

impl Stage for Cover {
    fn access(&self, _: Spacing) -> Access {
        let climate: &[_] = if self.output.is_sphere() { &[KOPPEN] } else { &[RAIN, SEA_LEVEL_C, PATTERN] };
        let access = surface_access(&[ALBEDO, SPLAT]).reads(climate).may_read(&[ROCK_COLOUR, DEPOSITS]);
        let access = access.also_writes(&COVER_SHARES).reads(if self.paved { &[PAVED] } else { &[] });
        if self.detailed.is_some() { access.reads(&[SOIL]).refines(0, &[DEBRIS]) } else { access }
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let climate = match self.output.is_sphere() {
            true => Climate::Classes(context.field(KOPPEN)?),
            false => yearly(context)?,
        };
        let ground = match &self.detailed {
            Some(shade) => Some(Ground { soil: context.field(SOIL)?, debris: context.field(DEBRIS)?, shade }),
            None => None,
        };
        let paved = self.paved.then(|| context.field(PAVED)).transpose()?;
        let outcrop = context.field_if_any(ROCK_COLOUR)?.zip(context.field_if_any(DEPOSITS)?).map(Into::into);
        let extras = Extras {
            paved,
            outcrop,
            slipping: Some(self.slipping),
            tints: self.tints,
            shares: COVER_SHARES.iter().any(|&own| context.wants(own)),
        };
        let made = with_surface(context, |surface| {
            surface.cover(context.run, climate, ground, &extras, context.key("cover"))
        })?;
        context.put_all([ALBEDO, SPLAT, COVER_SHARES[0], COVER_SHARES[1]], made)
    }

    fn kernels<'a>(&self, run: &'a Run, ladder: &Ladder) -> Vec<Dispatch<'a>> {
        vec![cover::kernel(
            run,
            self.detailed.is_some(),
            ladder.spacing(self.output),
            [self.paved, self.tints != Extras::default().tints, false, self.outcrop],
        )]
    }
}
