//! Ground steeper than its angle of rest slides to its neighbours. What one cell gives, another gets.

use crate::error::Result;
use crate::kernels::detail;
use crate::params::schema::table;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::Spacing;

table! {
    /// Lets what is too steep slide down.
    talus: Talus {
        /// The steepest slope that stands, as rise over run.
        slope: f64 = 0.7, 0.01..=5.0;
        /// Steps. Each moves ground one cell of its grid.
        steps: u32 = 16, 0..=1000;
    }
}

impl Stage for Talus {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, self.steps * detail::TALUS_REACH)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let mut height = context.field(HEIGHT)?.clone();
        for left in (0..self.steps).rev() {
            let region = context.region.grow(left * detail::TALUS_REACH);
            height = detail::talus(context.run, &height, context.spacing, self.slope, region)?;
        }
        context.put(HEIGHT, height)
    }
}
