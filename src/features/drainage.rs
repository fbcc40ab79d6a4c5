//! Where each cell's water goes.
//!
//! The land is searched lowest cell first from the outlets (Metz, Mitasova and Harmon 2011). The search enters a
//! hollow at its spill point and runs down to its floor, so water is routed along the floor and out, not over a fill.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::raster::{AROUND, Raster, neighbours};
use crate::passes::units::Spacing;
use crate::random::Key;

/// A forest of cells, rooted at the outlets.
pub struct Drainage {
    /// Every cell but the outlets, each after its receiver.
    pub order: Vec<u32>,
    /// The cell that each cell drains to. An outlet drains to itself.
    pub receiver: Vec<u32>,
    /// The distance to the receiver, in metres.
    pub run_m: Vec<f32>,
    /// The level to which water must rise in each cell to get out.
    pub spill: Vec<f32>,
}

/// Sorts as the height does, and then by cell.
pub fn height_key(height: f32, cell: usize) -> Reverse<u64> {
    let bits = height.to_bits();
    Reverse(u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | cell as u64)
}

#[derive(Clone, Copy, PartialEq)]
enum Search {
    Unseen,
    Queued,
    Drained,
}

impl Drainage {
    /// Routes `height` to the outlets, or to its lowest cell if there are none.
    ///
    /// A cell picks among its lower neighbours at random, by slope cubed, with the number fixed by `key`:
    /// always taking the steepest would draw the grid's eight directions into the land.
    pub fn new(height: &Raster, spacing: Spacing, key: Key, is_outlet: impl Fn(usize) -> bool) -> Self {
        let (grid, cells) = (height.grid, height.grid.cells());
        let runs =
            AROUND.map(|step| libm::hypot(f64::from(step[0]) * spacing.0[0], f64::from(step[1]) * spacing.0[1]) as f32);
        let mut state: Vec<_> =
            (0..cells).map(|cell| if is_outlet(cell) { Search::Drained } else { Search::Unseen }).collect();
        if !state.contains(&Search::Drained) {
            state[(0..cells).max_by_key(|&cell| height_key(height[cell], cell)).unwrap_or(0)] = Search::Drained;
        }
        let (receiver, spill) = ((0..cells as u32).collect(), height.values.clone());
        let mut drainage = Self { order: Vec::new(), receiver, run_m: vec![0.0; cells], spill };
        let mut queue = BinaryHeap::new();
        let mut shores = vec![false; cells];
        for cell in (0..cells).filter(|&cell| state[cell] == Search::Unseen) {
            neighbours(grid, cell, |_, other| shores[other] |= state[other] == Search::Drained);
        }
        queue.extend((0..cells).filter(|&cell| shores[cell]).map(|cell| height_key(height[cell], cell)));
        while let Some(Reverse(entry)) = queue.pop() {
            let cell = entry as u32 as usize;
            let (mut total, mut choices, mut count) = (0.0, [(0.0, 0, 0); 8], 0);
            neighbours(grid, cell, |way, other| match state[other] {
                Search::Unseen => {
                    state[other] = Search::Queued;
                    (drainage.receiver[other], drainage.run_m[other]) = (cell as u32, runs[way]);
                    drainage.spill[other] = height[other].max(drainage.spill[cell]);
                    queue.push(height_key(height[other], other));
                }
                Search::Drained if height[other] < height[cell] => {
                    let slope = (height[cell] - height[other]) / runs[way];
                    total += slope * slope * slope;
                    choices[count] = (total, way, other);
                    count += 1;
                }
                _ => {}
            });
            if std::mem::replace(&mut state[cell], Search::Drained) == Search::Queued {
                let drawn = key.at(cell as u64).unit() * total;
                if let Some(&(_, way, other)) = choices[..count].iter().find(|choice| choice.0 >= drawn) {
                    (drainage.receiver[cell], drainage.run_m[cell]) = (other as u32, runs[way]);
                }
                drainage.order.push(cell as u32);
            }
        }
        drainage
    }

    /// Each cell with its receiver, from the outlets up. Reverse it to go down.
    pub fn upstream(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.order.iter().map(|&cell| (cell as usize, self.receiver[cell as usize] as usize))
    }

    /// Whether a cell drains nowhere.
    pub fn is_outlet(&self, cell: usize) -> bool {
        self.receiver[cell] as usize == cell
    }

    /// For each cell, the sum of `amounts` over all that drains through it.
    pub fn gather(&self, mut amounts: Vec<f32>) -> Vec<f32> {
        for (cell, receiver) in self.upstream().rev() {
            amounts[receiver] += amounts[cell];
        }
        amounts
    }

    /// The area that drains through each cell, in square metres.
    pub fn area_m2(&self, spacing: Spacing) -> Vec<f32> {
        self.gather(vec![(spacing.0[0] * spacing.0[1]) as f32; self.receiver.len()])
    }

    /// Silts up hollows until every cell that is not `spared` stands above its receiver.
    pub fn fill(&self, height: &mut Raster, spared: impl Fn(usize) -> bool) {
        const LEAST_SLOPE: f32 = 4e-4;
        for (cell, receiver) in self.upstream().filter(|&(cell, _)| !spared(cell)) {
            height[cell] =
                height[cell].max(height[receiver].max(self.spill[receiver]) + LEAST_SLOPE * self.run_m[cell]);
        }
    }
}
