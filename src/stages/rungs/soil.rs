//! The hardness of the rock and the soil on it, where no rung has worked yet.

use super::rung_key;
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::paint::plain;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{DEBRIS, HARDNESS, HEIGHT, SEA_LEVEL_C, SOIL};
use crate::units::{Spacing, q12};

/// How far `lie_of` in `lib/soil.wgsl` reads, in cells: two, and two more at the edge of the map.
pub const LIE_REACH: u32 = 4;

#[derive(Debug)]
pub struct Soil {
    /// Whether the world was grown, and so has a hardness that its ranges were cut in.
    pub grown: bool,
    /// Scales slopes, for ground that loses its soil sooner or later than most.
    pub slipping: f64,
}

impl Stage for Soil {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[SOIL, HARDNESS, DEBRIS]).reads_around(LIE_REACH, &[HEIGHT]).reads(&[SEA_LEVEL_C]);
        access.reads(if self.grown { &[HARDNESS] } else { &[] })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let run = context.run;
        let rock = if self.grown { context.field(HARDNESS)?.clone() } else { plain(run, q12(1.0).to_le_bytes())? };
        let kernel = run
            .kernel(shader!("ground/soil"))
            .read("height", context.field(HEIGHT)?)
            .read("sea_level", context.field(SEA_LEVEL_C)?)
            .read("rock", &rock)
            .set("spacing", context.relief_spacing().words())
            .set("grown", self.grown)
            .set("slipping", q12(self.slipping))
            .set("key", rung_key(context, "soil").bits());
        let made = run.pass("soil", || kernel.make_all(context.region, ["soil", "hardness", "debris"]))?;
        context.put_all([SOIL, HARDNESS, DEBRIS], made)
    }
}
