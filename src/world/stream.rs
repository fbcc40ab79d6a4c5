//! Streams a scene to disk: tiles go into a spool, and a writer follows them band by band.

use std::path::Path;
use std::sync::OnceLock;

use super::job::Job;
use super::meter::{Meter, Part};
use super::scene::{Scene, documents_of};
use super::tiles::{Sink, Tally, Tiling, joined};
use crate::error::{Error, Result};
use crate::folder::assemble::BandFeed;
use crate::folder::block::{Block, Placed, Span, is_tiled};
use crate::folder::spool::Spool;
use crate::gpu::{Gpu, Run};
use crate::grid::{Grid, Region};
use crate::kernels::levels::Quantiser;
use crate::kernels::packing::{Blocks, Packing};
use crate::layer::AnyLayer;
use crate::pipeline::OnProgress;
use crate::progress::{Cancel, Report};

/// Makes a scene. It is not called if the spool already holds every block.
pub type Prepare<'a> = &'a dyn Fn(&Run, OnProgress) -> Result<Box<dyn Scene + 'a>>;

/// What to compute.
pub struct Task<'a> {
    /// The output grid.
    pub grid: Grid,
    /// The parts of it to compute, each of which starts at a block's corner.
    pub share: Vec<Region>,
    /// The layers, as [`WorldSpec::stored`](crate::folder::manifest::WorldSpec::stored) gives them.
    pub layers: Vec<AnyLayer>,
    /// Whether the tiles are to hold [`AnyLayer::Levels`] too, if the scene has a forecast.
    pub wants_levels: bool,
    /// The bytes of blocks that may wait in memory for the writer.
    pub held_bytes: usize,
    /// Makes the scene.
    pub prepare: Prepare<'a>,
    /// What that costs, in cells of tiles.
    pub prepare_cells: u64,
}

impl Task<'_> {
    /// The layers that tiles hold.
    pub fn rasters(&self) -> Vec<AnyLayer> {
        self.layers.iter().copied().filter(|layer| is_tiled(*layer)).collect()
    }

    /// The layers that are kept whole.
    pub fn documents(&self) -> impl Iterator<Item = AnyLayer> {
        self.layers.iter().copied().filter(|layer| !is_tiled(*layer))
    }

    /// The cells of its share.
    pub fn cells(&self) -> u64 {
        self.share.iter().map(|region| region.cells() as u64).sum()
    }
}

/// Releases the writer however the tile loop ends.
struct Closing<'a>(&'a Spool);

impl Drop for Closing<'_> {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// Compresses tiles into a spool.
struct Spooling<'a> {
    spool: &'a Spool,
    /// The range that levels are made for. Each of their blocks bears it.
    forecast: Option<Span>,
    cancel: &'a Cancel,
    write_failed: &'a OnceLock<()>,
}

impl Sink for Spooling<'_> {
    type Made = Vec<Placed>;

    fn make(&mut self, layer: AnyLayer, tile: Region, blocks: &Blocks) -> Result<Vec<Placed>> {
        self.spool.records(layer, tile, self.cancel, |corner, size| {
            let (encoded, range) = blocks.at(corner);
            let span = self.forecast.filter(|_| layer == AnyLayer::Levels).unwrap_or(Span(range));
            Block::of_encoded(layer, encoded, size, span)
        })
    }

    fn keep(&mut self, blocks: Vec<Placed>) -> Result<()> {
        self.spool.put(&blocks)?;
        self.write_failed.get().map_or(Ok(()), |()| Err(Error::Cancelled))
    }

    fn keep_document(&mut self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()> {
        self.spool.put_document(layer, bytes)
    }
}

/// What makes levels for the scene's forecast, if it has one and there is memory for that.
fn quantiser_for(scene: &dyn Scene, run: &Run) -> Result<Option<Quantiser>> {
    match scene.forecast_heights(run).and_then(|span| span.map_or(Ok(None), |span| Quantiser::new(run, span))) {
        Err(Error::OutOfMemory(_)) => run.release().map(|()| None),
        made => made,
    }
}

impl Job<'_> {
    /// Computes `task` into the spool in `folder`, keeping what an earlier run of the same `identity` left there.
    /// Meanwhile `write` runs on another thread, and gets each band as soon as it is whole, as often as it asks.
    pub(crate) fn stream(
        &self,
        gpu: &Gpu,
        task: &Task,
        folder: &Path,
        identity: &str,
        write: impl FnOnce(&BandFeed) -> Result<()> + Send,
    ) -> Result<Report> {
        let begun = Spool::is_begun(folder);
        let spool = &Spool::open(folder, task.grid.size, identity, &task.layers, &task.share)?;
        spool.recover(&self.monitor.cancel)?;
        spool.hold(task.held_bytes);
        let rasters = &task.rasters();
        let lacking: Vec<_> = task.documents().filter(|layer| spool.lacks(*layer, [0, 0])).collect();
        let wanted = &|cell| spool.lacks_samples(cell);
        let (packing, share) = (Packing::Encoded, &task.share);
        let tiling = Tiling { layers: rasters, packing, share, wanted, documents: &lacking, quantiser: None };
        let (left, all) = (tiling.cells(), task.cells());
        if begun && !Spool::is_begun(folder) {
            self.monitor.note("the unfinished tiles found here were of another job, so they are dropped".into());
        } else if begun && left < all {
            self.monitor.note(format!("resuming: {}% of the tiles were finished earlier", 100 * (all - left) / all));
        }
        let needs_scene = left > 0 || !lacking.is_empty();
        let meter = &Meter::new(&self.monitor, if needs_scene { task.prepare_cells } else { 0 }, left, all);
        let (run, cancel, write_failed) = (self.start(gpu)?, &self.monitor.cancel, &OnceLock::new());
        let compute = || {
            if !needs_scene {
                return Ok(Tally::default());
            }
            let scene = (task.prepare)(&run, &|stage, share| meter.advance(Part::Scene, stage, share))?;
            meter.advance(Part::Scene, "tiles", 1.0);
            if left == 0 {
                let documents = documents_of(&*scene, &run, &lacking)?;
                documents.into_iter().try_for_each(|(layer, bytes)| spool.put_document(layer, bytes))?;
            }
            let quantiser = if task.wants_levels && left > 0 { quantiser_for(&*scene, &run)? } else { None };
            let forecast = quantiser.as_ref().map(|own| own.span);
            let tiling = Tiling { quantiser: quantiser.as_ref(), ..tiling };
            self.draw(gpu, &run, &*scene, &tiling, meter, &mut Spooling { spool, forecast, cancel, write_failed })
        };
        // If this fails too, those tiles are baked again, and the first error is still the cause.
        let rescue = |_: &Error| drop(spool.spill());
        std::thread::scope(|scope| {
            let closing = Closing(spool);
            let writer = scope.spawn(move || {
                let progress = |share| meter.advance(Part::Files, "writing", share);
                let source =
                    BandFeed { band: &|index| spool.band(index), spool: Some(spool), progress: &progress, cancel };
                write(&source).inspect_err(|_| *write_failed.get_or_init(|| ()))
            });
            // At once, as the writer may be held up by the disk until an interrupted process is ended.
            let computed = compute().inspect_err(rescue);
            drop(closing);
            // The writer may have nothing left to tell.
            computed.iter().for_each(|_| meter.advance(Part::Files, "writing", 0.0));
            match (computed, joined(writer)) {
                // Either side stops the other with `Cancelled`, so any other error is the cause.
                (Ok(_) | Err(Error::Cancelled), Err(cause)) => Err(cause),
                (computed, _) => computed.map(|tally| tally.report(&run)),
            }
        })
        .inspect_err(rescue)
    }
}
