//! The lowest and the highest ground on the world grid.

use super::fields::{EXTREMES, HEIGHT};
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Extremes;

impl Stage for Extremes {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[EXTREMES]).reads(&[HEIGHT]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let height = context.raster(HEIGHT)?;
        context.put_record(EXTREMES, [height.lowest(), height.highest()].map(f64::from))
    }
}
