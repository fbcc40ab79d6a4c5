//! Where an export's samples lie on the world, and how they are cut into tiles.

use glam::DVec2;

use super::side::{Side, Taps};

/// Evenly spaced samples along one axis.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    side: Side,
    /// The place of the first, in cells from the first cell's centre.
    start: f64,
    /// Cells from one to the next.
    step: f64,
    /// How many there are.
    pub samples: u32,
    /// The samples in a tile.
    pub tile: u32,
    /// From the first sample of one tile to that of the next.
    stride: u32,
}

impl Line {
    /// `samples` that are `step` cells apart, from the first cell's centre. Any beyond the world repeat its edge.
    pub fn stepping(side: Side, samples: u32, step: f64) -> Self {
        Self { side, start: 0.0, step, samples, tile: samples, stride: samples }
    }

    /// The vertices of a mesh, from the first cell's centre to the last's. Where the world wraps, they end on the first
    /// again, so that two copies join.
    pub fn vertices(side: Side, samples: u32) -> Self {
        let span = (side.cells - u32::from(!side.wraps)).max(1);
        Self::stepping(side, samples, f64::from(span) / f64::from(samples - 1))
    }

    /// The samples of a height map: as vertices, but where the world wraps the first is not repeated.
    pub fn samples(side: Side, samples: u32) -> Self {
        Self { samples, tile: samples, stride: samples, ..Self::vertices(side, samples + u32::from(side.wraps)) }
    }

    /// The centres of pixels that cover the same ground as the cells.
    pub fn pixels(side: Side, samples: u32) -> Self {
        let step = f64::from(side.cells) / f64::from(samples);
        Self { start: (step - 1.0) / 2.0, ..Self::stepping(side, samples, step) }
    }

    /// Cut into tiles, of which the last may be smaller. Neighbours share a sample if they `overlap`.
    pub fn tiled(self, tile: u32, overlap: bool) -> Self {
        let tile = tile.min(self.samples);
        Self { tile, stride: tile - u32::from(overlap), ..self }
    }

    /// Continued past the world's edge until the last tile is whole.
    pub fn padded(self) -> Self {
        Self { samples: (self.tiles() - 1) * self.stride + self.tile, ..self }
    }

    /// Without the samples that lie past the world's edge, and in one tile.
    pub fn cropped(self) -> Self {
        // A hair over, so that a sample on the edge stays whatever the last bit of the step.
        let inside =
            ((f64::from(self.side.cells - u32::from(!self.side.wraps)) - self.start) / self.step + 1e-6) as u32 + 1;
        Self { samples: self.samples.min(inside), ..self }.tiled(u32::MAX, false)
    }

    /// The first and the last sample, in cells from the world's edge.
    fn ends(self) -> [f64; 2] {
        [0, self.samples - 1].map(|at| 0.5 + self.start + f64::from(at) * self.step)
    }

    pub fn tiles(self) -> u32 {
        (self.samples - self.tile).div_ceil(self.stride) + 1
    }

    /// The ground between two samples.
    pub fn spacing_m(self) -> f64 {
        self.step * self.side.cell_m
    }

    /// The samples of one tile.
    pub fn taps(self, tile: u32) -> Vec<Taps> {
        let samples = tile * self.stride..self.samples.min(tile * self.stride + self.tile);
        samples.map(|at| self.side.taps(self.start + f64::from(at) * self.step, self.step)).collect()
    }
}

/// The samples of a picture, west to east and north to south.
#[derive(Debug, Clone, Copy)]
pub struct Cut(pub [Line; 2]);

impl Cut {
    /// The same rule for both axes.
    pub fn of(line: impl FnMut(usize) -> Line) -> Self {
        Self([0, 1].map(line))
    }

    /// A sample on each of the world's cells.
    pub fn cells(sides: [Side; 2]) -> Self {
        Self(sides.map(|side| Line::stepping(side, side.cells, 1.0)))
    }

    pub fn samples(self) -> [u32; 2] {
        self.0.map(|line| line.samples)
    }

    /// The nearest place between its outer samples. Both are in cells from the world's north-west corner.
    pub fn onto(self, at: DVec2) -> DVec2 {
        let [[west, east], [north, south]] = self.0.map(Line::ends);
        at.clamp(DVec2::new(west, north), DVec2::new(east, south))
    }

    /// That place, in samples from the first.
    pub fn nearest(self, at: DVec2) -> DVec2 {
        let [first, step] = [self.0.map(|line| line.ends()[0]), self.0.map(|line| line.step)].map(DVec2::from);
        ((at - first) / step).clamp(DVec2::ZERO, self.samples().map(|samples| f64::from(samples - 1)).into())
    }

    /// All its samples, as a measure of size.
    pub fn area(self) -> f64 {
        self.samples().map(f64::from).iter().product()
    }

    pub fn tiles(self) -> [u32; 2] {
        self.0.map(Line::tiles)
    }

    /// The column and row of each tile, from the north-west.
    pub fn places(self) -> impl Iterator<Item = [u32; 2]> {
        let [across, down] = self.tiles();
        (0..down).flat_map(move |y| (0..across).map(move |x| [x, y]))
    }

    /// The samples of one tile.
    pub fn taps(self, place: [u32; 2]) -> [Vec<Taps>; 2] {
        [0, 1].map(|axis| self.0[axis].taps(place[axis]))
    }

    /// `height.png` if there is one tile, or else such as `height_x1_y0.png`.
    pub fn name(self, file: &str, [x, y]: [u32; 2]) -> String {
        if self.tiles() == [1, 1] { file.into() } else { file.replacen('.', &format!("_x{x}_y{y}."), 1) }
    }

    /// The names of all tiles, for a person to read.
    pub fn names(self, file: &str) -> String {
        span(self.name(file, [0, 0]), self.name(file, self.tiles().map(|count| count - 1)))
    }
}

/// The first and last of some files.
pub fn span(first: String, last: String) -> String {
    if first == last { first } else { format!("{first} to {last}") }
}
