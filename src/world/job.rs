//! A recipe with everything else that one run needs.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::frames::Frames;
use super::plan::{Inputs, Plan};
use super::stream::{Prepare, Task};
use super::{World, memory};
use crate::error::{Result, refuse};
use crate::folder::manifest::{Entry, FORMAT, Manifest, Outline};
use crate::folder::shard::{self, Shard};
use crate::folder::sources::Sources;
use crate::folder::target::Target;
use crate::folder::{assemble, space};
use crate::formats::{BLOCK, HeightMap};
use crate::gpu::Gpu;
use crate::layer::Layer;
use crate::progress::{Cancel, Event, Monitor, Report};
use crate::recipe::{Model, Recipe};

/// One run of a recipe: which layers, from what input, within what limits, and whom to tell.
///
/// Only the recipe and the input decide the samples. Tile size, memory, shards and the adapter never change a byte.
#[must_use]
pub struct Job<'a> {
    pub(crate) recipe: Recipe,
    pub(crate) layers: Option<Vec<Layer>>,
    pub(crate) inputs: Inputs<'a>,
    pub(crate) tile: Option<u32>,
    pub(crate) memory: Option<u64>,
    pub(crate) shard: Option<Shard>,
    pub(crate) force: bool,
    pub(crate) monitor: Monitor<'a>,
    pub(super) frames: Option<Arc<Frames>>,
}

impl std::fmt::Debug for Job<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Job")
            .field("recipe", &self.recipe)
            .field("layers", &self.layers)
            .finish_non_exhaustive()
    }
}

impl<'a> Job<'a> {
    /// A job that makes the recipe's default layers.
    pub fn new(recipe: &Recipe) -> Self {
        Self {
            recipe: recipe.clone(),
            layers: None,
            inputs: Inputs::default(),
            tile: None,
            memory: None,
            shard: None,
            force: false,
            monitor: Monitor::default(),
            frames: None,
        }
    }

    /// Makes these layers and no others. [`Layer::ALL`] stands for all that the recipe has.
    pub fn layers(self, layers: &[Layer]) -> Self {
        Self { layers: Some(layers.to_vec()), ..self }
    }

    /// Keeps these heights and derives the other layers. A larger size in the recipe adds detail.
    pub fn from(mut self, heights: &'a HeightMap) -> Self {
        self.inputs.from = Some(heights);
        self
    }

    /// Grows land inside this mask.
    pub fn coast(mut self, mask: &'a HeightMap) -> Self {
        self.inputs.coast = Some(mask);
        self
    }

    /// Computes tiles of at most `side` cells: 256 or more, rounded down to a multiple of 256. The default is 2048.
    pub fn tile(self, side: u32) -> Self {
        Self { tile: Some(side), ..self }
    }

    /// Holds at most `bytes` in GPU textures and buffers, by choosing smaller tiles. A limit that is too low even
    /// for the smallest is refused before any work.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Makes [`bake`](Self::bake) write only share `index` of `count`, from 1, for [`merge`](crate::merge) to join.
    pub fn shard(self, index: u32, count: u32) -> Self {
        Self { shard: Some(Shard { index, count }), ..self }
    }

    /// Also writes the stages of each simulation to `dir`, as `annealing-0000.png`, `pattern-0000.png`,
    /// `erosion-0000.png` and so on. The world is the same with or without them.
    pub fn frames(self, dir: impl AsRef<Path>) -> Self {
        Self { frames: Some(Arc::new(Frames::new(dir.as_ref()))), ..self }
    }

    /// Allows earlier output to be replaced. No input is ever lost, nor, in a folder, any file that Landkiln did not write.
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Calls `listener` with progress and notes: one call at a time, but from any of the job's threads.
    pub fn on_event(mut self, listener: impl FnMut(&Event) + Send + 'a) -> Self {
        self.monitor.listen(listener);
        self
    }

    /// Stops with [`Error::Cancelled`](crate::Error::Cancelled) soon after `cancel` is raised.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.monitor.cancel = cancel;
        self
    }

    /// Gives the error with which [`bake`](Self::bake) would refuse to start, with no GPU.
    pub fn check(&self, dir: impl AsRef<Path>) -> Result<()> {
        let (plan, outline) = self.outline()?;
        self.target(&plan, &outline, dir.as_ref()).map(drop)
    }

    /// Computes the whole world into memory.
    pub fn generate(&self, gpu: &Gpu) -> Result<World> {
        if self.shard.is_some() {
            refuse!("a shard can only be baked to a folder");
        }
        let (plan, outline) = self.outline()?;
        self.monitor.notes(&self.recipe.provenance.notes);
        let prepare: Prepare = &|run, stages| plan.scene(run, stages);
        World::compute(self, gpu, &self.task(&plan, &outline, prepare), outline)
    }

    /// Streams the world to the folder `dir`, in memory that does not grow with its area.
    ///
    /// The files appear all together or not at all. After an interruption or a failure, the same job goes on from
    /// the tiles that were finished.
    pub fn bake(&self, gpu: &Gpu, dir: impl AsRef<Path>) -> Result<Report> {
        let (plan, outline) = self.outline()?;
        self.monitor.notes(&self.recipe.provenance.notes);
        self.bake_scene(gpu, &plan, &outline, &|run, stages| plan.scene(run, stages), dir.as_ref())
    }

    pub(super) fn bake_scene(
        &self,
        gpu: &Gpu,
        plan: &Plan,
        outline: &Outline,
        prepare: Prepare,
        dir: &Path,
    ) -> Result<Report> {
        let (work, task) = (self.target(plan, outline, dir)?.begin()?, self.task(plan, outline, prepare));
        let (spool, mut report) = (work.spool(), Report::default());
        let notes = work.publish(&self.monitor.cancel, |folder| {
            report = self.stream(gpu, &task, &spool, &outline.identity(), |source| match self.shard {
                Some(share) => shard::write(outline, share, source, folder),
                None => assemble::world(outline, source, folder),
            })?;
            Ok(())
        })?;
        self.monitor.notes(&notes);
        self.finish();
        Ok(report)
    }

    /// The files of the recipe and of the input maps.
    pub(crate) fn sources(&self) -> Sources {
        let mut files = self.recipe.files().to_vec();
        let recipe = files.pop();
        files.extend([self.inputs.from, self.inputs.coast].into_iter().flatten().flat_map(HeightMap::files).cloned());
        Sources { files, recipe }
    }

    /// Says that the job is done.
    pub(crate) fn finish(&self) {
        if self.frames.as_ref().is_some_and(|frames| frames.is_empty()) {
            self.monitor.note("no frames were written, as no simulation ran on a whole grid".into());
        }
        self.monitor.finish();
    }

    /// Refuses a tile size, folder of frames or shard that cannot be.
    pub(crate) fn check_limits(&self) -> Result<()> {
        if let Some(side) = self.tile.filter(|side| *side < BLOCK) {
            refuse!("the tile size is {side}, but must be {BLOCK} or more");
        }
        self.frames.iter().try_for_each(|frames| frames.check(&self.sources(), self.force))?;
        self.shard.map_or(Ok(()), Shard::check)
    }

    /// Checks all but the output folder, and describes the world.
    pub(crate) fn outline(&self) -> Result<(Plan<'a>, Outline)> {
        self.check_limits()?;
        let (inputs, plan) = (self.fingerprints()?, Plan::new(&self.recipe, self.inputs)?);
        let frame_bytes = if self.frames.is_some() { memory::FRAME_BYTES } else { 0 };
        memory::check(self.memory, memory::min_to_bake(&plan) + frame_bytes)?;
        let layers = match self.layers.as_deref() {
            None => plan.default_layers(),
            Some(Layer::ALL) => plan.available(),
            Some(layers) => layers,
        };
        let available = || plan.available().iter().map(|layer| layer.name()).collect::<Vec<_>>().join(", ");
        if layers.is_empty() {
            refuse!("no layer is chosen; this recipe has {}", available());
        }
        if let Some(layer) = layers.iter().find(|layer| !plan.available().contains(layer)) {
            refuse!("this recipe has no layer `{}`; it has {}", layer.name(), available());
        }
        if layers.contains(&Layer::Fantasy) {
            crate::fantasy::check(&plan.params.names)?;
        }
        let entry = |layer: &Layer| {
            let legend = Plan::legend(*layer).iter().map(|name| name.to_string()).collect();
            let (file, unit) = (layer.file().into(), layer.unit().into());
            (layer.name().into(), Entry { file, unit, range: None, sha256: String::new(), legend })
        };
        let mut manifest = Manifest {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            revision: *crate::revision::REVISION,
            size: plan.grid.size,
            cell_m: plan.spacing.0,
            inputs,
            layers: layers.iter().map(entry).collect(),
            recipe: self.recipe.resolved(plan.grid.size),
        };
        manifest.recipe.extend(plan.shape_to_store().map(|shape| ("shape".into(), shape.to_vec().into())));
        manifest.format = manifest.oldest_format();
        let georef = plan.georef.clone();
        Ok((plan, Outline { manifest, georef }))
    }

    /// The fingerprint of each input. A recipe read from a `world.json` must get the inputs that it had.
    fn fingerprints(&self) -> Result<BTreeMap<String, String>> {
        let given = [("from", self.inputs.from), ("coast", self.inputs.coast)].into_iter();
        let given: BTreeMap<_, _> =
            given.filter_map(|(name, map)| Some((name.to_owned(), map?.fingerprint()))).collect();
        for (name, recorded) in &self.recipe.inputs {
            match given.get(name) {
                None => refuse!("this recipe's world was baked with --{name}, so it needs the same map again"),
                Some(found) if found != recorded => refuse!(
                    "this recipe's world was baked with another --{name} map, or with other options for reading it. \
                     To use its settings on this map, remove `inputs` from a copy of its world.json"
                ),
                Some(_) => {}
            }
        }
        Ok(given)
    }

    fn target(&self, plan: &Plan, outline: &Outline, dir: &Path) -> Result<Target> {
        let (files, needed) = match self.shard {
            Some(shard) => {
                let cells = shard.regions(plan.grid).iter().map(|region| region.cells() as u64).sum();
                (shard.files(plan.grid.size), 2 * space::blocks(outline, cells))
            }
            None => (outline.files(), space::blocks(outline, plan.grid.cells() as u64) + space::files(outline)),
        };
        self.frames.iter().try_for_each(|frames| frames.check_apart(dir))?;
        let target = Target::new(dir, files, self.sources(), self.force)?;
        target.check(needed).map(|()| target)
    }

    pub(super) fn task<'t>(&self, plan: &Plan, outline: &Outline, prepare: Prepare<'t>) -> Task<'t> {
        let share = self.shard.map_or(vec![plan.grid.whole()], |shard| shard.regions(plan.grid));
        let prepare_cells = match plan.model {
            Model::Landscape => 2 * u64::from(plan.params.world.grid).pow(2),
            _ => 8 * plan.grid.cells() as u64,
        };
        Task { grid: plan.grid, share, layers: outline.stored(), prepare, prepare_cells }
    }
}
