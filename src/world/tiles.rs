//! The tile loop: one tile is computed while the last is read back and the one before it is encoded.

use std::array::from_fn;
use std::collections::VecDeque;
use std::sync::mpsc;

use super::job::Job;
use super::meter::{Meter, Part};
use super::scene::{Scene, documents_of};
use crate::error::{Error, Result};
use crate::folder::block::Span;
use crate::formats::BLOCK;
use crate::gpu::{Delivery, Gpu, Run};
use crate::grid::Region;
use crate::kernels::levels::Quantiser;
use crate::kernels::packing::{Blocks, Packed, Packing};
use crate::kernels::reading::Reading;
use crate::layer::{AnyLayer, Layer};
use crate::progress::Report;

/// Large enough that halos add little, and small enough for any adapter.
pub const DEFAULT_TILE: u32 = 2048;
/// What halos are taken to add to a tile's side.
const HALOS: u32 = 256;
/// GPU bytes for each cell of a tile with its halos.
const CELL_BYTES: u64 = 80;

/// What to draw.
pub struct Tiling<'a> {
    /// The rasters, as [`Scene::tile`] takes them.
    pub layers: &'a [AnyLayer],
    /// What is made of their samples.
    pub packing: Packing,
    /// Parts of one grid, each of which starts at a block's corner.
    pub share: &'a [Region],
    /// Whether the block that starts at a cell is wanted.
    pub wanted: &'a dyn Fn([u32; 2]) -> bool,
    /// The layers that are not rasters. They go with the first tile, if there is one, so that a job that finishes no
    /// tile leaves nothing behind.
    pub documents: &'a [AnyLayer],
    /// What makes [`AnyLayer::Levels`] of the heights. They come before a tile's other rasters.
    pub quantiser: Option<&'a Quantiser>,
}

/// Takes the tiles, on a thread of its own.
pub trait Sink: Send {
    /// What it makes of one layer of a tile.
    type Made;

    /// The blocks are only lent, and the device may be lost meanwhile, so this must keep nothing that outlives the job.
    fn make(&mut self, layer: AnyLayer, tile: Region, blocks: &Blocks) -> Result<Self::Made>;

    /// Keeps what was made, now that it is known to be sound.
    fn keep(&mut self, made: Self::Made) -> Result<()>;

    /// Keeps the file of a layer that is not a raster.
    fn keep_document(&mut self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()>;
}

/// One tile on its way to the sink.
struct Drawn<'a> {
    tile: Region,
    /// Each of the tiling's rasters.
    layers: Vec<(AnyLayer, Packed)>,
    delivery: Delivery<'a>,
    /// Each of its documents, or none after the first tile.
    documents: Vec<(AnyLayer, Vec<u8>)>,
}

impl Drawn<'_> {
    /// Gives `heights`, widened to hold this tile's.
    fn pour(self, sink: &mut impl Sink, mut heights: Span) -> Result<Span> {
        self.documents.into_iter().try_for_each(|(layer, bytes)| sink.keep_document(layer, bytes))?;
        for (layer, packed) in self.layers {
            let made = packed.read(&self.delivery, |blocks| {
                if layer == Layer::Height {
                    heights = heights.join(blocks.span());
                }
                sink.make(layer, self.tile, blocks)
            });
            sink.keep(made??)?;
        }
        Ok(heights)
    }
}

/// What the loop did.
#[derive(Default)]
pub struct Tally {
    tiles: u64,
    tile_size: u32,
    halo_share: f64,
}

impl Tally {
    /// The report of a job that has ended.
    pub fn report(self, run: &Run) -> Report {
        let Self { tiles, tile_size, halo_share } = self;
        Report { tiles, tile_size, halo_share, ..run.report() }
    }
}

impl Tiling<'_> {
    /// The cells in the wanted blocks.
    pub fn cells(&self) -> u64 {
        self.share.iter().flat_map(|region| self.blocks(*region)).map(|block| block.cells() as u64).sum()
    }

    /// Records the work of one tile, and stages its layers.
    fn packed(&self, run: &Run, scene: &dyn Scene, tile: Region, is_first: bool) -> Result<Vec<(AnyLayer, Packed)>> {
        let has_png = self.quantiser.is_some() || self.layers.iter().any(|layer| layer.sample_bytes() < 4);
        let filtered = has_png && self.packing == Packing::Encoded;
        let margin = tile.origin.map(|at| u32::from(filtered && at > 0));
        let (origin, size) =
            (from_fn(|axis| tile.origin[axis] - margin[axis]), from_fn(|axis| tile.size[axis] + margin[axis]));
        let region = scene.placed(Region { origin, size, ..tile });
        let readings = match is_first && !self.documents.is_empty() {
            true => scene.tile_before_documents(run, region, self.layers)?,
            false => scene.tile(run, region, self.layers)?,
        };
        let pack = |(layer, reading): (AnyLayer, Reading)| {
            Ok((layer, reading.pack(run, layer, scene.placed(tile), margin, self.packing)?))
        };
        let own: Vec<_> = self.layers.iter().copied().zip(readings).collect();
        run.pass("readback", || {
            let heights = self.quantiser.zip(own.iter().find(|(layer, _)| *layer == Layer::Height));
            let levels =
                heights.map_or(Ok(None), |(quantiser, (_, heights))| quantiser.levels(run, heights, region))?;
            levels.map(|levels| (AnyLayer::Levels, levels)).into_iter().chain(own).map(pack).collect()
        })
    }

    fn blocks(&self, region: Region) -> impl Iterator<Item = Region> {
        region.squares(BLOCK).filter(|block| (self.wanted)(block.origin))
    }

    /// Tiles of `side` cells, each shrunk to the box around its wanted blocks, with the number of cells in those.
    fn cut(&self, regions: impl Iterator<Item = Region>, side: u32) -> VecDeque<(Region, u64)> {
        let shrunk = |tile: Region| {
            self.blocks(tile).map(|block| (block, block.cells() as u64)).reduce(|(a, cells), (b, more)| {
                let origin = [0, 1].map(|axis| a.origin[axis].min(b.origin[axis]));
                let end = |axis: usize| (a.origin[axis] + a.size[axis]).max(b.origin[axis] + b.size[axis]);
                (Region { origin, size: [0, 1].map(|axis| end(axis) - origin[axis]), ..a }, cells + more)
            })
        };
        regions.flat_map(|region| region.squares(side)).filter_map(shrunk).collect()
    }
}

fn whole_blocks(side: u32) -> u32 {
    (side / BLOCK).max(1) * BLOCK
}

fn long_side(region: &Region) -> u32 {
    region.size[0].max(region.size[1])
}

impl Job<'_> {
    /// A command stream with this job's memory limit and its way to stop.
    pub(crate) fn start<'g>(&self, gpu: &'g Gpu) -> Result<Run<'g>> {
        self.monitor.cancel.check()?;
        let mut run = Run::new(gpu, self.monitor.cancel.clone())?;
        if let Some((frames, cancel)) = self.frames.clone().zip(Some(self.monitor.cancel.clone())) {
            run.watcher = Some(Box::new(move |run, stage, state| frames.write(run, stage, state, &cancel)));
        }
        run.digests = self.digests.clone();
        run.limit_memory(self.memory);
        Ok(run)
    }

    /// The side of the tiles to try first, where `longest` would hold any region whole.
    fn tile_side(&self, gpu: &Gpu, layers: &[AnyLayer], longest: u32) -> u32 {
        let asked = self.tile.unwrap_or(DEFAULT_TILE);
        let asked = if asked >= longest { longest.next_multiple_of(BLOCK) } else { whole_blocks(asked) };
        let cells = gpu.memory_within(self.memory).map_or(u64::MAX, |bytes| bytes / CELL_BYTES).min(gpu.max_words());
        // Packed, a layer of two bands is twice as wide.
        let words = layers.iter().map(|layer| layer.cell_bytes().div_ceil(4) as u32).fold(1, u32::max);
        let fits = whole_blocks((cells.isqrt() as u32).min(gpu.max_side() / words).saturating_sub(HALOS));
        if self.tile.is_some() && fits < asked {
            self.monitor.note(format!("tiles of {asked} cells do not fit in GPU memory; using {fits}"));
        }
        asked.min(fits)
    }

    /// Draws `tiling` north to south and hands each tile to `sink`.
    /// Tiles start at block corners. A tile that does not fit in GPU memory is tried again in smaller ones.
    pub(crate) fn draw(
        &self,
        gpu: &Gpu,
        run: &Run,
        scene: &dyn Scene,
        tiling: &Tiling,
        meter: &Meter,
        sink: &mut impl Sink,
    ) -> Result<Tally> {
        let mut side = self.tile_side(gpu, tiling.layers, tiling.share.iter().map(long_side).max().unwrap_or(1));
        let (mut queue, total) = (tiling.cut(tiling.share.iter().copied(), side), tiling.cells());
        let (mut tiles, mut done, mut work, mut plain_work) = (0, 0, 0, 0.0);
        std::thread::scope(|scope| {
            // So at most three tiles are in memory.
            let (sender, receiver) = mpsc::sync_channel::<Drawn>(1);
            let pour = move || receiver.into_iter().try_fold(Span::EMPTY, |heights, drawn| drawn.pour(sink, heights));
            let worker = scope.spawn(pour);
            let mut feed = || {
                while let Some((tile, cells)) = queue.pop_front() {
                    meter.advance(Part::Tiles, "tiles", done as f64 / total as f64);
                    self.monitor.cancel.check()?;
                    let layers = match tiling.packed(run, scene, tile, tiles == 0) {
                        Err(Error::OutOfMemory(cause)) if long_side(&tile) > BLOCK => {
                            run.release()?;
                            side = whole_blocks(long_side(&tile).next_multiple_of(BLOCK) / 2);
                            self.monitor
                                .note(format!("out of GPU memory ({cause}); going on with tiles of {side} cells"));
                            queue = tiling.cut([tile].into_iter().chain(queue.iter().map(|next| next.0)), side);
                            continue;
                        }
                        packed => packed?,
                    };
                    let (delivery, placed) = (run.send()?, scene.placed(tile));
                    let documents = documents_of(scene, run, if tiles == 0 { tiling.documents } else { &[] })?;
                    (tiles, done, work) = (tiles + 1, done + cells, work + scene.work(placed));
                    let whole = scene.work(scene.placed(tile.grid.whole()));
                    plain_work += whole as f64 * (tile.cells() as f64 / tile.grid.cells() as f64);
                    if sender.send(Drawn { tile, layers, delivery, documents }).is_err() {
                        break;
                    }
                }
                Result::Ok(())
            };
            let fed = feed();
            drop(sender);
            joined(worker).map(|heights| scene.on_heights(heights)).and(fed)
        })?;
        meter.advance(Part::Tiles, "tiles", 1.0);
        let halo_share = if tiles > 0 { (work as f64 / plain_work - 1.0).max(0.0) } else { 0.0 };
        Ok(Tally { tiles, tile_size: side, halo_share })
    }
}

/// What a thread returned. If it panicked, so does this one.
pub fn joined<T>(thread: std::thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
