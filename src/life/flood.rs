//! The cheapest way to every cell from the nearest of some sources (Dijkstra 1959), in lengths on the ground.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{IVec2, dvec2};

use super::land::Land;
use crate::grid::Grid;
use crate::terrain::raster::{AROUND, around};

/// What has reached each cell.
pub struct Flood {
    /// Infinite where nothing has.
    pub cost: Vec<f32>,
    source: Vec<u16>,
    /// The cell that it came from. A source's is its own.
    before: Vec<u32>,
}

impl Flood {
    /// From `sources`, each a cell of `grid` with a number. `toll` gives the cost of a unit of length from one cell to the
    /// next for the source of a number, or none if there is no way. The unit is the widest cell of `grid`.
    pub fn new(
        land: &Land,
        grid: Grid,
        sources: impl Iterator<Item = (usize, usize)>,
        toll: impl Fn(usize, usize, usize) -> Option<f32>,
    ) -> Self {
        let strides = |row: u32| {
            let narrowing = land.narrowing(dvec2(0.0, (f64::from(row) + 0.5) / grid.extent().y * land.size().y));
            AROUND.map(|way| (IVec2::from(way).as_dvec2() * dvec2(narrowing, 1.0)).length() as f32)
        };
        let (strides, cells): (Vec<_>, _) = ((0..grid.size[1]).map(strides).collect(), grid.cells());
        let (mut cost, mut source, mut before) = (vec![f32::INFINITY; cells], vec![0; cells], vec![0; cells]);
        // The bits of floats that are not negative are in their order.
        let (mut open, entry) = (BinaryHeap::new(), |cost: f32, cell| Reverse(u64::from(cost.to_bits()) << 32 | cell));
        for (cell, number) in sources {
            (cost[cell], source[cell], before[cell]) = (0.0, number as u16, cell as u32);
            open.push(entry(0.0, cell as u64));
        }
        while let Some(Reverse(bits)) = open.pop() {
            let (so_far, cell) = (f32::from_bits((bits >> 32) as u32), bits as u32 as usize);
            if so_far > cost[cell] {
                continue;
            }
            let (others, strides) = (around(grid, cell), &strides[cell / grid.size[0] as usize]);
            for way in 0..others.len() {
                let other = others[way];
                if cost[other] > so_far
                    && let Some(toll) = toll(cell, other, source[cell].into())
                    && let total = so_far + toll * strides[way]
                    && total < cost[other]
                {
                    (cost[other], source[other], before[other]) = (total, source[cell], cell as u32);
                    open.push(entry(total, other as u64));
                }
            }
        }
        Self { cost, source, before }
    }

    /// The number of the source that reached a cell.
    pub fn source(&self, cell: usize) -> Option<usize> {
        self.cost[cell].is_finite().then(|| self.source[cell].into())
    }

    /// The cells from one that was reached back to its source.
    pub fn way_back(&self, cell: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(cell), |&cell| Some(self.before[cell] as usize).filter(|before| *before != cell))
    }
}
