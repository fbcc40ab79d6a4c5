//! Soil creeps, and loose ground slides to its angle of rest.

use super::ByScale;
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::detail::stable_drops;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, SOIL};
use crate::units::{Spacing, q12};

/// Loose ground rests at this share of the slope that the key gives.
const LOOSE_SHARE: f64 = 0.8;

/// The share of the way to the mean of its neighbours that soil goes. Diffusion tells most on small cells.
const CREEP: ByScale = ByScale { cells_m: [1.0, 16.0], values: [0.2, 0.05] };

/// With the keys `detail.talus_slope` and `stream_power.head_m2`.
#[derive(Debug)]
pub struct Creep {
    pub talus_slope: f64,
    pub head_m2: f64,
}

impl Stage for Creep {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 1).reads(&[SOIL])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let kernel = (context.run)
            .kernel(shader!("ground/creep"))
            .read("height", context.field(HEIGHT)?)
            .read("soil", context.field(SOIL)?)
            .set("stable", stable_drops(context.relief_spacing(), LOOSE_SHARE * self.talus_slope))
            .set("creep", q12(CREEP.among_slopes(context, self.head_m2)));
        context.put(HEIGHT, context.run.pass("talus", || kernel.make(context.region))?)
    }
}
