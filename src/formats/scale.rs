//! What a file's samples and cells are in metres, and a note for each thing that had to be assumed.

use super::ReadOptions;
use super::epsg::linear_unit_m;
use super::read::{Number, Outcome, Raster, Stated, fault};
use super::read_options::CELL_M;
use crate::units::{MAX_HEIGHT_M, Spacing};

/// The heights of sample 0 and of full scale, and the longer side, of a map that gives neither.
const USUAL_RANGE_M: [f64; 2] = [0.0, 1000.0];
const USUAL_SIDE_M: f64 = 5000.0;
/// Floats no further from 0 than this are shares of a range. Sculpting tools overshoot 1 a little.
const MAX_SHARE: f32 = 2.0;
/// No ground on Earth is higher.
const HIGHEST_GROUND_M: f32 = 9000.0;

/// What samples stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    /// Shares of a range of heights, whose top is the sample `full`.
    Unitless { range_m: [f64; 2], full: f64 },
    /// Lengths.
    Stated(Stated),
}

impl Scale {
    /// Samples that are metres as they stand.
    pub const METRES: Self = Self::Stated(Stated::METRES);

    /// The scale of a raster whose samples run from `lowest` to `highest`.
    pub fn of(raster: &mut Raster, [lowest, highest]: [f32; 2], options: &ReadOptions) -> Self {
        // A world file places a picture, whose samples may still be shares.
        let is_surveyed = raster.georef.is_some() && !(raster.placed_by_side_file && highest > MAX_HEIGHT_M);
        let full = match raster.number {
            _ if raster.stated.is_some() || (is_surveyed && options.range.is_none()) => None,
            Number::Unsigned(most) if most <= u16::MAX.into() => Some(f64::from(most)),
            Number::Float if -lowest <= MAX_SHARE && highest <= MAX_SHARE => Some(1.0),
            _ => None,
        };
        match (full, options.range) {
            (Some(full), Some(range_m)) => Self::Unitless { range_m, full },
            (Some(full), None) => {
                let [low, high] = USUAL_RANGE_M;
                let mut note = format!(
                    "has no unit, so samples 0 to {full} are taken as {low} to {high} m; --range MIN:MAX changes that"
                );
                if raster.number == Number::Unsigned(u16::MAX.into()) && highest <= HIGHEST_GROUND_M {
                    note += &format!(". They run only from {lowest} to {highest}: if those are metres, give --unit m");
                }
                raster.notes.push(note);
                Self::Unitless { range_m: USUAL_RANGE_M, full }
            }
            (None, range) => {
                if range.is_some() {
                    raster.notes.push(
                        "holds real heights, so --range does not rescale it; it only scales 16-bit output".into(),
                    );
                } else if raster.georef.is_none() && raster.stated.is_none() {
                    raster.notes.push(format!("runs from {lowest} to {highest}, which is taken as metres"));
                } else if raster.placed_by_side_file
                    && raster.stated.is_none()
                    && matches!(raster.number, Number::Unsigned(..=65535))
                {
                    raster.notes.push(format!(
                        "has a place, so its samples, {lowest} to {highest}, are taken as metres; --range MIN:MAX changes that"
                    ));
                }
                let is_in_feet = |georef: &super::Georef| !georef.geographic && linear_unit_m(georef) != 1.0;
                if !raster.has_unit && raster.georef.as_ref().is_some_and(is_in_feet) {
                    raster.notes.push(
                        "gives no unit for its heights, so they are taken as metres, though its coordinates are not in \
                         metres; --unit ft or --unit us-ft changes that"
                            .into(),
                    );
                }
                raster.stated.map_or(Self::METRES, Self::Stated)
            }
        }
    }

    /// Metres for each sample, and the height of sample 0.
    pub fn line(self) -> [f64; 2] {
        match self {
            Self::Unitless { range_m: [low, high], full } => [(high - low) / full, low],
            Self::Stated(Stated { scale, offset, unit_m }) => [scale * unit_m, offset * unit_m],
        }
    }

    /// The function from a sample to its height.
    pub fn to_metres(self) -> impl Fn(f32) -> f64 {
        let [step, zero] = self.line();
        move |sample| f64::from(sample) * step + zero
    }
}

/// The width of a raster's cells.
pub fn spacing(raster: &mut Raster, options: &ReadOptions) -> Outcome<Spacing> {
    raster.georef.iter().try_for_each(super::read::check_degrees)?;
    match (options.cell_m, raster.cell_m) {
        (Some(cell), _) => Ok(Spacing::square(cell)),
        (None, Some(cell @ [east, south])) => {
            if !cell.iter().all(|width| CELL_M.contains(width)) {
                fault!(
                    "it gives its cells as {east} by {south} m, which cannot be right; --cell METRES overrides that"
                );
            }
            if raster.georef.as_ref().is_some_and(|georef| georef.geographic) {
                raster.notes.push(format!(
                    "is in degrees, so its cells are taken as {east:.1} by {south:.1} m, as at its middle; \
                     --cell METRES changes that"
                ));
            }
            Ok(Spacing(cell))
        }
        (None, None) => {
            let cell = USUAL_SIDE_M / f64::from(raster.size[0].max(raster.size[1]));
            raster.notes.push(format!(
                "has no cell size, so it is taken as {USUAL_SIDE_M} m across, {cell:.2} m a cell; --cell METRES changes that"
            ));
            Ok(Spacing::square(cell))
        }
    }
}
