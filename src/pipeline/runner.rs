//! Runs a schedule: its world steps once, through the cache, and the others for each tile.

use std::any::Any;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::PoisonError;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::de::DeserializeOwned;

use super::access::Quantity;
use super::cache::Cache;
use super::context::{Meanwhile, StageContext};
use super::schedule::Schedule;
use super::step::{Input, Step, Version};
use super::value::Value;
use crate::error::{Error, Result};
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::terrain::raster::Raster;

/// Told which stage is starting, and the share of the world's stages that are done.
pub type OnProgress<'a> = &'a dyn Fn(&'static str, f64);

/// The values that steps have written and that are still needed.
#[derive(Clone, Default)]
pub struct Fields(BTreeMap<Version, Rc<Value>>);

impl Fields {
    fn inputs(&self, inputs: &[Input]) -> Vec<Rc<Value>> {
        inputs.iter().map(|input| Rc::clone(&self.0[&input.version()])).collect()
    }

    fn last(&self, quantity: Quantity) -> Result<&Value> {
        let found = self.0.iter().rfind(|(version, _)| version.1 == quantity.name);
        found.map(|(_, value)| &**value).ok_or_else(|| Error::Gpu(format!("`{}` was not scheduled", quantity.name)))
    }

    /// The last version of a field, on the GPU.
    pub fn field(&self, run: &Run, quantity: Quantity) -> Result<&Field> {
        self.last(quantity)?.field(run, quantity.bits)
    }

    /// The same, on the host.
    pub fn raster(&self, run: &Run, quantity: Quantity) -> Result<&Raster> {
        self.last(quantity)?.raster(run, quantity.bits)
    }

    /// The last version of a record.
    pub fn record<T: Any + DeserializeOwned>(&self, quantity: Quantity) -> Result<Rc<T>> {
        self.last(quantity)?.record()
    }
}

/// A schedule, and how far its world steps have come.
pub struct Runner<'a> {
    pub schedule: Schedule<'a>,
    cache: Option<Cache>,
    world: RefCell<Fields>,
    /// The world steps that must still end, and those of them that have not begun.
    unfinished: RefCell<BTreeSet<usize>>,
    waiting: RefCell<BTreeSet<usize>>,
    /// What tiles and the caller read of the world.
    kept: BTreeSet<Version>,
    /// For each world step, the hash of all that decides its outputs.
    hashes: Vec<String>,
}

impl<'a> Runner<'a> {
    /// Takes from `cache` the last of the world's values that are there, and leaves waiting the steps that follow them.
    pub fn new(run: &Run, schedule: Schedule<'a>, cache: Option<Cache>) -> Result<Self> {
        let (kept, hashes) = (schedule.kept_without(&[]), schedule.hashes());
        // Frames show simulations as they run.
        let readable = cache.as_ref().filter(|_| !run.is_watched());
        let load = |(index, name): Version| match readable {
            Some(cache) => run
                .timed("cache", || cache.get(&hashes[index], name).map_or(Ok(None), |bytes| Value::decode(run, bytes))),
            None => Ok(None),
        };
        let (mut world, mut waiting, mut needed) = (Fields::default(), BTreeSet::new(), kept.clone());
        while let Some(version @ (index, _)) = needed.pop_last() {
            if waiting.contains(&index) {
                continue;
            }
            if let Some(value) = load(version)? {
                world.0.insert(version, Rc::new(value));
            } else {
                waiting.insert(index);
                needed.extend(schedule.steps[index].inputs.iter().map(Input::version));
            }
        }
        let spared = schedule.steps.iter().enumerate().take(hashes.len());
        let spared = spared.filter(|(index, step)| step.halo.is_some() && !waiting.contains(index));
        run.report_cached(spared.map(|(_, step)| step.name.clone()).collect());
        let (unfinished, waiting) = (waiting.clone().into(), waiting.into());
        Ok(Self { schedule, cache, world: world.into(), unfinished, waiting, kept, hashes })
    }

    /// Runs the world steps that tiles need, but none that only `later` does.
    pub fn prepare(&self, run: &Run, later: &[Quantity], on_progress: OnProgress) -> Result<()> {
        let steps = &self.schedule.steps;
        let mut needed =
            self.schedule.kept_without(later).into_iter().map(|version| version.0).collect::<BTreeSet<_>>();
        let mut chosen = Vec::new();
        while let Some(index) = needed.pop_last() {
            if self.waiting.borrow().contains(&index) {
                chosen.insert(0, index);
                needed.extend(steps[index].inputs.iter().map(|input| input.writer));
            }
        }
        let coming = chosen.iter().copied().chain(self.schedule.tile_steps().map(|(index, _)| index));
        self.compiling(run, coming, || self.run_ready(run, &chosen, on_progress, &|| Ok(()), &AtomicBool::new(false)))
    }

    /// Does `work` while the slow kernels of some steps are compiled.
    fn compiling<T>(&self, run: &Run, steps: impl Iterator<Item = usize>, work: impl FnOnce() -> T) -> T {
        let Schedule { stages, ladder, .. } = &self.schedule;
        run.compiling(steps.flat_map(|index| stages[index].0.kernels(run, ladder)).collect(), ladder.world(), work)
    }

    /// Runs the world steps that are left. `idle` is called whenever the GPU would wait for the host.
    pub fn finish(&self, run: &Run, idle: &dyn Fn() -> Result<()>) -> Result<()> {
        let left: Vec<_> = self.waiting.borrow().iter().copied().collect();
        self.run_ready(run, &left, &|_, _| (), idle, &AtomicBool::new(false))
    }

    /// Runs those of `chosen` whose inputs are there, in order, until there is none or `stop` is raised.
    /// While one of them works on the host, this is entered again for those that do not depend on it.
    fn run_ready(
        &self,
        run: &Run,
        chosen: &[usize],
        on_progress: OnProgress,
        idle: &dyn Fn() -> Result<()>,
        stop: &AtomicBool,
    ) -> Result<()> {
        let is_ready = |index: &&usize| {
            let written = |input: &Input| !self.unfinished.borrow().contains(&input.writer);
            self.waiting.borrow().contains(index) && self.schedule.steps[**index].inputs.iter().all(written)
        };
        while let Some(&index) = chosen.iter().find(is_ready).filter(|_| !stop.load(Ordering::Relaxed)) {
            let done = chosen.iter().filter(|index| !self.unfinished.borrow().contains(index)).count();
            on_progress(self.schedule.steps[index].kind, done as f64 / chosen.len() as f64);
            self.run_on_world(run, index, &|stop| {
                self.run_ready(run, chosen, on_progress, idle, stop).and_then(|()| idle())
            })?;
        }
        Ok(())
    }

    fn run_on_world(&self, run: &Run, index: usize, meanwhile: Meanwhile) -> Result<()> {
        let Schedule { steps, stages, ladder, .. } = &self.schedule;
        let step = &steps[index];
        self.waiting.borrow_mut().remove(&index);
        let inputs = self.world.borrow().inputs(&step.inputs);
        let mut context = StageContext::new(run, ladder, step, ladder.world().whole(), inputs);
        context.meanwhile = meanwhile;
        // A job that ran out of memory tries again with smaller tiles.
        let ran = run.labelled(&step.name, || stages[index].0.run(&context));
        let named = |error| match error {
            // The error may be that of another stage, which ran meanwhile.
            Error::Input(cause) if !step.is_built_in && !cause.starts_with("stage `") => {
                Error::Input(format!("stage `{}`: {cause}", step.name))
            }
            other => other,
        };
        ran.inspect_err(|_| self.waiting.borrow_mut().extend([index])).map_err(named)?;
        let outputs = context.into_outputs()?;
        note_digests(run, index, step, &outputs)?;
        for (quantity, value) in step.outputs.iter().zip(outputs) {
            if let Some(cache) = &self.cache {
                run.timed("cache", || {
                    value.encode(run).map(|bytes| cache.put(&self.hashes[index], quantity.name, bytes))
                })?;
            }
            self.world.borrow_mut().0.insert((index, quantity.name), value);
        }
        let unfinished = &mut *self.unfinished.borrow_mut();
        unfinished.remove(&index);
        let to_read: BTreeSet<_> =
            unfinished.iter().flat_map(|&later| &steps[later].inputs).map(Input::version).collect();
        self.world.borrow_mut().0.retain(|version, _| self.kept.contains(version) || to_read.contains(version));
        Ok(())
    }

    /// The world's values so far.
    pub fn world(&self) -> Fields {
        self.world.borrow().clone()
    }

    /// The fields `wanted` over `tile` of the output, and the world's. They are among those that were scheduled.
    pub fn tile(&self, run: &Run, tile: Region, wanted: &[Quantity]) -> Result<Fields> {
        self.compiling(run, self.schedule.tile_steps().map(|(index, _)| index), || self.run_tile(run, tile, wanted))
    }

    fn run_tile(&self, run: &Run, tile: Region, wanted: &[Quantity]) -> Result<Fields> {
        let Schedule { steps, stages, ladder, results, .. } = &self.schedule;
        let results: Vec<_> =
            results.iter().copied().filter(|result| wanted.iter().any(|own| own.name == result.1)).collect();
        let (mut needed, mut chosen) = (results.iter().map(|result| result.0).collect::<BTreeSet<_>>(), Vec::new());
        while let Some(index) = needed.pop_last().filter(|&index| steps[index].depth > 0) {
            needed.extend(steps[index].inputs.iter().map(|input| input.writer));
            chosen.insert(0, (index, &steps[index]));
        }
        let (mut fields, regions) = (self.world(), self.schedule.regions(tile));
        let reads =
            chosen.iter().flat_map(|&(index, step)| step.inputs.iter().map(move |input| (input.version(), index)));
        let last_reader: BTreeMap<_, _> = reads.collect();
        for (index, step) in chosen {
            let region = regions[step.depth].grow(step.halo.unwrap_or(0));
            let context = StageContext::new(run, ladder, step, region, fields.inputs(&step.inputs));
            run.labelled(&step.name, || stages[index].0.run(&context))?;
            let outputs = context.into_outputs()?;
            note_digests(run, index, step, &outputs)?;
            #[cfg(test)]
            super::poison::check(run, &self.schedule, index, region, fields.inputs(&step.inputs), &outputs)?;
            fields.0.extend(step.outputs.iter().map(|output| (index, output.name)).zip(outputs));
            let is_read_later = |version: &Version| last_reader.get(version).is_some_and(|&reader| reader > index);
            fields.0.retain(|version, _| {
                steps[version.0].depth == 0 || is_read_later(version) || results.contains(version)
            });
        }
        Ok(fields)
    }
}

fn note_digests(run: &Run, index: usize, step: &Step, outputs: &[Rc<Value>]) -> Result<()> {
    let Some(digests) = &run.digests else { return Ok(()) };
    let digest = |(quantity, value): (&Quantity, &Rc<Value>)| {
        let name = format!("`{}` from stage `{}` at {} cells", quantity.name, step.name, step.level.grid.long_side());
        Ok((name, crc32fast::hash(&value.encode(run)?)))
    };
    let own = step.outputs.iter().zip(outputs).map(digest).collect::<Result<_>>()?;
    digests.lock().unwrap_or_else(PoisonError::into_inner).insert(index, own);
    Ok(())
}
