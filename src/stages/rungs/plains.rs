//! Terraces and old channels on level ground. Two rungs make them: those of rivers, and those of brooks.

use std::ops::Range;

use super::rung_key;
use super::soil::LIE_REACH;
use crate::error::Result;
use crate::gpu::shader;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, LAKE_INSET, SEA_LEVEL_C};
use crate::units::{Spacing, q12};

/// The width of the cells of each such rung, and how often the heights of its forms are halved.
const SIZES: [(Range<f64>, u32); 2] = [(5.0..10.0, 0), (1.25..2.5, 2)];

fn halvings(spacing: Spacing) -> Option<u32> {
    SIZES.into_iter().find(|size| size.0.contains(&spacing.mean_m())).map(|size| size.1)
}

/// With the key `detail.roughness`.
#[derive(Debug)]
pub struct Plains(pub f64);

impl Stage for Plains {
    fn access(&self, spacing: Spacing) -> Access {
        match halvings(spacing).is_some() {
            true => Access::changes(HEIGHT, LIE_REACH).reads(&[LAKE_INSET, SEA_LEVEL_C]),
            false => Access::default(),
        }
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let kernel = (context.run)
            .kernel(shader!("ground/plains"))
            .read("height", context.field(HEIGHT)?)
            .read("sea_level", context.field(SEA_LEVEL_C)?)
            .read("lake_inset", context.field(LAKE_INSET)?)
            .set("spacing", context.spacing.words())
            .set("key", rung_key(context, "plains").bits())
            .set("halvings", halvings(context.spacing).unwrap_or(0))
            .set("strength", q12(self.0));
        context.put(HEIGHT, context.run.pass("plains", || kernel.cost(64).make(context.region))?)
    }
}
