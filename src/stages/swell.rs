//! The broad noise that places the ranges.

use super::fields::SWELL;
use crate::error::Result;
use crate::kernels::noise::Fbm;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

/// Uplift is smooth, and is laid out on a grid of at most this many cells a side.
const SIDE: u32 = 256;
/// Lifts the noise to lie between about 0 and 1.
const OFFSET: f64 = 0.45;

#[derive(Debug)]
pub struct Swell(pub Noise);

impl Stage for Swell {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SWELL])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let swell = Fbm { offset: OFFSET, ..context.fbm("noise", self.0.clone()) };
        context.put(SWELL, swell.make(context.run, context.ladder.at_most(SIDE).whole())?)
    }
}
