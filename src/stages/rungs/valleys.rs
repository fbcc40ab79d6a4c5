//! Gullies, valley floors and fans, along the streams of the grid before.

use super::rung_key;
use super::streams::{NETWORK, network};
use crate::error::Result;
use crate::kernels::streams::{self, LINK_REACH, VALLEY_REACH};
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{BROOK, HEIGHT, SOIL};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Valleys;

impl Stage for Valleys {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, VALLEY_REACH).reads(&[SOIL]).also_writes(&[SOIL, BROOK]).refines(LINK_REACH, &NETWORK)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let StageContext { run, region, spacing, .. } = *context;
        let (ground, key) = ([context.field(HEIGHT)?, context.field(SOIL)?], rung_key(context, "valleys"));
        context.put_all([HEIGHT, SOIL, BROOK], streams::valleys(run, &network(context)?, ground, spacing, key, region)?)
    }
}
