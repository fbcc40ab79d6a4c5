//! The least GPU memory in which a job can run, so that a smaller limit is refused before any work.
//!
//! The figures are the measured peaks of the built-ins, with a margin.

use super::landscape;
use super::plan::Plan;
use crate::error::{Result, refuse};
use crate::formats::BLOCK;
use crate::grid::{Grid, Region};
use crate::recipe::Model;
use crate::stages::fields::OF_LANDFORMS;

/// Tables and lists that do not grow with any grid, and the one block that even the least layer is packed into.
const FIXED_BYTES: u64 = 1 << 20;
/// For each cell of the world grid: while it is computed, and from then on.
const WORLD_CELL_BYTES: u64 = 50;
const KEPT_CELL_BYTES: u64 = 44;
/// For each cell of a tile with its halo.
const TILE_CELL_BYTES: u64 = 56;
/// What each field of a landform adds to those.
const LANDFORM_CELL_BYTES: u64 = 6;
/// A landscape's far-reaching passes also use coarser grids, of about this many cells in all, and bytes for each.
const COARSE_CELLS: u64 = 180_000;
const COARSE_CELL_BYTES: u64 = 30;
/// For each cell of a lattice, which is computed whole.
const LATTICE_CELL_BYTES: u64 = 26;
/// For each cell of a tile of `erode`, with its halo.
const EROSION_CELL_BYTES: u64 = 32;
const PLANET_BYTES: u64 = 7 << 19;
/// What drawing a frame adds.
pub const FRAME_BYTES: u64 = 5 << 20;

/// The bytes that a bake needs: for the world grid, or for what is kept of it and the smallest tile.
pub fn min_to_bake(plan: &Plan) -> Result<u64> {
    with_tiles(plan, BLOCK)
}

/// The same, for tiles of `side` cells.
pub fn with_tiles(plan: &Plan, side: u32) -> Result<u64> {
    Ok(match plan.model {
        Model::Planet => PLANET_BYTES * cells_within(plan.output(), side) / cells_within(plan.output(), BLOCK),
        Model::Landscape => {
            let schedule = landscape::schedule(plan, &plan.layers)?;
            let world = schedule.ladder.world().cells() as u64;
            let middle = schedule.middle_tile(side);
            let tile = Region { size: plan.window.size.map(|cells| cells.min(side)), ..middle };
            let tile = schedule.widest(tile).iter().map(|level| level.cells() as u64).max();
            let is_left = |field: &&_| schedule.steps.iter().any(|step| step.outputs.contains(field));
            let landforms = OF_LANDFORMS.iter().filter(is_left).count() as u64 * LANDFORM_CELL_BYTES;
            let computing = (WORLD_CELL_BYTES + landforms) * world + COARSE_CELL_BYTES * world.min(COARSE_CELLS);
            computing.max((KEPT_CELL_BYTES + landforms) * world + (TILE_CELL_BYTES + landforms) * tile.unwrap_or(0))
        }
        _ => LATTICE_CELL_BYTES * plan.grid.cells() as u64 + TILE_CELL_BYTES * cells_within(plan.output(), side),
    })
}

/// The whole mebibytes of a limit that allows `needed` bytes.
pub fn mebibytes(needed: u64) -> u64 {
    (needed + FIXED_BYTES).div_ceil(1 << 20)
}

/// The bytes that eroding `grid` needs, in rounds whose droplets reach `halo` cells.
pub fn min_to_erode(grid: Grid, halo: u32) -> u64 {
    EROSION_CELL_BYTES * cells_within(grid, BLOCK + 2 * halo)
}

/// Refuses a `limit` under `needed` bytes.
pub fn check(limit: Option<u64>, needed: u64) -> Result<()> {
    let mebibytes = mebibytes(needed);
    match limit {
        Some(bytes) if bytes < mebibytes << 20 => refuse!(
            "the memory limit is {bytes} bytes, but this job needs more even in the smallest tiles; \
             give --memory {mebibytes}MiB or more"
        ),
        _ => Ok(()),
    }
}

/// The cells of `grid` in a square of this side.
fn cells_within(grid: Grid, side: u32) -> u64 {
    grid.size.iter().map(|cells| u64::from(side.min(*cells))).product()
}
