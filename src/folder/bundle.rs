//! An output folder that is not a world, such as an atlas or an export. It appears whole or not at all.
//!
//! `landkiln.json` lists its files with their hashes. That is how `verify` checks it, and how `--force` tells the
//! files that it may replace from those that the user added or edited.

use std::fs::File;
use std::path::Path;

use super::contents::Record;
use super::files::{sha256, walk};
use super::manifest::{self, BUNDLE_FILE};
use super::sources::Sources;
use super::target::Target;
use crate::error::{Error, Result};
use crate::progress::Cancel;
use crate::workers;

/// A folder to be written.
pub struct Bundle {
    target: Target,
    holds: &'static str,
}

impl Bundle {
    /// Refuses now what could not be put in place later, and leaves nothing behind.
    /// `files` are those whose names are known already, and `bytes` is about what all will take.
    pub fn new(
        output: &Path,
        holds: &'static str,
        files: &[&str],
        sources: Sources,
        bytes: u64,
        force: bool,
    ) -> Result<Self> {
        let target =
            Target::new(output, files.iter().chain(&[BUNDLE_FILE]).map(|&file| file.into()).collect(), sources, force)?;
        target.check(bytes)?;
        Ok(Self { target, holds })
    }

    /// Has `write` fill an empty folder, which may get subfolders, and puts all of it in place. Gives notes for the user.
    pub fn write(self, cancel: &Cancel, write: impl FnOnce(&Path) -> Result<()>) -> Result<Vec<String>> {
        self.target.begin()?.publish(cancel, |folder| {
            write(folder)?;
            let files = workers::map(walk(folder).map_err(Error::writing(folder))?, |name| {
                let path = folder.join(&name);
                let synced = File::options().write(true).open(&path).and_then(|file| file.sync_data());
                Result::Ok((name, synced.and_then(|()| sha256(&path, cancel)).map_err(Error::writing(&path))?))
            })?;
            let record = Record {
                format: manifest::FORMAT,
                version: env!("CARGO_PKG_VERSION").into(),
                holds: self.holds.into(),
                files: files.into_iter().collect(),
            };
            manifest::write(&folder.join(BUNDLE_FILE), &record)
        })
    }
}
