//! The light that far relief lets through: that of the sun, or of the open sky.

use super::fields::{HEIGHT, SKY, SUN};
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::light;
use crate::pipeline::{Access, Ladder, Quantity, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Light {
    /// The sun's azimuth and altitude in degrees. Without them, the sky.
    pub sun: Option<[f64; 2]>,
    pub exaggeration: f64,
}

impl Light {
    fn share(&self) -> Quantity {
        if self.sun.is_some() { SUN } else { SKY }
    }
}

impl Stage for Light {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[self.share()]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let spacing = context.relief_spacing().scaled(1.0 / self.exaggeration);
        context.put(self.share(), light::cast(context.run, context.field(HEIGHT)?, spacing, self.sun)?)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![light::kernel(run, self.sun.is_some())]
    }
}
