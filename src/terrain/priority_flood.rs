//! The land is searched lowest cell first from the outlets (Metz, Mitasova and Harmon 2011). The search enters a
//! hollow at its spill point and runs down to its floor, so water is routed along the floor and out, not over a fill.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::raster::{Raster, around, in_runs, rows_around};
use crate::grid::Grid;

/// Sorts as the height does, and then by cell.
pub fn height_key(height: f32, cell: usize) -> Reverse<u64> {
    let bits = height.to_bits();
    Reverse(u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | cell as u64)
}

/// The cells that are not outlets, and the outlets beside them, from the lowest up.
fn by_height(height: &Raster, is_outlet: &[bool]) -> Vec<u32> {
    let [columns, rows] = height.grid.size.map(|side| side as usize);
    let keys_in = |y: usize| {
        let [north, own, south] = rows_around(height.grid, is_outlet, y, true);
        let closed: Vec<_> = (north.iter().zip(&own).zip(&south)).map(|((a, b), c)| a & b & c).collect();
        let near = closed.windows(3).zip(y * columns..).filter(|(three, _)| !(three[0] & three[1] & three[2]));
        let mut keys = Vec::with_capacity(columns);
        near.for_each(|(_, cell)| keys.push(height_key(height[cell], cell).0));
        keys
    };
    let keys: Vec<_> = (0..rows).into_par_iter().map(keys_in).collect();
    // Two cores sort a half each.
    let mut sample: Vec<_> = keys.iter().flat_map(|row| row.iter().step_by(97)).map(|key| key >> 32).collect();
    sample.sort_unstable();
    let middle = sample.get(sample.len() / 2).copied().unwrap_or(0);
    let half = |high: bool| {
        let (mut own, mut count) = (vec![0; keys.iter().map(Vec::len).sum::<usize>() + 1], 0);
        for &key in keys.iter().flatten() {
            own[count] = key;
            count += usize::from((key >> 32 > middle) == high);
        }
        radsort::sort_by_key(&mut own[..count], |key| (key >> 32) as u32);
        own[..count].iter().map(|&key| key as u32).collect::<Vec<_>>()
    };
    <[_; 2]>::from(rayon::join(|| half(false), || half(true))).concat()
}

/// What the search must do when it has risen to a cell.
#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Take it: it is an outlet, or drains to a cell that is taken.
    #[default]
    Plain,
    /// Look around: it is a pit, or lies beside a cell that was passed over.
    Doubtful,
    /// It was passed over, as no taken cell lay beside it.
    Cut,
}

/// The first state of every cell.
fn states(height: &Raster, is_outlet: &[bool]) -> Vec<State> {
    let (grid, columns) = (height.grid, height.grid.size[0] as usize);
    in_runs(grid.cells(), columns, &|first, row| {
        let [north, own, south] = rows_around(grid, &height.values, first / columns, f32::INFINITY);
        let lower = |a: f32, b: f32| if a < b { a } else { b };
        let lowest: Vec<_> = north.iter().zip(&own).zip(&south).map(|((&a, &b), &c)| lower(lower(a, b), c)).collect();
        let (lowest, own, is_outlet) = (&lowest[..columns + 2], &own[1..=columns], &is_outlet[first..][..columns]);
        for (x, state) in row[..columns].iter_mut().enumerate() {
            let falls = lower(lower(lowest[x], lowest[x + 1]), lowest[x + 2]) < own[x];
            *state = if falls | is_outlet[x] { State::Plain } else { State::Doubtful };
        }
    })
}

/// The search, which is all of routing that cannot be done on every core.
pub struct PriorityFlood {
    /// Every cell but the outlets, in the order that they were taken. A receiver comes before its donors.
    pub order: Vec<u32>,
    /// When each cell was taken, from 1. Outlets with only outlets beside them have 0.
    pub rank: Vec<u32>,
    /// Each cell that lies in a hollow, with the cell that the hollow spills over.
    spills: Vec<[u32; 2]>,
}

impl PriorityFlood {
    /// Searches `height` from the outlets, of which there must be one.
    ///
    /// Outside hollows, the lowest cell that has been reached is just the next by height. So the search goes up a sorted
    /// list, and needs a queue only to go down into a hollow that it has passed over.
    pub fn new(height: &Raster, is_outlet: &[bool]) -> Self {
        let (grid, rising, mut states) = (height.grid, by_height(height, is_outlet), states(height, is_outlet));
        let (mut order, mut rank, mut spills) = (Vec::with_capacity(rising.len()), vec![0; grid.cells()], Vec::new());
        let (mut queue, mut taken) = (BinaryHeap::new(), 0);
        let mut take = |cell: usize, rank: &mut [u32]| {
            taken += 1;
            rank[cell] = taken;
            if !is_outlet[cell] {
                order.push(cell as u32);
            }
        };
        for front in rising.into_iter().map(|cell| cell as usize) {
            if states[front] == State::Plain {
                take(front, &mut rank);
                continue;
            }
            let others = around(grid, front);
            if !is_outlet[front] && others.iter().fold(0, |any, &other| any | rank[other]) == 0 {
                for other in others {
                    states[other] = if states[other] == State::Cut { State::Cut } else { State::Doubtful };
                }
                states[front] = State::Cut;
                continue;
            }
            let mut next = Some(front);
            while let Some(cell) = next {
                take(cell, &mut rank);
                for other in around(grid, cell) {
                    if states[other] == State::Cut {
                        states[other] = State::Plain;
                        queue.push(height_key(height[other], other));
                        spills.push([other as u32, front as u32]);
                    }
                }
                next = queue.pop().map(|Reverse(key)| key as u32 as usize);
            }
        }
        Self { order, rank, spills }
    }

    /// The level to which water must rise in each cell of the searched `height` to get out.
    pub fn spill(&self, height: &Raster) -> Vec<f32> {
        let mut spill = height.values.clone();
        self.spills.iter().for_each(|&[cell, over]| spill[cell as usize] = height[over as usize]);
        spill
    }

    /// The neighbour that reached `cell`, which is not an outlet.
    pub fn parent(&self, grid: Grid, cell: usize) -> usize {
        around(grid, cell).into_iter().min_by_key(|&other| self.rank[other]).unwrap_or(cell)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::grid::Edges;
    use crate::random::Key;

    /// Narrow and wider grids under every edge rule, each with some seeds.
    pub fn cases(seeds: u64) -> impl Iterator<Item = (Grid, u64)> {
        let sizes = [[1, 1], [1, 9], [9, 1], [2, 2], [3, 17], [40, 23]];
        let edges = [Edges::Clamp, Edges::WrapX, Edges::WrapBoth];
        let grids = sizes.into_iter().flat_map(move |size| edges.map(|edges| Grid::new(size, edges)));
        grids.flat_map(move |grid| (0..seeds).map(move |seed| (grid, seed)))
    }

    #[test]
    fn the_order_and_the_spill_levels_are_those_of_a_plain_priority_flood() {
        for (grid, seed) in cases(12) {
            // From all flats to hardly any, with outlets at every height.
            let dice = |name: &str, cell: usize| Key::new(seed).named(name).at(cell as u64).bits();
            let height = Raster::from_fn(grid, |cell| (dice("height", cell) % (1 << seed)) as f32 - 2.0);
            let is_outlet: Vec<_> = (0..grid.cells())
                .map(|cell| cell == 0 || dice("outlet", cell) % [2, 20, 400][seed as usize % 3] == 0)
                .collect();

            let (mut reached, mut order, mut spill) = (is_outlet.clone(), Vec::new(), height.values.clone());
            let outlets = (0..grid.cells()).filter(|&cell| is_outlet[cell]);
            let mut queue: BinaryHeap<_> = outlets.map(|cell| height_key(height[cell], cell)).collect();
            let flood = PriorityFlood::new(&height, &is_outlet);
            while let Some(cell) = queue.pop().map(|key| key.0 as u32 as usize) {
                order.extend((!is_outlet[cell]).then_some(cell as u32));
                for other in around(grid, cell) {
                    if !std::mem::replace(&mut reached[other], true) {
                        assert_eq!(flood.parent(grid, other), cell, "{grid:?} {seed}");
                        spill[other] = spill[other].max(spill[cell]);
                        queue.push(height_key(height[other], other));
                    }
                }
            }
            assert_eq!(flood.order, order, "{grid:?} {seed}");
            assert_eq!(flood.spill(&height), spill, "{grid:?} {seed}");
        }
    }
}
