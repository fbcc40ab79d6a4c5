//! What a folder says that it holds, and whether it does.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::sha256;
use super::manifest::{self, BUNDLE_FILE, MANIFESTS, Manifest, SHARD_FILE};
use super::paths::exists;
use super::shard::ShardManifest;
use super::swap;
use crate::error::{Error, Result};
use crate::progress::Cancel;
use crate::workers;

/// Far above any real manifest. The longest lists the tiles of a web map.
const MAX_BYTES: u64 = 256 << 20;
/// The manifests of a world and of a shard.
pub const OF_WORLDS: &[&str] = &[manifest::FILE, SHARD_FILE];

/// The folder at `path`, which may also name its manifest. If a job was killed while replacing it, it is made whole.
pub fn open_folder(path: &Path) -> Result<&Path> {
    let names_manifest = !path.is_dir() && MANIFESTS.iter().any(|name| path.ends_with(name));
    let parent = || path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let dir = if names_manifest { parent() } else { path };
    swap::recover(dir).map(|()| dir)
}

/// The refusal of a folder that has no manifest.
pub fn no_world(dir: &Path) -> Error {
    match std::fs::read_dir(dir) {
        Ok(_) => Error::Input(format!("{} is not a world folder: it has no {}", dir.display(), manifest::FILE)),
        Err(cause) => Error::reading(dir, cause),
    }
}

/// Refuses with [`Error::Damaged`] if there are any `faults`.
pub fn refuse_faults(dir: &Path, manifest: &str, faults: Vec<String>) -> Result<()> {
    if faults.is_empty() {
        return Ok(());
    }
    Err(Error::Damaged(format!("{} does not match its {manifest}: {}", dir.display(), faults.join("; "))))
}

fn read_manifest<T: DeserializeOwned>(dir: &Path, name: &str) -> Result<T> {
    let (path, mut text) = (dir.join(name), String::new());
    if !path.is_file() {
        return Err(Error::reading(&path, "it is not a file"));
    }
    let read = File::open(&path).and_then(|file| file.take(MAX_BYTES).read_to_string(&mut text));
    read.map_err(|cause| Error::reading(&path, cause))?;
    manifest::parse(&text, name).map_err(|cause| Error::reading(&path, cause))
}

/// The manifest of a bake.
pub enum Contents {
    /// A whole world.
    World(Box<Manifest>),
    /// A share of one.
    Shard(Box<ShardManifest>),
}

impl Contents {
    /// None if `dir` has no such manifest.
    pub fn read(dir: &Path) -> Result<Option<Self>> {
        let contents = match OF_WORLDS.iter().find(|name| exists(&dir.join(name))) {
            Some(&manifest::FILE) => Self::World(read_manifest(dir, manifest::FILE)?),
            Some(name) => Self::Shard(read_manifest(dir, name)?),
            None => return Ok(None),
        };
        contents.listing().confined(dir, 1).map(|_| Some(contents))
    }

    /// Its files.
    pub fn listing(&self) -> Listing {
        match self {
            Self::World(world) => Listing::of_world(world),
            Self::Shard(found) => {
                Listing { name: SHARD_FILE, holds: format!("shard {}", found.shard), files: found.files.clone() }
            }
        }
    }

    /// What is wrong with each file that is not as it was written.
    pub fn faults(&self, dir: &Path) -> Result<Vec<String>> {
        if matches!(self, Self::Shard(shard) if shard.digest() != shard.sha256) {
            return Ok(vec![format!("{} has been altered", SHARD_FILE)]);
        }
        self.listing().faults(dir, &Cancel::new())
    }
}

/// What the manifest of an atlas or an export holds.
#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    /// See [`manifest::FORMAT`].
    pub format: u64,
    /// The version of Landkiln that wrote it.
    pub version: String,
    /// Such as `an atlas`.
    pub holds: String,
    /// The hash of each file, by its path from the folder, with `/` between the parts.
    pub files: BTreeMap<String, String>,
}

/// The files that a manifest of any kind vouches for.
pub struct Listing {
    /// The manifest's own name.
    pub name: &'static str,
    /// Such as `a world`.
    pub holds: String,
    /// The hash of each other file, by its path from the folder.
    pub files: BTreeMap<String, String>,
}

impl Listing {
    /// The layers of a world.
    pub fn of_world(world: &Manifest) -> Self {
        let files = world.layers.values().map(|entry| (entry.file.clone(), entry.sha256.clone())).collect();
        Self { name: manifest::FILE, holds: "a world".into(), files }
    }

    /// Reads the list of an atlas or an export.
    pub fn of_bundle(dir: &Path) -> Result<Self> {
        let Record { holds, files, .. } = read_manifest(dir, BUNDLE_FILE)?;
        Self { name: BUNDLE_FILE, holds, files }.confined(dir, usize::MAX)
    }

    /// The manifest and each file that it lists, in `dir`.
    pub fn paths(&self, dir: &Path) -> Vec<PathBuf> {
        self.files.keys().map(String::as_str).chain([self.name]).map(|name| dir.join(name)).collect()
    }

    /// Refuses a path that leads out of the folder, or has more than `max_parts`.
    fn confined(self, dir: &Path, max_parts: usize) -> Result<Self> {
        let is_name = |part: &str| Path::new(part).file_name() == Some(part.as_ref());
        match self.files.keys().find(|file| !file.splitn(max_parts, '/').all(is_name)) {
            Some(file) => Err(Error::reading(
                &dir.join(self.name),
                format!("it lists `{file}`, which is not a name in its folder"),
            )),
            None => Ok(self),
        }
    }

    /// Refuses if any file is not as it was written.
    pub fn verify(&self, dir: &Path, cancel: &Cancel) -> Result<()> {
        refuse_faults(dir, self.name, self.faults(dir, cancel)?)
    }

    fn faults(&self, dir: &Path, cancel: &Cancel) -> Result<Vec<String>> {
        if self.files.is_empty() && self.name != SHARD_FILE {
            return Ok(vec!["it lists no file".into()]);
        }
        let faults = workers::map(&self.files, |(name, hash)| {
            Result::Ok(match sha256(&dir.join(name), cancel) {
                Ok(found) => (found != *hash).then(|| format!("{name} has been altered")),
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => Some(format!("{name} is missing")),
                Err(cause) => Some(format!("{name} cannot be read: {cause}")),
            })
        })?;
        cancel.check()?;
        Ok(faults.into_iter().flatten().collect())
    }
}
