//! Heat diffusion of the heights: dh/dt = alpha L(h), with L the five-point Laplacian. No ground is gained or lost.

use crate::error::Result;
use crate::kernels::heat;
use crate::params::schema::table;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::Spacing;

table! {
    /// Smooths the ground by diffusion, over about the square root of 2 * alpha * steps cells of its grid.
    heat: Diffusion {
        /// Steps of h += alpha * L(h). Each reaches one cell further.
        steps: u32 = 16, 0..=100_000;
        /// Diffusion in one step. Above 0.25 the scheme is unstable.
        alpha: f64 = 0.2, 0.0..=0.25;
    }
}

impl Stage for Diffusion {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, self.steps)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(HEIGHT, heat::diffuse(context.run, &context.with_halo(HEIGHT)?, self.alpha, self.steps)?)
    }
}
