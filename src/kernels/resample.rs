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
    // The columns of the result, on the rows of the source that it needs.
    let rows =
        if source.region == source.region.grid.whole() { footprint(region, source.region.grid) } else { source.region };
    let mixed = |result: [u32; 2], own: [u32; 2]| [result[0], own[1]];
    let halfway = Region {
        grid: Grid { size: mixed(region.grid.size, rows.grid.size), ..region.grid },
        origin: mixed(region.origin, rows.origin),
        size: mixed(region.size, rows.size),
    };
    let along = |axis: u32, source: &Field, region| {
        run.kernel(shader!("core/resample")).constant("AXIS", axis).read("source", source).make(region)
    };
    run.pass("resample", || along(1, &along(0, source, halfway)?, region))
}

/// Averages a whole field down until it is less than twice as fine as `grid`.
pub fn shrink_toward(run: &Run, source: &Field, grid: Grid) -> Result<Field> {
    let mut field = source.clone();
    while field.region.grid.long_side() >= 2 * grid.long_side() {
        let half = field.region.grid.map(|side| side.div_ceil(2));
        field = run.pass("resample", || run.kernel(shader!("core/halve")).read("source", &field).make(half.whole()))?;
    }
    Ok(field)
}

/// A whole field on another grid, finer or coarser.
pub fn to_grid(run: &Run, source: &Field, grid: Grid) -> Result<Field> {
    sampled(run, source, grid.whole())
}

/// A whole field, finer or coarser, over `region`.
pub fn sampled(run: &Run, source: &Field, region: Region) -> Result<Field> {
    cubic(run, &shrink_toward(run, source, region.grid)?, region)
}
