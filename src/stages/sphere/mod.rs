//! The stages that only a landscape on a sphere has.

pub mod hills;
pub mod margins;
pub mod sea_level;
pub mod tectonics;
pub mod valley_floors;
pub mod valleys;
