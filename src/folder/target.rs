//! Puts files into an output folder all together, and never loses one that Landkiln did not write.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::band;
use super::contents::{Contents, Listing, OF_WORLDS};
use super::files::{sha256, walk};
use super::hidden::{self, Lock};
use super::manifest::{self, BUNDLE_FILE, SHARD_FILE};
use super::paths::{exists, is_same_file, nearest, resolved};
use super::played::refuse_played;
use super::sources::Sources;
use super::spool::Spool;
use super::swap::{self, NEW, OLD, REPLACED, SPOOL, move_file, set_aside};
use crate::error::{Error, Result, refuse};
use crate::formats::renaming;
use crate::layer::AnyLayer;
use crate::progress::Cancel;
use crate::workers;

/// The most files that a refusal names.
const MAX_NAMED: usize = 24;

/// An output folder, and the files that it is to get.
pub struct Target {
    /// As the user spelled it.
    shown: PathBuf,
    dir: PathBuf,
    work: PathBuf,
    files: Vec<String>,
    sources: Sources,
    force: bool,
}

impl Target {
    /// Refuses a path that cannot be a folder.
    pub fn new(shown: &Path, files: Vec<String>, sources: Sources, force: bool) -> Result<Self> {
        let dir = resolved(shown);
        if shown.as_os_str().is_empty() {
            refuse!("the name of the output folder is empty");
        }
        // A link that leads nowhere may stand for a disk that is not mounted.
        if let Some(file) = [nearest(shown), nearest(&dir)].into_iter().find(|path| exists(path) && !path.is_dir()) {
            refuse!("cannot use {} as the output folder: {} is not a folder", shown.display(), file.display());
        }
        let is_rebake = files.iter().any(|name| name == manifest::FILE)
            && sources.recipe.as_ref().is_some_and(|recipe| is_same_file(recipe, &dir.join(manifest::FILE)));
        let sources = if is_rebake { sources.without_recipe() } else { sources };
        Ok(Self { shown: shown.to_owned(), work: swap::work_folder(&dir), dir, files, sources, force })
    }

    /// Refuses if the files may not be put there, or if the disk lacks `needed` bytes.
    pub fn check(&self, needed: u64) -> Result<()> {
        self.sources.check_outside(&self.work)?;
        swap::recover(&self.shown)?;
        if self.work.is_dir() {
            hidden::check_room(&self.shown, &self.work, 0)?;
            let _lock = self.lock()?;
            self.mend()?;
        }
        self.earlier(&self.files)?;
        hidden::check_name(&self.shown, &self.dir.join(manifest::FILE))?;
        hidden::check_room(&self.shown, &self.work, needed)
    }

    /// Takes the folder for one job.
    pub fn begin(self) -> Result<Work> {
        let lock = self.lock()?;
        self.mend()?;
        let work = Work { target: self, lock, tidy: Tidy::Files };
        work.target.earlier(&work.target.files)?;
        swap::clear_new(&work.target.work).map_err(Error::writing(&work.target.shown))?;
        Ok(work)
    }

    /// A file of the output, spelled as the user would if that spelling leads anywhere.
    fn shown_path(&self, name: &str) -> PathBuf {
        if self.shown.exists() { self.shown.join(name) } else { self.dir.join(name) }
    }

    fn lock(&self) -> Result<Lock> {
        Lock::take(&self.work, &self.shown, "folder")
    }

    /// Undoes or completes a swap that was cut short.
    fn mend(&self) -> Result<()> {
        swap::finish(&self.work, &self.dir).map_err(Error::writing(&self.shown))
    }

    /// The output that `files` would replace. Refuses if it may not be, or if an input or someone else's file is in the way.
    fn earlier(&self, files: &[String]) -> Result<Option<Listing>> {
        let (shown, is_bundle) = (self.shown.display(), self.files.iter().any(|name| name == BUNDLE_FILE));
        if is_bundle && OF_WORLDS.iter().any(|name| exists(&self.dir.join(name))) {
            refuse!("{shown} holds a world, which even --force will not replace with this; choose another folder");
        }
        let (manifest, read) = match is_bundle {
            true => (BUNDLE_FILE, Listing::of_bundle(&self.dir).map(Some)),
            false => (manifest::FILE, Contents::read(&self.dir).map(|found| found.as_ref().map(Contents::listing))),
        };
        let earlier = match read {
            Err(cause) if exists(&self.dir.join(manifest)) => {
                refuse!("{cause}. Even --force will not replace it; move it, or choose another folder")
            }
            read => read.unwrap_or(None),
        };
        if is_bundle {
            refuse_played(&self.dir, &self.shown, earlier.as_ref())?;
        }
        let listed = earlier.iter().flat_map(|found| found.files.keys().map(String::as_str).chain([found.name]));
        let doomed = listed.chain(files.iter().map(String::as_str));
        self.sources.check_spared(doomed.map(|name| self.shown_path(name)))?;
        let ours =
            |name: &str| earlier.as_ref().is_some_and(|found| found.name == name || found.files.contains_key(name));
        let folders = files.iter().flat_map(|name| name.match_indices('/').map(|(end, _)| &name[..end]));
        let folders = folders.collect::<BTreeSet<_>>().into_iter().filter(|name| !self.dir.join(name).is_dir());
        let wanted = folders.chain(files.iter().map(String::as_str));
        let foreign = wanted.filter(|name| !ours(name) && exists(&self.dir.join(name)));
        let foreign = foreign.take(MAX_NAMED).collect::<Vec<_>>().join(", ");
        if !foreign.is_empty() {
            refuse!(
                "{shown} holds {foreign}, which Landkiln has no record of writing. \
                 Even --force will not replace that; move it, or choose another folder"
            );
        }
        match &earlier {
            Some(Listing { name: SHARD_FILE, holds, .. }) if !self.force => {
                refuse!("{shown} already holds {holds}; give each shard its own folder, or --force replaces it")
            }
            Some(Listing { holds, .. }) if !self.force => refuse!("{shown} already holds {holds}; --force replaces it"),
            _ => Ok(earlier),
        }
    }

    /// Exchanges the earlier output for `new/`. Gives a note for each altered file that was kept.
    fn swap(&self, cancel: &Cancel) -> Result<Vec<String>> {
        let ([new, old, replaced], failed) =
            ([NEW, OLD, REPLACED].map(|name| self.work.join(name)), Error::writing(&self.shown));
        let files = walk(&new).map_err(&failed)?;
        let earlier = self.earlier(&files)?;
        let listed = earlier
            .iter()
            .flat_map(|found| found.files.iter().filter(|(name, _)| found.name == BUNDLE_FILE || is_output(name)));
        let present = listed.filter(|(name, _)| exists(&self.dir.join(name)));
        let judged = workers::map(present, |(name, hash)| {
            let path = self.dir.join(name);
            Result::Ok((name.as_str(), !path.is_symlink() && sha256(&path, cancel).is_ok_and(|found| found == *hash)))
        })?;
        cancel.check()?;
        if !exists(&self.dir) {
            return renaming::rename(&new, &self.dir).map(|()| Vec::new()).map_err(failed);
        }
        let mut notes = Vec::new();
        let mut move_out = || {
            fs::create_dir(&old)?;
            // The manifest leaves first and arrives last, so a folder that has one is whole.
            for (name, unaltered) in earlier.iter().map(|found| (found.name, true)).chain(judged.iter().copied()) {
                let (path, shown) = (self.dir.join(name), self.shown.join(name));
                if unaltered {
                    move_file(&self.dir, &old, name)?;
                } else if files.iter().any(|file| file == name) {
                    let kept = set_aside(&path)?;
                    notes.push(format!("{} was altered after it was baked, so it is kept as {kept}", shown.display()));
                } else {
                    notes.push(format!("{} was altered after it was baked, so it is left in place", shown.display()));
                }
            }
            renaming::rename(&old, &replaced)
        };
        let moved = move_out();
        moved.map_err(failed).and(self.mend())?;
        Ok(notes)
    }
}

/// What to delete when a job ends.
#[derive(PartialEq)]
enum Tidy {
    /// Deleting large files would hold up an interruption; the next job does it.
    Nothing,
    Files,
    Everything,
}

/// A target that this job has to itself.
pub struct Work {
    target: Target,
    lock: Lock,
    tidy: Tidy,
}

impl Work {
    /// The folder for finished blocks.
    pub fn spool(&self) -> PathBuf {
        self.target.work.join(SPOOL)
    }

    /// Has `write` fill an empty folder, and puts its files in place. Gives notes for the user.
    pub fn publish(mut self, cancel: &Cancel, write: impl FnOnce(&Path) -> Result<()>) -> Result<Vec<String>> {
        let new = self.target.work.join(NEW);
        fs::create_dir(&new).map_err(Error::writing(&self.target.shown))?;
        let outcome = write(&new).and_then(|()| self.target.swap(cancel));
        self.tidy = match outcome {
            Ok(_) => Tidy::Everything,
            Err(Error::Cancelled) => Tidy::Nothing,
            Err(_) => Tidy::Files,
        };
        outcome.map_err(|error| match error {
            // The user knows the output folder, not the hidden one.
            Error::Write { path, source } if path.starts_with(&self.target.work) => Error::Write {
                path: path.strip_prefix(&new).map_or(self.target.shown.clone(), |file| self.target.shown.join(file)),
                source,
            },
            other => other,
        })
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        let work = &self.target.work;
        if swap::is_under_way(work) {
            return;
        }
        if self.tidy == Tidy::Everything || !Spool::is_begun(&self.spool()) {
            swap::discard(work, &self.lock);
        } else if self.tidy == Tidy::Files {
            let _ = swap::clear_new(work);
        }
    }
}

/// Whether Landkiln ever writes a file of this name. A manifest that lists any other has been edited.
fn is_output(name: &str) -> bool {
    AnyLayer::is_file(name) || name.ends_with(band::EXTENSION)
}
