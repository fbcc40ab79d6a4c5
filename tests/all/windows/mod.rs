//! A window is that part of the whole, and is a world like any other.

#[cfg(feature = "cli")]
mod command;
mod documents;
mod exports;
mod regions;
mod samples;

use std::path::Path;

use landkiln::Recipe;
use serde_json::Value;

/// A landscape that is cheap to bake.
fn landscape(name: &str, settings: &str) -> Recipe {
    crate::worlds::recipe(name, &format!("seed=3 world.grid=128 {settings}"))
}

fn json(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}
