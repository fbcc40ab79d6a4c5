//! The map picture: the ground's cover under sun and sky, and water coloured by its depth.

use super::cover::{surface_access, with_surface};
use super::fields::{ALBEDO, PICTURE, SUN};
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::resample;
use crate::params;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::units::Spacing;

/// With the key `rivers.silt`.
#[derive(Debug)]
pub struct Shade(pub params::Shade, pub f64);

impl Stage for Shade {
    fn access(&self, _: Spacing) -> Access {
        surface_access(&[PICTURE]).reads(&[ALBEDO, SUN])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, albedo) = (context.run, context.field(ALBEDO)?);
        let sun = resample::shrink_toward(run, context.field(SUN)?, context.region.grid)?;
        context.put(PICTURE, with_surface(context, |surface| surface.satellite(run, albedo, &sun, &self.0, self.1))?)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![run.kernel(shader!("picture/satellite"))]
    }
}
