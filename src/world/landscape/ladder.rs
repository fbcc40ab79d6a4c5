//! The grids that a landscape is computed on. Those up to the world grid do not depend on the size asked for.

use crate::grid::Grid;
use crate::units::Spacing;
use crate::world::plan::Plan;

/// Cells along the longer side of the first rung.
pub const FIRST_SIDE: u32 = 128;
/// A rung is stretched by up to this before another is added, so that 4097 cells do not cost 8192.
const MOST_STRETCH: f64 = 1.1;

/// The rungs, coarsest first.
pub struct Ladder {
    /// Up to and with the world grid.
    pub rungs: Vec<Grid>,
    /// The grid that detail starts from, then each doubling of it.
    pub detail: Vec<Grid>,
    extent_m: [f64; 2],
}

impl Ladder {
    pub fn new(plan: &Plan) -> Self {
        let doubled = |grid: &Grid| grid.map(|side| 2 * side);
        let most = plan.params.world.grid;
        let own = plan.inputs.from.map(|map| Grid { size: map.size(), ..plan.grid });
        let rungs: Vec<_> = match own {
            Some(own) => vec![own.with_long_side(own.long_side().min(most))],
            None => {
                let first = Grid { size: plan.shape, ..plan.grid }.with_long_side(FIRST_SIDE);
                let first = first.map(|side| side.next_multiple_of(2));
                std::iter::successors(Some(first), |grid| Some(doubled(grid)))
                    .take_while(|grid| grid.long_side() <= most)
                    .collect()
            }
        };
        let too_coarse = |grid: &Grid| {
            (0..2).any(|axis| f64::from(grid.size[axis]) * MOST_STRETCH < f64::from(plan.grid.size[axis]))
        };
        let detail =
            std::iter::successors(own.or(rungs.last().copied()), |grid| too_coarse(grid).then(|| doubled(grid)))
                .collect();
        let extent_m = match own {
            Some(_) => [0, 1].map(|axis| plan.spacing.0[axis] * f64::from(plan.grid.size[axis])),
            None => rungs[0].size.map(|side| plan.params.world.extent_m * f64::from(side) / f64::from(FIRST_SIDE)),
        };
        Self { rungs, detail, extent_m }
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

    /// Each side as a share of the longer.
    pub fn shape(&self) -> [f64; 2] {
        self.world().shape()
    }
}
