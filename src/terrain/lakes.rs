//! Lakes: the hollows that are large enough to hold water, filled as far as their inflow allows.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::drainage::Drainage;
use super::priority_flood::height_key;
use super::raster::{Raster, neighbours};

/// A shallower hollow is a marsh or a flaw in the map.
const MIN_DEPTH_M: f32 = 2.0;

/// One flat sheet of water.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Lake {
    /// The cells under it.
    pub cells: Vec<usize>,
    /// The height of its surface.
    pub level_m: f32,
    /// Whether it evaporates all its inflow, and so has no outlet.
    pub closed: bool,
}

/// The cells joined to `start` that lie under the same spill level.
pub fn hollow(height: &Raster, spill: &[f32], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let level = spill[start];
    let (mut cells, mut next) = (vec![start], 0);
    seen[start] = true;
    while let Some(&cell) = cells.get(next) {
        next += 1;
        neighbours(height.grid, cell, |_, other| {
            if spill[other] == level && height[other] < level && !std::mem::replace(&mut seen[other], true) {
                cells.push(other);
            }
        });
    }
    cells
}

/// The lake that covers about `count` cells when water rises from `floor`.
fn closed_lake(height: &Raster, floor: usize, count: usize) -> Lake {
    let (mut cells, mut level_m) = (Vec::new(), height[floor]);
    let (mut queue, mut seen) = (BinaryHeap::from([height_key(level_m, floor)]), BTreeSet::from([floor]));
    while let Some(Reverse(entry)) = queue.pop() {
        let cell = entry as u32 as usize;
        let rises = height[cell] > level_m;
        level_m = level_m.max(height[cell]);
        if rises && cells.len() >= count {
            break;
        }
        cells.push(cell);
        neighbours(height.grid, cell, |_, other| {
            if seen.insert(other) {
                queue.push(height_key(height[other], other));
            }
        });
    }
    Lake { cells, level_m, closed: true }
}

/// What decides which hollows hold water.
pub struct Hollows<'a> {
    pub height: &'a Raster,
    /// The water through each cell, and what open water there would lose, alike in unit.
    pub flow: &'a [f32],
    pub loss: &'a Raster,
    /// The size of the smallest lake.
    pub min_cells: usize,
    /// Whether a hollow stays dry if its inflow cannot keep up a lake of that size.
    pub playas: bool,
    /// Whether a cell swallows water.
    pub is_porous: &'a dyn Fn(usize) -> bool,
}

impl Hollows<'_> {
    /// The lakes. The hollow of each cell in `drawn` is full, whatever its size and its inflow.
    pub fn lakes(&self, drainage: &Drainage, drawn: &[usize]) -> Vec<Lake> {
        let Self { height, flow, loss, min_cells, .. } = *self;
        let mut seen = vec![false; flow.len()];
        let (spill, mut lakes) = (drainage.spill(height), Vec::new());
        for &start in drawn {
            if !seen[start] && height[start] < spill[start] {
                lakes.push(Lake {
                    cells: hollow(height, &spill, start, &mut seen),
                    level_m: spill[start],
                    closed: false,
                });
            }
        }
        for start in 0..flow.len() {
            let level_m = spill[start];
            if seen[start] || height[start] > level_m - MIN_DEPTH_M {
                continue;
            }
            let cells = hollow(height, &spill, start, &mut seen);
            let floor = cells.iter().copied().max_by_key(|&cell| height_key(height[cell], cell)).unwrap_or(start);
            if cells.len() < min_cells || (self.is_porous)(floor) {
                continue;
            }
            let inflow = cells.iter().map(|&cell| flow[cell]).fold(0.0, f32::max);
            let lost: f32 = cells.iter().map(|&cell| loss[cell]).sum();
            let count = (cells.len() as f32 * inflow / lost) as usize;
            if lost <= inflow {
                lakes.push(Lake { cells, level_m, closed: false });
            } else if !self.playas {
                lakes.push(closed_lake(height, floor, count.max(min_cells).max(cells.len() / 4).min(cells.len() - 1)));
            } else if count >= min_cells {
                lakes.push(closed_lake(height, floor, count));
            }
        }
        lakes
    }
}
