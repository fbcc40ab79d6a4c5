//! Gives a way out to the water that a recipe's drawings have dammed, and to its own lakes.

use super::drainage::Drainage;
use super::lakes::hollow;
use super::map_edge::MapEdge;
use super::raster::{Raster, neighbours, smoothstep};
use crate::random::Key;
use crate::units::{MAX_HEIGHT_M, Spacing};

/// A hollow is a new one if it is this much deeper than it was.
const NEW_DEPTH_M: f32 = 0.5;
/// Sediment fills this share of its depth, and its river cuts through the rest of the dam.
const FILLED_SHARE: f32 = 0.7;
/// The fall of a breach, and the mean slope of its sides.
const BREACH_FALL: f32 = 0.002;
const BREACH_SIDES: f32 = 0.12;
/// Ground beside a breach rises from its bed at least this steeply.
const MIN_BANK: f32 = 0.04;
/// The slope of sediment where one cell drains, and the power of the cells by which it flattens.
const FILL_SLOPE: (f32, f32) = (0.05, 0.33);
/// No other breach lowers the ground within this many cells of a drawn lake to less than this above it.
const RIM: (u32, f32) = (4, 0.5);

/// The ground before and after it was drawn on.
pub struct Dammed<'a> {
    pub before: &'a Raster,
    pub height: Raster,
    pub spacing: Spacing,
    pub edge: MapEdge,
    /// A cell and the level of each drawn lake.
    pub lakes: Vec<(usize, f32)>,
    pub key: Key,
}

impl Dammed<'_> {
    fn drainage(&self, height: &Raster) -> Drainage {
        self.edge.drainage(height, self.spacing, self.key)
    }

    /// What a slope of 1 rises over a cell.
    fn cell_rise_m(&self) -> f32 {
        self.spacing.mean_m() as f32 * self.spacing.gentleness(self.height.grid)
    }

    /// For each cell in or beside a drawn lake, that lake's level, and elsewhere the least float.
    fn rims(&self, rings: u32) -> Raster {
        let mut levels = self.height.map(|_| f32::MIN);
        for &(start, level_m) in &self.lakes {
            let (mut open, height) = (std::collections::VecDeque::from([(start, 0)]), &self.height);
            while let Some((cell, ring)) = open.pop_front() {
                neighbours(height.grid, cell, |_, other| {
                    let ring = if ring == 0 && height[other] < level_m { 0 } else { ring + 1 };
                    if ring <= rings && levels[other] < level_m {
                        levels[other] = level_m;
                        if ring == 0 { open.push_front((other, 0)) } else { open.push_back((other, ring)) }
                    }
                });
            }
        }
        levels
    }

    /// Cuts a valley along the way that water leaves `start`, so that it does so at `level_m`. No cell goes below `floor`.
    fn breach(&mut self, drainage: &Drainage, start: usize, level_m: f32, floor: impl Fn(usize) -> f32) {
        let (grid, cell_m) = (self.height.grid, self.cell_rise_m());
        let (mut bed_m, mut cuts) = (level_m, Vec::new());
        for cell in drainage.below(start) {
            if floor(cell) > bed_m && self.height[cell] > bed_m {
                break;
            } else if self.height[cell] > bed_m {
                cuts.push((cell, bed_m, self.height[cell] - bed_m));
                bed_m -= (BREACH_FALL * cell_m).min(bed_m / 100.0);
            } else if !cuts.is_empty() {
                // It runs through a hollow at the level of its water.
                bed_m = bed_m.min(self.height[cell].max(bed_m - BREACH_SIDES * cell_m)).max(self.height[cell]);
            }
        }
        // For each cell: how far it sinks, and the distance and bed of the nearest cut.
        let mut sunk = std::collections::BTreeMap::<usize, [f32; 3]>::new();
        let mut skipped = f32::MAX;
        for &(centre, bed_m, depth_m) in &cuts {
            let wide = (depth_m / BREACH_SIDES / cell_m).min(grid.long_side() as f32 / 8.0) + 2.0;
            // Wide discs overlap so much that most add nothing.
            let radius = if skipped < wide / 6.0 { 2.0 } else { wide };
            skipped = if radius == wide { 0.0 } else { skipped + 1.0 };
            for (cell, share) in self.height.disc(centre, radius) {
                let own = sunk.entry(cell).or_insert([0.0, f32::MAX, 0.0]);
                own[0] = own[0].max(depth_m * smoothstep(2.0, 0.0, 1.0 + share) * 2.0);
                if share * radius < own[1] {
                    (own[1], own[2]) = (share * radius, bed_m);
                }
            }
        }
        for (cell, [by_m, away, bed_m]) in sunk {
            let least_m = (bed_m + MIN_BANK * away * cell_m).max(floor(cell));
            self.height[cell] = (self.height[cell] - by_m).max(least_m.min(self.height[cell]));
        }
    }

    /// The cells of each hollow that is new and is no drawn lake, with the deepest of them.
    fn new_hollows(&self, spill: &[f32], old_spill: &[f32]) -> Vec<(usize, Vec<usize>)> {
        let (height, mut seen) = (&self.height, vec![false; spill.len()]);
        for &(cell, _) in self.lakes.iter().filter(|lake| height[lake.0] < spill[lake.0]) {
            hollow(height, spill, cell, &mut seen);
        }
        let mut hollows = Vec::new();
        for start in 0..spill.len() {
            if !seen[start] && height[start] < spill[start] - NEW_DEPTH_M {
                let cells = hollow(height, spill, start, &mut seen);
                let deepest = cells.iter().copied().min_by(|&a, &b| height[a].total_cmp(&height[b])).unwrap_or(start);
                if spill[deepest] - height[deepest] > old_spill[deepest] - self.before[deepest] + NEW_DEPTH_M {
                    hollows.push((deepest, cells));
                }
            }
        }
        hollows
    }

    /// The heights, and the level at which each drawn lake now spills.
    pub fn drained(mut self) -> (Raster, Vec<f32>) {
        let old_spill = self.drainage(self.before).spill(self.before);
        let (rims, drainage) = (self.rims(RIM.0), self.drainage(&self.height));
        for (cell, level_m) in self.lakes.clone() {
            // Its way out goes round any higher lake.
            let is_higher = |other: usize| rims[other] > level_m;
            let round = drainage.below(cell).any(is_higher).then(|| {
                self.drainage(&Raster::from_fn(rims.grid, |other| {
                    if is_higher(other) { MAX_HEIGHT_M } else { self.height[other] }
                }))
            });
            let floor = |other: usize| if rims[other] == level_m { 0.0 } else { rims[other] + RIM.1 };
            self.breach(round.as_ref().unwrap_or(&drainage), cell, level_m, floor);
        }
        let drainage = if self.lakes.is_empty() { drainage } else { self.drainage(&self.height) };
        let spill = drainage.spill(&self.height);
        for (cell, _) in self.new_hollows(&spill, &old_spill) {
            if rims[cell] == f32::MIN && self.height[cell] < spill[cell] {
                let level_m = self.height[cell] + FILLED_SHARE * (spill[cell] - self.height[cell]);
                self.breach(&drainage, cell, level_m, |other| rims[other] + RIM.1);
            }
        }

        let drainage = self.drainage(&self.height);
        let (spill, cells) = (drainage.spill(&self.height), drainage.accumulate(vec![1.0; old_spill.len()]));
        let mut is_filled = vec![false; spill.len()];
        self.new_hollows(&spill, &old_spill)
            .iter()
            .flat_map(|hollow| &hollow.1)
            .for_each(|&cell| is_filled[cell] = true);
        let lakes = self.rims(1);
        for (cell, receiver) in drainage.upstream() {
            let was_hollow = self.height[cell] < spill[cell];
            if is_filled[cell] || is_filled[receiver] && !was_hollow && lakes[cell] == f32::MIN {
                let slope = FILL_SLOPE.0 * libm::powf(cells[cell], -FILL_SLOPE.1);
                let least_m = self.height[receiver].max(spill[receiver]) + slope * self.cell_rise_m();
                is_filled[cell] = least_m > self.height[cell];
                self.height[cell] = self.height[cell].max(least_m);
            }
        }
        (self.height, self.lakes.iter().map(|lake| spill[lake.0]).collect())
    }
}
