//! Compares paths as files and not as text, and finds out early whether one can be written.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

/// The most links that are followed toward a file that does not exist.
const MAX_LINKS: u32 = 40;

/// Whether anything has this name, even a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// `path`, or the closest of its ancestors that exists.
pub fn nearest(path: &Path) -> &Path {
    path.ancestors().find(|path| exists(path)).unwrap_or(path)
}

/// The absolute path with no link, `.` or `..` in it. The file and its folders need not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    follow(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()), &mut 0)
}

fn follow(path: &Path, links: &mut u32) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(real.pop()),
            Component::Prefix(_) => real.push(part),
            _ => {
                let next = real.join(part);
                real = next.canonicalize().unwrap_or_else(|_| match next.read_link() {
                    Ok(target) if *links < MAX_LINKS => {
                        *links += 1;
                        follow(&real.join(target), links)
                    }
                    _ => next,
                });
            }
        }
    }
    real
}

/// What two names of one existing file have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(#[cfg(unix)] [u64; 2], #[cfg(not(unix))] PathBuf);

impl FileId {
    /// None if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            path.metadata().ok().map(|found| Self([found.dev(), found.ino()]))
        }
        #[cfg(not(unix))]
        path.canonicalize().ok().map(Self)
    }
}

/// Whether two paths name one file, or will once it is made.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    let [first, second] = [first, second].map(resolved);
    first == second || FileId::of(&first).is_some_and(|id| Some(id) == FileId::of(&second))
}

/// Fails, with a cause to show, unless a file could be made at `path` along with its missing folders. Makes nothing.
pub fn check_creatable(path: &Path) -> io::Result<()> {
    let path = resolved(path);
    let folder = nearest(path.parent().unwrap_or(&path));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("{} is not a folder", folder.display())));
    }
    // Looking a name up is enough for the file system to judge it.
    let missing = path.strip_prefix(folder).unwrap_or(&path).components().map(|name| folder.join(name));
    match missing
        .chain([path.clone()])
        .filter_map(|name| name.symlink_metadata().err())
        .find(|cause| matches!(cause.kind(), ErrorKind::InvalidFilename | ErrorKind::InvalidInput))
    {
        Some(_) => Err(io::Error::other("the name is too long, or has a character that this disk does not take")),
        None => match tempfile::tempfile_in(folder) {
            Ok(_) => Ok(()),
            Err(cause) => {
                // A virtual file system, such as /proc, answers that there is no such file.
                let kind =
                    if cause.kind() == ErrorKind::NotFound { ErrorKind::ReadOnlyFilesystem } else { cause.kind() };
                Err(io::Error::other(format!("{} takes no new file: {kind}", folder.display())))
            }
        },
    }
}
