//! Moves fields between grids of the same world.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Grid, Region};

/// The cells of `grid` that [`cubic`] reads to fill `region`.
pub fn footprint(region: Region, grid: Grid) -> Region {
    if region.grid == grid { region } else { region.on(grid).grow(2) }
}

/// Cubic samples of `source` over `region`.
pub fn cubic(run: &Run, source: &Field, region: Region) -> Result<Field> {
    if source.region == region {
        return Ok(source.clone());
    }
    if source.region.grid == region.grid {
        return super::combine::sum(run, [(source, 1.0), (source, 0.0)], super::combine::ANY, region);
    }
    run.pass("resample", || run.kernel(shader!("resample")).read("source", source).make(region))
}

/// Averages a whole field down until it is less than twice as fine as `grid`.
pub fn shrink_toward(run: &Run, source: &Field, grid: Grid) -> Result<Field> {
    let mut field = source.clone();
    while field.region.grid.long_side() >= 2 * grid.long_side() {
        let half = field.region.grid.map(|side| side.div_ceil(2));
        field = run.pass("resample", || run.kernel(shader!("halve")).read("source", &field).make(half.whole()))?;
    }
    Ok(field)
}

/// A whole field on another grid, finer or coarser.
pub fn to_grid(run: &Run, source: &Field, grid: Grid) -> Result<Field> {
    cubic(run, &shrink_toward(run, source, grid)?, grid.whole())
}
