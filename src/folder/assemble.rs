//! Makes the files of a world from its bands, north to south.

use std::path::Path;

use super::band::Band;
use super::block::Span;
use super::layer_file::{Complete, LayerFile};
use super::manifest::{self, Manifest, WorldSpec};
use super::spool::Spool;
use crate::error::Result;
use crate::formats::BLOCK;
use crate::layer::{AnyLayer, Layer};
use crate::progress::Cancel;
use crate::workers;

/// Where bands come from, and whom to tell how far they are used.
pub struct BandFeed<'a> {
    /// Gives a band by its index, and may wait for it.
    pub band: &'a (dyn Fn(u32) -> Result<Band> + Sync),
    /// The spool that is still being filled with them, if any.
    pub spool: Option<&'a Spool>,
    /// Told the share that is done of the work that must wait for the last band.
    pub progress: &'a (dyn Fn(f64) + Sync),
    /// Stops the work.
    pub cancel: &'a Cancel,
}

/// Writes every file of the world into the empty `folder`.
pub fn world(spec: &WorldSpec, source: &BandFeed, folder: &Path) -> Result<()> {
    let (bands, cancel) = (spec.manifest.size[1].div_ceil(BLOCK), source.cancel);
    let (late, early): (Vec<_>, Vec<_>) = spec.layers().into_iter().partition(|layer| *layer == Layer::Height16);
    let parts = source.spool.map_or(folder, Spool::written);
    let create = |layers: Vec<AnyLayer>| -> Result<Vec<_>> {
        layers.into_iter().map(|layer| LayerFile::create(spec, layer, parts, folder)).collect()
    };
    let (mut files, mut heights) = (create(early)?, Span::EMPTY);
    for index in 0..bands {
        cancel.check()?;
        let band = (source.band)(index)?;
        heights = heights.join(band.span(Layer::Height.into()));
        let receipts = workers::map(&mut files, |file| file.add(&band, cancel))?;
        source.spool.map_or(Ok(()), |spool| spool.retire(&band, &Vec::from_iter(receipts.into_iter().flatten())))?;
        (source.progress)(0.5 * f64::from(index + 1) / f64::from(bands));
    }
    let shared = match spec.stored().contains(&Layer::Height16.into()) {
        true => Span::from_bytes(&(source.band)(0)?.record(Layer::Height16.into(), 0)?.read()?.packed),
        false => None,
    };
    let complete = |mut file: LayerFile| {
        // `height16` is scaled by the range of all heights, so it takes a second pass.
        if file.layer == Layer::Height16 {
            file.span = shared.unwrap_or(heights);
            for index in 0..bands {
                file.add(&(source.band)(index)?, cancel)?;
                (source.progress)(0.5 + 0.4 * f64::from(index + 1) / f64::from(bands));
            }
        }
        file.complete(cancel)
    };
    let mut manifest = Manifest { shared_range_m: shared.map(|span| span.0.map(f64::from)), ..spec.manifest.clone() };
    for Complete { layer, span, sha256, output } in workers::map(create(late)?.into_iter().chain(files), complete)? {
        output.finish(true)?;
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
