//! Keeps the heights as they are before a recipe's finish stages, for rivers to follow those down.

use super::fields::{HEIGHT, UNFINISHED};
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct BeforeFinish;

impl Stage for BeforeFinish {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[UNFINISHED]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(UNFINISHED, context.field(HEIGHT)?.clone())
    }
}
