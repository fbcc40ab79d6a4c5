//! What the user can say about a file that the file does not say itself.

use super::Encoding;
use super::epsg::{FOOT_M, SURVEY_FOOT_M, named_unit_m};
use crate::error::{Error, Result, refuse};
use crate::units::MAX_HEIGHT_M;

/// The widths that a cell may have, in metres.
pub const CELL_M: std::ops::RangeInclusive<f64> = 0.001..=1_000_000.0;

/// What stands in for the cells of a map that have no height.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Voids {
    /// A smooth surface that meets the ground around. The default for heights.
    Fill,
    /// Sea. The default for a mask.
    Sea,
}

impl std::str::FromStr for Voids {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "fill" => Ok(Self::Fill),
            "sea" => Ok(Self::Sea),
            _ => refuse!("voids can be `sea` or `fill`, and not `{name}`"),
        }
    }
}

/// The unit of a file's heights.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeightUnit {
    /// The metre.
    Metre,
    /// The international foot, 0.3048 m.
    Foot,
    /// The US survey foot, 1200/3937 m.
    UsSurveyFoot,
}

impl HeightUnit {
    pub(super) fn metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Foot => FOOT_M,
            Self::UsSurveyFoot => SURVEY_FOOT_M,
        }
    }
}

impl std::str::FromStr for HeightUnit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let named = |unit: &Self| Some(unit.metres()) == named_unit_m(name.trim());
        match [Self::Metre, Self::Foot, Self::UsSurveyFoot].into_iter().find(named) {
            Some(unit) => Ok(unit),
            None => refuse!("the unit can be m, ft or us-ft, and not `{name}`"),
        }
    }
}

/// How [`HeightMap::open`](crate::HeightMap::open) reads a file. The default takes what the file says, and notes each guess.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReadOptions {
    pub(super) range: Option<[f64; 2]>,
    pub(super) cell_m: Option<f64>,
    pub(super) size: Option<[u32; 2]>,
    pub(super) mask: bool,
    pub(super) encoding: Option<Encoding>,
    pub(super) voids: Option<Voids>,
    pub(super) sea_level_m: Option<f64>,
    pub(super) unit: Option<HeightUnit>,
    pub(super) nodata: Option<f64>,
    /// Whether a program handed the heights over, so that nothing about them is guessed or pointed out.
    pub(super) in_memory: bool,
    /// Within an archive, the most cells that it is believed to hold.
    pub(super) archive_cells: Option<u64>,
}

impl ReadOptions {
    /// The heights, in metres, of sample 0 and of full scale in a file that carries no unit.
    #[must_use]
    pub fn range(self, low_m: f64, high_m: f64) -> Self {
        Self { range: Some([low_m, high_m]), ..self }
    }

    /// The width of a cell in metres, whatever the file says.
    #[must_use]
    pub fn cell(self, metres: f64) -> Self {
        Self { cell_m: Some(metres), ..self }
    }

    /// The columns and rows of a file with no header. Without them it must be square.
    #[must_use]
    pub fn raw_size(self, size: [u32; 2]) -> Self {
        Self { size: Some(size), ..self }
    }

    /// How the file holds its heights, where its content cannot say.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// What stands in for voids.
    #[must_use]
    pub fn voids(self, voids: Voids) -> Self {
        Self { voids: Some(voids), ..self }
    }

    /// The height of the sea among the file's own, in metres. The map's heights, and those of a world that is baked
    /// from it, are then measured from that sea; an eroded copy keeps the file's. As a mask, what lies above is land.
    #[must_use]
    pub fn sea_level(self, metres: f64) -> Self {
        Self { sea_level_m: Some(metres), ..self }
    }

    /// The unit of the heights, whatever the file says.
    #[must_use]
    pub fn unit(self, unit: HeightUnit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// A sample, as it is stored, that marks a void. Those that the file marks stay voids, and none is guessed.
    #[must_use]
    pub fn nodata(self, sample: f64) -> Self {
        Self { nodata: Some(sample), ..self }
    }

    /// Reads a land mask for [`Job::coast`](crate::Job::coast): colour is allowed, and voids are sea.
    #[must_use]
    pub fn mask(self, mask: bool) -> Self {
        Self { mask, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let most = f64::from(MAX_HEIGHT_M);
        if let Some([low, high]) = self.range.filter(|&[low, high]| !(-most <= low && low < high && high <= most)) {
            refuse!(
                "--range is {low}:{high}, but must be MIN:MAX, with MIN below MAX and both from -{most} to {most} m"
            );
        }
        if let Some(cell) = self.cell_m.filter(|cell| !CELL_M.contains(cell)) {
            refuse!("--cell is {cell}, but must be from {} to {} m", CELL_M.start(), CELL_M.end());
        }
        if let Some(level) = self.sea_level_m.filter(|level| !(-most..=most).contains(level)) {
            refuse!("--sea-level is {level}, but must be from -{most} to {most} m");
        }
        Ok(())
    }
}
