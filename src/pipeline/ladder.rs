//! The grids that a world is computed on. Those up to the world grid do not depend on the size asked for.

use glam::DVec2;

use crate::grid::{Grid, MAX_SIDE};
use crate::terrain::shape::Plane;
use crate::units::Spacing;

/// Cells along the longer side of the first rung.
pub const FIRST_SIDE: u32 = 128;
/// A rung is stretched by up to this before another is added, so that 4097 cells do not cost 8192.
const MAX_STRETCH: f64 = 1.1;
/// How many times finer than the output the last rung may be along one axis, so that its cells keep their shape.
const MAX_OVERSHOOT: u32 = 16;

/// The world grid, the rungs below it, and the ground that they cover.
#[derive(Debug, Clone)]
pub struct Ladder {
    /// Coarsest first, up to and with the world grid.
    pub rungs: Vec<Grid>,
    /// East and south.
    pub extent_m: [f64; 2],
    /// The same as users measure it. The rungs of a world that is not square are rounded, and stretched to fit this.
    pub map_m: DVec2,
}

impl Ladder {
    /// Doublings up to `world_side` cells, for a world of this shape whose longer side is `extent_m`.
    pub fn doubling(shape: Grid, world_side: u32, extent_m: f64) -> Self {
        let first = shape.with_long_side(FIRST_SIDE).map(|side| side.next_multiple_of(2));
        let rungs = std::iter::successors(Some(first), |grid| Some(grid.map(|side| 2 * side)));
        Self {
            rungs: rungs.take_while(|grid| grid.long_side() <= world_side).collect(),
            extent_m: first.size.map(|side| extent_m * f64::from(side) / f64::from(FIRST_SIDE)),
            map_m: extent_m * DVec2::from(shape.shape()),
        }
    }

    /// One grid that covers this much ground.
    pub fn single(grid: Grid, extent_m: [f64; 2]) -> Self {
        Self { rungs: vec![grid], extent_m, map_m: extent_m.into() }
    }

    /// A grid, as the map that recipes draw on.
    pub fn plane(&self, grid: Grid) -> Plane {
        Plane { grid, size_m: self.map_m }
    }

    /// The world grid as that map.
    pub fn world_plane(&self) -> Plane {
        self.plane(self.world())
    }

    /// The world grid.
    pub fn world(&self) -> Grid {
        self.rungs[self.rungs.len() - 1]
    }

    /// The world grid, or a coarser one with `long_side` cells.
    pub fn at_most(&self, long_side: u32) -> Grid {
        self.world().with_long_side(long_side.min(self.world().long_side()))
    }

    /// The width of the cells of a grid.
    pub fn spacing(&self, grid: Grid) -> Spacing {
        Spacing([0, 1].map(|axis| self.extent_m[axis] / f64::from(grid.size[axis])))
    }

    /// The length of the longer side.
    pub fn long_side_m(&self) -> f64 {
        self.extent_m[0].max(self.extent_m[1])
    }
}

/// The doublings of `base` that it takes to be as fine as `output`. If the output is stretched so far that they would
/// be needlessly fine along one axis, each axis is doubled only for as long as it is too coarse.
pub fn detail_rungs(base: Grid, output: Grid) -> Vec<Grid> {
    let too_coarse = |grid: &Grid, axis: usize| f64::from(grid.size[axis]) * MAX_STRETCH < f64::from(output.size[axis]);
    let rungs = |both: bool| -> Vec<Grid> {
        let doubled = |grid: &Grid| {
            let size = [0, 1].map(|axis| grid.size[axis] << u32::from(both || too_coarse(grid, axis)));
            (too_coarse(grid, 0) || too_coarse(grid, 1)).then_some(Grid { size, ..*grid })
        };
        // Past this many, a side would not fit its type.
        std::iter::successors(Some(base), doubled).skip(1).take(if both { 14 } else { usize::MAX }).collect()
    };
    let (even, uneven) = (rungs(true), rungs(false));
    let bounded =
        |last: &Grid| (0..2).all(|axis| last.size[axis] <= (MAX_OVERSHOOT * output.size[axis]).min(2 * MAX_SIDE));
    if even.len() == uneven.len() && even.last().is_none_or(bounded) { even } else { uneven }
}
