//! Makes the files of a world from its bands, north to south.

use std::path::Path;

use super::band::Band;
use super::block::Span;
use super::layer_file::{Complete, LayerFile};
use super::manifest::{self, Manifest, WorldSpec};
use super::spool::Spool;
use crate::error::{Error, Result};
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
    let parts = source.spool.map_or(folder, Spool::written);
    let create = |layer| LayerFile::create(spec, layer, parts, folder);
    let shared = match spec.stored().contains(&Layer::Height16.into()) {
        true => Span::from_bytes(&(source.band)(0)?.record(Layer::Height16.into(), 0)?.read()?.packed),
        false => None,
    };
    // `height16` is scaled by the range of all heights. It grows with the other files only while a forecast of that holds.
    let forecast = (source.band)(0)?.span(AnyLayer::Levels);
    let early = spec.layers().into_iter().map(|layer| if layer == Layer::Height16 { AnyLayer::Levels } else { layer });
    let (mut files, mut heights) = (early.map(create).collect::<Result<Vec<_>>>()?, Span::EMPTY);
    for index in 0..bands {
        cancel.check()?;
        let band = (source.band)(index)?;
        heights = shared.unwrap_or(heights.join(band.span(Layer::Height.into())));
        let may_hold = if index + 1 < bands { forecast.join(heights) == forecast } else { heights == forecast };
        let holds = may_hold && band.spans(AnyLayer::Levels).all(|span| span == forecast);
        files.retain(|file| holds || file.layer != AnyLayer::Levels);
        let added = workers::map(files, |mut file| match file.add(&band, cancel) {
            Err(Error::Damaged(_)) if file.layer == AnyLayer::Levels => Ok(None),
            receipts => receipts.map(|receipts| Some((file, receipts))),
        })?;
        let (growing, receipts): (_, Vec<_>) = added.into_iter().flatten().unzip();
        source.spool.map_or(Ok(()), |spool| spool.retire(&band, &Vec::from_iter(receipts.into_iter().flatten())))?;
        files = growing;
        (source.progress)(0.5 * f64::from(index + 1) / f64::from(bands));
    }
    if spec.layers().contains(&Layer::Height16.into()) && files.iter().all(|file| file.layer != AnyLayer::Levels) {
        log::debug!("the heights span {heights:?}, and {forecast:?} was forecast, so `height16` takes a second pass");
        files.insert(0, create(Layer::Height16.into())?);
    }
    let complete = |mut file: LayerFile| {
        if file.layer == Layer::Height16 {
            file.span = heights;
            for index in 0..bands {
                file.add(&(source.band)(index)?, cancel)?;
                (source.progress)(0.5 + 0.4 * f64::from(index + 1) / f64::from(bands));
            }
        }
        file.complete(cancel)
    };
    let mut manifest = Manifest { shared_range_m: shared.map(|span| span.0.map(f64::from)), ..spec.manifest.clone() };
    for Complete { layer, span, sha256, output } in workers::map(files, complete)? {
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
