//! Gullies that run down the slopes, and bumps, each a few cells across.

use super::fields::HEIGHT;
use crate::error::Result;
use crate::kernels::detail;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

/// With the keys `detail.gullies` and `detail.roughness`.
#[derive(Debug)]
pub struct Gullies(pub [f64; 2]);

impl Stage for Gullies {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, detail::GULLY_REACH)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let StageContext { run, region, spacing, .. } = *context;
        let key = context.key("detail").at(region.grid.long_side().into());
        context.put(HEIGHT, detail::gullies(run, context.field(HEIGHT)?, spacing, self.0, key, region)?)
    }
}
