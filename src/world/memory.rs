//! The least GPU memory in which a job can run, so that a smaller limit is refused before any work.
//!
//! The figures are the measured peaks of the built-ins, with a margin.

use super::plan::Plan;
use crate::error::{Result, refuse};
use crate::formats::BLOCK;
use crate::grid::Grid;
use crate::kernels::droplets;
use crate::recipe::Model;

/// Tables and lists that do not grow with any grid.
const FIXED_BYTES: u64 = 1 << 19;
/// For each cell of the world grid: while it is computed, and from then on.
const WORLD_CELL_BYTES: u64 = 50;
const KEPT_CELL_BYTES: u64 = 44;
/// For each cell of a tile with its halo.
const TILE_CELL_BYTES: u64 = 56;
/// A landscape's far-reaching passes also use coarser grids, of about this many cells in all.
const COARSE_CELLS: u64 = 180_000;
/// For each cell of a lattice, which is computed whole.
const LATTICE_CELL_BYTES: u64 = 26;
/// For each cell of a tile of `erode`, with its halo.
const EROSION_CELL_BYTES: u64 = 32;
const PLANET_BYTES: u64 = 7 << 19;
/// What drawing a frame adds.
pub const FRAME_BYTES: u64 = 7 << 20;
/// The halo of all passes but the droplets, in cells.
const OTHER_REACH: u32 = 8;
/// A rung serves an output of up to this many times its side.
const MAX_STRETCH: f64 = 1.1;

/// The bytes that a bake needs: for the world grid, or for what is kept of it and the smallest tile.
pub fn min_to_bake(plan: &Plan) -> u64 {
    let (output, params) = (plan.grid, &plan.params);
    if plan.model == Model::Planet {
        return PLANET_BYTES;
    }
    if plan.model != Model::Landscape {
        return LATTICE_CELL_BYTES * output.cells() as u64 + TILE_CELL_BYTES * cells_within(output, BLOCK);
    }
    let map_side = plan.inputs.from.map(|map| map.size()[0].max(map.size()[1]));
    let (first_side, world_side) = (map_side.unwrap_or(params.world.grid), params.world.grid);
    let world = Grid { size: plan.shape, ..output }.with_long_side(first_side.min(world_side)).cells() as u64;
    let mut rung_side = first_side;
    while f64::from(rung_side) * MAX_STRETCH < f64::from(output.long_side()) {
        rung_side *= 2;
    }
    let tile = if rung_side == first_side {
        cells_within(output, BLOCK + 2 * OTHER_REACH)
    } else {
        // On coarser rungs, the halos of all the finer ones add up to twice their own.
        let halo = droplets::reach(&params.droplets) + OTHER_REACH;
        let side = (BLOCK * rung_side / output.long_side()).max(2 * halo) + 2 * halo;
        cells_within(output.with_long_side(rung_side), side)
    };
    let computing = WORLD_CELL_BYTES * world + TILE_CELL_BYTES * world.min(COARSE_CELLS);
    computing.max(KEPT_CELL_BYTES * world + TILE_CELL_BYTES * tile)
}

/// The bytes that eroding `grid` needs, in rounds whose droplets reach `halo` cells.
pub fn min_to_erode(grid: Grid, halo: u32) -> u64 {
    EROSION_CELL_BYTES * cells_within(grid, BLOCK + 2 * halo)
}

/// Refuses a `limit` under `needed` bytes.
pub fn check(limit: Option<u64>, needed: u64) -> Result<()> {
    let mebibytes = (needed + FIXED_BYTES).div_ceil(1 << 20);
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
