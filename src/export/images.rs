//! Writes sampled layers as picture files.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::cut::Cut;
use super::job::Stage;
use super::layer_reader::LayerReader;
use super::resample::Resampled;
use super::steps::Steps;
use crate::error::{Error, Result};
use crate::formats::{PngWriter, write_exr};
use crate::layer::Samples;
use crate::progress::Cancel;

/// The channels of a PNG's pixel, and the bits of each.
pub type Pixel = (usize, u8);

impl Stage<'_> {
    /// Has `write` fill a new file.
    pub fn file(&self, name: &str, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<()> {
        let path = self.folder.join(name);
        let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| {
            let mut file = BufWriter::new(File::create(&path)?);
            write(&mut file)?;
            file.flush()
        });
        written.map_err(Error::writing(&path))
    }

    /// A file whose bytes are all at hand.
    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.file(name, |file| file.write_all(bytes.as_ref()))
    }

    /// A PNG of what `encode` makes of each band.
    pub fn png(&self, name: &str, picture: Resampled, pixel: Pixel, encode: impl Fn(&[f32]) -> Samples) -> Result<()> {
        let size = picture.size();
        self.file(name, |file| png(file, size, pixel, picture.map(|band| Ok(encode(&band?))), self.job.cancel()))
    }

    /// One tile of a layer of bytes, with all its channels.
    pub fn png8(&self, name: &str, source: &LayerReader, cut: Cut, place: [u32; 2]) -> Result<()> {
        self.png(name, Resampled::new(source, cut.taps(place)), (source.channels, 8), bytes)
    }

    /// Heights as 16-bit grey.
    pub fn png16(&self, name: &str, heights: Resampled, steps: Steps) -> Result<()> {
        self.png(name, heights, (1, 16), |band| Samples::U16(steps.words(band)))
    }

    /// Heights as little-endian words.
    pub fn raw(&self, name: &str, mut heights: Resampled, steps: Steps) -> Result<()> {
        self.file(name, |file| {
            heights.try_for_each(|band| {
                let words = steps.words(&band.map_err(io::Error::other)?);
                file.write_all(words.into_iter().map(u16::to_le_bytes).collect::<Vec<_>>().as_flattened())
            })
        })
    }

    /// One float for each pixel, as `Y` or in each of `R`, `G` and `B`.
    pub fn exr(&self, name: &str, picture: Resampled, rgb: bool) -> Result<()> {
        let size = picture.size();
        self.file(name, |file| write_exr(file, size, rgb, picture.map(|band| band.map_err(io::Error::other))))
    }

    /// Calls `write` with each tile of `source`, and its name after `file`.
    pub fn tiles(
        source: &LayerReader,
        cut: Cut,
        file: &str,
        write: impl Fn(&str, Resampled) -> Result<()>,
    ) -> Result<()> {
        cut.places().try_for_each(|place| write(&cut.name(file, place), Resampled::new(source, cut.taps(place))))
    }
}

/// Writes bands as a PNG.
pub fn png(
    sink: impl Write,
    size: [u32; 2],
    (channels, bits): Pixel,
    bands: impl IntoIterator<Item = Result<Samples>>,
    cancel: &Cancel,
) -> io::Result<()> {
    let mut png = PngWriter::new(sink, size, channels, bits)?;
    bands.into_iter().try_for_each(|band| png.write_rows(&band.map_err(io::Error::other)?, cancel))?;
    png.finish().map(drop)
}

/// The nearest byte.
pub fn byte(sample: f32) -> u8 {
    (sample + 0.5) as u8
}

/// The nearest bytes.
pub fn bytes(samples: &[f32]) -> Samples {
    Samples::U8(samples.iter().copied().map(byte).collect())
}

/// RGB samples as RGBA bytes.
pub fn with_alpha(samples: &[f32], alpha: u8) -> Vec<u8> {
    let pixels: Vec<_> = samples.as_chunks().0.iter().map(|&[r, g, b]| [byte(r), byte(g), byte(b), alpha]).collect();
    pixels.into_flattened()
}
