//! Keeps the heights as they are before a recipe's finish stages, for rivers to follow those down. Nothing is
//! paved yet.

use super::fields::{HEIGHT, PAVED, UNFINISHED};
use crate::error::Result;
use crate::kernels::combine;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct BeforeFinish;

impl Stage for BeforeFinish {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[UNFINISHED, PAVED]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        if context.wants(PAVED) {
            context.put(PAVED, combine::scale(context.run, context.field(HEIGHT)?, 0.0, 0, combine::ANY)?)?;
        }
        context.put(UNFINISHED, context.field(HEIGHT)?.clone())
    }
}
