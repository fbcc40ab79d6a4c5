//! The passes against closed forms and plain loops.

mod distance;
mod droplets;
mod dunes;
mod ising;
mod levels;
mod noise;
mod packing;
mod paint;
mod sampling;
mod sediment;
mod sizes;
mod stencil;

use crate::gpu::{Field, Run};
use crate::grid::{Edges, Grid, Region};
use crate::random::Key;

const EDGES: [Edges; 3] = [Edges::Clamp, Edges::WrapX, Edges::WrapBoth];

/// A whole field on the host.
#[derive(Debug, Clone, PartialEq)]
struct Map {
    grid: Grid,
    cells: Vec<i32>,
}

impl Map {
    fn from_fn(grid: Grid, value: impl Fn(i32, i32) -> i32) -> Self {
        Self { grid, cells: (0..grid.cells()).map(|index| grid.cell(index)).map(|[x, y]| value(x, y)).collect() }
    }

    /// White noise from 0 up to `limit`.
    fn random(grid: Grid, seed: u64, limit: u32) -> Self {
        Self::from_fn(grid, |x, y| (Key::new(seed).at(x as u64).at(y as u64).bits() % limit) as i32)
    }

    fn read(run: &Run, field: &Field) -> Self {
        assert_eq!(field.region, field.region.grid.whole());
        Self { grid: field.region.grid, cells: run.download(field).unwrap() }
    }

    /// A cell, which past a clamped side is the nearest one.
    fn at(&self, x: i32, y: i32) -> i32 {
        self.cells[nearest(self.grid, [x, y])]
    }

    fn part(&self, region: Region) -> Vec<i32> {
        let span = |axis: usize| region.origin[axis] as i32..(region.origin[axis] + region.size[axis]) as i32;
        span(1).flat_map(|y| span(0).map(move |x| self.at(x, y))).collect()
    }

    fn upload_part(&self, run: &Run, region: Region) -> Field {
        run.upload(region, &self.part(region)).unwrap()
    }

    fn upload(&self, run: &Run) -> Field {
        run.upload(self.grid.whole(), &self.cells).unwrap()
    }

    fn sum(&self) -> i64 {
        self.cells.iter().map(|&cell| i64::from(cell)).sum()
    }

    /// Each cell's column, row and value.
    fn iter(&self) -> impl Iterator<Item = (i32, i32, i32)> {
        self.cells.iter().enumerate().map(|(index, &value)| (self.grid.cell(index)[0], self.grid.cell(index)[1], value))
    }
}

/// The index of a cell, or past a clamped side that of the nearest one.
fn nearest(grid: Grid, cell: [i32; 2]) -> usize {
    let kept =
        |axis: usize| if grid.wraps()[axis] { cell[axis] } else { cell[axis].clamp(0, grid.size[axis] as i32 - 1) };
    grid.index([kept(0), kept(1)]).unwrap()
}

/// Squares in a corner, inside, and across each side that wraps.
fn tiles(grid: Grid, side: i64) -> [Region; 3] {
    let [columns, rows] = grid.size.map(i64::from);
    [[0, 0], [columns / 2 - 7, rows / 2 - 3], [columns - side / 2 - 1, rows - side / 2 - 1]]
        .map(|start| grid.region(start, start.map(|at| at + side)))
}

/// The number of cells in each connected patch of positive cells.
fn patches(map: &Map) -> Vec<usize> {
    let mut left: Vec<bool> = map.cells.iter().map(|&cell| cell > 0).collect();
    let fill = |first: usize| {
        let (mut stack, mut cells) = (vec![first], 0);
        while let Some(index) = stack.pop() {
            if std::mem::take(&mut left[index]) {
                let [x, y] = map.grid.cell(index);
                stack.extend([[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]].map(|cell| nearest(map.grid, cell)));
                cells += 1;
            }
        }
        cells
    };
    (0..map.cells.len()).map(fill).filter(|&cells| cells > 0).collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Fails unless the lists are equal, and names the first place where they are not.
#[track_caller]
fn assert_same(got: &[i32], wanted: &[i32], case: impl std::fmt::Debug) {
    assert_eq!(got.len(), wanted.len(), "{case:?}");
    if let Some(index) = (0..got.len()).find(|&index| got[index] != wanted[index]) {
        panic!("cell {index} is {}, not {}, in {case:?}", got[index], wanted[index]);
    }
}

/// As [`assert_same`], for two results of the same code, which could both be blank.
#[track_caller]
fn assert_same_pattern(got: &[i32], wanted: &[i32], case: impl std::fmt::Debug) {
    assert!(wanted.iter().any(|&cell| cell != wanted[0]), "every cell is {} in {case:?}", wanted[0]);
    assert_same(got, wanted, case);
}

#[test]
#[should_panic(expected = "every cell is 0")]
fn two_blank_fields_are_not_the_same_pattern() {
    assert_same_pattern(&[0; 3], &[0; 3], "a case");
}

#[test]
fn patches_are_joined_by_sides_and_across_a_wrap() {
    let cells = vec![1, 0, 0, 1, 0, 1, 1, 0];
    assert_eq!(patches(&Map { grid: Grid::new([4, 2], Edges::Clamp), cells: cells.clone() }), [1, 1, 2]);
    assert_eq!(patches(&Map { grid: Grid::new([4, 2], Edges::WrapX), cells }), [2, 2]);
}

#[test]
#[should_panic(expected = "cell 2 is 3, not 4")]
fn a_comparison_fails_on_one_wrong_cell() {
    assert_same(&[1, 2, 3], &[1, 2, 4], "a case");
}
