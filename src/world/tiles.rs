//! The tile loop: draws a scene piece by piece, while another thread deals with the piece before.

use std::collections::VecDeque;
use std::sync::mpsc;

use super::job::Job;
use super::meter::{Meter, Part};
use super::scene::{Scene, documents_of};
use crate::error::{Error, Result};
use crate::folder::block;
use crate::formats::BLOCK;
use crate::gpu::{Gpu, Run};
use crate::grid::Region;
use crate::layer::{AnyLayer, Samples};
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
    /// Parts of one grid, each of which starts at a block's corner.
    pub share: &'a [Region],
    /// Whether the block that starts at a cell is wanted.
    pub wanted: &'a dyn Fn([u32; 2]) -> bool,
    /// The layers that are not rasters. They go with the first tile, if there is one, so that a job that finishes no
    /// tile leaves nothing behind.
    pub documents: &'a [AnyLayer],
}

/// One tile's layers.
pub struct Drawn {
    /// Where it lies.
    pub tile: Region,
    /// Each of the tiling's rasters.
    pub samples: Vec<Samples>,
    /// Each of its documents, or none after the first tile.
    pub documents: Vec<(AnyLayer, Vec<u8>)>,
}

impl Tiling<'_> {
    /// The cells in the wanted blocks.
    pub fn cells(&self) -> u64 {
        self.share.iter().flat_map(|region| self.blocks(*region)).map(|block| block.cells() as u64).sum()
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
        run.limit_memory(self.memory);
        Ok(run)
    }

    /// The side of the tiles to try first, where `longest` would hold any region whole.
    fn tile_side(&self, gpu: &Gpu, longest: u32) -> u32 {
        let asked = self.tile.unwrap_or(DEFAULT_TILE);
        let asked = if asked >= longest { longest.next_multiple_of(BLOCK) } else { whole_blocks(asked) };
        let cells = self.memory.map_or(u64::MAX, |bytes| bytes / CELL_BYTES).min(gpu.max_words());
        let fits = whole_blocks((cells.isqrt() as u32).min(gpu.max_side()).saturating_sub(HALOS));
        if self.tile.is_some() && fits < asked {
            self.monitor.note(format!("tiles of {asked} cells do not fit in GPU memory; using {fits}"));
        }
        asked.min(fits)
    }

    /// Draws `tiling` north to south and hands each tile to `sink`, which runs on a thread of its own.
    /// Tiles start at block corners. A tile that does not fit in GPU memory is tried again in smaller ones.
    pub(crate) fn draw(
        &self,
        gpu: &Gpu,
        run: &Run,
        scene: &dyn Scene,
        tiling: &Tiling,
        meter: &Meter,
        sink: impl FnMut(Drawn) -> Result<()> + Send,
    ) -> Result<Report> {
        let mut side = self.tile_side(gpu, tiling.share.iter().map(long_side).max().unwrap_or(1));
        let (mut queue, total) = (tiling.cut(tiling.share.iter().copied(), side), tiling.cells());
        let (mut tiles, mut done, mut work, mut plain_work) = (0, 0, 0, 0.0);
        std::thread::scope(|scope| {
            // With no queue, at most two tiles are in memory.
            let (sender, receiver) = mpsc::sync_channel(0);
            let worker = scope.spawn(move || receiver.into_iter().try_for_each(sink));
            let mut feed = || {
                while let Some((tile, cells)) = queue.pop_front() {
                    meter.advance(Part::Tiles, "tiles", done as f64 / total as f64);
                    self.monitor.cancel.check()?;
                    let documents = if tiles == 0 { tiling.documents } else { &[] };
                    let samples = match documents {
                        [] => scene.tile(run, tile, tiling.layers),
                        _ => scene.tile_before_documents(run, tile, tiling.layers),
                    };
                    let samples = match samples {
                        Err(Error::OutOfMemory(cause)) if long_side(&tile) > BLOCK => {
                            side = whole_blocks(long_side(&tile).next_multiple_of(BLOCK) / 2);
                            self.monitor
                                .note(format!("out of GPU memory ({cause}); going on with tiles of {side} cells"));
                            queue = tiling.cut([tile].into_iter().chain(queue.iter().map(|next| next.0)), side);
                            continue;
                        }
                        drawn => checked(drawn?, tile, tiling.layers)?,
                    };
                    (tiles, done, work) = (tiles + 1, done + cells, work + scene.work(tile));
                    plain_work +=
                        scene.work(tile.grid.whole()) as f64 * (tile.cells() as f64 / tile.grid.cells() as f64);
                    if sender.send(Drawn { tile, samples, documents: documents_of(scene, run, documents)? }).is_err() {
                        break;
                    }
                }
                Result::Ok(())
            };
            let fed = feed();
            drop(sender);
            joined(worker).and(fed)
        })?;
        meter.advance(Part::Tiles, "tiles", 1.0);
        let halo_share = if tiles > 0 { (work as f64 / plain_work - 1.0).max(0.0) } else { 0.0 };
        Ok(Report { tiles, tile_size: side, halo_share, ..run.report() })
    }
}

/// `samples`, if they are what `layers` hold over `tile`.
fn checked(samples: Vec<Samples>, tile: Region, layers: &[AnyLayer]) -> Result<Vec<Samples>> {
    let fits = |(layer, samples): (&AnyLayer, &Samples)| {
        std::mem::discriminant(samples) == std::mem::discriminant(&block::blank(*layer, 0))
            && block::bytes(samples).len() == tile.cells() * block::cell_bytes(*layer)
    };
    if samples.len() == layers.len() && layers.iter().zip(&samples).all(fits) {
        return Ok(samples);
    }
    Err(Error::Gpu(format!("the samples of the tile at {:?} do not fit the layers {layers:?}", tile.origin)))
}

/// What a thread returned. If it panicked, so does this one.
pub fn joined<T>(thread: std::thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
