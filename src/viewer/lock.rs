//! Locks that outlive a panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A request that panicked leaves nothing half done that the next could not use.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
