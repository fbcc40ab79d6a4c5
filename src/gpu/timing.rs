//! Books a job's time by pass. The GPU stamps its own, so nothing waits to be timed.

use std::cell::{Cell, RefCell};
use std::time::Instant;

use super::staging::Staged;
use super::{Gpu, Run, threads};
use crate::error::Result;
use crate::progress::Report;

/// The stamps in one query set: two for each compute pass.
const STAMPS: u32 = wgpu::QUERY_SET_MAX_QUERIES;
const STAMP_BYTES: u64 = wgpu::QUERY_SIZE as u64;

/// What a job knows of its time.
pub struct Timing {
    /// The pass at work.
    pass: Cell<Option<&'static str>>,
    /// Seconds already given to some pass, so that an enclosing pass does not count them again.
    attributed: Cell<f64>,
    /// The processor seconds of our threads when the job began.
    host_start: f64,
    /// None on a device with no timestamp queries. There a pass is booked the time that it waits.
    stamps: Option<Stamps>,
}

struct Stamps {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    /// The pass of each pair of stamps in `queries`.
    passes: RefCell<Vec<&'static str>>,
    /// Those that are on their way to the host.
    staged: RefCell<Vec<(Vec<&'static str>, Staged)>>,
}

impl Timing {
    pub fn start(gpu: &Gpu) -> Result<Self> {
        let (label, size) = (Some("timestamps"), u64::from(STAMPS) * STAMP_BYTES);
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let queries = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Timestamp, count: STAMPS };
        let stamps = || Stamps {
            queries: gpu.device.create_query_set(&queries),
            resolved: gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size,
                usage,
                mapped_at_creation: false,
            }),
            passes: RefCell::default(),
            staged: RefCell::default(),
        };
        let stamps = gpu.guard(|| gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(stamps))?;
        Ok(Self { pass: Cell::new(None), attributed: Cell::new(0.0), host_start: threads::host_seconds(), stamps })
    }

    /// The pass at work.
    pub fn pass(&self) -> Option<&'static str> {
        self.pass.get()
    }
}

impl Run<'_> {
    /// Books `work` under `name`, unless the job is cancelled.
    pub fn pass<T>(&self, name: &'static str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.cancel.check()?;
        self.timed(name, work)
    }

    /// Books under `name` this thread's time in `work`, and the GPU's for the dispatches in it.
    pub fn timed<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let Timing { pass, attributed, .. } = &self.timing;
        let (started, before, outer) = (Instant::now(), attributed.get(), pass.replace(Some(name)));
        let value = self.labelled(name, work);
        let elapsed = started.elapsed().as_secs_f64();
        self.report.borrow_mut().add_time(name, elapsed - (attributed.get() - before), 0.0);
        attributed.set(before + elapsed);
        pass.set(outer);
        value
    }

    /// Books a `call` that waits for the GPU.
    pub(super) fn waiting<T>(&self, call: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let (value, seconds) = (call(), started.elapsed().as_secs_f64());
        self.report.borrow_mut().waiting_seconds += seconds;
        if self.timing.stamps.is_some() {
            self.timing.attributed.update(|before| before + seconds);
        }
        value
    }

    /// The stamps for a compute pass that is about to begin.
    pub(super) fn timestamps(&self) -> Result<Option<wgpu::ComputePassTimestampWrites<'_>>> {
        let Some((stamps, name)) = self.timing.stamps.as_ref().zip(self.timing.pass()) else { return Ok(None) };
        if 2 * stamps.passes.borrow().len() == STAMPS as usize {
            self.stage_stamps(stamps)?;
        }
        let first = 2 * stamps.passes.borrow().len() as u32;
        stamps.passes.borrow_mut().push(name);
        Ok(Some(wgpu::ComputePassTimestampWrites {
            query_set: &stamps.queries,
            beginning_of_pass_write_index: Some(first),
            end_of_pass_write_index: Some(first + 1),
        }))
    }

    fn stage_stamps(&self, stamps: &Stamps) -> Result<()> {
        let passes = stamps.passes.take();
        let count = 2 * passes.len() as u32;
        let staged = self.stage_with(u64::from(count) * STAMP_BYTES, |encoder, buffer| {
            encoder.resolve_query_set(&stamps.queries, 0..count, &stamps.resolved, 0);
            encoder.copy_buffer_to_buffer(&stamps.resolved, 0, buffer, 0, u64::from(count) * STAMP_BYTES);
        })?;
        stamps.staged.borrow_mut().push((passes, staged));
        Ok(())
    }

    fn book_stamps(&self) -> Result<()> {
        let Some(stamps) = self.timing.stamps.as_ref().filter(|stamps| !stamps.passes.borrow().is_empty()) else {
            return Ok(());
        };
        self.stage_stamps(stamps)?;
        let (delivery, tick_seconds) = (self.fetch()?, 1e-9 * f64::from(self.gpu.queue.get_timestamp_period()));
        for (passes, staged) in stamps.staged.take() {
            let ticks: Vec<[u64; 2]> = delivery.read(staged, bytemuck::pod_collect_to_vec)?;
            for (name, [start, end]) in passes.into_iter().zip(ticks) {
                self.report.borrow_mut().add_time(name, 0.0, end.saturating_sub(start) as f64 * tick_seconds);
            }
        }
        Ok(())
    }

    /// The timings and counts so far. It waits for the GPU's stamps, so it is for the end of a job.
    pub fn report(&self) -> Report {
        // A job whose work is done does not fail for want of its timings.
        if let Err(cause) = self.book_stamps() {
            log::warn!("the GPU's times are missing from the report: {cause}");
        }
        let host_seconds = (threads::host_seconds() - self.timing.host_start).max(0.0);
        Report { peak_gpu_bytes: self.pool.peak.get(), host_seconds, ..self.report.borrow().clone() }
    }
}
