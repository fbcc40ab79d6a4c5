//! The output cells that river lines pass through, with a bed and a surface that never rise downstream.
//!
//! Carving by distance from a line cannot promise that: a cell's centre lies a little to one side, and two bends can
//! share a cell. So these few cells are settled on the host, and stamped over whatever carving left.

use super::river_line::Point;
use super::rivers::River;
use crate::grid::Grid;

/// One cell under a river's line.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Stamp {
    /// Its column and row.
    pub cell: [u32; 2],
    /// The height of the ground.
    pub bed_m: f32,
    /// The height of the water.
    pub level_m: f32,
    /// The area that drains through it.
    pub area_m2: f32,
}

/// The cells under all rivers.
#[derive(Default)]
pub struct CentreLine {
    /// Each cell once, row by row.
    pub stamps: Vec<Stamp>,
    /// Pairs of stamps, the upstream one first.
    steps: Vec<[u32; 2]>,
}

/// Every cell of `grid` that the line touches, in order, and the river where it enters.
fn cross(points: &[Point], world: Grid, grid: Grid) -> Vec<([i32; 2], Point)> {
    let scaled = |point: &Point| point.at * grid.extent() / world.extent();
    let cell_of = |point: &Point| scaled(point).floor().as_ivec2().to_array();
    let mut cell = cell_of(&points[0]);
    let mut crossed = vec![(cell, points[0])];
    for pair in points.windows(2).filter(|pair| pair[0].at.distance(pair[1].at) > 0.0) {
        let (start, last) = (scaled(&pair[0]), cell_of(&pair[1]));
        let span = scaled(&pair[1]) - start;
        while cell != last {
            let share = [0, 1].map(|axis| match last[axis] - cell[axis] {
                0 => f64::MAX,
                left => (f64::from(cell[axis] + i32::from(left > 0)) - start[axis]) / span[axis],
            });
            let axis = usize::from(share[1] < share[0]);
            cell[axis] += (last[axis] - cell[axis]).signum();
            crossed.push((cell, pair[0].toward(&pair[1], share[axis].clamp(0.0, 1.0))));
        }
    }
    crossed.extend(points.last().map(|last| (cell, *last)));
    crossed
}

impl CentreLine {
    /// Traces `rivers`, which lie on `world`, across `grid`.
    pub fn trace(rivers: &[River], world: Grid, grid: Grid) -> Self {
        let stamp = |(cell, point): ([i32; 2], Point)| Stamp {
            cell: grid.nearest(cell),
            bed_m: point.bed_m(),
            level_m: point.level_m,
            area_m2: point.area_m2,
        };
        let courses: Vec<Vec<_>> =
            rivers.iter().map(|river| cross(&river.points, world, grid).into_iter().map(stamp).collect()).collect();
        // This grows with the whole output's side even for a window, so it is one radix sort and no search.
        let visits = courses.concat();
        let mut order: Vec<_> = visits.iter().zip(0u32..).map(|(visit, index)| (visit.cell, index)).collect();
        radsort::sort_by_key(&mut order, |&([x, y], _)| u64::from(y) * u64::from(grid.size[0]) + u64::from(x));
        let (mut stamps, mut stamp_from_visit) = (Vec::<Stamp>::new(), vec![0; visits.len()]);
        for (cell, index) in order {
            let visit = visits[index as usize];
            match stamps.last_mut().filter(|kept| kept.cell == cell) {
                Some(kept) => {
                    (kept.bed_m, kept.level_m) = (kept.bed_m.min(visit.bed_m), kept.level_m.min(visit.level_m));
                    kept.area_m2 = kept.area_m2.max(visit.area_m2);
                }
                None => stamps.push(visit),
            }
            stamp_from_visit[index as usize] = stamps.len() as u32 - 1;
        }
        // Tributaries before their trunks, so that one sweep carries a change most of the way to the sea.
        let mut steps = Vec::with_capacity(visits.len());
        for course in courses.iter().rev() {
            let numbers = stamp_from_visit.split_off(stamp_from_visit.len() - course.len());
            steps.extend(numbers.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        Self { stamps, steps }
    }

    /// Lowers bed and water wherever they would rise.
    pub fn cut(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &[above, below] in &self.steps {
                let (above, below) = (self.stamps[above as usize], &mut self.stamps[below as usize]);
                changed |= above.bed_m < below.bed_m || above.level_m < below.level_m;
                (below.bed_m, below.level_m) = (below.bed_m.min(above.bed_m), below.level_m.min(above.level_m));
            }
        }
    }

    /// For ground that may not be cut: lays each stamp on its own height.
    pub fn lay(&mut self, ground_m: &[f32]) {
        for (stamp, &ground_m) in self.stamps.iter_mut().zip(ground_m) {
            let level_m = if ground_m > 0.0 { ground_m + (stamp.level_m - stamp.bed_m) } else { 0.0 };
            (stamp.bed_m, stamp.level_m) = (ground_m, level_m);
        }
    }

    /// The same, with the water backed up behind rises.
    pub fn pond(&mut self, ground_m: &[f32]) {
        self.lay(ground_m);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &[above, below] in self.steps.iter().rev() {
                let (below, above) = (self.stamps[below as usize], &mut self.stamps[above as usize]);
                changed |= above.level_m < below.level_m;
                above.level_m = above.level_m.max(below.level_m);
            }
        }
    }
}
