//! The hidden folder in which an output folder is made, and how an exchange of files that was cut short is ended.
//!
//! It is on the same disk: beside the output while that does not exist, so that one rename makes it appear, and inside
//! it otherwise. It holds:
//!
//! - `lock`, held by the job at work;
//! - `spool/`, the finished blocks, and the files of a world while they grow;
//! - `new/`, the new output;
//! - `old/`, the earlier output on its way out. If a job dies now, the next command moves it back;
//! - `replaced/`, the same once it is all out. If a job dies now, the next command moves the rest of `new/` in.
//!
//! The manifest leaves first and arrives last, so a folder that has one is whole.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::files::walk;
use super::hidden::{self, LOCK, Lock};
use super::manifest::MANIFESTS;
use super::paths::{exists, resolved};
use super::receipt::{part_name, part_number};
use super::spool::{Spool, WRITTEN};
use crate::error::{Error, Result};
use crate::formats::renaming;
use crate::layer::AnyLayer;

pub const SPOOL: &str = "spool";
pub const NEW: &str = "new";
pub const OLD: &str = "old";
pub const REPLACED: &str = "replaced";

/// The hidden folder of the output folder `dir`, which is a resolved path.
pub fn work_folder(dir: &Path) -> PathBuf {
    let beside = dir.file_name().map(|_| hidden::beside(dir));
    beside.filter(|beside| beside.is_dir() || !dir.exists()).unwrap_or_else(|| dir.join(hidden::SUFFIX))
}

/// A folder, and not a link to one: files are moved out of these.
fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_dir())
}

/// Whether `work` holds files that belong in the output folder.
pub fn is_under_way(work: &Path) -> bool {
    is_folder(work) && [OLD, REPLACED].iter().any(|name| is_folder(&work.join(name)))
}

/// Makes `dir` whole again if a job was killed while it replaced the files there. Whatever reads a folder calls this.
pub fn recover(dir: &Path) -> Result<()> {
    let real = resolved(dir);
    let work = work_folder(&real);
    if !is_under_way(&work) || MANIFESTS.iter().any(|name| exists(&real.join(name))) {
        return Ok(());
    }
    let ended = Lock::take(&work, dir, "folder").and_then(|lock| {
        let completed = is_folder(&work.join(REPLACED));
        finish(&work, &real).map_err(Error::writing(dir))?;
        if completed || !Spool::is_begun(&work.join(SPOOL)) {
            discard(&work, &lock);
        }
        Ok(())
    });
    ended.map_err(|cause| {
        Error::Input(format!("{} is half replaced, with the rest in {}: {cause}", dir.display(), work.display()))
    })
}

/// Undoes or completes the exchange between `work` and `dir`, if one is under way. The caller holds the lock.
pub fn finish(work: &Path, dir: &Path) -> io::Result<()> {
    let [new, old, replaced] = [NEW, OLD, REPLACED].map(|name| work.join(name));
    if is_folder(&replaced) {
        if is_folder(&new) {
            move_all(&new, dir)?;
        }
        fs::remove_dir_all(replaced)?;
    }
    if is_folder(&old) {
        move_all(&old, dir)?;
        fs::remove_dir_all(old)?;
    }
    Ok(())
}

/// Deletes `work`, unless it holds something that no job put there.
pub fn discard(work: &Path, lock: &Lock) {
    let _ = remove(&work.join(NEW));
    let _ = remove(&work.join(SPOOL)).and_then(|()| fs::remove_file(work.join(LOCK)));
    lock.release();
    let _ = fs::remove_dir(work);
}

/// Deletes `new/`. Its layers go back to the spool, whose receipts may point into them.
pub fn clear_new(work: &Path) -> io::Result<()> {
    let (new, written) = (work.join(NEW), work.join(SPOOL).join(WRITTEN));
    if is_folder(&new) && is_folder(&written) {
        for name in walk(&new)?.into_iter().filter(|name| AnyLayer::is_file(name)) {
            renaming::rename(new.join(&name), written.join(part_name(part_number(&name))))?;
        }
    }
    remove(&new)
}

/// Deletes a folder that may not exist.
fn remove(folder: &Path) -> io::Result<()> {
    if exists(folder) { fs::remove_dir_all(folder) } else { Ok(()) }
}

/// Renames `height.tif` to `height.kept.tif`, or to the first such name that is free. Gives that name.
pub fn set_aside(path: &Path) -> io::Result<String> {
    let [stem, extension] = [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    let mut name = format!("{stem}.kept.{extension}");
    for number in 2.. {
        if !exists(&path.with_file_name(&name)) {
            break;
        }
        name = format!("{stem}.kept-{number}.{extension}");
    }
    renaming::rename(path, path.with_file_name(&name)).map(|()| name)
}

/// Moves one file between two trees. Folders are made for it, and those that it leaves empty are removed.
pub fn move_file(from: &Path, to: &Path, name: &str) -> io::Result<()> {
    to.join(name).parent().map_or(Ok(()), fs::create_dir_all)?;
    renaming::rename(from.join(name), to.join(name))?;
    let _ = name.rmatch_indices('/').try_for_each(|(end, _)| fs::remove_dir(from.join(&name[..end])));
    Ok(())
}

/// Moves every file, the manifest last. A file that is in the way is set aside.
fn move_all(from: &Path, to: &Path) -> io::Result<()> {
    let mut names = walk(from)?;
    names.sort_by_key(|name| MANIFESTS.contains(&name.as_str()));
    for name in names {
        if exists(&to.join(&name)) {
            set_aside(&to.join(&name))?;
        }
        move_file(from, to, &name)?;
    }
    Ok(())
}
