//! The finish stages that build on the ground. Pads and roads are first surveyed on the world grid, so that their
//! levels are the same at every size.

pub mod clearings;
pub mod found_roads;
pub mod pad;
pub mod road;
pub mod stamp;
pub mod survey;
