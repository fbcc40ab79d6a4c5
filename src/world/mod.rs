//! The pipelines: from a recipe to the samples of each layer.

mod bake;
mod baked;
mod checks;
#[cfg(feature = "cli")]
pub mod checkup;
mod cropped;
mod erode;
mod explain;
mod frames;
mod globe;
pub(crate) mod idle_keys;
mod job;
pub(crate) mod landscape;
mod lattice;
pub(crate) mod layers;
mod life;
mod memory;
mod meter;
mod notes;
pub mod plan;
pub mod planet;
mod result;
pub mod scene;
mod sphere;
mod stream;
#[cfg(test)]
mod tests;
mod tiles;
pub(crate) mod window;

pub use job::Job;
pub use result::World;
