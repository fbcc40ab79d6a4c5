//! A file that takes its name only when it is whole and on the disk.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::renaming;
use crate::error::{Error, Result};

/// Bytes between flushes to the disk. No flush can be interrupted, so none may be long.
const SYNC_BYTES: usize = 32 << 20;

/// Writes end at multiples of this. Large, aligned ones cost the system far less.
const WRITE_BYTES: u64 = 1 << 20;

/// The latest bytes of an [uncached](Output::uncached) file that the system may keep in memory.
const CACHED_BYTES: u64 = 4 << 20;

/// A file being written under another name. Dropping it deletes it, unless it is [staged](Output::staged).
pub struct Output {
    file: File,
    /// What has not reached the file. It ends at `position`.
    buffer: Vec<u8>,
    position: u64,
    length: u64,
    temporary: tempfile::TempPath,
    path: PathBuf,
    unsynced: usize,
    cached: bool,
}

impl Output {
    /// Starts the file that will become `path`, in a folder that exists.
    pub fn create(path: &Path) -> Result<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened here, as tempfile's own files are private to their owner.
        let made = tempfile::Builder::new().prefix(".landkiln-").make_in(folder, |path| File::create_new(path));
        let (file, temporary) = made.map_err(Error::writing(path))?.into_parts();
        Ok(Self::of(file, temporary, path))
    }

    /// The same under the name `part`, in a working folder that is cleared later. What is there already stays until it is
    /// written over, and dropping it deletes nothing.
    pub fn staged(part: &Path, path: &Path) -> Result<Self> {
        let file = File::options().write(true).create(true).truncate(false).open(part).map_err(Error::writing(path))?;
        let mut temporary = tempfile::TempPath::try_from_path(part).map_err(Error::writing(path))?;
        temporary.disable_cleanup(true);
        Ok(Self::of(file, temporary, path))
    }

    fn of(file: File, temporary: tempfile::TempPath, path: &Path) -> Self {
        let path = path.to_owned();
        Self { file, buffer: Vec::new(), position: 0, length: 0, temporary, path, unsynced: 0, cached: true }
    }

    /// For a file that the job will not read again. On Linux it then goes to the disk through a few MiB of memory that
    /// are used over and over, and does not push the spool out of the system's cache.
    pub fn uncached(self) -> Self {
        Self { cached: false, ..self }
    }

    /// Makes the file on the disk just what was written.
    pub fn end(&mut self) -> io::Result<()> {
        if self.file.metadata()?.len() > self.length {
            self.file.set_len(self.length)?;
        }
        self.sync()
    }

    /// Gives the file its name. An existing file of that name is an error unless `replace` is set.
    pub fn finish(mut self, replace: bool) -> Result<()> {
        self.end().map_err(Error::writing(&self.path))?;
        let Self { file, temporary, path, .. } = self;
        drop(file);
        renaming::persist(temporary, &path, replace).map_err(Error::writing(&path))
    }

    fn sync(&mut self) -> io::Result<()> {
        self.unsynced = 0;
        self.flush()?;
        self.file.sync_data()
    }

    /// Writes out a full buffer.
    fn spill(&mut self) -> io::Result<()> {
        if self.unsynced >= SYNC_BYTES {
            self.sync()?
        } else {
            self.flush()?
        }
        // This starts the writing of what is new, and frees what has been written. It is only advice, so it may fail.
        if !self.cached && self.position.is_multiple_of(CACHED_BYTES) {
            #[cfg(target_os = "linux")]
            let _ = rustix::fs::fadvise(&self.file, 0, None, rustix::fs::Advice::DontNeed);
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.position.is_multiple_of(WRITE_BYTES) {
            self.spill()?;
        }
        let taken = bytes.len().min((WRITE_BYTES - self.position % WRITE_BYTES) as usize);
        self.buffer.extend_from_slice(&bytes[..taken]);
        (self.position, self.unsynced) = (self.position + taken as u64, self.unsynced + taken);
        self.length = self.length.max(self.position);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.write_all(&self.buffer).map(|()| self.buffer.clear())
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::End(by) => self.length.saturating_add_signed(by),
            SeekFrom::Current(by) => self.position.saturating_add_signed(by),
        };
        // The TIFF writer seeks to the end before every tile.
        if to != self.position {
            self.flush()?;
            self.position = self.file.seek(SeekFrom::Start(to))?;
        }
        Ok(self.position)
    }
}
