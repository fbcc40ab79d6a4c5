//! Writes a changed height map in any format, keeping what it can of how the original was stored.
//!
//! In its own format a map keeps its scale. In another, floats are metres, and 16 bits span the range it was read with.

pub(crate) mod exr;
mod plain;
mod plain_tiff;

use std::io::{self, Write};
use std::path::Path;

use super::read::{Number, Stated};
use super::scale::Scale;
use super::{BLOCK, Format, Georef, HeightMap, Output, PngWriter, TiffWriter};
use crate::error::{Error, Result};
use crate::grid::{Edges, Grid};
use crate::layer::Samples;
use crate::progress::Cancel;

pub use plain::check as check_writable;

const FULL: f64 = u16::MAX as f64;

/// A height map with a change to each cell.
pub struct Changed<'a> {
    /// The original.
    pub map: &'a HeightMap,
    /// The metres added to each cell of a band of [`BLOCK`] rows.
    pub change: &'a dyn Fn(u32) -> Result<Vec<f32>>,
    /// Stops the work.
    pub cancel: &'a Cancel,
}

impl Changed<'_> {
    /// Each band, as `value` of the original sample and the change. Unless it is `filled`, a void's sample is NaN.
    fn bands<T>(&self, filled: bool, mut value: impl FnMut(f32, f32) -> T) -> impl Iterator<Item = io::Result<Vec<T>>> {
        let grid = Grid::new(self.map.size(), Edges::Clamp);
        let band = move |index: u32| {
            self.cancel.check()?;
            let region = grid.region([0, (index * BLOCK).into()], [grid.size[0], (index + 1) * BLOCK].map(i64::from));
            let samples = if filled { self.map.filled(region) } else { self.map.samples(region) }?;
            Result::Ok(samples.into_iter().zip((self.change)(index)?).map(|(sample, by)| value(sample, by)).collect())
        };
        (0..grid.size[1].div_ceil(BLOCK)).map(band).map(|band| band.map_err(io::Error::other))
    }

    /// The function from a sample and its change to a value on the scale `to`. With no change and the same scale, it is exact.
    fn on_scale(&self, to: Scale) -> impl Fn(f32, f32) -> f64 + use<> {
        let ([from_step, from_zero], [step, zero]) = (self.map.stored.scale.line(), to.line());
        let (ratio, shift) = (from_step / step, (from_zero - zero) / step);
        move |sample, change| f64::from(sample) * ratio + shift + f64::from(change) / step
    }

    fn floats(&self, to: Scale, void: f32) -> impl Iterator<Item = io::Result<Vec<f32>>> {
        let value = self.on_scale(to);
        self.bands(false, move |sample, change| if sample.is_nan() { void } else { value(sample, change) as f32 })
    }

    /// The heights that samples 0 and 65535 stand for.
    fn range_m(&self, notes: &mut Vec<String>) -> io::Result<[f64; 2]> {
        if let Scale::Unitless { range_m, .. } = self.map.stored.scale {
            return Ok(range_m);
        }
        if let Some(range_m) = self.map.stored.given_range_m {
            return Ok(range_m);
        }
        let [mut low, mut high] = [f32::MAX, f32::MIN];
        for band in self.floats(Scale::METRES, f32::NAN) {
            [low, high] = band?.iter().fold([low, high], |[low, high], &height| [low.min(height), high.max(height)]);
        }
        let [low, high] = [low.floor() + 0.0, high.ceil().max(low.floor() + 1.0)];
        notes.push(format!("has no unit: samples 0 to 65535 are {low} to {high} m; --range MIN:MAX changes that"));
        Ok([low.into(), high.into()])
    }

    /// Writes one of the formats of 16 bits. Only a TIFF has a `void` sample.
    fn write_words(
        &self,
        format: Format,
        void: Option<u16>,
        output: &mut Output,
        notes: &mut Vec<String>,
    ) -> io::Result<()> {
        let (size, range_m @ [low, high]) = (self.map.size(), self.range_m(notes)?);
        let (value, mut clipped) = (self.on_scale(Scale::Unitless { range_m, full: FULL }), 0u64);
        let mut bands = self.bands(void.is_none(), |sample, change| {
            let value = value(sample, change).round();
            clipped += u64::from(!value.is_nan() && !(0.0..=FULL).contains(&value));
            match void {
                Some(void) if sample.is_nan() => void,
                // Ground must not turn into a void by reaching its value.
                Some(void) if void == value as u16 => void ^ 1,
                _ => value as u16,
            }
        });
        match format {
            Format::Png => {
                let mut png = PngWriter::new(output, size, 1, 16)?;
                bands.try_for_each(|band| png.write_rows(&Samples::U16(band?), self.cancel))?;
                png.finish()?;
            }
            Format::Tiff => plain_tiff::write(output, size, void.map(f64::from), &mut bands)?,
            _ => bands.try_for_each(|band| {
                output.write_all(&band?.into_iter().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            })?,
        }
        drop(bands);
        if clipped > 0 {
            notes.push(format!(
                "is clipped in {clipped} cells that lie outside {low} to {high} m; .tif and .exr do not clip"
            ));
        }
        if void.is_none() && self.map.stored.voids > 0 {
            notes.push("cannot mark voids, so they are written filled; .tif and .exr keep them".into());
        }
        Ok(())
    }

    fn georef(&self) -> Georef {
        self.map.georef().cloned().unwrap_or_else(|| Georef::local(self.map.size(), self.map.spacing().0))
    }

    /// Writes float32 in the unit that the original had, with its scale and offset applied.
    fn write_geotiff(&self, output: &mut Output) -> io::Result<()> {
        let (stored, mut georef) = (&self.map.stored, self.georef());
        let stated = if let Scale::Stated(stated) = stored.scale { stated } else { Stated::METRES };
        let scale = Scale::Stated(Stated { unit_m: stated.unit_m, ..Stated::METRES });
        // On another scale, the old mark of a void could be a height.
        let void = stored.nodata.filter(|_| scale == stored.scale).map(|void| void as f32);
        let void = void.or((stored.voids > 0).then_some(f32::NAN));
        georef.keys.clone_from(&stored.keys);
        let mut tiff = TiffWriter::in_unit(output, self.map.size(), &georef, void, stated.unit_name())?;
        self.floats(scale, void.unwrap_or(f32::NAN)).try_for_each(|band| tiff.write_rows(&band?, self.cancel))?;
        tiff.finish().map(drop)
    }

    /// Writes the changed heights. Gives notes, each the end of a sentence that begins with the file's name.
    pub fn write(&self, path: &Path, format: Format) -> Result<Vec<String>> {
        let (stored, size, mut notes) = (&self.map.stored, self.map.size(), Vec::new());
        let bare = matches!(stored.scale, Scale::Unitless { .. }) && self.map.georef().is_none();
        let kept = (bare && stored.format == Some(format)).then_some(stored.number);
        let mut output = Output::create(path)?;
        let floats = || self.floats(if kept.is_some() { stored.scale } else { Scale::METRES }, f32::NAN);
        let written = match (format, kept) {
            (Format::Png, _) if let Some(colours) = stored.colours => {
                notes.push("has the same --encoding as the input".into());
                self.write_colours(&mut output, colours)
            }
            (Format::Asc, _) => self.write_asc(&mut output, &mut notes),
            (Format::Hgt, _) => self.write_hgt(&mut output, path, &mut notes),
            (Format::R32, _) => floats().try_for_each(|band| {
                output.write_all(&band?.into_iter().flat_map(f32::to_le_bytes).collect::<Vec<_>>())
            }),
            (Format::Png | Format::R16, _) => self.write_words(format, None, &mut output, &mut notes),
            (Format::Tiff, Some(Number::Unsigned(full))) => {
                let void = (stored.nodata.unwrap_or(0.0) * FULL / f64::from(full)) as u16;
                self.write_words(format, (stored.voids > 0).then_some(void), &mut output, &mut notes)
            }
            (Format::Tiff, Some(_)) => {
                let void = stored.nodata.unwrap_or(f64::NAN) as f32;
                plain_tiff::write(&mut output, size, stored.nodata, self.floats(stored.scale, void))
            }
            (Format::Tiff, None) => self.write_geotiff(&mut output),
            (Format::Exr, _) => exr::write(&mut output, size, stored.rgb, floats()),
        };
        written.map_err(Error::writing(path))?;
        if matches!(format, Format::R16 | Format::R32) && size[0] != size[1] {
            notes.push(format!("does not record its size, which is {}x{}", size[0], size[1]));
        }
        output.finish(true).map(|()| notes)
    }

    /// Writes, as a GeoTIFF in metres, the change of each cell times `sign`, where that is above 0.
    pub fn write_change(&self, path: &Path, sign: f32) -> Result<()> {
        let mut output = Output::create(path)?;
        let mut write = || {
            let void = (self.map.stored.voids > 0).then_some(f32::NAN);
            let mut tiff = TiffWriter::new(&mut output, self.map.size(), 1, &self.georef(), void)?;
            let part = |sample: f32, change: f32| match sign * change {
                _ if sample.is_nan() => f32::NAN,
                part if part > 0.0 => part,
                _ => 0.0,
            };
            self.bands(false, part).try_for_each(|band| tiff.write_rows(&band?, self.cancel))?;
            tiff.finish().map(drop)
        };
        write().map_err(Error::writing(path))?;
        output.finish(true)
    }
}
