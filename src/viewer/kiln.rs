//! Bakes what the page shows, one thing at a time, through the same [`Job`](crate::Job) as the command line.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value as Json, json};

use super::lock;
use super::shown::Shown;
use super::source::Source;
use super::things;
use crate::error::{Error, Result};
use crate::layer::AnyLayer;
use crate::{AdapterKind, Cache, Cancel, Event, Gpu, Layer, World};

/// Room for the world stages of the last few edits.
const CACHE_BYTES: u64 = 384 << 20;
/// A shelf keeps more than its least number of worlds while they hold fewer samples than this in all.
const MAX_SAMPLES: u64 = 32 << 20;
/// What every close-up has.
const CLOSE_UP_LAYERS: [Layer; 4] = [Layer::Height, Layer::Water, Layer::Map, Layer::Biome];

/// Who asked for a bake. Each keeps its own last few worlds.
#[derive(Clone, Copy, PartialEq)]
pub enum Customer {
    /// The editor. Each of its bakes stops the one before, and those of the canvas.
    Editor,
    /// The galaxy, for planets near the camera. Each of its bakes stops the one before.
    Galaxy,
    /// The canvas, for close-ups and further layers of a world that it shows. Its bakes take turns.
    Canvas,
}

impl Customer {
    /// How many of its worlds it may be showing at once.
    fn min_worlds(self) -> usize {
        if self == Self::Canvas { 6 } else { 2 }
    }
}

/// The GPU, and what was baked on it.
pub struct Kiln {
    adapter: String,
    gpu: Mutex<Option<Gpu>>,
    shelves: [Mutex<Shelf>; 3],
    cache: Cache,
    last_id: AtomicU64,
    progress: Mutex<Progress>,
    /// Each bake of the editor holds a clone while it waits or runs.
    edits: Arc<()>,
}

#[derive(Default)]
struct Shelf {
    /// Of the newest request.
    cancel: Cancel,
    /// By id, the last used first.
    worlds: VecDeque<(u64, Arc<Shown>)>,
}

#[derive(Default, serde::Serialize)]
struct Progress {
    stage: &'static str,
    done: f64,
    note: Option<String>,
}

impl Kiln {
    /// `adapter` is part of the name of the one to open, when one is first needed.
    pub fn new(adapter: &str) -> Self {
        // Ids start from the clock, so that a page left open over a restart is not given tiles of another world.
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64;
        let (gpu, shelves, progress, edits) = Default::default();
        let (cache, last_id) = (Cache::in_memory(CACHE_BYTES), AtomicU64::new(now));
        Self { adapter: adapter.into(), gpu, shelves, cache, last_id, progress, edits }
    }

    /// Stops the customer's bakes, running or waiting, and gives the flag of its next.
    pub fn cancel(&self, customer: Customer) -> Cancel {
        let next = Cancel::new();
        std::mem::replace(&mut lock(&self.shelves[customer as usize]).cancel, next.clone()).cancel();
        next
    }

    /// Bakes `source` with at most `side` cells a side, and describes the world and which stages were `cached`.
    /// `wanted` picks among the recipe's layers; those that it leaves are named in `more`.
    pub fn bake(
        &self,
        customer: Customer,
        source: impl Into<Source>,
        side: u32,
        wanted: &dyn Fn(Layer) -> bool,
    ) -> Result<Json> {
        let source = source.into().shrunk(side)?;
        let layers = Shown::layers_of(&source.plan()?);
        let layers = Vec::from_iter(
            layers.into_iter().filter(|layer| layer.channels() > 0 && layer.fixed().is_some_and(wanted)),
        );
        let world = self.generate(customer, &source, &layers)?;
        let mut description = self.shelve(customer, Shown::baked(&world, &layers, source));
        description["cached"] = json!(world.report().cached);
        Ok(description)
    }

    /// Bakes a [window](Source::close_up) of `whole` with the `extra` layers and its trees, and describes it.
    pub fn close_up(&self, whole: &Shown, zoom: u32, window: [u32; 4], extra: &[String]) -> Result<Json> {
        let source = whole.source.close_up(zoom, window)?;
        let mut layers = Vec::from(CLOSE_UP_LAYERS.map(AnyLayer::from));
        layers.extend(extra.iter().map(|name| Shown::layer_of(&source, name)).collect::<Result<Vec<_>>>()?);
        let world =
            self.generate(Customer::Canvas, &source, &[&layers[..], &things::needs(&source.plan()?)].concat())?;
        let mut shown = Shown::baked(&world, &layers, source);
        shown.recipe_dir.clone_from(&whole.recipe_dir);
        shown.things = things::of(&world, &shown.source.plan()?);
        Ok(self.shelve(Customer::Canvas, shown))
    }

    /// Bakes one more layer of `shown`, unless it has that one.
    pub fn add_layer(&self, shown: &Shown, name: &str) -> Result<()> {
        if let Some(layer) = shown.lacking(name)? {
            shown.add(&self.generate(Customer::Canvas, &shown.source, &[layer])?, layer);
        }
        Ok(())
    }

    fn shelve(&self, customer: Customer, shown: Shown) -> Json {
        let id = self.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        let description = shown.describe(id);
        let worlds = &mut lock(&self.shelves[customer as usize]).worlds;
        worlds.push_front((id, Arc::new(shown)));
        while worlds.len() > customer.min_worlds()
            && worlds.iter().map(|world| world.1.samples()).sum::<u64>() > MAX_SAMPLES
        {
            worlds.pop_back();
        }
        description
    }

    /// The flag that stops a new bake of `customer`.
    fn admit(&self, customer: Customer) -> Result<Cancel> {
        if customer == Customer::Canvas {
            // The flag is taken first, so an edit that comes between these lines still raises it.
            let cancel = lock(&self.shelves[customer as usize]).cancel.clone();
            return if Arc::strong_count(&self.edits) > 1 { Err(Error::Cancelled) } else { Ok(cancel) };
        }
        if customer == Customer::Editor {
            self.cancel(Customer::Canvas);
        }
        Ok(self.cancel(customer))
    }

    fn generate(&self, customer: Customer, source: &Source, layers: &[AnyLayer]) -> Result<World> {
        let _edit = (customer == Customer::Editor).then(|| Arc::clone(&self.edits));
        let cancel = self.admit(customer)?;
        let mut slot = lock(&self.gpu);
        cancel.check()?;
        let gpu = slot.take().map_or_else(|| Gpu::open_named(&self.adapter), Ok)?;
        let software = Some(gpu.adapter()).filter(|adapter| adapter.kind == AdapterKind::Software);
        let note = software.map(|adapter| format!("{} is a software adapter, so previews are slow.", adapter.name));
        *lock(&self.progress) = Progress { stage: "starting", done: 0.0, note };
        let listen = |event: &Event| {
            if let Event::Progress { stage, done } = *event {
                let mut progress = lock(&self.progress);
                (progress.stage, progress.done) = (stage, done);
            }
        };
        let fixed = Vec::from_iter(layers.iter().filter_map(|layer| layer.fixed()));
        let named = Vec::from_iter(layers.iter().filter(|layer| layer.fixed().is_none()).map(|layer| layer.name()));
        let job = source.job().layers(&fixed).named_layers(&named);
        let world = job.cache(&self.cache).cancel(cancel).on_event(listen).generate(&gpu);
        *slot = Some(gpu).filter(|_| !matches!(world, Err(Error::DeviceLost(_))));
        world
    }

    /// How far the running bake has come.
    pub fn progress(&self) -> Json {
        json!(*lock(&self.progress))
    }

    /// A world that was baked lately.
    pub fn world(&self, id: u64) -> Option<Arc<Shown>> {
        self.shelves.iter().find_map(|shelf| {
            let worlds = &mut lock(shelf).worlds;
            let found = worlds.remove(worlds.iter().position(|world| world.0 == id)?)?;
            worlds.push_front(found.clone());
            Some(found.1)
        })
    }
}
