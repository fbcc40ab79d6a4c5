//! Books a job's time by pass. The GPU stamps its own, so nothing waits to be timed.

use std::time::Instant;

use super::clock::{Clock, STAMP_BYTES, STAMPS, Stamps};
use super::{Run, threads};
use crate::error::Result;
use crate::progress::Report;

impl Run<'_> {
    /// Books `work` under `name`, unless the job is cancelled.
    pub fn pass<T>(&self, name: &'static str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.cancel.check()?;
        self.timed(name, work)
    }

    /// Books under `name` this thread's time in `work`, and the GPU's for the dispatches in it.
    pub fn timed<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let Clock { pass, attributed, .. } = &self.clock;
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
        if self.clock.stamps.is_some() {
            self.clock.attributed.update(|before| before + seconds);
        }
        value
    }

    /// The stamps for a compute pass that is about to begin.
    pub(super) fn timestamps(&self) -> Result<Option<wgpu::ComputePassTimestampWrites<'_>>> {
        let Some((stamps, name)) = self.clock.stamps.as_ref().zip(self.clock.pass.get()) else { return Ok(None) };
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
        let Some(stamps) = self.clock.stamps.as_ref().filter(|stamps| !stamps.passes.borrow().is_empty()) else {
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
        let host_seconds = (threads::host_seconds() - self.clock.host_start).max(0.0);
        Report { peak_gpu_bytes: self.pool.peak.get(), host_seconds, ..self.report.borrow().clone() }
    }
}
