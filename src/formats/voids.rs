//! Fills voids with a smooth surface that meets the ground around them, one window at a time.
//!
//! The map is halved again and again, each cell the mean of those under it that are not void. Coming back down, a void
//! starts from the level above and then relaxes toward its neighbours. One coarse level of the whole map is kept, so a
//! window needs only a margin of [`MARGIN`] coarse cells to come out as it would in the whole.

use super::read::{Outcome, SampleReader};
use crate::grid::Region;

/// Rounds of relaxing on each level.
const ROUNDS: u32 = 8;
/// A window's edge spoils `ROUNDS + 1` cells on each level, and all the levels together less than that many coarse cells.
const MARGIN: u32 = ROUNDS + 1;
/// The longer side of the level that is kept.
const COARSE_SIDE: u32 = 1024;

/// Samples row by row, with NaN for a void.
#[derive(Clone, Default)]
pub struct Level {
    /// The length of a row.
    pub columns: usize,
    /// The samples.
    pub samples: Vec<f32>,
}

impl Level {
    fn rows(&self) -> usize {
        self.samples.len() / self.columns
    }

    /// The cell `step` away from `cell`, or the nearest that exists.
    fn near(&self, [x, y]: [usize; 2], step: [isize; 2]) -> f32 {
        let within = |at: usize, step: isize, side: usize| at.saturating_add_signed(step).min(side - 1);
        self.samples[within(y, step[1], self.rows()) * self.columns + within(x, step[0], self.columns)]
    }

    fn halved(&self) -> Self {
        let columns = self.columns.div_ceil(2);
        let mut sums = vec![(0.0, 0.0); columns * self.rows().div_ceil(2)];
        for (y, row) in self.samples.chunks(self.columns).enumerate() {
            for (pair, sum) in row.chunks(2).zip(&mut sums[y / 2 * columns..]) {
                pair.iter().filter(|sample| !sample.is_nan()).for_each(|sample| *sum = (sum.0 + sample, sum.1 + 1.0));
            }
        }
        Self { columns, samples: sums.into_iter().map(|(sum, count)| sum / count).collect() }
    }

    /// This level after so many halvings.
    pub fn reduced(self, halvings: u32) -> Self {
        (0..halvings).fold(self, |level, _| level.halved())
    }

    /// Fills the voids. `top` is the level that many `halvings` up, already filled.
    fn filled(mut self, halvings: u32, top: Self) -> Self {
        if halvings == 0 {
            return top;
        }
        let columns = self.columns;
        let voids: Vec<_> = (0..self.samples.len()).filter(|&at| self.samples[at].is_nan()).collect();
        if voids.is_empty() {
            return self;
        }
        let above = self.halved().filled(halvings - 1, top);
        for &at in &voids {
            let cell = [at % columns, at / columns];
            let [east, south] = cell.map(|along| if along % 2 == 0 { -1 } else { 1 });
            let near = |step| above.near(cell.map(|along| along / 2), step);
            self.samples[at] =
                (9.0 * near([0, 0]) + 3.0 * (near([east, 0]) + near([0, south])) + near([east, south])) / 16.0;
        }
        for _ in 0..ROUNDS {
            let mean = |&at: &usize| {
                let steps = [[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1]];
                steps.iter().map(|&step| self.near([at % columns, at / columns], step)).sum::<f32>() / 5.0
            };
            let relaxed: Vec<_> = voids.iter().map(mean).collect();
            voids.iter().zip(relaxed).for_each(|(&at, sample)| self.samples[at] = sample);
        }
        self
    }

    /// A rectangle of it.
    pub fn part(&self, origin: [u32; 2], size: [u32; 2]) -> Self {
        let rows = self.samples.chunks(self.columns).skip(origin[1] as usize).take(size[1] as usize);
        let columns = size[0] as usize;
        Self { columns, samples: rows.flat_map(|row| &row[origin[0] as usize..][..columns]).copied().collect() }
    }
}

/// The coarse level of a whole map, with no voids.
pub struct Filler(Level);

impl Filler {
    /// How often a map of this size is halved to give the coarse level.
    pub fn halvings(size: [u32; 2]) -> u32 {
        size[0].max(size[1]).div_ceil(COARSE_SIDE).next_power_of_two().ilog2()
    }

    /// From the coarse level as it was read. At least one of its cells is not void.
    pub fn new(coarse: Level) -> Self {
        let halvings = coarse.columns.max(coarse.rows()).next_power_of_two().ilog2();
        let mean = coarse.clone().reduced(halvings);
        Self(coarse.filled(halvings, mean))
    }

    /// The samples of `region`, which does not wrap, with no voids.
    pub fn read(&self, source: &mut dyn SampleReader, region: Region) -> Outcome<Vec<f32>> {
        let halvings = Self::halvings(region.grid.size);
        let block = 1 << halvings;
        let start = region.origin.map(|at| (at / block).saturating_sub(MARGIN));
        let end = [0, 1].map(|axis| (region.origin[axis] + region.size[axis]).div_ceil(block) + MARGIN);
        let [start_cell, end_cell] = [start, end].map(|corner| corner.map(|at| i64::from(at * block)));
        let around = region.grid.region(start_cell, end_cell);
        let top = self.0.part(start, around.size.map(|side| side.div_ceil(block)));
        let level = Level { columns: around.size[0] as usize, samples: source.read(around)? }.filled(halvings, top);
        Ok(level.part([0, 1].map(|axis| region.origin[axis] - around.origin[axis]), region.size).samples)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::HeightMap;
    use crate::grid::{Edges, Grid};
    use crate::random::Key;

    /// Wide enough to be halved twice on the way to the coarse level.
    const SIZE: [u32; 2] = [2101, 61];

    fn holed(ground: impl Fn([i32; 2]) -> f32) -> HeightMap {
        let grid = Grid::new(SIZE, Edges::Clamp);
        let height = |at: usize| match grid.cell(at) {
            [300..340, 10..50] | [1000..1400, _] => f32::NAN,
            _ if Key::new(1).at(at as u64).unit() < 0.02 => f32::NAN,
            cell => ground(cell),
        };
        HeightMap::from_metres(SIZE, 10.0, (0..grid.cells()).map(height).collect()).unwrap()
    }

    #[test]
    fn a_hole_in_a_slope_is_filled_with_the_slope() {
        let grid = Grid::new(SIZE, Edges::Clamp);
        let filled = holed(|[x, y]| (x + 2 * y) as f32).window(grid.whole()).unwrap();
        for cell @ [x, y] in (1..60).flat_map(|y| (1..900).map(move |x| [x, y])) {
            let height = filled[grid.index(cell).unwrap()];
            assert!((height - (x + 2 * y) as f32).abs() < 3.0, "{height} at {cell:?}");
        }
    }

    #[test]
    fn a_filled_window_equals_the_same_cells_of_the_whole_even_across_the_wrap() {
        let (map, grid) = (holed(|[x, y]| ((x * 7 + y * y) % 501) as f32), Grid::new(SIZE, Edges::WrapBoth));
        let whole = map.window(grid.whole()).unwrap();
        assert!(whole.iter().all(|height| (0.0..=500.0).contains(height)));
        proptest!(crate::formats::writer_tests::seeded(64), |(x in 0..2101, y in 0..61, columns in 1..900, rows in 1..61)| {
            let region = grid.region([x, y].map(i64::from), [x + columns, y + rows].map(i64::from));
            let cells = (y..y + rows).flat_map(|y| (x..x + columns).map(move |x| [x, y]));
            let expected: Vec<_> = cells.map(|cell| whole[grid.index(cell).unwrap()]).collect();
            prop_assert!(map.window(region).unwrap() == expected);
        });
    }

    #[test]
    fn a_masks_voids_are_sea_and_its_shore_lies_midway() {
        let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
        let land = |colour, pixels: &[u8]| {
            let mut encoder = png::Encoder::new(file.reopen().unwrap(), 3, 1);
            encoder.set_color(colour);
            encoder.write_header().unwrap().write_image_data(pixels).unwrap();
            let mask = HeightMap::open(file.path(), &crate::ReadOptions::default().mask(true)).unwrap();
            let values = mask.window(Grid::new([3, 1], Edges::Clamp).whole()).unwrap();
            values.iter().map(|&value| value > mask.land_above()).collect::<Vec<_>>()
        };
        use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb};
        assert_eq!(land(Grayscale, &[40, 119, 200]), [false, false, true]);
        assert_eq!(land(Grayscale, &[0, 1, 0]), [false, true, false]);
        assert_eq!(land(GrayscaleAlpha, &[0, 0, 0, 255, 255, 0]), [false, true, false], "black on transparent");
        assert_eq!(land(Rgb, &[150, 200, 255, 0, 90, 0, 255, 255, 255]), [false, true, true], "green and snow on blue");
        assert_eq!(land(Rgb, &[255, 255, 255, 90, 60, 20, 255, 255, 255]), [false, true, false], "brown on white");
    }
}
