//! Cuts the land into level treads and steep risers.

use crate::error::Result;
use crate::gpu::shader;
use crate::params::schema::table;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::{Spacing, q12};

table! {
    /// Cuts land into level treads with steep risers between them. The shore and the sea floor stay, and so does
    /// ground that climbs most of a step in one cell.
    terrace: Terrace {
        /// Height from one tread to the next, in metres.
        step_m: f64 = 50.0, 0.5..=5000.0;
        /// Share of each step's ground that becomes its riser.
        riser: f64 = 0.3, 0.02..=1.0;
        /// How far the ground moves toward the terraces. At 1 the treads are quite level.
        strength: f64 = 0.85, 0.0..=1.0;
    }
}

impl Stage for Terrace {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 1)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let kernel = (context.run.kernel(shader!("land/terrace")).read("height", context.field(HEIGHT)?))
            .set("step", q12(self.step_m))
            .set("riser", q12(self.riser))
            .set("strength", q12(self.strength));
        context.put(HEIGHT, context.run.pass("terrace", || kernel.make(context.region))?)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        [low - self.step_m / 2.0, high + self.step_m / 2.0]
    }
}
