//! The cache's folder. A file appears there whole or not at all, and ends in a checksum of its name and contents, so
//! kills, damage and other writers can cost time but never change a result.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::formats::renaming;

/// How the name of each of its files ends, finished or not. No other file is ever deleted.
const EXTENSION: &str = ".landkiln-stage";
/// A full folder is cleared to this share of its limit, so that it is not listed again for every file.
const CLEARED_SHARE: f64 = 0.9;
const CHECKSUM_BYTES: usize = 4;

pub struct Shelf {
    pub dir: PathBuf,
    /// The last failure to keep something.
    pub trouble: Option<String>,
    max_bytes: u64,
    /// What the folder held when it was last listed, and what was written since.
    used_bytes: Option<u64>,
}

fn checksum(key: &str, bytes: &[u8]) -> [u8; CHECKSUM_BYTES] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(key.as_bytes());
    hasher.update(bytes);
    hasher.finalize().to_le_bytes()
}

impl Shelf {
    pub fn new(dir: &Path, max_bytes: u64) -> Self {
        Self { dir: dir.to_owned(), trouble: None, max_bytes, used_bytes: None }
    }

    pub fn path(&self, key: &str) -> PathBuf {
        self.dir.join(format!("{key}{EXTENSION}"))
    }

    pub fn get(&mut self, key: &str) -> Option<Vec<u8>> {
        // An earlier run may have had a higher limit.
        self.used_bytes = self.used_bytes.or_else(|| self.clear_to(self.max_bytes).ok());
        let path = self.path(key);
        fs::metadata(&path).ok().filter(|found| found.is_file() && found.len() <= self.max_bytes)?;
        let mut bytes = fs::read(&path).ok()?;
        let stored = bytes.split_off(bytes.len().checked_sub(CHECKSUM_BYTES)?);
        // Its time is that of its last use. A folder that cannot be written can still be read.
        let _ = fs::File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        (stored == checksum(key, &bytes)).then_some(bytes)
    }

    pub fn put(&mut self, key: &str, bytes: &[u8]) {
        if let Err(cause) = self.write(key, bytes) {
            self.trouble = Some(format!("not every stage could be kept in {}: {cause}", self.dir.display()));
        }
    }

    fn write(&mut self, key: &str, bytes: &[u8]) -> io::Result<()> {
        let length = (bytes.len() + CHECKSUM_BYTES) as u64;
        let room = self.max_bytes.checked_sub(length).ok_or_else(|| io::Error::other("its size limit is too low"))?;
        fs::create_dir_all(&self.dir)?;
        let used = self.used_bytes.filter(|used| *used <= room).map_or_else(|| self.clear_to(room), Ok)?;
        self.used_bytes = Some(used + length);
        // Not `tempfile`'s own way to open it, whose permissions would hide it from others who share the folder.
        let create = |path: &Path| fs::File::options().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new().suffix(EXTENSION).make_in(&self.dir, create)?;
        file.write_all(bytes)?;
        file.write_all(&checksum(key, bytes))?;
        renaming::persist(file.into_temp_path(), &self.path(key), true)
    }

    /// If its files take more than `room`, deletes those used longest ago. Gives the bytes that are left.
    /// What a killed writer left unfinished goes in its turn, as it is never used.
    fn clear_to(&self, room: u64) -> io::Result<u64> {
        let own = |entry: fs::DirEntry| {
            let found = entry.metadata().ok().filter(|found| found.is_file())?;
            entry.file_name().to_str()?.ends_with(EXTENSION).then_some((
                found.modified().ok()?,
                found.len(),
                entry.path(),
            ))
        };
        let mut files: Vec<_> = fs::read_dir(&self.dir)?.flatten().filter_map(own).collect();
        let mut used: u64 = files.iter().map(|file| file.1).sum();
        let goal = if used > room { (room as f64 * CLEARED_SHARE) as u64 } else { room };
        files.sort();
        for (_, length, path) in files {
            if used <= goal {
                break;
            }
            // Another writer may have deleted it first.
            let _ = fs::remove_file(path);
            used -= length;
        }
        Ok(used)
    }
}
