//! Tells the processor time of our own threads from that of the drivers'.
//!
//! A driver's threads are those that appear while a device opens. Only Linux lists them. Elsewhere they count as ours,
//! which adds little, as a hardware driver's threads do not run shaders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Each driver thread's folder under `/proc`, and the seconds that it had run when it was last seen.
static DRIVERS: Mutex<BTreeMap<PathBuf, f64>> = Mutex::new(BTreeMap::new());

fn threads() -> BTreeSet<PathBuf> {
    fs::read_dir("/proc/self/task").into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

fn seconds_of(thread: &Path) -> Option<f64> {
    let nanoseconds: u64 = fs::read_to_string(thread.join("schedstat")).ok()?.split(' ').next()?.parse().ok()?;
    Some(nanoseconds as f64 * 1e-9)
}

/// Runs `open`, and takes the threads that it starts for a driver's.
pub fn starting_drivers<T>(open: impl FnOnce() -> T) -> T {
    let (before, opened) = (threads(), open());
    let started = threads().into_iter().filter(|thread| !before.contains(thread));
    DRIVERS.lock().unwrap_or_else(PoisonError::into_inner).extend(started.map(|thread| (thread, 0.0)));
    opened
}

/// The processor seconds of this process so far, less those of the drivers' threads.
pub fn host_seconds() -> f64 {
    let mut drivers = DRIVERS.lock().unwrap_or_else(PoisonError::into_inner);
    drivers.iter_mut().for_each(|(thread, seconds)| *seconds = seconds_of(thread).unwrap_or(*seconds));
    let all = cpu_time::ProcessTime::try_now().map_or(0.0, |time| time.as_duration().as_secs_f64());
    all - drivers.values().sum::<f64>()
}
