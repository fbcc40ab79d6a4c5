//! How a running job talks to its caller: events out, cancellation in, timings at the end.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};

/// Something a running job wants shown.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The job has moved on.
    #[non_exhaustive]
    Progress {
        /// What it is doing, in a word or two.
        stage: &'static str,
        /// The share of the whole job that is done, from 0 to 1.
        done: f64,
    },
    /// A fact the user should know, such as an assumption about an input.
    Note(String),
}

/// Stops a job from another thread. Clones share one flag.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every job that holds this flag return [`Error::Cancelled`] at its next check.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// A job's line to its caller: the listener for its events, and the flag that stops it. Every kind of job has one.
pub(crate) struct Monitor<'a> {
    pub cancel: Cancel,
    listener: Box<dyn Fn(&Event) + Send + Sync + UnwindSafe + RefUnwindSafe + 'a>,
}

impl Default for Monitor<'_> {
    fn default() -> Self {
        Self { cancel: Cancel::new(), listener: Box::new(|_| ()) }
    }
}

impl<'a> Monitor<'a> {
    /// Sends events to `listener`, one call at a time.
    pub fn listen(&mut self, listener: impl FnMut(&Event) + Send + 'a) {
        let listener = Mutex::new(listener);
        self.listener = Box::new(move |event| listener.lock().unwrap_or_else(PoisonError::into_inner)(event));
    }

    pub fn note(&self, text: String) {
        (self.listener)(&Event::Note(text));
    }

    pub fn notes(&self, texts: &[String]) {
        texts.iter().for_each(|text| self.note(text.clone()));
    }

    /// Says that the share `done` of the job is done.
    pub fn progress(&self, stage: &'static str, done: f64) {
        (self.listener)(&Event::Progress { stage, done });
    }

    pub fn finish(&self) {
        self.progress("done", 1.0);
    }

    /// For a job within this one, whose progress shows as `stage` and runs from `start` to `end` of this one's.
    pub fn part(&self, stage: &'static str, [start, end]: [f64; 2]) -> Monitor<'_> {
        let listener = move |event: &Event| match *event {
            Event::Progress { done, .. } => self.progress(stage, start + done * (end - start)),
            _ => (self.listener)(event),
        };
        Monitor { cancel: self.cancel.clone(), listener: Box::new(listener) }
    }
}

/// Where a job's time and GPU memory went.
#[derive(Debug, Clone, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The adapter's name.
    pub adapter: String,
    /// Each pass, in order of first use.
    pub passes: Vec<PassTime>,
    /// The most bytes held in textures and buffers at once, less those in the host's memory for readbacks.
    pub peak_gpu_bytes: u64,
    /// Compute dispatches.
    pub dispatches: u64,
    /// Queue submissions.
    pub submissions: u64,
    /// The times that the host had results copied back from the GPU, however many fields came each time.
    pub readbacks: u64,
    /// The bytes of the textures that dispatches read or wrote, counted once for each dispatch.
    pub texture_bytes: u64,
    /// The bytes of textures copied to or from the host.
    pub transfer_bytes: u64,
    /// Seconds that the job's thread spent waiting for the GPU. The rest of its time is the host's.
    pub waiting_seconds: f64,
    /// Processor seconds of all the host's threads, encoders included: the time that no GPU can remove. On Linux the
    /// threads of a driver that Landkiln opened are left out.
    /// Whatever else the process does during the job counts too.
    pub host_seconds: f64,
    /// Tiles computed by this job. Tiles kept from an interrupted run do not count.
    pub tiles: u64,
    /// The side of those tiles, in cells.
    pub tile_size: u32,
    /// Cells computed for halos, as a share of the cells that an untiled run computes.
    pub halo_share: f64,
    /// The stages that did not have to run, as a [`Cache`](crate::Cache) held what follows from them.
    pub cached: Vec<String>,
}

/// The time of one pass, summed over rungs and tiles.
#[derive(Debug, Clone, serde::Serialize)]
#[non_exhaustive]
pub struct PassTime {
    /// The pass. Compiling shaders counts as `compile`.
    pub name: &'static str,
    /// The seconds of the job's thread and of the GPU, added. The two work at once, so all passes may come to more than
    /// the job took.
    pub seconds: f64,
    /// The GPU's part of those, by its own clock. It is 0 on a device with no timestamp queries.
    pub gpu_seconds: f64,
}

impl Report {
    pub(crate) fn add_time(&mut self, name: &'static str, own_seconds: f64, gpu_seconds: f64) {
        let seconds = own_seconds + gpu_seconds;
        match self.passes.iter_mut().find(|pass| pass.name == name) {
            Some(pass) => (pass.seconds, pass.gpu_seconds) = (pass.seconds + seconds, pass.gpu_seconds + gpu_seconds),
            None => self.passes.push(PassTime { name, seconds, gpu_seconds }),
        }
    }
}

impl std::ops::AddAssign for Report {
    /// Adds the work of a later job. The adapter, tile size and halo share become that job's.
    fn add_assign(&mut self, later: Self) {
        later
            .passes
            .iter()
            .for_each(|pass| self.add_time(pass.name, pass.seconds - pass.gpu_seconds, pass.gpu_seconds));
        *self = Self {
            passes: std::mem::take(&mut self.passes),
            peak_gpu_bytes: self.peak_gpu_bytes.max(later.peak_gpu_bytes),
            dispatches: self.dispatches + later.dispatches,
            submissions: self.submissions + later.submissions,
            readbacks: self.readbacks + later.readbacks,
            texture_bytes: self.texture_bytes + later.texture_bytes,
            transfer_bytes: self.transfer_bytes + later.transfer_bytes,
            waiting_seconds: self.waiting_seconds + later.waiting_seconds,
            host_seconds: self.host_seconds + later.host_seconds,
            tiles: self.tiles + later.tiles,
            ..later
        };
    }
}
