//! Names that a recipe gives, for types that hold only `&'static str`.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// `text`, kept for as long as the program runs. Each is kept once, however often it is asked for.
pub fn intern(text: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(text).copied().unwrap_or_else(|| {
        let text: &str = text.to_owned().leak();
        kept.insert(text);
        text
    })
}
