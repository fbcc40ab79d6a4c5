//! The slopes and waters of the final ground, as a close-up of the illustrated map shows them.

use super::fields::{DEPTH, HEIGHT, RELIEF_WASH};
use crate::draw::{INK, SEA, SHALLOWS, WATER_INK};
use crate::error::Result;
use crate::gpu::shader;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

/// Slopes are shaded as if they were this many times as steep.
const EXAGGERATION: f64 = 3.5;

#[derive(Debug)]
pub struct ReliefWash;

impl Stage for ReliefWash {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[RELIEF_WASH]).reads_around(1, &[HEIGHT, DEPTH])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let spacing = context.spacing.of_relief(context.region.grid).scaled(1.0 / EXAGGERATION);
        let kernel = context.run.kernel(shader!("picture/relief_wash")).set("spacing", spacing.words());
        let colours = [("ink", INK), ("water_ink", WATER_INK), ("shallows", SHALLOWS), ("sea", SEA)];
        let kernel =
            colours.into_iter().fold(kernel, |kernel, (name, colour)| kernel.set(name, i32::from_le_bytes(colour)));
        let kernel = kernel.read("height", context.field(HEIGHT)?).read("depth", context.field(DEPTH)?);
        context.put(RELIEF_WASH, kernel.make(context.region)?)
    }
}
