//! Tells what a file with no header holds, from a glance at its bytes. Ground is smooth; read the wrong way, it is not.

use std::fs::File;
use std::io::{Read, Seek};

use super::Outcome;
use super::sample_type::SampleType;
use crate::units::MAX_HEIGHT_M;

/// Fewer bytes than this are too few to tell noise from ground.
pub const MIN_BYTES: usize = 512;
/// The mean step of 16-bit samples that are the halves of floats, and of those that are noise.
const FLOAT_NOISE: f64 = 2048.0;
const NOISE: f64 = 4096.0;
/// One reading is taken over another if it is this many times as smooth.
const MUCH_SMOOTHER: f64 = 8.0;
/// The same where neither is noise. Gentle ground in whole metres is about 256 times as rough with its bytes swapped.
const FAR_SMOOTHER: f64 = 48.0;
/// Whole numbers of 32 bits that are heights, even in millimetres, lie within this.
const MAX_INTEGER: u32 = 1 << 23;

/// The samples of one cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cell {
    pub sample: SampleType,
    /// Grey, grey and alpha, RGB or RGBA.
    pub channels: usize,
}

impl Cell {
    pub const fn of(sample: SampleType, channels: usize) -> Self {
        Self { sample, channels }
    }

    pub fn bytes(self) -> u64 {
        (self.sample.bytes() * self.channels) as u64
    }
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0u64), |(sum, count), value| (sum + value, count + 1));
    sum / count.max(1) as f64
}

/// The mean step from one sample to the one `lag` after it.
fn roughness(samples: &[f32], lag: usize) -> f64 {
    mean(samples.iter().zip(samples.iter().skip(lag)).map(|(a, b)| f64::from((a - b).abs())))
}

/// Some bytes from the middle of a file, which begin with a cell of any size.
pub struct Glance {
    pub bytes: Vec<u8>,
    /// How many bytes come before them.
    pub start: u64,
    pub big_endian: bool,
}

impl Glance {
    pub fn samples(&self, sample: SampleType) -> Vec<f32> {
        sample.decode(&self.bytes, self.big_endian)
    }

    /// The same bytes in the other order.
    pub fn swapped(&self) -> Self {
        Self { bytes: self.bytes.clone(), big_endian: !self.big_endian, ..*self }
    }

    /// The mean step between 16-bit samples, signed or not.
    fn word_roughness(&self) -> f64 {
        roughness(&self.samples(SampleType::U16), 1).min(roughness(&self.samples(SampleType::I16), 1))
    }

    /// Whether 16-bit samples are no ground in either byte order.
    pub fn is_noise(&self) -> bool {
        self.word_roughness().min(self.swapped().word_roughness()) > NOISE
    }

    /// Whether these are floats that could be heights, and are no ground at all as 16-bit samples.
    pub fn holds_floats(&self, sample: SampleType) -> bool {
        let usual = |size: f32| size == 0.0 || !(..1e30).contains(&size) || (1e-12..MAX_HEIGHT_M).contains(&size);
        let is_noise = roughness(&self.samples(SampleType::U16), 1) > FLOAT_NOISE;
        is_noise && self.samples(sample).iter().all(|sample| usual(sample.abs()))
    }

    /// Whether 16-bit samples are noise as they stand, and ground with their bytes swapped.
    pub fn has_swapped_words(&self) -> bool {
        let first_varies = self.bytes.iter().step_by(2).any(|byte| *byte != self.bytes[0]);
        let (own, other) = (self.word_roughness(), self.swapped().word_roughness());
        self.bytes.len() >= MIN_BYTES
            && first_varies
            && own > other * if own > NOISE { MUCH_SMOOTHER } else { FAR_SMOOTHER }
    }

    /// Whether there is ground in cells of this kind, and a sign that they are of no other.
    pub fn holds(&self, cell: Cell) -> bool {
        let (samples, white) = (self.samples(cell.sample), cell.sample.number().white());
        let mut cells = samples.chunks_exact(cell.channels);
        let varies = cells.clone().any(|cell| cell[0] != samples[0] && cell[0].is_finite());
        let share = |test: &dyn Fn(&[f32]) -> bool| mean(cells.clone().map(|cell| f64::from(u8::from(test(cell)))));
        let is_so = match (cell.sample, cell.channels) {
            (SampleType::F64, _) => {
                let has_heights = samples.iter().any(|sample| sample.is_normal() && sample.abs() < MAX_HEIGHT_M);
                has_heights && self.holds_floats(SampleType::F64) && !self.holds_floats_in_pairs()
            }
            (SampleType::I32, _) => cells.all(|cell| cell[0].abs() < MAX_INTEGER as f32),
            (_, 1) => is_smooth(&samples),
            (_, 2) => {
                let [opaque, clear] = [white, 0.0].map(|alpha| share(&|cell| cell[1] == alpha));
                let saturated = share(&|cell| cell == [white; 2]);
                opaque > 0.1 && opaque + clear > 0.9 && saturated < opaque / 2.0 && !carries(&samples, white)
            }
            (_, channels) => {
                let is_grey = share(&|cell| cell[0] == cell[1] && cell[1] == cell[2]) == 1.0;
                let is_opaque = channels == 4 && share(&|cell| cell[3] == white) == 1.0;
                is_grey || is_opaque
            }
        };
        is_so && varies && self.bytes.len() >= MIN_BYTES
    }

    /// Whether what looks like RGBA is a square of single samples, `side` wide, that was enlarged by repeating them.
    pub fn is_enlarged(&self, sample: SampleType, side: u32) -> bool {
        let (samples, side) = (self.samples(sample), side as usize);
        let first = self.start as usize / sample.bytes();
        samples.chunks_exact(4).all(|cell| cell[3] == cell[0]) && !has_rows_of(&samples, first, side, 2 * side)
    }

    /// Whether the second half of each 64 bits is like the first, so that they are two floats and not one.
    fn holds_floats_in_pairs(&self) -> bool {
        let samples = self.samples(SampleType::F32);
        self.holds_floats(SampleType::F32) && roughness(&samples, 1) <= roughness(&samples, 2)
    }
}

/// Whether each byte is nearer the next than those after it, as the bytes of wider samples are not.
fn is_smooth(bytes: &[f32]) -> bool {
    // Black and white are smooth in samples of any width.
    let pairs = bytes.chunks_exact(2).filter(|pair| *pair != [0.0; 2] && *pair != [255.0; 2]);
    let bytes = &pairs.flatten().copied().collect::<Vec<_>>();
    let (next, later) = (roughness(bytes, 1), (2..=4).map(|lag| roughness(bytes, lag)).fold(f64::MAX, f64::min));
    // 8 bits that were widened to 16 are in equal pairs.
    let within_pairs = mean(bytes.chunks_exact(2).map(|pair| f64::from((pair[0] - pair[1]).abs())));
    bytes.len() >= MIN_BYTES && next * 1.1 < later && within_pairs > next / 2.0
}

/// Whether what looks like grey and alpha is the halves of one signed number: where the second changes, the first turns over.
fn carries(halves: &[f32], white: f32) -> bool {
    let cells = halves.as_chunks::<2>().0;
    let changes = cells.windows(2).filter(|pair| pair[0][1] != pair[1][1]);
    mean(changes.map(|pair| f64::from(u8::from((pair[0][0] - pair[1][0]).abs() > white / 2.0)))) > 0.5
}

/// Whether `heights`, which begin at cell `first`, lie in rows of `other` cells rather than of `columns`.
pub fn has_rows_of(heights: &[f32], first: usize, columns: usize, other: usize) -> bool {
    let step = |at: usize, lag: usize| {
        Some(f64::from((heights.get(at + lag)? - heights[at]).abs())).filter(|it| it.is_finite())
    };
    let column = |at: usize, width: usize| (first + at) % width;
    // Cells in one row of the supposed grid say nothing against it.
    let down = |lag: usize| {
        mean((0..heights.len()).filter(|&at| column(at, columns) + lag >= columns).filter_map(|at| step(at, lag)))
    };
    let seam = |width: usize| {
        mean((0..heights.len()).filter(|&at| column(at, width) + 1 == width).filter_map(|at| step(at, 1)))
    };
    let (own, better) = (down(columns), down(other));
    // Rows that are too long by a whole factor only skip rows, and rows that are nearly right only lean.
    let is_subtle = columns.is_multiple_of(other) || seam(other) > 2.0 * seam(columns);
    heights.len() >= MIN_BYTES.max(4 * columns.max(other)) && own > better * if is_subtle { 1.2 } else { 3.0 }
}

/// How much of a file is looked at to tell its format.
const HEAD_BYTES: u64 = 4096;

pub fn head(file: &File) -> Outcome<Vec<u8>> {
    let mut head = Vec::new();
    rewound(file)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// Another handle of `file`, at its start.
pub fn rewound(file: &File) -> Outcome<File> {
    let mut file = file.try_clone()?;
    file.rewind()?;
    Ok(file)
}
