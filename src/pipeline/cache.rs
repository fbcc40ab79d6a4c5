//! Keeps what world stages wrote, so that a later job runs only those that an edit reaches.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::shelf::Shelf;

/// The results of a landscape's world stages, for [`Job::cache`](crate::Job::cache). It never changes a byte of a world.
///
/// Clones share one store, and any number of jobs may use it at once. When it is full, what was used longest ago goes.
///
/// ```
/// use landkiln::{Cache, Gpu, Job, Recipe};
///
/// let (gpu, cache) = (Gpu::open()?, Cache::in_memory(256 << 20));
/// let mut recipe = Recipe::from_toml("size = 64\nworld.grid = 128")?;
/// Job::new(&recipe).cache(&cache).generate(&gpu)?;
///
/// let relit = Job::new(recipe.set("shade.azimuth", 90)?).cache(&cache).generate(&gpu)?;
/// assert!(relit.report().cached.iter().any(|stage| stage == "stream_power"));
/// # Ok::<(), landkiln::Error>(())
/// ```
#[derive(Clone)]
pub struct Cache(Arc<Mutex<Store>>);

enum Store {
    /// The last used first.
    Memory {
        entries: VecDeque<(String, Vec<u8>)>,
        max_bytes: u64,
    },
    Disk(Shelf),
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Cache").finish_non_exhaustive()
    }
}

impl Cache {
    /// Holds at most `max_bytes` in memory. One landscape takes about 100 MiB.
    pub fn in_memory(max_bytes: u64) -> Self {
        Self(Arc::new(Mutex::new(Store::Memory { entries: VecDeque::new(), max_bytes })))
    }

    /// Holds at most `max_bytes` in the folder `dir`, which other processes may use too. A damaged file there is passed
    /// over, and no file but the cache's own is touched.
    pub fn on_disk(dir: impl AsRef<Path>, max_bytes: u64) -> Self {
        Self(Arc::new(Mutex::new(Store::Disk(Shelf::new(dir.as_ref(), max_bytes)))))
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Its folder, if it has one.
    pub(crate) fn dir(&self) -> Option<std::path::PathBuf> {
        if let Store::Disk(shelf) = &*self.store() { Some(shelf.dir.clone()) } else { None }
    }

    /// Why something could not be kept, if that has happened since this was last asked.
    pub(crate) fn take_trouble(&self) -> Option<String> {
        if let Store::Disk(shelf) = &mut *self.store() { shelf.trouble.take() } else { None }
    }

    /// The field `name` of the step with this hash.
    pub(super) fn get(&self, hash: &str, name: &str) -> Option<Vec<u8>> {
        let key = format!("{hash}-{name}");
        match &mut *self.store() {
            Store::Disk(shelf) => shelf.get(&key),
            Store::Memory { entries, .. } => {
                let entry = entries.remove(entries.iter().position(|entry| entry.0 == key)?)?;
                Some(entries.push_front_mut(entry).1.clone())
            }
        }
    }

    /// Whether it holds anything under that name, sound or not.
    pub(super) fn holds(&self, hash: &str, name: &str) -> bool {
        let key = format!("{hash}-{name}");
        match &*self.store() {
            Store::Disk(shelf) => shelf.path(&key).is_file(),
            Store::Memory { entries, .. } => entries.iter().any(|entry| entry.0 == key),
        }
    }

    pub(super) fn put(&self, hash: &str, name: &str, mut bytes: Vec<u8>) {
        let key = format!("{hash}-{name}");
        match &mut *self.store() {
            Store::Disk(shelf) => shelf.put(&key, &bytes),
            Store::Memory { max_bytes, .. } if bytes.len() as u64 > *max_bytes => {}
            Store::Memory { entries, max_bytes } => {
                bytes.shrink_to_fit();
                entries.retain(|entry| entry.0 != key);
                entries.push_front((key, bytes));
                let mut total = 0;
                entries.retain(|entry| {
                    total += entry.1.len() as u64;
                    total <= *max_bytes
                });
            }
        }
    }
}
