//! The area that drains through each cell, from the streams of the finest rung.

use super::fields::{FLOW, STREAM_NODES};
use crate::error::Result;
use crate::kernels::streams;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Flow;

impl Stage for Flow {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(FLOW, 0).refines(0, &[STREAM_NODES])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (nodes, rivers) = (context.field(STREAM_NODES)?, context.field(FLOW)?);
        context.put(FLOW, streams::flow(context.run, nodes, rivers, context.region)?)
    }
}
