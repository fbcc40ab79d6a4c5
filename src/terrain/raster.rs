//! A number for each cell of a whole grid, on the host.

use glam::DVec2;
use rayon::prelude::*;

use crate::grid::Grid;

/// The eight neighbours of a cell: the four that share a side, then the diagonals.
pub const AROUND: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

/// Values over a whole grid, row by row.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Raster {
    /// The grid.
    pub grid: Grid,
    /// One for each cell.
    pub values: Vec<f32>,
}

impl std::ops::Index<usize> for Raster {
    type Output = f32;
    fn index(&self, index: usize) -> &f32 {
        &self.values[index]
    }
}

impl std::ops::IndexMut<usize> for Raster {
    fn index_mut(&mut self, index: usize) -> &mut f32 {
        &mut self.values[index]
    }
}

impl Raster {
    /// From a function of the cell's index.
    pub fn from_fn(grid: Grid, value: impl Fn(usize) -> f32 + Sync + Send) -> Self {
        Self { grid, values: tabulate(grid.cells(), value) }
    }

    /// The value between the four cells round a place, which is in cells from the north-west corner.
    #[inline]
    pub fn sample(&self, place: DVec2) -> f32 {
        // The offset keeps the number above zero, where the cast rounds down.
        let (x, y) = ((place.x + 65_535.5) as i32 - 65_536, (place.y + 65_535.5) as i32 - 65_536);
        let (east, south) = ((place.x - 0.5 - f64::from(x)) as f32, (place.y - 0.5 - f64::from(y)) as f32);
        let [columns, rows] = self.grid.size;
        let corners = if (x as u32) < columns - 1 && (y as u32) < rows - 1 {
            let first = y as usize * columns as usize + x as usize;
            let below = first + columns as usize;
            [self[first], self[first + 1], self[below], self[below + 1]]
        } else {
            [self.at([x, y]), self.at([x + 1, y]), self.at([x, y + 1]), self.at([x + 1, y + 1])]
        };
        lerp(lerp(corners[0], corners[1], east), lerp(corners[2], corners[3], east), south)
    }

    /// Each value passed through `change`.
    pub fn map(&self, change: impl Fn(f32) -> f32 + Sync + Send) -> Self {
        Self::from_fn(self.grid, |index| change(self[index]))
    }

    /// The value at a cell, or at the nearest one past a clamped side.
    #[inline]
    pub fn at(&self, cell: [i32; 2]) -> f32 {
        let ([columns, rows], mut at) = (self.grid.size, [cell[0] as u32, cell[1] as u32]);
        if at[0] >= columns || at[1] >= rows {
            at = self.grid.nearest(cell);
        }
        self[at[1] as usize * columns as usize + at[0] as usize]
    }

    /// The cells of a disc, each with its distance from the centre as a share of the radius.
    pub fn disc(&self, centre: usize, radius: f32) -> impl Iterator<Item = (usize, f32)> + use<> {
        let (grid, reach) = (self.grid, radius as i32);
        let [x, y] = grid.cell(centre);
        let steps = (-reach..=reach).flat_map(move |south| (-reach..=reach).map(move |east| (east, south)));
        let cells = steps.filter_map(move |(east, south)| {
            Some((grid.index([x + east, y + south])?, ((east * east + south * south) as f32).sqrt() / radius))
        });
        cells.filter(|&(_, share)| share < 1.0)
    }

    /// The sum of the four cells beside one, less four times its own.
    #[inline]
    pub fn laplacian(&self, cell: usize) -> f32 {
        let ([x, y], [columns, rows]) = (self.grid.cell(cell), self.grid.size.map(|side| side as i32));
        if 0 < x && x < columns - 1 && 0 < y && y < rows - 1 {
            let row = columns as usize;
            return self[cell - 1] + self[cell + 1] + self[cell - row] + self[cell + row] - 4.0 * self[cell];
        }
        self.at([x - 1, y]) + self.at([x + 1, y]) + self.at([x, y - 1]) + self.at([x, y + 1]) - 4.0 * self[cell]
    }

    /// On a grid that is at most twice as coarse.
    pub fn resized(&self, grid: Grid) -> Self {
        Self::from_fn(grid, |cell| self.sample(grid.centre(cell) * self.grid.extent() / grid.extent()))
    }

    /// Smoothed by two means along each axis, each over about `radius` cells either way.
    pub fn blurred(&self, radius: f32) -> Self {
        let reach = (radius.round() as i32).clamp(1, self.grid.long_side() as i32);
        // The means along each row, as the columns of the result.
        let turned = |from: Self, axis: usize| {
            let ([columns, rows], wraps) = (from.grid.size.map(|side| side as i32), self.grid.wraps()[axis]);
            let means = in_runs(from.values.len(), columns as usize, &|first, run: &mut [f32]| {
                let at = |x: i32| {
                    f64::from(
                        from[first + if wraps { x.rem_euclid(columns) } else { x.clamp(0, columns - 1) } as usize],
                    )
                };
                let mut sum: f64 = (-reach..reach).map(at).sum();
                for (mean, x) in run.iter_mut().zip(0..) {
                    sum += at(x + reach);
                    *mean = (sum / f64::from(2 * reach + 1)) as f32;
                    sum -= at(x - reach);
                }
            });
            let grid = Grid { size: [rows as u32, columns as u32], ..from.grid };
            Self::from_fn(grid, |cell| means[cell % rows as usize * columns as usize + cell / rows as usize])
        };
        [0, 1, 0, 1].into_iter().fold(self.clone(), turned)
    }

    /// The lowest value.
    pub fn lowest(&self) -> f32 {
        self.values.iter().copied().fold(f32::MAX, f32::min)
    }

    /// The highest value.
    pub fn highest(&self) -> f32 {
        self.values.iter().copied().fold(f32::MIN, f32::max)
    }
}

/// The items that one task of a parallel loop takes. Rayon's own adapters cost more for each item than most work here.
const RUN: usize = 4096;

/// `value` of each index below `count`, on every core.
pub fn tabulate<T: Copy + Default + Send>(count: usize, value: impl Fn(usize) -> T + Sync) -> Vec<T> {
    in_runs(count, RUN, &|first, run| run.iter_mut().zip(first..).for_each(|(own, index)| *own = value(index)))
}

/// `count` values, on every core. `fill` gets `length` of them at a time, with the index of the first.
/// It is `dyn` so that rayon is compiled once for each type, not for each caller.
pub fn in_runs<T: Copy + Default + Send>(
    count: usize,
    length: usize,
    fill: &(dyn Fn(usize, &mut [T]) + Sync),
) -> Vec<T> {
    let mut values = vec![T::default(); count];
    values.par_chunks_mut(length).enumerate().for_each(|(number, run)| fill(number * length, run));
    values
}

/// Calls `visit` with the position in [`AROUND`] and the index of each neighbour of a cell.
#[inline]
pub fn neighbours(grid: Grid, index: usize, mut visit: impl FnMut(usize, usize)) {
    let ([x, y], [columns, rows]) = (grid.cell(index), grid.size.map(|side| side as i32));
    let inside = x > 0 && y > 0 && x < columns - 1 && y < rows - 1;
    for (way, [east, south]) in AROUND.into_iter().enumerate() {
        if inside {
            visit(way, index.wrapping_add_signed((south * columns + east) as isize));
        } else if let Some(other) = grid.index([x + east, y + south]) {
            visit(way, other);
        }
    }
}

/// The index of each of [`AROUND`] a cell. Past a clamped side, it is the cell's own.
#[inline(always)]
pub fn around(grid: Grid, index: usize) -> [usize; 8] {
    #[cold]
    fn at_side(grid: Grid, index: usize) -> [usize; 8] {
        let [x, y] = grid.cell(index);
        AROUND.map(|[east, south]| grid.index([x + east, y + south]).unwrap_or(index))
    }
    let ([x, y], [columns, rows]) = (grid.cell(index), grid.size.map(|side| side as i32));
    if x > 0 && y > 0 && x < columns - 1 && y < rows - 1 {
        let (north, south) = (index - columns as usize, index + columns as usize);
        [index + 1, index - 1, south, north, south + 1, south - 1, north + 1, north - 1]
    } else {
        at_side(grid, index)
    }
}

/// The rows from north to south of row `y`, each with one more cell at either end. Past a clamped side is `outside`.
pub fn rows_around<T: Copy>(grid: Grid, values: &[T], y: usize, outside: T) -> [Vec<T>; 3] {
    let columns = grid.size[0] as usize;
    [-1, 0, 1].map(|south| {
        let Some(first) = grid.index([0, y as i32 + south]) else { return vec![outside; columns + 2] };
        let row = &values[first..][..columns];
        let [west, east] = if grid.wraps()[0] { [row[columns - 1], row[0]] } else { [outside; 2] };
        [&[west], row, &[east]].concat()
    })
}

/// How far a cell is from the nearest side that does not wrap, in cells.
pub fn inset(grid: Grid, index: usize) -> i32 {
    let cell = grid.cell(index);
    let along = |axis: usize| {
        if grid.wraps()[axis] { i32::MAX } else { cell[axis].min(grid.size[axis] as i32 - 1 - cell[axis]) }
    };
    along(0).min(along(1))
}

/// The value that `share` of `values` lie below; 0 if there are none.
pub fn quantile(mut values: Vec<f32>, share: f64) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by(((share * last as f64) as usize).min(last), f32::total_cmp).1
}

/// 0 at `from` and 1 at `to`, with level ends.
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The same, between a named pair.
pub fn ramp([from, to]: [f32; 2], value: f32) -> f32 {
    smoothstep(from, to, value)
}

/// From `from` at 0 to `to` at 1.
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// As [`tabulate`], for items that are each much work.
pub fn each<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    (0..count).into_par_iter().map(work).collect()
}
