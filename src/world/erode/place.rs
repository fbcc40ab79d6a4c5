//! Where eroded files go. They are made in a hidden folder beside the output, which also keeps the finished tiles.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, refuse};
use crate::folder::hidden::{self, Lock};
use crate::folder::paths::resolved;
use crate::folder::sources::Sources;
use crate::folder::spool::Spool;
use crate::formats::renaming;

const NEW: &str = "new";

/// The files of one job, which share a folder.
pub struct Place {
    files: Vec<PathBuf>,
    work: PathBuf,
    force: bool,
}

impl Place {
    /// The first of `files` is the height map.
    pub fn new(files: Vec<PathBuf>, force: bool) -> Self {
        Self { work: hidden::beside(&files[0]), files, force }
    }

    fn check_free(&self) -> Result<()> {
        let mut names = self.files.iter().flat_map(|file| [file.clone(), resolved(file)]);
        match names.find(|file| file.symlink_metadata().is_ok() && !(self.force && file.is_file())) {
            Some(file) if file.is_file() => refuse!("{} already exists; --force replaces it", file.display()),
            Some(other) => refuse!("{} already exists, and is not a file", other.display()),
            None => Ok(()),
        }
    }

    /// Refuses to lose any of `sources`, or any file without `force`, and to start without room for `needed` bytes.
    pub fn check(&self, sources: &Sources, needed: u64) -> Result<()> {
        sources
            .check_spared(self.files.iter().map(|file| if file.exists() { file.clone() } else { resolved(file) }))?;
        sources.check_outside(&self.work)?;
        self.check_free()?;
        self.files.iter().try_for_each(|file| hidden::check_name(file, file))?;
        hidden::check_room(&self.files[0], &self.work, needed)
    }

    /// Takes the hidden folder for one job.
    pub fn begin(self) -> Result<Work> {
        let lock = Lock::take(&self.work, &self.files[0], "name")?;
        fs::create_dir_all(self.work.join(NEW)).map_err(Error::writing(&self.files[0]))?;
        Ok(Work { place: self, _lock: lock, published: false })
    }
}

/// A place that this job has to itself. Dropping it deletes the hidden folder, unless that holds tiles to resume from.
pub struct Work {
    place: Place,
    _lock: Lock,
    published: bool,
}

impl Work {
    /// The folder of a round's spool.
    pub fn spool(&self, round: u32) -> PathBuf {
        self.place.work.join(format!("round-{round}"))
    }

    /// Where `file` is made.
    pub fn staged(&self, file: &Path) -> PathBuf {
        self.place.work.join(NEW).join(file.file_name().unwrap_or_default())
    }

    /// The same error, naming the output and not the hidden folder.
    pub fn shown(&self, error: Error) -> Error {
        match error {
            Error::Write { path, source } if path.starts_with(&self.place.work) => {
                Error::Write { path: self.place.files[0].clone(), source }
            }
            other => other,
        }
    }

    /// Moves the files into place, the height map last.
    pub fn publish(mut self) -> Result<()> {
        self.place.check_free()?;
        for file in self.place.files.iter().rev() {
            renaming::rename(self.staged(file), file).map_err(Error::writing(file))?;
        }
        self.published = true;
        Ok(())
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        let work = &self.place.work;
        let _ = fs::remove_dir_all(work.join(NEW));
        let begun = || fs::read_dir(work).is_ok_and(|found| found.flatten().any(|at| Spool::is_begun(&at.path())));
        if self.published || !begun() {
            let _ = fs::remove_dir_all(work);
        }
    }
}
