//! The pipelines: from a recipe to the samples of each layer.

pub mod plan;
pub mod scene;
