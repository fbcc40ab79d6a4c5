//! The stages that only a landscape on a sphere has.

pub mod poles;
pub mod relief;
pub mod ruggedness;
pub mod sea_level;
pub mod tectonics;
pub mod valleys;
