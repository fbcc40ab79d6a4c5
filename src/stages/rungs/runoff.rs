//! The droplets of a rung. They wear the same rock as the other stages.

use super::rung_key;
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::{combine, droplets};
use crate::params::Droplets;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::stages::fields::{CHANGE, HARDNESS, HEIGHT};
use crate::units::{NOISE_BITS, Spacing, fixed};

#[derive(Debug)]
pub struct Runoff {
    pub params: Droplets,
    /// They leave out the last of several rungs, whose cells are this wide. It has three quarters of all cells, and they
    /// would only comb it.
    pub spared: Option<Spacing>,
}

impl Stage for Runoff {
    fn access(&self, spacing: Spacing) -> Access {
        if self.spared == Some(spacing) {
            return Access::default();
        }
        self.params.access(spacing).reads_around(droplets::reach(&self.params), &[HARDNESS])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, height) = (context.run, context.with_halo(HEIGHT)?);
        let params = &self.params;
        // Where the rock's hardness is 1, the droplets' is that of their key.
        let (variation, mean) = (2.0 * params.hardness_variation, params.hardness);
        let per_step = variation * f64::from(1 << (NOISE_BITS - HARDNESS.bits));
        let offset = fixed(mean - variation, NOISE_BITS);
        let hardness = combine::scale(run, context.field(HARDNESS)?, per_step, offset, combine::ANY)?;
        let eroded = droplets::erode(run, &height, &hardness, context.spacing, params, rung_key(context, "droplets"))?;
        context.tally(CHANGE, &height, &eroded.height)?;
        context.put(HEIGHT, eroded.height)
    }

    fn kernels<'a>(&self, run: &'a Run, ladder: &Ladder) -> Vec<Dispatch<'a>> {
        self.params.kernels(run, ladder)
    }
}
