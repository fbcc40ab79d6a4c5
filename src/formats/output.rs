//! A file that takes its name only when it is whole and on the disk.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::renaming;
use crate::error::{Error, Result};

/// Bytes between flushes to the disk. No flush can be interrupted, so none may be long.
const SYNC_BYTES: usize = 32 << 20;

/// Bytes in one write. Large ones cost the system far less.
const WRITE_BYTES: usize = 1 << 20;

/// A file being written under a hidden name. Dropping it deletes it.
pub struct Output {
    file: BufWriter<File>,
    temporary: tempfile::TempPath,
    path: PathBuf,
    unsynced: usize,
}

impl Output {
    /// Starts the file that will become `path`, in a folder that exists.
    pub fn create(path: &Path) -> Result<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened here, as tempfile's own files are private to their owner.
        let made = tempfile::Builder::new().prefix(".landkiln-").make_in(folder, |path| File::create_new(path));
        let (file, temporary) = made.map_err(Error::writing(path))?.into_parts();
        Ok(Self { file: BufWriter::with_capacity(WRITE_BYTES, file), temporary, path: path.to_owned(), unsynced: 0 })
    }

    /// The same in a working folder that is cleared later. Dropping it deletes nothing, as that is slow for a large file.
    pub fn staged(path: &Path) -> Result<Self> {
        let mut output = Self::create(path)?;
        output.temporary.disable_cleanup(true);
        Ok(output)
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
        self.file.flush()?;
        self.file.get_ref().sync_data()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unsynced > SYNC_BYTES {
            self.sync()?;
        }
        self.file.write(bytes).inspect(|written| self.unsynced += written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
