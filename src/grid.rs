//! Grids, their edge rules, and rectangles of them in world coordinates.

use glam::{BVec2, DVec2, IVec2, UVec2};

/// The longest side of a world, in cells. Positions in Q12 cells must fit 31 bits with room to wrap.
pub const MAX_SIDE: u32 = 131_072;

/// What lies past the side of a grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Edges {
    /// Nothing: a read past the side repeats the last cell.
    Clamp,
    /// East joins west.
    WrapX,
    /// East joins west and north joins south.
    WrapBoth,
    /// An equirectangular map of a sphere: east joins west, and cells narrow toward the poles.
    Sphere,
}

/// The whole world at one resolution. Row 0 is north.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Grid {
    /// Columns and rows.
    pub size: [u32; 2],
    /// The edge rule.
    pub edges: Edges,
}

impl Grid {
    /// A grid of `size` columns and rows.
    pub fn new(size: [u32; 2], edges: Edges) -> Self {
        Self { size, edges }
    }

    /// Whether each axis wraps.
    pub fn wraps(self) -> [bool; 2] {
        [self.edges != Edges::Clamp, self.edges == Edges::WrapBoth]
    }

    /// Whether it is the map of a sphere.
    pub fn is_sphere(self) -> bool {
        self.edges == Edges::Sphere
    }

    /// On a sphere, the latitude in radians of a place that is `south` cells from the north edge.
    pub fn latitude(self, south: f64) -> f64 {
        std::f64::consts::PI * (0.5 - south / f64::from(self.size[1]))
    }

    /// The width of the cells of a row, against those on the equator. It is 1 on a flat grid.
    #[inline]
    pub fn narrowing(self, row: i32) -> f64 {
        if self.is_sphere() { libm::cos(self.latitude(f64::from(row) + 0.5)) } else { 1.0 }
    }

    /// That of each row.
    pub fn narrowings(self) -> Vec<f32> {
        (0..self.size[1] as i32).map(|row| self.narrowing(row) as f32).collect()
    }

    /// The area of each cell, if one that is not narrowed has `full`.
    pub fn areas(self, full: f32) -> Vec<f32> {
        self.narrowings()
            .into_iter()
            .flat_map(|share| std::iter::repeat_n(full * share, self.size[0] as usize))
            .collect()
    }

    /// The area of all cells, in cells that are not narrowed.
    pub fn area(self) -> f64 {
        self.cells() as f64 * if self.is_sphere() { std::f64::consts::FRAC_2_PI } else { 1.0 }
    }

    /// Cells along the longer side.
    pub fn long_side(self) -> u32 {
        self.size[0].max(self.size[1])
    }

    /// Its south-east corner, in cells.
    pub(crate) fn extent(self) -> DVec2 {
        UVec2::from(self.size).as_dvec2()
    }

    /// The middle of the cell at a row-major index.
    #[inline]
    pub(crate) fn centre(self, index: usize) -> DVec2 {
        IVec2::from(self.cell(index)).as_dvec2() + 0.5
    }

    /// `value` along the axes that wrap, and zero along the others.
    #[inline]
    pub(crate) fn where_wrapped(self, value: DVec2) -> DVec2 {
        DVec2::select(BVec2::from(self.wraps()), value, DVec2::ZERO)
    }

    /// From one place to another, the short way round.
    #[inline]
    pub(crate) fn offset(self, from: DVec2, to: DVec2) -> DVec2 {
        let (plain, size) = (to - from, self.extent());
        if self.edges == Edges::Clamp { plain } else { plain - self.where_wrapped(size * (plain / size).round()) }
    }

    /// Each side as a share of the longer.
    pub fn shape(self) -> [f64; 2] {
        self.size.map(|side| f64::from(side) / f64::from(self.long_side()))
    }

    /// The number of cells.
    pub fn cells(self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }

    /// The same world with each side passed through `side`.
    pub fn map(self, side: impl Fn(u32) -> u32) -> Self {
        Self { size: self.size.map(side), ..self }
    }

    /// The same world with `long_side` cells along its longer side.
    pub fn with_long_side(self, long_side: u32) -> Self {
        let scale = f64::from(long_side) / f64::from(self.long_side());
        self.map(|side| ((f64::from(side) * scale).round() as u32).max(1))
    }

    /// The region that covers every cell.
    pub fn whole(self) -> Region {
        Region { grid: self, origin: [0, 0], size: self.size }
    }

    /// The cells from `start` up to `end`, cut at a clamped side and never longer than a wrapped one.
    pub fn region(self, start: [i64; 2], end: [i64; 2]) -> Region {
        let mut region = self.whole();
        for axis in 0..2 {
            let side = i64::from(self.size[axis]);
            let (origin, length) = if !self.wraps()[axis] {
                let first = start[axis].clamp(0, side - 1);
                (first, end[axis].clamp(first + 1, side) - first)
            } else if end[axis] - start[axis] < side {
                (start[axis].rem_euclid(side), end[axis] - start[axis])
            } else {
                (0, side)
            };
            (region.origin[axis], region.size[axis]) = (origin as u32, length as u32);
        }
        region
    }

    /// How many of its cells lie along each side of one of `coarser`'s, rounded down, and at least 1.
    pub fn factor(self, coarser: Self) -> [u32; 2] {
        [0, 1].map(|axis| (self.size[axis] / coarser.size[axis]).max(1))
    }

    /// The row-major index of a cell, which may lie past a wrapped side but not past a clamped one.
    #[inline]
    pub fn index(self, cell: [i32; 2]) -> Option<usize> {
        let inside = |axis: usize| {
            let side = self.size[axis] as i32;
            if (0..side).contains(&cell[axis]) {
                Some(cell[axis] as usize)
            } else {
                self.wraps()[axis].then(|| cell[axis].rem_euclid(side) as usize)
            }
        };
        Some(inside(1)? * self.size[0] as usize + inside(0)?)
    }

    /// The cell that stands for `cell`: brought round a wrapped side, or the nearest past a clamped one.
    pub fn nearest(self, cell: [i32; 2]) -> [u32; 2] {
        [0, 1].map(|axis| {
            let side = self.size[axis] as i32;
            (if self.wraps()[axis] { cell[axis].rem_euclid(side) } else { cell[axis].clamp(0, side - 1) }) as u32
        })
    }

    /// The cell at a row-major index.
    #[inline]
    pub fn cell(self, index: usize) -> [i32; 2] {
        [(index as u32 % self.size[0]) as i32, (index as u32 / self.size[0]) as i32]
    }
}

/// A rectangle of a grid. On a wrapped axis it may run past the side and on from cell 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Region {
    /// The grid it lies on.
    pub grid: Grid,
    /// Its north-west cell.
    pub origin: [u32; 2],
    /// Its columns and rows.
    pub size: [u32; 2],
}

impl Region {
    /// The number of cells.
    pub fn cells(self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }

    fn end(self, axis: usize) -> i64 {
        i64::from(self.origin[axis]) + i64::from(self.size[axis])
    }

    /// Its north-west and south-east corners, in cells.
    pub(crate) fn corners(self) -> [DVec2; 2] {
        let origin = UVec2::from(self.origin);
        [origin, origin + UVec2::from(self.size)].map(|corner| corner.as_dvec2())
    }

    /// Whether it has any cells, and passes no side of its grid.
    pub fn is_inside(self) -> bool {
        (0..2).all(|axis| self.size[axis] > 0 && self.end(axis) <= self.grid.size[axis].into())
    }

    /// This region with a halo of `cells` all round.
    pub fn grow(self, cells: u32) -> Self {
        let halo = i64::from(cells);
        self.grid.region(self.origin.map(|at| i64::from(at) - halo), [0, 1].map(|axis| self.end(axis) + halo))
    }

    /// The cells of another grid of the same world that this region touches.
    pub fn on(self, grid: Grid) -> Self {
        let scaled = |at: i64, axis: usize, round_up: i64| {
            let side = i64::from(self.grid.size[axis]);
            (at * i64::from(grid.size[axis]) + round_up * (side - 1)) / side
        };
        grid.region(
            [0, 1].map(|axis| scaled(self.origin[axis].into(), axis, 0)),
            [0, 1].map(|axis| scaled(self.end(axis), axis, 1)),
        )
    }

    /// Where `cell` is stored in a field over this region, if the region holds it.
    pub fn local(self, cell: [u32; 2]) -> Option<[u32; 2]> {
        let sides = UVec2::from(self.grid.size);
        let local = (UVec2::from(cell) + sides - UVec2::from(self.origin)) % sides;
        local.cmplt(self.size.into()).all().then_some(local.into())
    }

    /// Whether it holds all the ground of `other`: as a whole grid of any size, or as cells of the same grid.
    pub fn covers(self, other: Self) -> bool {
        let reaches = |start: [u32; 2], axis: usize| {
            self.size[axis] == self.grid.size[axis] || start[axis] + other.size[axis] <= self.size[axis]
        };
        let inside = |start| reaches(start, 0) && reaches(start, 1);
        self == self.grid.whole() || self.grid == other.grid && self.local(other.origin).is_some_and(inside)
    }

    /// This region cut into squares of `side` cells, row by row. Those at the east and south may be smaller.
    pub fn squares(self, side: u32) -> impl Iterator<Item = Self> {
        let starts = move |axis: usize| (0..self.size[axis]).step_by(side as usize);
        starts(1).flat_map(move |y| {
            starts(0).map(move |x| Self {
                grid: self.grid,
                origin: [self.origin[0] + x, self.origin[1] + y],
                size: [side.min(self.size[0] - x), side.min(self.size[1] - y)],
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_halo_stops_at_a_clamped_side_and_crosses_a_wrapped_one() {
        let corner = Grid::new([100, 50], Edges::WrapX).region([0, 0], [10, 10]).grow(4);
        assert_eq!((corner.origin, corner.size), ([96, 0], [18, 14]));
        assert_eq!(corner.local([99, 2]), Some([3, 2]));
        assert_eq!(corner.local([14, 2]), None);
        assert_eq!(corner.grow(60), corner.grid.whole());
    }

    #[test]
    fn squares_cover_every_cell_once() {
        let whole = Grid::new([257, 129], Edges::Clamp).whole();
        assert_eq!(whole.squares(64).map(Region::cells).sum::<usize>(), 257 * 129);
        assert_eq!(whole.squares(64).last().map(|last| (last.origin, last.size)), Some(([256, 128], [1, 1])));
    }
}
