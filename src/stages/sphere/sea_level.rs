//! Raises or lowers the sea. Heights are then counted from its new level.

use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::Spacing;

/// With the key `planet.sea_level_m`.
#[derive(Debug)]
pub struct SeaLevel(pub f64);

impl Stage for SeaLevel {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(HEIGHT, context.raster(HEIGHT)?.map(|metres| metres - self.0 as f32))
    }
}
