//! The threads that compress and hash.

use std::sync::LazyLock;

use rayon::prelude::*;

/// Not rayon's global pool: a caller may fill that with jobs that all wait for this work.
static POOL: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| rayon::ThreadPoolBuilder::new().build().ok());

/// `work` on each item, on every core. The results keep the items' order.
pub fn map<T: Send, U: Send, E: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<U, E> + Sync,
) -> Result<Vec<U>, E> {
    let items: Vec<T> = items.into_iter().collect();
    match &*POOL {
        Some(pool) if items.len() > 1 => pool.install(|| items.into_par_iter().map(&work).collect()),
        _ => items.into_iter().map(work).collect(),
    }
}
