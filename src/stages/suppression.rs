//! Holds down the peaks of the swell by its own diffused copy.

use super::fields::SWELL;
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::heat;
use crate::params;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Suppression(pub params::Heat);

impl Stage for Suppression {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(SWELL, 0)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(SWELL, heat::suppress(context.run, context.field(SWELL)?, &self.0)?)
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        [shader!("core/suppress"), shader!("core/halve")].map(|shader| run.kernel(shader)).into()
    }
}
