//! One job's command stream: bounded submissions, cancellation and timing.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use super::field::{Field, Pool};
use super::{AdapterKind, Gpu};
use crate::error::Result;
use crate::progress::{Cancel, Report};

/// The most work in one submission, in texel loads or their like. Two processor cores do this in about 0.2 s,
/// which keeps any GPU far from the 2 s after which Windows resets it.
pub(super) const SUBMISSION_WORK: u64 = 1 << 27;
const UNIFORM_WORDS: usize = 1 << 16;
/// Uniform bindings start at multiples of 256 bytes.
const UNIFORM_ALIGNMENT: usize = 64;

/// Commands recorded and not yet submitted.
#[derive(Default)]
struct Batch {
    encoder: Option<wgpu::CommandEncoder>,
    uniforms: Vec<u32>,
    work: u64,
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

/// The context that every pass runs in.
pub struct Run<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) pool: Rc<Pool>,
    pub(super) uniforms: wgpu::Buffer,
    pub(super) report: RefCell<Report>,
    /// Seconds already given to some pass, so that an enclosing pass does not count them again.
    attributed: Cell<f64>,
    /// The stage or pass at work.
    scope: RefCell<String>,
    batch: RefCell<Batch>,
    in_flight: RefCell<Option<wgpu::SubmissionIndex>>,
    pub(super) cancel: Cancel,
    /// Who is shown the stages of simulations.
    pub watcher: Option<Watcher>,
}

impl<'a> Run<'a> {
    /// Starts a job that stops when `cancel` is raised.
    pub fn new(gpu: &'a Gpu, cancel: Cancel) -> Result<Self> {
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let size = 4 * UNIFORM_WORDS as u64;
        let descriptor = wgpu::BufferDescriptor { label: Some("uniforms"), size, usage, mapped_at_creation: false };
        Ok(Self {
            gpu,
            pool: Rc::default(),
            uniforms: gpu.guard(|| gpu.device.create_buffer(&descriptor))?,
            report: RefCell::new(Report { adapter: gpu.adapter().name.clone(), ..Report::default() }),
            attributed: Cell::new(0.0),
            scope: RefCell::new("job".into()),
            batch: RefCell::default(),
            in_flight: RefCell::default(),
            cancel,
            watcher: None,
        })
    }

    /// Makes allocations past `bytes` fail as if the adapter had run out.
    pub fn limit_memory(&self, bytes: Option<u64>) {
        self.pool.budget.set(bytes);
    }

    /// Whether shaders run on the processor, which wants more work in each invocation.
    pub fn is_software(&self) -> bool {
        self.gpu.adapter().kind == AdapterKind::Software
    }

    /// Whether the driver is Mesa's software one.
    pub fn is_lavapipe(&self) -> bool {
        self.gpu.adapter().answers_to("lavapipe")
    }

    /// Runs `work` to its end on the GPU, and books the time under `name`.
    pub fn pass<T>(&self, name: &'static str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.finish()?;
        self.timed(name, || {
            let value = work()?;
            self.finish()?;
            Ok(value)
        })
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
                work()
            })
        })?;
        Ok((hosted.expect("a scope waits for its work"), worked))
    }

    /// Books the time of `work` under `name`, and does not wait for the GPU.
    pub fn timed<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let (started, before) = (Instant::now(), self.attributed.get());
        let value = self.labelled(name, work);
        let elapsed = started.elapsed().as_secs_f64();
        self.report.borrow_mut().add_time(name, elapsed - (self.attributed.get() - before));
        self.attributed.set(before + elapsed);
        value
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

    /// The timings and counts so far.
    pub fn report(&self) -> Report {
        Report { peak_gpu_bytes: self.pool.peak.get(), ..self.report.borrow().clone() }
    }

    /// Makes room in the batch for a dispatch, and returns the byte offset of each of its uniforms.
    pub(super) fn reserve<const N: usize>(&self, work: u64, uniforms: [&[u32]; N]) -> Result<[u64; N]> {
        let words: usize = uniforms.iter().map(|words| words.len() + UNIFORM_ALIGNMENT).sum();
        let full = |batch: &Batch| batch.work + work > SUBMISSION_WORK || batch.uniforms.len() + words > UNIFORM_WORDS;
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

    pub(super) fn record(&self, commands: impl FnOnce(&mut wgpu::CommandEncoder)) -> Result<()> {
        let encoder = &mut self.batch.borrow_mut().encoder;
        let begin = || {
            let descriptor = wgpu::CommandEncoderDescriptor { label: Some(&self.label("commands")) };
            self.gpu.device.create_command_encoder(&descriptor)
        };
        self.gpu.guard(|| commands(encoder.get_or_insert_with(begin)))
    }

    /// Submits the batch, then waits for the one before it. The GPU always has work, and never a long queue.
    pub(super) fn submit(&self) -> Result<()> {
        let Batch { encoder, uniforms, .. } = self.batch.take();
        self.cancel.check()?;
        let Some(encoder) = encoder else { return Ok(()) };
        self.report.borrow_mut().submissions += 1;
        let commands = self.gpu.guard(|| {
            self.gpu.queue.write_buffer(&self.uniforms, 0, bytemuck::cast_slice(&uniforms));
            encoder.finish()
        })?;
        // A driver may hold a submission until the one before it has run.
        let index = self.waiting(|| self.gpu.queue.submit([commands]))?;
        self.wait(self.in_flight.replace(index))
    }

    /// Waits until everything recorded has run.
    pub fn finish(&self) -> Result<()> {
        self.submit()?;
        self.wait(self.in_flight.take())
    }

    fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        if submission_index.is_some() {
            self.poll(submission_index)?;
        }
        Ok(())
    }

    pub(super) fn poll(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        let polled = self.waiting(|| self.gpu.device.poll(wgpu::PollType::Wait { submission_index, timeout: None }))?;
        polled.map(drop).map_err(|cause| self.gpu.failure(cause))
    }

    fn waiting<T>(&self, call: impl FnOnce() -> T) -> Result<T> {
        let started = Instant::now();
        let value = self.gpu.guard(call);
        self.report.borrow_mut().waiting_seconds += started.elapsed().as_secs_f64();
        value
    }
}
