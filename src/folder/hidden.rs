//! The hidden folder in which a job makes its files: its name, its lock, and whether there is room for it.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::paths::{check_creatable, nearest, resolved};
use super::space;
use crate::error::{Error, Result, refuse};

/// How the folder's name ends.
pub const SUFFIX: &str = ".landkiln-partial";
/// The file in it that the job at work holds.
pub const LOCK: &str = "lock";
/// Above the length of any path inside it.
const MAX_INNER_BYTES: usize = 64;

/// The hidden folder beside `output`. A checksum tells apart long names that start alike.
pub fn beside(output: &Path) -> PathBuf {
    let name = output.file_name().unwrap_or_default();
    let start: String = name.to_string_lossy().chars().take(48).collect();
    output.with_file_name(format!(".{start}-{:08x}{SUFFIX}", crc32fast::hash(name.as_encoded_bytes())))
}

/// Refuses `output` unless a file could be made at `path`.
pub fn check_name(output: &Path, path: &Path) -> Result<()> {
    check_creatable(path).or_else(|cause| refuse!("cannot write to {}: {cause}", output.display()))
}

/// Refuses if the hidden folder `work` cannot be filled, or its disk lacks `needed` bytes beyond those that it holds.
pub fn check_room(output: &Path, work: &Path, needed: u64) -> Result<()> {
    check_name(output, &work.join("x".repeat(MAX_INNER_BYTES)))?;
    space::check(output, nearest(&resolved(work)), needed.saturating_sub(space::used(work)))
}

/// Keeps other jobs out of a hidden folder until it is dropped.
pub struct Lock(File);

impl Lock {
    /// Makes the folder `work` and takes it. A refusal advises another `kind` of `output`: a folder, or a name.
    pub fn take(work: &Path, output: &Path, kind: &str) -> Result<Self> {
        let path = work.join(LOCK);
        // A job that was just killed takes a moment to let go.
        for _ in 0..20 {
            let file = fs::create_dir_all(work).and_then(|()| File::create(&path)).map_err(Error::writing(output))?;
            // Some network disks have no locks; that is no reason to stop.
            if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) && path.exists() {
                return Ok(Self(file));
            }
            std::thread::sleep(Duration::from_millis(25));
        }
        refuse!("another job is writing {}; wait for it, or choose another {kind}", output.display())
    }

    /// Lets go early.
    pub fn release(&self) {
        // Closing is not enough while a child that another thread has just forked shares the file.
        let _ = self.0.unlock();
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        self.release();
    }
}
