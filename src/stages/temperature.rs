//! The yearly mean on the ground: that at sea level, less the lapse with height.

use super::fields::{HEIGHT, SEA_LEVEL_C, TEMPERATURE};
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::weather;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::units::Spacing;

/// With the key `climate.lapse_c_per_km`.
#[derive(Debug)]
pub struct Temperature(pub f64);

impl Stage for Temperature {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[TEMPERATURE]).reads(&[HEIGHT, SEA_LEVEL_C])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (sea_level, height) = (context.field(SEA_LEVEL_C)?, context.field(HEIGHT)?);
        context.put(TEMPERATURE, weather::temperature(context.run, sea_level, height, self.0, context.region)?)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![run.kernel(shader!("climate/temperature"))]
    }
}
