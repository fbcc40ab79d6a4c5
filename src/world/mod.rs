//! The pipelines: from a recipe to the samples of each layer.

mod lattice;
pub mod plan;
pub mod scene;
