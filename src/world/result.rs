//! A world held in memory.

use std::collections::BTreeMap;
use std::path::Path;

use super::job::Job;
use super::meter::{Meter, Part};
use super::scene::documents_of;
use super::stream::Task;
use super::tiles::{Sink, Tiling};
use crate::error::{Result, refuse};
use crate::folder::assemble::{self, BandFeed};
use crate::folder::block::{self, Block, Span};
use crate::folder::manifest::WorldSpec;
use crate::folder::sources::Sources;
use crate::folder::space;
use crate::folder::spool::Spool;
use crate::folder::target::Target;
use crate::formats::BLOCK;
use crate::gpu::Gpu;
use crate::grid::{Grid, Region};
use crate::kernels::packing::{Blocks, Packing};
use crate::layer::{AnyLayer, Layer, Samples};
use crate::phrases::in_units;
use crate::progress::{Cancel, Report};

/// The layers that [`Job::generate`] computed.
pub struct World {
    spec: WorldSpec,
    grid: Grid,
    /// Holds `Height` also when only `Height16` was asked for.
    rasters: BTreeMap<AnyLayer, Samples>,
    documents: BTreeMap<AnyLayer, Vec<u8>>,
    report: Report,
    sources: Sources,
    force: bool,
}

impl std::fmt::Debug for World {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("World")
            .field("size", &self.size())
            .field("layers", &self.spec.layers())
            .finish_non_exhaustive()
    }
}

impl World {
    pub(super) fn compute(job: &Job, gpu: &Gpu, task: &Task, spec: WorldSpec) -> Result<Self> {
        let (grid, layers) = (task.grid, task.rasters());
        let bytes = layers.iter().map(|layer| layer.cell_bytes() * grid.cells()).sum();
        if Vec::<u8>::new().try_reserve_exact(bytes).is_err() {
            refuse!("this world needs {} of memory; bake it to a folder instead", in_units(bytes as u64));
        }
        let (wanted, packing) = (&|_| !layers.is_empty(), Packing::Plain);
        let tiling = Tiling { layers: &layers, packing, share: &task.share, wanted, documents: &[], quantiser: None };
        let (run, meter) = (job.start(gpu)?, Meter::new(&job.monitor, task.prepare_cells, tiling.cells(), 0));
        let scene = (task.prepare)(&run, &|stage, share| meter.advance(Part::Scene, stage, share))?;
        meter.advance(Part::Scene, "tiles", 1.0);
        let rasters = layers.iter().map(|layer| (*layer, block::blank(*layer, grid.cells()))).collect();
        let mut held = Held { rasters, documents: BTreeMap::new() };
        let tally = job.draw(gpu, &run, &*scene, &tiling, &meter, &mut held)?;
        held.documents.extend(documents_of(&*scene, &run, &task.documents().collect::<Vec<_>>())?);
        let (Held { rasters, documents }, report) = (held, tally.report(&run));
        let mut world = Self { spec, grid, rasters, documents, report, sources: job.sources(), force: job.force };
        if let Some((span, metres)) = world.height16_source() {
            world.rasters.insert(Layer::Height16.into(), Samples::U16(span.quantise(metres)));
        }
        job.finish();
        Ok(world)
    }

    /// The range of `height16` and the heights that it is made from, if it was asked for.
    fn height16_source(&self) -> Option<(Span, &[f32])> {
        let heights =
            self.rasters.get(&Layer::Height.into()).filter(|_| self.spec.layers().contains(&Layer::Height16.into()));
        let Samples::F32(metres) = heights? else { return None };
        let shared = self.documents.get(&Layer::Height16.into()).and_then(|bytes| Span::from_bytes(bytes));
        Some((shared.unwrap_or_else(|| Span::of(metres)), metres))
    }

    /// Columns and rows.
    pub fn size(&self) -> [u32; 2] {
        self.grid.size
    }

    /// The width of a cell in metres, east and south. They differ only if an input map's do.
    pub fn cell_m(&self) -> [f64; 2] {
        self.spec.manifest.cell_m
    }

    /// The samples of a raster layer, if the job made it.
    pub fn layer(&self, layer: Layer) -> Option<&Samples> {
        self.named_layer(layer.name())
    }

    /// The same by its name, such as `height`, `mask-cliff` or `material-grass`. Those of the last two sorts are `u8`.
    pub fn named_layer(&self, name: &str) -> Option<&Samples> {
        self.rasters.get(self.spec.layers().iter().find(|layer| layer.name() == name)?)
    }

    /// The GeoJSON of [`Layer::Features`], if the job made it.
    pub fn features(&self) -> Option<&str> {
        str::from_utf8(self.document(Layer::Features)?).ok()
    }

    /// The whole file of a layer that is not a raster, such as [`Layer::FantasySvg`], if the job made it.
    pub fn document(&self, layer: Layer) -> Option<&[u8]> {
        self.documents.get(&layer.into()).filter(|_| layer.channels() == 0).map(Vec::as_slice)
    }

    /// What each id or channel of a layer stands for. Empty if it has no legend, or the job did not make it.
    pub fn legend(&self, layer: Layer) -> Vec<String> {
        match self.documents.get(&AnyLayer::Legend).filter(|_| layer == Layer::States) {
            Some(names) => serde_json::from_slice(names).unwrap_or_default(),
            None => self.spec.manifest.layers.get(layer.name()).map_or(Vec::new(), |entry| entry.legend.clone()),
        }
    }

    /// What samples 0 and 65535 of [`Layer::Height16`] stand for, in metres, if the job made that layer.
    pub fn height16_range_m(&self) -> Option<[f64; 2]> {
        self.height16_source().map(|(span, _)| span.0.map(f64::from))
    }

    /// Where the time and GPU memory went.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes the same world folder that [`Job::bake`] would. It replaces one only if the job had [`Job::force`].
    pub fn save(&self, dir: impl AsRef<Path>) -> Result<()> {
        let (spec, whole, cancel) = (&self.spec, self.grid.whole(), &Cancel::new());
        let target = Target::new(dir.as_ref(), spec.files(), self.sources.clone(), self.force)?;
        target.check(space::blocks(spec, whole.cells() as u64) + space::files(spec))?;
        let (work, stored) = (target.begin()?, spec.stored());
        let spool = Spool::open(&work.spool(), whole.size, &spec.identity(), &stored, &[whole])?;
        let write = |folder: &Path| {
            spool.recover(cancel)?;
            for (layer, samples) in self.rasters.iter().filter(|(layer, _)| block::is_tiled(**layer)) {
                for north in (0..whole.size[1]).step_by(BLOCK as usize) {
                    let size = [whole.size[0], BLOCK.min(whole.size[1] - north)];
                    let band = Region { origin: [0, north], size, ..whole };
                    let cut = |[x, _]: [u32; 2], _| Block::cut(*layer, samples, whole.size, [x, north]);
                    spool.put(&spool.records(*layer, band, cancel, cut)?)?;
                }
            }
            self.documents.iter().try_for_each(|(layer, bytes)| spool.put_document(*layer, bytes.clone()))?;
            spool.close();
            let source = BandFeed { band: &|index| spool.band(index), spool: None, progress: &|_| (), cancel };
            assemble::world(spec, &source, folder)
        };
        work.publish(cancel, write).map(|notes| notes.iter().for_each(|note| log::warn!("{note}")))
    }
}

/// Layers in memory, which tiles are copied into.
struct Held {
    rasters: BTreeMap<AnyLayer, Samples>,
    documents: BTreeMap<AnyLayer, Vec<u8>>,
}

impl Sink for Held {
    type Made = ();

    fn make(&mut self, layer: AnyLayer, tile: Region, blocks: &Blocks) -> Result<()> {
        let [start, length, stride, side] =
            [tile.origin[0], tile.size[0], tile.grid.size[0], BLOCK].map(|cells| cells as usize * layer.cell_bytes());
        let rows =
            self.rasters.get_mut(&layer).into_iter().flat_map(|whole| block::bytes_mut(whole).chunks_mut(stride));
        for (y, row) in (0..tile.size[1]).zip(rows.skip(tile.origin[1] as usize)) {
            for (x, part) in (0..).step_by(BLOCK as usize).zip(row[start..][..length].chunks_mut(side)) {
                part.copy_from_slice(&blocks.at([x, y]).0[(y % BLOCK) as usize * side..][..part.len()]);
            }
        }
        Ok(())
    }

    fn keep(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    fn keep_document(&mut self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()> {
        self.documents.insert(layer, bytes);
        Ok(())
    }
}
