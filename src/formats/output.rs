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

/// A file being written under a hidden name. Dropping it deletes it.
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
        let ((file, temporary), path) = (made.map_err(Error::writing(path))?.into_parts(), path.to_owned());
        Ok(Self { file, buffer: Vec::new(), position: 0, length: 0, temporary, path, unsynced: 0, cached: true })
    }

    /// The same in a working folder that is cleared later. Dropping it deletes nothing, as that is slow for a large file.
    pub fn staged(path: &Path) -> Result<Self> {
        let mut output = Self::create(path)?;
        output.temporary.disable_cleanup(true);
        Ok(output)
    }

    /// For a file that the job will not read again. On Linux it then goes to the disk through a few MiB of memory that
    /// are used over and over, and does not push the spool out of the system's cache.
    pub fn uncached(self) -> Self {
        Self { cached: false, ..self }
    }

    /// Gives the file its name. An existing file of that name is an error unless `replace` is set.
    pub fn finish(mut self, replace: bool) -> Result<()> {
        self.sync().map_err(Error::writing(&self.path))?;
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
        #[cfg(target_os = "linux")]
        if !self.cached && self.position.is_multiple_of(CACHED_BYTES) {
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
        // The TIFF writer seeks to the end before every tile.
        if !(to == SeekFrom::End(0) && self.position == self.length) {
            self.flush()?;
            self.position = self.file.seek(to)?;
        }
        Ok(self.position)
    }
}
