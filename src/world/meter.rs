//! Turns the progress of a job's three parts, which overlap, into one share that only rises.

use std::sync::{Mutex, PoisonError};

use crate::progress::Monitor;

/// What writing files adds after the last tile, as a share of the time for tiles.
const WRITING: f64 = 0.06;

/// A part of a job.
#[derive(Clone, Copy)]
pub enum Part {
    /// The work of unlimited reach.
    Scene,
    /// The tile loop.
    Tiles,
    /// Making files.
    Files,
}

/// Sends the progress of a job.
pub struct Meter<'a> {
    monitor: &'a Monitor<'a>,
    weights: [f64; 3],
    state: Mutex<([f64; 3], &'static str)>,
}

impl<'a> Meter<'a> {
    /// For a job whose scene costs as much as `scene` cells of tiles, and which computes `tiles` and writes `files` cells.
    pub fn new(monitor: &'a Monitor, scene: u64, tiles: u64, files: u64) -> Self {
        let weights = [scene as f64, tiles as f64, WRITING * files as f64];
        Self { monitor, weights, state: Mutex::new(([0.0; 3], "writing")) }
    }

    /// Says that `share` of `part` is done. Files are named as the stage only when the tiles are finished.
    pub fn advance(&self, part: Part, stage: &'static str, share: f64) {
        let (shares, current) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        shares[part as usize] = shares[part as usize].max(share.min(1.0));
        if !matches!(part, Part::Files) || shares[Part::Tiles as usize] == 1.0 {
            *current = stage;
        }
        let done: f64 = shares.iter().zip(self.weights).map(|(share, weight)| share * weight).sum();
        let done = done / self.weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.monitor.progress(current, done);
    }
}
