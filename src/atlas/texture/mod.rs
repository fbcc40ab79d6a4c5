//! Textures for 3D engines: materials that are built in layers on a torus, and written as sets of maps.
//!
//! An entry is read into a [`Design`], in metres. At a size in pixels that becomes rows of words for kernels, and the
//! textures whose layers are of the same kinds share every dispatch.

mod bake;
pub mod builtin;
mod design;
mod draw;
mod finish;
mod keys;
mod kind;
mod lattice;
mod mask;
mod paint;
mod patterns;
mod preview;
mod row;
mod scale;
mod scatter;
mod shrink;
mod simulation;
mod tile;
pub mod world;

use std::sync::Arc;

pub use bake::{Bake, LIST, check, check_count, disk_bytes};
pub use design::Design;
pub use kind::manual;

use crate::random::Key;

/// One texture that a recipe asks for.
pub struct Texture {
    pub name: String,
    /// In pixels.
    pub side: u32,
    pub design: Arc<Design>,
    pub key: Key,
    /// Its place among the frames, if it is a tile too.
    pub frame: Option<usize>,
}

impl Texture {
    /// Its name, as those of its files start with it.
    fn stem(&self) -> String {
        self.name.replace(|letter: char| !letter.is_alphanumeric() && !" -_=,.+".contains(letter), "-")
    }
}
