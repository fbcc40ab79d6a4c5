//! The first outline of an island: an annealed Ising lattice.

use super::fields::LAND;
use crate::error::Result;
use crate::kernels::anneal::anneal;
use crate::params;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Ising(pub params::Ising);

impl Stage for Ising {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[LAND])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let spins = anneal(context.run, context.ladder.rungs[0], &self.0, context.key("ising"))?;
        context.put(LAND, context.download(&spins, 0)?)
    }
}
