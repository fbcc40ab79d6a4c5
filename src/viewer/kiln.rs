//! Bakes previews, one at a time, through the same [`Job`] as the command line.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value as Json, json};

use super::lock;
use super::shown::Shown;
use crate::error::{Result, refuse};
use crate::recipe::{Model, Recipe};
use crate::world::plan::{Inputs, Plan};
use crate::{AdapterKind, Cache, Cancel, Event, Gpu, Job, Layer};

/// The longest side of a preview, in cells.
pub const MAX_SIDE: u32 = 2048;
/// Room for the world stages of the last few edits.
const CACHE_BYTES: u64 = 384 << 20;

/// Who asked for a bake. Each keeps its own last few worlds, and cancels only its own bakes.
#[derive(Clone, Copy)]
pub enum Customer {
    /// The editor.
    Editor,
    /// The galaxy, for planets near the camera.
    Galaxy,
}

/// The GPU, and what was baked on it.
pub struct Kiln {
    adapter: String,
    gpu: Mutex<Option<Gpu>>,
    shelves: [Mutex<Shelf>; 2],
    cache: Cache,
    last_id: AtomicU64,
    progress: Mutex<Progress>,
}

#[derive(Default)]
struct Shelf {
    /// Of the newest request.
    cancel: Cancel,
    /// Id, world and samples held, the last used first.
    worlds: VecDeque<(u64, Arc<Shown>, u64)>,
}

/// A shelf keeps its newest two worlds, and more while they hold fewer samples than this in all.
const MAX_SAMPLES: u64 = 32 << 20;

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
        let (gpu, shelves, progress) = Default::default();
        Self {
            adapter: adapter.into(),
            gpu,
            shelves,
            cache: Cache::in_memory(CACHE_BYTES),
            last_id: AtomicU64::new(now),
            progress,
        }
    }

    /// Stops the customer's bake, if one is running or waiting, and gives the flag of its next.
    pub fn cancel(&self, customer: Customer) -> Cancel {
        let next = Cancel::new();
        std::mem::replace(&mut lock(&self.shelves[customer as usize]).cancel, next.clone()).cancel();
        next
    }

    /// Bakes `recipe` with at most `side` cells a side, and describes the world.
    /// `wanted` picks among the recipe's layers; those that it leaves are named in `more`.
    pub fn bake(&self, customer: Customer, recipe: Recipe, side: u32, wanted: &dyn Fn(Layer) -> bool) -> Result<Json> {
        let recipe = shrunk(recipe, side)?;
        let rasters = Plan::new(&recipe, Inputs::default())?.available().iter().copied();
        let (layers, more): (Vec<_>, Vec<_>) =
            rasters.filter(|layer| layer.channels() > 0 && *layer != Layer::Height16).partition(|layer| wanted(*layer));
        let cancel = self.cancel(customer);
        let world = self.generate(&recipe, &layers, cancel)?;
        let shown = Arc::new(Shown::preview(&world, recipe));
        let id = self.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        let mut description = shown.describe(id);
        description["more"] = more.iter().map(|layer| layer.name()).collect();

        let channels: usize = layers.iter().map(|layer| layer.channels()).sum();
        let worlds = &mut lock(&self.shelves[customer as usize]).worlds;
        worlds.push_front((id, shown, u64::from(world.size()[0] * world.size()[1]) * channels as u64));
        while worlds.len() > 2 && worlds.iter().map(|world| world.2).sum::<u64>() > MAX_SAMPLES {
            worlds.pop_back();
        }
        Ok(description)
    }

    fn generate(&self, recipe: &Recipe, layers: &[Layer], cancel: Cancel) -> Result<crate::World> {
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
        let world = Job::new(recipe).layers(layers).cache(&self.cache).cancel(cancel).on_event(listen).generate(&gpu);
        *slot = Some(gpu).filter(|_| !matches!(world, Err(crate::Error::DeviceLost(_))));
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

/// The same world on at most `side` cells a side.
fn shrunk(mut recipe: Recipe, side: u32) -> Result<Recipe> {
    if !(16..=MAX_SIDE).contains(&side) {
        refuse!("the preview size is {side}, but must be from 16 to {MAX_SIDE}");
    }
    let grid = Plan::new(&recipe, Inputs::default())?.grid;
    if matches!(recipe.model, Model::FourEquations | Model::IsingMap | Model::Dungeon) {
        if grid.long_side() > MAX_SIDE {
            refuse!("this model makes another world at each size, so it has no preview above {MAX_SIDE} cells a side");
        }
    } else if grid.long_side() > side {
        let [columns, rows] = grid.with_long_side(side).size;
        let size = if recipe.is_global() { side.to_string() } else { format!("{columns}x{rows}") };
        recipe.set("size", size)?;
    }
    Ok(recipe)
}
