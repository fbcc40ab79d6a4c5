//! Makes the files of a world from its bands, north to south.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::band::Band;
use super::block::Span;
use super::files::{Hashing, sha256};
use super::manifest::{self, Manifest, WorldSpec};
use crate::error::{Error, Result};
use crate::formats::{BLOCK, Output, PngWriter, TiffWriter};
use crate::layer::{AnyLayer, Layer, Samples};
use crate::progress::Cancel;
use crate::workers;

/// Where bands come from, and whom to tell how far they are used.
pub struct BandFeed<'a> {
    /// Gives a band by its index, and may wait for it.
    pub band: &'a (dyn Fn(u32) -> Result<Band> + Sync),
    /// Told the share that is done of the work that must wait for the last band.
    pub progress: &'a (dyn Fn(f64) + Sync),
    /// Stops the work.
    pub cancel: &'a Cancel,
}

enum Encoder {
    Tiff(TiffWriter<Output>),
    Png(PngWriter<Hashing<Output>>),
    Document(Output),
}

/// One layer's file in the making.
struct LayerFile {
    layer: AnyLayer,
    path: PathBuf,
    encoder: Encoder,
    span: Span,
}

impl LayerFile {
    fn create(spec: &WorldSpec, layer: AnyLayer, folder: &Path) -> Result<Self> {
        let (path, size) = (folder.join(layer.file()), spec.manifest.size);
        let output = Output::staged(&path)?;
        let encoder = match (layer.channels(), layer.sample_bytes()) {
            (0, _) => Ok(Encoder::Document(output)),
            (bands, 4) => TiffWriter::new(output, size, bands, &spec.georef, None).map(Encoder::Tiff),
            (channels, bytes) => {
                PngWriter::new(Hashing::new(output.uncached()), size, channels, 8 * bytes as u8).map(Encoder::Png)
            }
        };
        Ok(Self { layer, encoder: encoder.map_err(Error::writing(&path))?, path: path.clone(), span: Span::EMPTY })
    }

    fn add(&mut self, band: &Band, cancel: &Cancel) -> Result<()> {
        let (layer, failed) = (self.layer, Error::writing(&self.path));
        self.span = self.span.join(band.span(layer));
        match &mut self.encoder {
            Encoder::Tiff(tiff) => (0..band.size[0].div_ceil(BLOCK)).try_for_each(|column| {
                cancel.check()?;
                tiff.write_tile(&band.record(layer, column)?.read()?.packed).map_err(&failed)
            }),
            Encoder::Png(png) if layer == Layer::Height16 => {
                let rows = band.floats(Layer::Height.into(), cancel, |metres| self.span.quantise(&metres))?;
                png.write_rows(&Samples::U16(rows), cancel).map_err(failed)
            }
            Encoder::Png(png) => {
                png.write_filtered(band.size[1] as usize, cancel, band.filtered(layer, cancel)?).map_err(failed)
            }
            Encoder::Document(file) if band.index == 0 => {
                file.write_all(&band.record(layer, 0)?.read()?.packed).map_err(failed)
            }
            Encoder::Document(_) => Ok(()),
        }
    }

    /// Gives the file's hash.
    fn finish(self, cancel: &Cancel) -> Result<(AnyLayer, Span, String)> {
        let failed = Error::writing(&self.path);
        let (output, hash) = match self.encoder {
            Encoder::Png(png) => {
                let (output, hash) = png.finish().map_err(&failed)?.finish();
                (output, Some(hash))
            }
            // Its first bytes are the last to be written, so it is read again.
            Encoder::Tiff(tiff) => (tiff.finish().map_err(&failed)?, None),
            Encoder::Document(file) => (file, None),
        };
        output.finish(true)?;
        Ok((self.layer, self.span, hash.map_or_else(|| sha256(&self.path, cancel).map_err(failed), Ok)?))
    }
}

/// Writes every file of the world into the empty `folder`.
pub fn world(spec: &WorldSpec, source: &BandFeed, folder: &Path) -> Result<()> {
    let (bands, cancel) = (spec.manifest.size[1].div_ceil(BLOCK), source.cancel);
    let (late, early): (Vec<_>, Vec<_>) = spec.layers().into_iter().partition(|layer| *layer == Layer::Height16);
    let create = |layers: Vec<AnyLayer>| -> Result<Vec<_>> {
        layers.into_iter().map(|layer| LayerFile::create(spec, layer, folder)).collect()
    };
    let (mut files, mut heights) = (create(early)?, Span::EMPTY);
    for index in 0..bands {
        let band = (source.band)(index)?;
        heights = heights.join(band.span(Layer::Height.into()));
        workers::map(&mut files, |file| file.add(&band, cancel))?;
        (source.progress)(0.5 * f64::from(index + 1) / f64::from(bands));
    }
    let shared = match spec.stored().contains(&Layer::Height16.into()) {
        true => Span::from_bytes(&(source.band)(0)?.record(Layer::Height16.into(), 0)?.read()?.packed),
        false => None,
    };
    let finish = |mut file: LayerFile| {
        // `height16` is scaled by the range of all heights, so it takes a second pass.
        if file.layer == Layer::Height16 {
            file.span = shared.unwrap_or(heights);
            for index in 0..bands {
                file.add(&(source.band)(index)?, cancel)?;
                (source.progress)(0.5 + 0.4 * f64::from(index + 1) / f64::from(bands));
            }
        }
        file.finish(cancel)
    };
    let mut manifest = Manifest { shared_range_m: shared.map(|span| span.0.map(f64::from)), ..spec.manifest.clone() };
    for (layer, span, sha256) in workers::map(create(late)?.into_iter().chain(files), finish)? {
        manifest.layers.entry(layer.name().into()).and_modify(|entry| {
            entry.range = (span != Span::EMPTY).then(|| span.0.map(f64::from));
            entry.sha256 = sha256;
        });
    }
    if let Some(entry) = manifest.layers.get_mut(Layer::States.name()) {
        let names = (source.band)(0)?.record(AnyLayer::Legend, 0)?.read()?.packed;
        entry.legend = manifest::parse(&String::from_utf8_lossy(&names), "legend")?;
    }
    manifest::write(&folder.join(manifest::FILE), &manifest)
}
