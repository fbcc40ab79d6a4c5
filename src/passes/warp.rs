//! Resampling with a small random push.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Grid;
use crate::random::Key;

/// A whole field on a finer grid, pushed about by up to one of its own cells.
pub fn onto(run: &Run, source: &Field, grid: Grid, key: Key) -> Result<Field> {
    run.pass("resample", || {
        run.kernel(shader!("warp")).read("source", source).set("key", key.bits()).cost(64).make(grid.whole())
    })
}
