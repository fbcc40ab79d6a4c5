//! Sharpens the cliffs and benches of strata, and brings out beds that were too thin for the grid before.

use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{COLUMNS, HARDNESS, HEIGHT};
use crate::stages::landforms::beds::{BEDS, Beds};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Ledges;

impl Stage for Ledges {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, HARDNESS]).reads(&[HEIGHT, HARDNESS]).reads(&BEDS).given(&[COLUMNS])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let ground = [context.field(HEIGHT)?, context.field(HARDNESS)?];
        let made = Beds::of(context)?.sharpen(context, ground, Some(2.0 * context.spacing.mean_m()))?;
        context.put_all([HEIGHT, HARDNESS], made)
    }
}
