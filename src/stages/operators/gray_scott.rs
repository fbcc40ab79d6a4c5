//! Gray-Scott's pattern as relief.

use crate::error::Result;
use crate::kernels::{combine, gray_scott};
use crate::params::schema::table;
use crate::params::{GrayScott, Start};
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::Spacing;

/// The level, in Q16, that the seeded cells start from.
pub const START_LEVEL: i32 = 45_000;
/// About the most that B reaches once the pattern has formed.
pub const FULL_B: f64 = 0.4;

table! {
    /// Adds mounds, stripes or pits about a dozen cells of its grid apart, by reaction and diffusion.
    gray_scott: Reaction {
        /// About how high the pattern stands, in metres. Below zero it is cut in.
        height_m: f64 = 20.0, -800.0..=800.0;
        /// Steps. Rings form by 600 and a labyrinth by 2000. On a rung, each reaches one cell further.
        steps: u32 = 600, 0..=100_000;
        /// Feed rate f.
        feed: f64 = 0.037, 0.0..=0.12;
        /// Kill rate k.
        kill: f64 = 0.06, 0.0..=0.1;
    }
}

impl Stage for Reaction {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, self.steps)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, height, Self { height_m, steps, feed, kill }) =
            (context.run, context.with_halo(HEIGHT)?, self.clone());
        let level = combine::scale(run, &height, 0.0, START_LEVEL, combine::ANY)?;
        let key = context.key("gray scott").at(context.region.grid.long_side().into());
        let params = GrayScott { steps, feed, kill, start: Start::Nucleated, ..GrayScott::DEFAULT };
        let pattern = gray_scott::pattern(run, &level, &level, &params, key)?;
        context.put(HEIGHT, combine::raised(run, &height, &pattern, height_m / FULL_B, context.region)?)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        [low + (self.height_m / FULL_B).min(0.0), high + (self.height_m / FULL_B).max(0.0)]
    }
}
