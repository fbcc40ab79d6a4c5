//! The normal map.

use super::fields::{HEIGHT, NORMAL};
use crate::error::Result;
use crate::kernels::normal;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Normals;

impl Stage for Normals {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[NORMAL]).reads_around(1, &[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(NORMAL, normal::normals(context.run, context.field(HEIGHT)?, context.spacing, context.region)?)
    }
}
