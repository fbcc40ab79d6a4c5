//! The files that entries name. Each is read once for a recipe, when a job first needs it.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};
use toml::Value;

use super::entries::Entry;
use super::values::{HASH_KEY, names_file};
use super::{places, text};
use crate::error::{Error, Result};
use crate::folder::manifest;
use crate::formats::{HeightMap, ReadOptions, Voids, hex};
use crate::params::schema::{Key, Kind, Values};
use crate::params::settings::unset;
use crate::phrases::excerpt;
use crate::stages::map_reader::SharedMap;

/// What a file held, and the SHA-256 of its bytes.
type Held<T> = Arc<Mutex<BTreeMap<(PathBuf, bool), (T, String)>>>;

/// The files that have been read.
#[derive(Debug, Clone, Default)]
pub struct Files {
    maps: Held<SharedMap>,
    texts: Held<Arc<str>>,
}

/// They play no part in comparing recipes.
impl PartialEq for Files {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Where the file is that `key` names, and what follows a `#` in a place's name.
///
/// A stored world has left its recipe's folder, so its files are also looked for beside the world, and from here.
fn located<'a>(entry: &Entry, key: &Key, name: &'a str) -> (PathBuf, Option<&'a str>) {
    let parts =
        name.rsplit_once('#').filter(|parts| parts.0.to_ascii_lowercase().ends_with("json") && key.kind != Kind::File);
    let (name, origin) = (parts.map_or(name, |parts| parts.0), entry.origin(key.short_name()));
    let mut folders = vec![origin.folder().to_owned()];
    if origin.file.as_deref().is_some_and(|file| file.ends_with(manifest::FILE)) {
        folders.extend([origin.folder().join(".."), PathBuf::new()]);
    }
    // A recipe written on Windows may be baked anywhere.
    let mut paths = folders.iter().flat_map(|folder| [folder.join(name), folder.join(name.replace('\\', "/"))]);
    (paths.find(|path| path.exists()).unwrap_or_else(|| folders[0].join(name)), parts.map(|parts| parts.1))
}

/// Each key of an entry that names a file, with that name.
fn named<'a>(entry: &'a Entry, keys: &'a [Key]) -> impl Iterator<Item = (&'a Key, &'a str)> {
    keys.iter()
        .filter_map(|key| Some((key, entry.get(key.short_name()).filter(|value| names_file(key, value))?.as_str()?)))
}

/// The files that an entry names. None is opened.
pub fn paths(entry: &Entry, keys: &[Key]) -> Vec<PathBuf> {
    named(entry, keys).map(|(key, name)| located(entry, key, name).0).collect()
}

fn hash(files: &[PathBuf]) -> Result<String> {
    let (mut digest, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    for path in files {
        let mut file = std::fs::File::open(path).map_err(|cause| Error::reading(path, cause))?;
        while let length @ 1.. = file.read(&mut buffer).map_err(|cause| Error::reading(path, cause))? {
            digest.update(&buffer[..length]);
        }
    }
    Ok(hex(&digest.finalize()))
}

/// What `held` has for `key`, or else what `read` gives, which must be what the entry was stored with.
fn once<T: Clone>(
    held: &Held<T>,
    key: (PathBuf, bool),
    entry: &Entry,
    read: impl FnOnce(&Path) -> Result<(T, Vec<PathBuf>)>,
) -> Result<(T, String)> {
    let mut held = held.lock().unwrap_or_else(PoisonError::into_inner);
    if !held.contains_key(&key) {
        let (contents, files) = read(&key.0).map_err(|cause| match entry.get(HASH_KEY) {
            Some(_) if !key.0.exists() => {
                Error::Input(format!("{cause}; say where it is with --set {}.file=PATH", entry.name))
            }
            _ => cause,
        })?;
        held.insert(key.clone(), (contents, hash(&files)?));
    }
    let found = held[&key].clone();
    if entry.get(HASH_KEY).is_some_and(|stored| stored.as_str() != Some(&found.1)) {
        return Err(Error::Input(format!(
            "{} has changed: its SHA-256 is not the entry's `{HASH_KEY}`. To use it as it is now, name it again with --set {}.file=PATH",
            key.0.display(),
            entry.name
        )));
    }
    Ok(found)
}

impl Files {
    /// The map of the entry's key `file`, and its hash.
    pub fn map(&self, entry: &Entry, keys: &[Key], voids: Voids) -> Result<(SharedMap, String)> {
        let Some((key, name)) = named(entry, keys).find(|named| named.0.kind == Kind::File) else {
            return Err(Error::Input("it needs `file`, the path of a height map".into()));
        };
        once(&self.maps, (located(entry, key, name).0, voids == Voids::Sea), entry, |path| {
            let map = HeightMap::open(path, &ReadOptions::default().cell(1.0).voids(voids))?;
            let files = map.files().to_vec();
            Ok((SharedMap(Arc::new(map)), files))
        })
    }

    /// Puts into `values` the places and the shader text that the entry names files for. Gives the hash of the last.
    pub fn inline(&self, entry: &Entry, keys: &[Key], values: &mut Values) -> Result<Option<String>> {
        let (code, mut last) = (keys.iter().find(|key| key.kind == Kind::Code), None);
        for (key, name) in named(entry, keys) {
            let (own, (path, feature)) = (key.short_name(), located(entry, key, name));
            let target = match (&key.kind, code) {
                (Kind::Places(_), _) => key,
                (_, Some(code)) if values[code.name] == unset() => code,
                _ => continue,
            };
            let read = |path: &Path| {
                Ok((text::read(path).map_err(|cause| Error::reading(path, cause))?.into(), vec![path.into()]))
            };
            let (text, hash) =
                once(&self.texts, (path.clone(), false), entry, read).map_err(|cause| entry.error(own, cause))?;
            let value = match key.kind {
                Kind::Places(form) => places::read(&text, form, feature),
                _ => Ok(Value::from(&*text)),
            };
            let accepted =
                value.and_then(|value| (target.accept)(&value).ok_or_else(|| format!("it must hold {}", target.kind)));
            let fault = |cause| {
                entry.error(own, format!("`{own}` is read from {}, but {cause}", excerpt(&path.to_string_lossy())))
            };
            values.insert(target.name, accepted.map_err(fault)?);
            last = Some(hash);
        }
        Ok(last)
    }
}
