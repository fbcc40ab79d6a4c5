//! One job's command stream: bounded submissions and cancellation.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::Gpu;
use super::clock::Clock;
use super::field::{Field, Pool};
use super::pace::{LEAST_WORK, Lap, Pace};
use super::ring::Ring;
use crate::error::Result;
use crate::progress::{Cancel, Report};

const UNIFORM_WORDS: usize = 1 << 16;
/// Uniform bindings start at multiples of 256 bytes.
const UNIFORM_ALIGNMENT: usize = 64;

/// Commands recorded and not yet submitted.
#[derive(Default)]
struct Batch {
    /// The compute pass that the last dispatch went into, and what it is booked under.
    compute: Option<(wgpu::ComputePass<'static>, Option<&'static str>)>,
    encoder: Option<wgpu::CommandEncoder>,
    uniforms: Vec<u32>,
    work: u64,
}

/// A batch that the GPU may still be running.
struct InFlight {
    index: wgpu::SubmissionIndex,
    work: u64,
    submitted: Instant,
}

/// A simulation, and what its field holds.
#[derive(Debug, Clone, Copy)]
pub enum Simulation {
    /// Spins.
    Annealing,
    /// Gray-Scott's B, in Q16.
    Pattern,
    /// Heights in Q12 metres, on cells this many metres wide.
    Erosion(f64),
}

/// Is shown the state of a whole grid.
pub type Watcher = Box<dyn Fn(&Run, Simulation, &Field) -> Result<()>>;

/// The name and checksum of each output of a stage, by the stage's place in its schedule.
pub type Digests = Arc<Mutex<BTreeMap<usize, Vec<(String, u32)>>>>;

/// The context that every pass runs in.
pub struct Run<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) pool: Rc<Pool>,
    pub(super) ring: Ring,
    pub(super) uniforms: wgpu::Buffer,
    pub(super) report: RefCell<Report>,
    pub(super) clock: Clock,
    pub(super) pace: Cell<Pace>,
    /// The stage or pass at work.
    scope: RefCell<String>,
    batch: RefCell<Batch>,
    in_flight: RefCell<Option<InFlight>>,
    pub(super) cancel: Cancel,
    /// Who is shown the stages of simulations.
    pub watcher: Option<Watcher>,
    /// Where the checksum of all that each stage writes is noted, if anywhere.
    pub digests: Option<Digests>,
}

impl<'a> Run<'a> {
    /// Starts a job that stops when `cancel` is raised.
    pub fn new(gpu: &'a Gpu, cancel: Cancel) -> Result<Self> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let size = 4 * UNIFORM_WORDS as u64;
        let descriptor = wgpu::BufferDescriptor { label: Some("uniforms"), size, usage, mapped_at_creation: false };
        let run = Self {
            gpu,
            pool: Rc::default(),
            ring: Ring::default(),
            uniforms: gpu.guard(|| gpu.device.create_buffer(&descriptor))?,
            report: RefCell::new(Report { adapter: gpu.adapter().name.clone(), ..Report::default() }),
            clock: Clock::start(gpu)?,
            pace: Cell::new(Pace(LEAST_WORK)),
            scope: RefCell::new("job".into()),
            batch: RefCell::default(),
            in_flight: RefCell::default(),
            cancel,
            watcher: None,
            digests: None,
        };
        run.limit_memory(None);
        Ok(run)
    }

    /// Makes allocations past `bytes`, or past the adapter's budget, fail as if the adapter had run out.
    pub fn limit_memory(&self, bytes: Option<u64>) {
        self.pool.budget.set(self.gpu.memory_within(bytes));
        self.pool.is_thrifty.set(bytes.is_some());
    }

    /// Whether the driver is one of the software ones that want more work in each invocation.
    pub fn is_software(&self) -> bool {
        self.gpu.adapter().wants_software_shapes()
    }

    /// Whether the driver is Mesa's software one.
    pub fn is_lavapipe(&self) -> bool {
        self.gpu.adapter().answers_to("lavapipe")
    }

    /// Runs `host` on other threads while this one runs `work`. What is left of its time is booked under `name`.
    pub fn overlap_with_host<T: Send, U>(
        &self,
        name: &'static str,
        host: impl FnOnce() -> T + Send,
        work: impl FnOnce() -> Result<U>,
    ) -> Result<(T, U)> {
        let mut hosted = None;
        let worked = self.timed(name, || {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| hosted = Some(host()));
                work().and_then(|worked| self.submit().map(|()| worked))
            })
        })?;
        Ok((hosted.expect("a scope waits for its work"), worked))
    }

    /// Puts `scope` in the labels of what `work` makes, which graphics debuggers and wgpu's errors show.
    pub fn labelled<T>(&self, scope: &str, work: impl FnOnce() -> T) -> T {
        let outer = self.scope.replace(scope.into());
        let value = work();
        self.scope.replace(outer);
        value
    }

    pub(super) fn label(&self, purpose: &str) -> String {
        format!("{}: {purpose}", self.scope.borrow())
    }

    /// Notes the stages that a cache made needless.
    pub fn report_cached(&self, stages: Vec<String>) {
        self.report.borrow_mut().cached = stages;
    }

    /// Whether anyone is watching.
    pub fn is_watched(&self) -> bool {
        self.watcher.is_some()
    }

    /// Shows `state` to the watcher, if there is one. A tile is not shown.
    pub fn show(&self, stage: Simulation, state: impl FnOnce() -> Result<Field>) -> Result<()> {
        let Some(watcher) = &self.watcher else { return Ok(()) };
        let state = state()?;
        if state.region == state.region.grid.whole() { watcher(self, stage, &state) } else { Ok(()) }
    }

    /// Makes room in the batch for a dispatch, and returns the byte offset of each of its uniforms.
    pub(super) fn reserve<const N: usize>(&self, work: u64, uniforms: [&[u32]; N]) -> Result<[u64; N]> {
        let words: usize = uniforms.iter().map(|words| words.len() + UNIFORM_ALIGNMENT).sum();
        let Pace(most) = self.pace.get();
        let full = |batch: &Batch| batch.work + work > most || batch.uniforms.len() + words > UNIFORM_WORDS;
        if full(&self.batch.borrow()) {
            self.submit()?;
        }
        let batch = &mut *self.batch.borrow_mut();
        batch.work += work;
        Ok(uniforms.map(|words| {
            let start = batch.uniforms.len().next_multiple_of(UNIFORM_ALIGNMENT);
            batch.uniforms.resize(start, 0);
            batch.uniforms.extend(words);
            4 * start as u64
        }))
    }

    /// Records commands other than dispatches.
    pub(super) fn record<T>(&self, commands: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> Result<T> {
        let Batch { compute, encoder, .. } = &mut *self.batch.borrow_mut();
        let begin = || {
            let descriptor = wgpu::CommandEncoderDescriptor { label: Some(&self.label("commands")) };
            self.gpu.device.create_command_encoder(&descriptor)
        };
        self.gpu.guard(|| {
            *compute = None;
            commands(encoder.get_or_insert_with(begin))
        })
    }

    /// Records a dispatch. Those in a row that are booked under one name share a compute pass, and its two timestamps.
    pub(super) fn record_dispatch(&self, commands: impl FnOnce(&mut wgpu::ComputePass)) -> Result<()> {
        let label = self.clock.pass.get();
        let open = self.batch.borrow_mut().compute.take_if(|(_, name)| *name == label);
        let mut pass = match open {
            Some((pass, _)) => pass,
            None => {
                let descriptor = wgpu::ComputePassDescriptor { label, timestamp_writes: self.timestamps()? };
                self.record(|encoder| encoder.begin_compute_pass(&descriptor).forget_lifetime())?
            }
        };
        let recorded = self.gpu.guard(|| commands(&mut pass));
        self.batch.borrow_mut().compute = Some((pass, label));
        recorded
    }

    /// Submits the batch, then waits for the one before it. The GPU always has work, and never a long queue.
    pub(super) fn submit(&self) -> Result<()> {
        let Batch { compute, encoder, uniforms, work } = self.batch.take();
        self.gpu.guard(|| drop(compute))?;
        self.cancel.check()?;
        let Some(encoder) = encoder else { return Ok(()) };
        self.report.borrow_mut().submissions += 1;
        let commands = self.gpu.guard(|| {
            self.gpu.queue.write_buffer(&self.uniforms, 0, bytemuck::cast_slice(&uniforms));
            encoder.finish()
        })?;
        // A driver may hold a submission until the one before it has run.
        let submitted = Instant::now();
        let index = self.waiting(|| self.gpu.guard(|| self.gpu.queue.submit([commands])))?;
        let before = self.in_flight.replace(index.map(|index| InFlight { index, work, submitted }));
        self.wait(before, submitted).map(|()| self.pool.on_run(false))
    }

    /// Waits until everything recorded has run.
    pub fn finish(&self) -> Result<()> {
        self.submit()?;
        self.wait(self.in_flight.take(), Instant::now()).map(|()| self.pool.on_run(true))
    }

    /// The submission that may still be running, if any.
    pub(super) fn last_submission(&self) -> Option<wgpu::SubmissionIndex> {
        self.in_flight.borrow().as_ref().map(|last| last.index.clone())
    }

    /// Waits for a batch, as the host has `since` then, and learns the pace from it.
    fn wait(&self, batch: Option<InFlight>, since: Instant) -> Result<()> {
        let Some(InFlight { index, work, submitted }) = batch else { return Ok(()) };
        self.waiting(|| self.gpu.wait(Some(index)))?;
        self.pace.update(|pace| pace.after(Lap { work, at_most: submitted.elapsed(), at_least: since.elapsed() }));
        // The next could not start before this one ended.
        self.in_flight.borrow_mut().iter_mut().for_each(|next| next.submitted = Instant::now());
        Ok(())
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        // Ending a compute pass may raise an error, which nobody is left to hear.
        drop(self.gpu.guard(|| drop(self.batch.take())));
    }
}
