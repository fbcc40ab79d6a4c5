//! Landkiln bakes terrain, rivers and climate on the GPU, with the same bytes on every driver.

mod error;
mod folder;
mod formats;
mod gpu;
mod grid;
mod layer;
mod passes;
mod progress;
mod random;
mod recipe;
mod world;

pub use error::{Error, Result};
pub use formats::{HeightMap, ReadOptions};
pub use gpu::{Adapter, AdapterKind, Gpu};
pub use layer::{Layer, Samples};
pub use progress::{Cancel, Event, PassTime, Report};
pub use recipe::Recipe;
