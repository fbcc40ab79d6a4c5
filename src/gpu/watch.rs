//! Lets someone look at a simulation as it runs.

use super::{Field, Run};
use crate::error::Result;

/// A simulation, and what its field holds.
#[derive(Debug, Clone, Copy)]
pub enum Simulation {
    /// Spins.
    Annealing,
    /// Gray-Scott's B, in Q16.
    Pattern,
    /// Heights in Q12 metres, on cells this many metres wide.
    Erosion(f64),
}

/// Is shown the state of a whole grid.
pub type Watcher = Box<dyn Fn(&Run, Simulation, &Field) -> Result<()>>;

impl Run<'_> {
    /// Whether anyone is watching.
    pub fn is_watched(&self) -> bool {
        self.watcher.is_some()
    }

    /// Shows `state` to the watcher, if there is one. A tile is not shown.
    pub fn show(&self, stage: Simulation, state: impl FnOnce() -> Result<Field>) -> Result<()> {
        let Some(watcher) = &self.watcher else { return Ok(()) };
        let state = state()?;
        if state.region == state.region.grid.whole() { watcher(self, stage, &state) } else { Ok(()) }
    }
}
