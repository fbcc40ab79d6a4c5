//! Resampling with a small random push.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Grid;
use crate::random::Key;
use crate::units::q12;

/// A whole field on the same grid or a finer one, pushed about by some `reach` of its own cells.
pub fn onto(run: &Run, source: &Field, grid: Grid, reach: f64, key: Key) -> Result<Field> {
    run.pass("resample", || {
        run.kernel(shader!("land/warp"))
            .read("source", source)
            .set("key", key.bits())
            .set("reach", q12(reach))
            .cost(64)
            .make(grid.whole())
    })
}
