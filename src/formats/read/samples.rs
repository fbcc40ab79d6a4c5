//! Samples as a file stores them: their kind, their scale, and how they are read.

use super::Encoding;
use super::{Outcome, epsg};
use crate::grid::{Edges, Grid, Region};

/// The rows that a pass over a whole raster reads at once.
const BAND_ROWS: u32 = 16;

/// Samples that can be read a rectangle at a time.
pub trait SampleReader: Send {
    /// The samples of `region`, which does not wrap, row by row. A void is NaN.
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>>;
}

impl<F: FnMut(Region) -> Outcome<Vec<f32>> + Send> SampleReader for F {
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        self(region)
    }
}

/// A raster of this size as bands of whole rows, from the first.
pub fn bands(size: [u32; 2]) -> impl Iterator<Item = Region> {
    let grid = Grid::new(size, Edges::Clamp);
    let band = move |north: u32| Region { grid, origin: [0, north], size: [size[0], BAND_ROWS.min(size[1] - north)] };
    (0..size[1]).step_by(BAND_ROWS as usize).map(band)
}

/// The kind of number that a file stores.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    /// Whole numbers from 0 to this one.
    Unsigned(u32),
    /// Whole numbers of either sign.
    Signed,
    /// Floats.
    Float,
}

impl Number {
    /// The value of white, in a picture.
    pub fn white(self) -> f32 {
        if let Self::Unsigned(most) = self { most as f32 } else { 1.0 }
    }
}

/// What a file states about its heights: they are `sample * scale + offset`, in a unit of `unit_m` metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stated {
    /// Units for each sample.
    pub scale: f64,
    /// The height of sample 0.
    pub offset: f64,
    /// Metres for each unit.
    pub unit_m: f64,
}

impl Stated {
    /// Samples that are metres as they stand.
    pub const METRES: Self = Self { scale: 1.0, offset: 0.0, unit_m: 1.0 };

    /// GDAL's name for the unit, unless that is the metre.
    pub fn unit_name(self) -> Option<&'static str> {
        epsg::unit_name(self.unit_m).filter(|_| self.unit_m != 1.0)
    }
}

impl Encoding {
    /// For a colour encoding, what red, green and blue stand for as one 24-bit number.
    pub(crate) fn colours(self) -> Option<Stated> {
        match self {
            Self::Terrarium => Some(Stated { scale: 1.0 / 256.0, offset: -32768.0, unit_m: 1.0 }),
            Self::TerrainRgb => Some(Stated { scale: 0.1, offset: -10000.0, unit_m: 1.0 }),
            Self::LittleEndian | Self::BigEndian => None,
        }
    }
}
