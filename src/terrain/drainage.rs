//! Where each cell's water goes.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};
use std::ops::Range;

use multiversion::multiversion;

use super::priority_flood::{PriorityFlood, height_key};
use super::raster::{AROUND, Raster, in_runs, rows_around, tabulate};
use crate::grid::Grid;
use crate::random::Key;
use crate::units::Spacing;

/// A forest of cells, rooted at the outlets.
pub struct Drainage {
    flood: PriorityFlood,
    /// The cell that each cell drains to. An outlet drains to itself.
    pub receiver: Vec<u32>,
    grid: Grid,
    /// For each row, the distance in metres to each of [`AROUND`] a cell.
    runs_m: Vec<[f32; 8]>,
}

/// No neighbour is both lower and earlier in the search.
const NO_RECEIVER: u32 = 8;

/// What each of [`AROUND`] counts for where cells are narrow: the angle that it stands for, over the length of its step.
/// Water then follows the slope on the whole, though six of the eight lead nearly north or south.
fn odds(runs: [f32; 8]) -> [f32; 8] {
    let diagonal = libm::atan2f(runs[2], runs[0]);
    let angle = |way: usize| [diagonal, FRAC_PI_2 - diagonal, FRAC_PI_4, FRAC_PI_4][way / 2];
    std::array::from_fn(|way| angle(way) * runs[2] / runs[way])
}

/// The position in [`AROUND`] that each cell in a `span` of row `y` drains to. `runs` are the distances to those.
/// It takes one direction at a time along the row, so that the compiler can use vector instructions.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn receivers(height: &Raster, rank: &[u32], runs: [f32; 8], key: Key, y: usize, span: Range<usize>) -> Vec<u32> {
    let (grid, count) = (height.grid, span.len());
    let odds = if grid.is_sphere() { odds(runs) } else { [1.0; 8] };
    let (heights, ranks) = (rows_around(grid, &height.values, y, 0.0), rows_around(grid, rank, y, u32::MAX));
    let toward = |[east, south]: [i32; 2]| {
        let (row, west) = ((1 + south) as usize, span.start + (1 + east) as usize);
        (&heights[row][west..][..count], &ranks[row][west..][..count])
    };
    let (mut total, mut reached) = (vec![0.0; count], vec![0.0; 8 * count]);
    for ((reached, step), (run, odds)) in reached.chunks_exact_mut(count).zip(AROUND).zip(runs.into_iter().zip(odds)) {
        let ((own, own_rank), (other, other_rank)) = (toward([0, 0]), toward(step));
        for x in 0..count {
            let (lower, slope) = ((other_rank[x] < own_rank[x]) & (other[x] < own[x]), (own[x] - other[x]) / run);
            let sum = total[x] + if lower { slope * slope * slope * odds } else { 0.0 };
            (total[x], reached[x]) = (sum, if lower { sum } else { -1.0 });
        }
    }
    let first = y * grid.size[0] as usize + span.start;
    let drawn: Vec<_> = total.iter().zip(first as u64..).map(|(total, cell)| key.at(cell).unit() * total).collect();
    let mut directions = vec![NO_RECEIVER; count];
    for (direction, reached) in reached.chunks_exact(count).enumerate().rev() {
        for ((own, reached), drawn) in directions.iter_mut().zip(reached).zip(&drawn) {
            *own = if reached >= drawn { direction as u32 } else { *own };
        }
    }
    directions
}

/// The least fall of a silted floor. On a sphere it is that of a great river, which runs for thousands of kilometres.
pub fn min_slope(grid: Grid) -> f32 {
    if grid.is_sphere() { 1e-5 } else { 4e-4 }
}

impl Drainage {
    /// Routes `height` to the outlets, or to its lowest cell if there are none.
    ///
    /// A cell picks among its lower neighbours at random, by slope cubed, with the number fixed by `key`:
    /// always taking the steepest would draw the grid's eight directions into the land.
    pub fn new(height: &Raster, spacing: Spacing, key: Key, is_outlet: impl Fn(usize) -> bool + Sync + Send) -> Self {
        let (grid, cells) = (height.grid, height.grid.cells());
        let runs_in = |row: i32| {
            let [east_m, south_m] = [spacing.0[0] * grid.narrowing(row), spacing.0[1]];
            AROUND.map(|[east, south]| libm::hypot(f64::from(east) * east_m, f64::from(south) * south_m) as f32)
        };
        let runs_m: Vec<_> = (0..grid.size[1] as i32).map(runs_in).collect();
        let mut is_outlet = tabulate(cells, is_outlet);
        if !is_outlet.contains(&true) {
            is_outlet[(0..cells).max_by_key(|&cell| height_key(height[cell], cell)).unwrap_or(0)] = true;
        }
        let flood = PriorityFlood::new(height, &is_outlet);
        let columns = grid.size[0] as usize;
        let receiver = in_runs(cells, columns, &|first, row: &mut [u32]| {
            row.iter_mut().zip(first as u32..).for_each(|(receiver, cell)| *receiver = cell);
            let outlets = &is_outlet[first..][..columns];
            let Some(west) = outlets.iter().position(|outlet| !outlet) else { return };
            let span = west..outlets.iter().rposition(|outlet| !outlet).unwrap_or(west) + 1;
            let y = first / columns;
            for (x, direction) in span.clone().zip(receivers(height, &flood.rank, runs_m[y], key, y, span)) {
                row[x] = match direction {
                    _ if outlets[x] => continue,
                    NO_RECEIVER => flood.parent(grid, first + x),
                    direction => {
                        let [east, south] = AROUND[direction as usize];
                        grid.index([x as i32 + east, y as i32 + south]).unwrap_or(first + x)
                    }
                } as u32;
            }
        });
        Self { receiver, grid, runs_m, flood }
    }

    /// The distance from a cell to its receiver, in metres.
    pub fn run_m(&self, cell: usize) -> f32 {
        let (from, to) = (self.grid.cell(cell), self.grid.cell(self.receiver[cell] as usize));
        let runs = &self.runs_m[from[1] as usize];
        [[0.0, runs[2]], [runs[0], runs[4]]][usize::from(from[0] != to[0])][usize::from(from[1] != to[1])]
    }

    /// The level to which water must rise in each cell of the routed `height` to get out.
    pub fn spill(&self, height: &Raster) -> Vec<f32> {
        self.flood.spill(height)
    }

    /// Each cell with its receiver, from the outlets up. Reverse it to go down.
    pub fn upstream(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.flood.order.iter().map(|&cell| (cell as usize, self.receiver[cell as usize] as usize))
    }

    /// `start`, and each cell that its water passes, down to the outlet.
    pub fn below(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&cell| (!self.is_outlet(cell)).then(|| self.receiver[cell] as usize))
    }

    /// Whether a cell drains nowhere.
    pub fn is_outlet(&self, cell: usize) -> bool {
        self.receiver[cell] as usize == cell
    }

    /// For each cell, the sum of `amounts` over all that drains through it.
    pub fn accumulate(&self, mut amounts: Vec<f32>) -> Vec<f32> {
        for (cell, receiver) in self.upstream().rev() {
            amounts[receiver] += amounts[cell];
        }
        amounts
    }

    /// The area that drains through each cell, in square metres.
    pub fn area_m2(&self, spacing: Spacing) -> Vec<f32> {
        self.accumulate(self.grid.areas((spacing.0[0] * spacing.0[1]) as f32))
    }

    /// Silts up hollows until every cell that is not `spared` stands above its receiver.
    pub fn fill(&self, height: &mut Raster, spared: impl Fn(usize) -> bool) {
        let (spill, min_slope) = (self.spill(height), min_slope(self.grid));
        for (cell, receiver) in self.upstream().filter(|&(cell, _)| !spared(cell)) {
            height[cell] = height[cell].max(height[receiver].max(spill[receiver]) + min_slope * self.run_m(cell));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terrain::priority_flood::tests::cases;
    use crate::terrain::raster::around;

    #[test]
    fn every_cell_drains_once_to_an_earlier_neighbour_and_downhill_if_it_can() {
        for (grid, seed) in cases(8) {
            // Few levels, so that there are flats. The first seed has no sea.
            let key = Key::new(seed);
            let height = Raster::from_fn(grid, |cell| (key.at(cell as u64).bits() % 12) as f32 + 1.0 - seed as f32);
            let drainage = Drainage::new(&height, Spacing([30.0, 20.0]), key, |cell| height[cell] <= 0.0);
            let mut drained: Vec<_> = (0..grid.cells()).map(|cell| drainage.is_outlet(cell)).collect();
            let sea = height.values.iter().filter(|metres| **metres <= 0.0).count();
            assert_eq!(drained.iter().filter(|outlet| **outlet).count(), sea.max(1), "{grid:?} {seed}");
            for (cell, receiver) in drainage.upstream() {
                let others = around(grid, cell);
                assert!(!drained[cell] && drained[receiver] && others.contains(&receiver), "{grid:?} {seed} {cell}");
                let can_fall = others.iter().any(|&other| drained[other] && height[other] < height[cell]);
                assert_eq!(height[receiver] < height[cell], can_fall, "{grid:?} {seed} {cell}");
                drained[cell] = true;
            }
            assert!(drained.iter().all(|drained| *drained), "{grid:?} {seed}");
        }
    }
}
