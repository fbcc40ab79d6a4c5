//! What a folder says that it holds, and whether it does.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::manifest::{self, Manifest};
use super::shard::{self, ShardManifest};
use crate::error::{Error, Result, refuse};
use crate::formats::hex;
use crate::progress::Cancel;
use crate::workers;

/// Far above any real manifest.
const MOST_BYTES: u64 = 4 << 20;

/// Checks every file of a world folder against the hashes in its `world.json`, or of a shard against `shard.json`.
/// Other files in the folder are ignored.
///
/// # Errors
/// [`Error::Damaged`] names each file that is missing or altered. [`Error::Input`] means that `dir` is not such a folder.
pub fn verify(dir: impl AsRef<Path>) -> Result<()> {
    let mut dir = dir.as_ref();
    if dir.is_file() && [manifest::FILE, shard::FILE].iter().any(|name| dir.ends_with(name)) {
        dir = dir.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    }
    let Some(contents) = Contents::read(dir)? else {
        std::fs::read_dir(dir).map_err(|cause| Error::reading(dir, cause))?;
        refuse!("{} is not a world folder: it has no {}", dir.display(), manifest::FILE)
    };
    match contents.faults(dir)? {
        faults if faults.is_empty() => Ok(()),
        faults => Err(Error::Damaged(format!(
            "{} does not match its {}: {}",
            dir.display(),
            contents.name(),
            faults.join("; ")
        ))),
    }
}

/// The manifest of a folder that Landkiln wrote.
pub enum Contents {
    /// A whole world.
    World(Box<Manifest>),
    /// A share of one.
    Shard(Box<ShardManifest>),
}

impl Contents {
    /// None if `dir` has no manifest.
    pub fn read(dir: &Path) -> Result<Option<Self>> {
        let Some(name) = [manifest::FILE, shard::FILE].into_iter().find(|name| exists(&dir.join(name))) else {
            return Ok(None);
        };
        let (path, mut text) = (dir.join(name), String::new());
        if !path.is_file() {
            return Err(Error::reading(&path, "it is not a file"));
        }
        let read = File::open(&path).and_then(|file| file.take(MOST_BYTES).read_to_string(&mut text));
        read.map_err(|cause| Error::reading(&path, cause))?;
        let contents = match name {
            manifest::FILE => manifest::parse(&text, name).map(Self::World),
            _ => manifest::parse(&text, name).map(Self::Shard),
        };
        let contents = contents.map_err(|cause| Error::reading(&path, cause))?;
        match contents.files().keys().find(|file| Path::new(file).file_name() != Some(file.as_ref())) {
            Some(file) => Err(Error::reading(&path, format!("it lists `{file}`, which is not a name in its folder"))),
            None => Ok(Some(contents)),
        }
    }

    /// The manifest's own name.
    pub fn name(&self) -> &'static str {
        match self {
            Self::World(_) => manifest::FILE,
            Self::Shard(_) => shard::FILE,
        }
    }

    /// The hash of each other file, by name.
    pub fn files(&self) -> BTreeMap<&str, &str> {
        match self {
            Self::World(world) => world.layers.values().map(|entry| (&*entry.file, &*entry.sha256)).collect(),
            Self::Shard(shard) => shard.files.iter().map(|(name, hash)| (&**name, &**hash)).collect(),
        }
    }

    /// What is wrong with each file that is not as it was written.
    pub fn faults(&self, dir: &Path) -> Result<Vec<String>> {
        if matches!(self, Self::Shard(shard) if shard.digest() != shard.sha256) {
            return Ok(vec![format!("{} has been altered", shard::FILE)]);
        }
        let faults = workers::map(self.files(), |(name, hash)| {
            Result::Ok(match sha256(&dir.join(name), &Cancel::new()) {
                Ok(found) => (found != hash).then(|| format!("{name} has been altered")),
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => Some(format!("{name} is missing")),
                Err(cause) => Some(format!("{name} cannot be read: {cause}")),
            })
        })?;
        Ok(faults.into_iter().flatten().collect())
    }
}

/// Whether anything has this name, even a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A file's SHA-256, in hex.
pub fn sha256(path: &Path, cancel: &Cancel) -> io::Result<String> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let (mut file, mut digest, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        cancel.check().map_err(io::Error::other)?;
        match file.read(&mut buffer) {
            Ok(0) => return Ok(hex(&digest.finalize())),
            Ok(read) => digest.update(&buffer[..read]),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
}
