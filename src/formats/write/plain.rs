//! Writes the formats that hold metres in their own way: `.asc`, `.hgt`, and pictures with a colour encoding.

use std::io::{self, Write};
use std::path::Path;

use super::Changed;
use crate::error::{Result, refuse};
use crate::formats::read::{Stated, asc, hgt};
use crate::formats::scale::Scale;
use crate::formats::{Format, HeightMap, Output, PngWriter};
use crate::layer::Samples;

/// Refuses a format that would misplace `map`.
pub fn check(map: &HeightMap, file: &Path, format: Format) -> Result<()> {
    if format == Format::Hgt && map.stored.format != Some(Format::Hgt) {
        refuse!("{} would be an SRTM tile, which is only written from another; write a .tif", file.display());
    }
    Ok(())
}

impl Changed<'_> {
    pub(super) fn write_asc(&self, output: &mut Output, notes: &mut Vec<String>) -> io::Result<()> {
        let ([columns, rows], georef, stored) = (self.map.size(), self.georef(), &self.map.stored);
        let ([west, south], [width, height]) = (georef.place([0.0, rows.into()]), georef.step.map(f64::abs));
        let cell = if width == height { format!("cellsize {width}") } else { format!("dx {width}\ndy {height}") };
        let own = stored.nodata.filter(|void| stored.format == Some(Format::Asc) && (-1e9..=-999.0).contains(void));
        let void = own.unwrap_or(asc::USUAL_VOID) as f32;
        write!(
            output,
            "ncols {columns}\nnrows {rows}\nxllcorner {west}\nyllcorner {south}\n{cell}\nNODATA_value {void}\n"
        )?;
        for band in self.floats(Scale::METRES, f32::NAN) {
            for row in band?.chunks(columns as usize) {
                // Ground must not turn into a void by reaching its value.
                let word = |&height: &f32| {
                    if height == void {
                        height.next_up()
                    } else if height.is_nan() {
                        void
                    } else {
                        height
                    }
                };
                writeln!(
                    output,
                    "{}",
                    row.iter().map(|height| word(height).to_string()).collect::<Vec<_>>().join(" ")
                )?;
            }
        }
        if !georef.keys.is_empty() {
            notes.push("does not record its coordinate system; a .tif does".into());
        }
        Ok(())
    }

    pub(super) fn write_hgt(&self, output: &mut Output, path: &Path, notes: &mut Vec<String>) -> io::Result<()> {
        if hgt::corner(path) != hgt::corner(self.map.path()) {
            notes.push("is placed only by its name, which should give the same corner as the input's".into());
        }
        let bytes = |height: f32| (if height.is_nan() { hgt::VOID } else { height.round() as i16 }).to_be_bytes();
        let mut bands = self.floats(Scale::METRES, f32::NAN);
        bands.try_for_each(|band| output.write_all(&band?.into_iter().flat_map(bytes).collect::<Vec<_>>()))
    }

    /// Writes a PNG whose red, green and blue are one number on the scale `colours`. Voids are transparent.
    pub(super) fn write_colours(&self, output: &mut Output, colours: Stated) -> io::Result<()> {
        let (channels, value) = (if self.map.stored.voids > 0 { 4 } else { 3 }, self.on_scale(Scale::Stated(colours)));
        let pixel = |sample: f32, change: f32| {
            let [_, red, green, blue] = (value(sample, change).round() as u32).min(0xff_ffff).to_be_bytes();
            [red, green, blue, if sample.is_nan() { 0 } else { 255 }]
        };
        let mut png = PngWriter::new(output, self.map.size(), channels, 8)?;
        for band in self.bands(false, pixel) {
            let bytes = band?.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
            png.write_rows(&Samples::U8(bytes), self.cancel)?;
        }
        png.finish().map(drop)
    }
}
