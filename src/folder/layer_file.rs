//! One layer's file in the making.

use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::band::{self, Band};
use super::block::Span;
use super::files::{Hashing, sha256};
use super::manifest::WorldSpec;
use super::receipt::{ALL_COLUMNS, Extent, Receipt, part_name, part_number};
use crate::error::{Error, Result};
use crate::formats::png_writer::Deflated;
use crate::formats::{BLOCK, Output, PngWriter, TiffWriter};
use crate::layer::{AnyLayer, Layer, Samples};
use crate::progress::Cancel;

/// An output that can still be flushed while an encoder holds it.
#[derive(Clone)]
struct Shared(Arc<Mutex<Output>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Output> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock().flush()
    }
}

impl Seek for Shared {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.lock().seek(to)
    }
}

enum Encoder {
    Tiff(TiffWriter<Shared>),
    Png(PngWriter<Hashing<Shared>>),
    Document,
}

/// A file that takes its layer band by band, from the north.
pub struct LayerFile {
    /// Whose it is.
    pub layer: AnyLayer,
    /// The range of its samples so far. That of `height16` must be set before the first band.
    pub span: Span,
    part: PathBuf,
    path: PathBuf,
    output: Shared,
    encoder: Encoder,
}

/// A file that lacks only its name.
pub struct Complete {
    /// Whose it is.
    pub layer: AnyLayer,
    /// The range of its samples.
    pub span: Span,
    /// Its hash.
    pub sha256: String,
    /// The file.
    pub output: Output,
}

impl LayerFile {
    /// Starts a file that grows in `parts`, over whatever an earlier run wrote there, and is to end in `folder`.
    pub fn create(spec: &WorldSpec, layer: AnyLayer, parts: &Path, folder: &Path) -> Result<Self> {
        let (part, path) = (parts.join(part_name(part_number(layer.file()))), folder.join(layer.file()));
        let is_png = layer.channels() > 0 && layer.sample_bytes() < 4;
        let output = Output::staged(&part, &path)?;
        let output = Shared(Arc::new(Mutex::new(if is_png { output.uncached() } else { output })));
        let (sink, size) = (output.clone(), spec.manifest.size);
        let encoder = match (layer.channels(), layer.sample_bytes()) {
            (0, _) => Ok(Encoder::Document),
            (bands, 4) => TiffWriter::new(sink, size, bands, &spec.georef, None).map(Encoder::Tiff),
            (channels, bytes) => PngWriter::new(Hashing::new(sink), size, channels, 8 * bytes as u8).map(Encoder::Png),
        };
        Ok(Self { layer, span: Span::EMPTY, encoder: encoder.map_err(Error::writing(&path))?, part, path, output })
    }

    /// Adds the next band. Gives receipts for the blocks that can now be read from the file.
    pub fn add(&mut self, band: &Band, cancel: &Cancel) -> Result<Vec<Receipt>> {
        let (layer, failed, mut receipts) = (self.layer, Error::writing(&self.path), Vec::new());
        let (tag, part, rows) = (band::tag(layer), part_number(layer.file()), band.size[1] as usize);
        self.span = self.span.join(band.span(layer));
        let mut end = || self.output.seek(SeekFrom::End(0)).map_err(&failed);
        match &mut self.encoder {
            Encoder::Tiff(tiff) => {
                for column in 0..band.size[0].div_ceil(BLOCK) {
                    cancel.check()?;
                    let (block, start) = (band.record(layer, column)?.read()?, end()?);
                    tiff.write_tile(&block.packed).map_err(&failed)?;
                    let (length, crc) = (block.packed.len() as u32, crc32fast::hash(&block.packed));
                    let extent = Extent { part, start, length, crc, adler: 0 };
                    receipts.push(Receipt { tag, column, span: block.span, extent });
                }
            }
            Encoder::Png(png) if layer == Layer::Height16 => {
                let rows = band.floats(Layer::Height.into(), cancel, |metres| self.span.quantise(&metres))?;
                png.write_rows(&Samples::U16(rows), cancel).map_err(&failed)?;
            }
            Encoder::Png(png) => {
                let earlier = band.record(layer, ALL_COLUMNS).and_then(|record| Ok((record.read()?, record.adler)));
                let deflated = match earlier {
                    Ok((block, adler)) => Deflated { chunks: vec![block.packed.into()], rows, adler },
                    Err(_) => png.deflate(rows, cancel, band.filtered(layer, cancel)?).map_err(&failed)?,
                };
                let (start, mut crc) = (end()?, crc32fast::Hasher::new());
                png.append(&deflated).map_err(&failed)?;
                deflated.chunks.iter().for_each(|chunk| crc.update(chunk));
                let length = (end()? - start) as u32;
                let extent = Extent { part, start, length, crc: crc.finalize(), adler: deflated.adler };
                receipts.push(Receipt { tag, column: ALL_COLUMNS, span: band.span(layer), extent });
            }
            Encoder::Document if band.index == 0 => {
                self.output.write_all(&band.record(layer, 0)?.read()?.packed).map_err(&failed)?;
            }
            Encoder::Document => (),
        }
        self.output.flush().map(|()| receipts).map_err(failed)
    }

    /// Ends the file, once it has every band.
    pub fn complete(self, cancel: &Cancel) -> Result<Complete> {
        let Self { layer, span, part, path, output, encoder } = self;
        let failed = Error::writing(&path);
        let hash = match encoder {
            Encoder::Png(png) => Some(png.finish().map_err(&failed)?.sha256()),
            // Its first bytes are the last to be written, so it is read again.
            Encoder::Tiff(tiff) => tiff.finish().map(|_| None).map_err(&failed)?,
            Encoder::Document => None,
        };
        let alone = Arc::into_inner(output.0).ok_or_else(|| failed(io::Error::other("it is still in use")))?;
        let mut output = alone.into_inner().unwrap_or_else(PoisonError::into_inner);
        output.end().map_err(&failed)?;
        let layer = if layer == AnyLayer::Levels { Layer::Height16.into() } else { layer };
        Ok(Complete { layer, span, sha256: hash.map_or_else(|| sha256(&part, cancel).map_err(failed), Ok)?, output })
    }
}
