//! Runs ordered lists of stages over named fields. It knows nothing of what the stages make.
//!
//! A [`Schedule`] is worked out from the lists with no device: which stages the wanted fields need, where each reads
//! from, and the halos. A [`Runner`] then runs its world stages once, through the [`Cache`], and the rest for each tile.

mod access;
mod cache;
mod context;
mod explain;
mod hashes;
pub mod ladder;
#[cfg(test)]
mod poison;
mod rasters;
mod runner;
mod schedule;
mod shelf;
mod stage;
mod step;
#[cfg(test)]
mod tests;
mod value;

pub use access::{Access, Phase, Quantity};
pub use cache::Cache;
pub use context::StageContext;
pub use ladder::Ladder;
pub use runner::{Fields, OnProgress, Runner};
pub use schedule::{Fault, Schedule};
pub use stage::{Listed, Stage, added_key};
pub use step::Level;
pub use value::{download, to_fixed};
