//! The map picture: the ground's cover under sun and sky, and water coloured by its depth.

use super::cover::{surface_access, with_surface};
use super::fields::{ALBEDO, PICTURE, SEA_ICE, SUN};
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::resample;
use crate::params;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Shade {
    pub params: params::Shade,
    /// The key `rivers.silt`.
    pub silt: f64,
}

impl Stage for Shade {
    fn access(&self, _: Spacing) -> Access {
        surface_access(&[PICTURE]).reads(&[ALBEDO, SUN]).may_read(&[SEA_ICE])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, albedo) = (context.run, context.field(ALBEDO)?);
        let sun = resample::shrink_toward(run, context.field(SUN)?, context.region.grid)?;
        let broad = [&sun, context.field_if_any(SEA_ICE)?.unwrap_or(&sun)];
        let lit = with_surface(context, |surface| surface.satellite(run, albedo, broad, &self.params, self.silt))?;
        context.put(PICTURE, lit)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![run.kernel(shader!("picture/satellite"))]
    }
}
