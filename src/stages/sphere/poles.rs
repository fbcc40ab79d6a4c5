//! Keeps the poles from being pinched. Streams and rock are laid out in cells, which are slivers there, so the ground
//! gives way to a copy that has had only what is a function of the point.

use crate::error::Result;
use crate::gpu::shader;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, UNWORN};
use crate::units::{Spacing, q12};

/// The latitudes in degrees between which it does.
const LATITUDES: [f64; 2] = [72.0, 82.0];

/// Makes that copy.
#[derive(Debug)]
pub struct Unworn;

impl Stage for Unworn {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[UNWORN]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(UNWORN, context.field(HEIGHT)?.clone())
    }
}

#[derive(Debug)]
pub struct Poles;

impl Stage for Poles {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[UNWORN])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let kernel = (context.run)
            .kernel(shader!("ground/poles"))
            .read("height", context.field(HEIGHT)?)
            .read("unworn", context.field(UNWORN)?)
            .set("narrowings", LATITUDES.map(|degrees| q12(libm::cos(degrees.to_radians()))));
        context.put(HEIGHT, context.run.pass("poles", || kernel.make(context.region))?)
    }
}
