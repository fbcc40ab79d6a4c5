//! A recipe with everything else that one run needs.

use std::path::Path;
use std::sync::Arc;

use super::frames::Frames;
use super::plan::{Inputs, Plan};
use crate::folder::shard::Shard;
use crate::formats::HeightMap;
use crate::layer::Layer;
use crate::pipeline::Cache;
use crate::progress::{Cancel, Event, Monitor};
use crate::recipe::Recipe;

/// One run of a recipe: which layers, from what input, within what limits, and whom to tell.
///
/// Only the recipe and the input decide the samples. Tile size, memory, shards and the adapter never change a byte.
#[must_use]
pub struct Job<'a> {
    pub(crate) recipe: Recipe,
    pub(crate) layers: Option<Vec<Layer>>,
    pub(crate) named_layers: Vec<String>,
    pub(crate) mask: Option<&'a HeightMap>,
    pub(crate) inputs: Inputs<'a>,
    pub(crate) window: Option<[u32; 4]>,
    pub(crate) region: Option<[f64; 4]>,
    pub(crate) tile: Option<u32>,
    pub(crate) memory: Option<u64>,
    pub(crate) shard: Option<Shard>,
    pub(crate) force: bool,
    pub(crate) monitor: Monitor<'a>,
    pub(crate) cache: Option<Cache>,
    pub(super) frames: Option<Arc<Frames>>,
    pub(super) digests: Option<crate::gpu::Digests>,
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
            named_layers: Vec::new(),
            mask: None,
            inputs: Inputs::default(),
            window: None,
            region: None,
            tile: None,
            memory: None,
            shard: None,
            force: false,
            monitor: Monitor::default(),
            cache: None,
            frames: None,
            digests: None,
        }
    }

    /// Makes these layers and no others. [`Layer::ALL`] stands for all of those that the recipe has.
    pub fn layers(self, layers: &[Layer]) -> Self {
        Self { layers: Some(layers.to_vec()), ..self }
    }

    /// Makes these layers too, which a landscape's recipe names: `mask-NAME` and `material-NAME`, or `masks` and
    /// `materials` for all of either. Without [`layers`](Self::layers), it makes no others.
    pub fn named_layers(self, names: &[&str]) -> Self {
        Self { named_layers: names.iter().map(ToString::to_string).collect(), ..self }
    }

    /// Makes [`erode`](Self::erode) change each cell only as far as this grey picture is white. Under black, a cell
    /// stays exactly as it is. The picture is stretched over the map.
    pub fn mask(self, picture: &'a HeightMap) -> Self {
        Self { mask: Some(picture), ..self }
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

    /// Makes only `[x, y, columns, rows]` of the recipe's grid, counted from its north-west cell. The samples are
    /// those of that part of the whole, but for [`Layer::Height16`], whose range all windows of a world share.
    ///
    /// A recipe that was loaded from a window's `world.json` makes that window, unless it is given another.
    pub fn window(self, cells: [u32; 4]) -> Self {
        Self { window: Some(cells), ..self }
    }

    /// Makes only `[east, north, width, height]` of a landscape, in metres from its south-west corner. The longer side
    /// of the recipe's size is then the region's own: this is a [window](Self::window) of the world at that resolution.
    pub fn region(self, metres: [f64; 4]) -> Self {
        Self { region: Some(metres), ..self }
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

    /// Takes a landscape's world stages from `cache` where it has them, and keeps there those that have to run.
    pub fn cache(self, cache: &Cache) -> Self {
        Self { cache: Some(cache.clone()), ..self }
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

    /// Passes on what can be said of the recipe before any work.
    pub(super) fn announce(&self, plan: &Plan) {
        self.monitor.notes(&plan.recipe.provenance.notes);
        self.monitor.notes(&super::idle_keys::notes(plan));
    }

    /// Says that the job is done.
    pub(crate) fn finish(&self) {
        self.monitor.notes(self.cache.as_ref().and_then(Cache::take_trouble).as_slice());
        if self.frames.as_ref().is_some_and(|frames| frames.is_empty()) {
            self.monitor.note("no frames were written, as no simulation ran on a whole grid".into());
        }
        self.monitor.finish();
    }
}
