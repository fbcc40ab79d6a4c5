//! One file for each format, in and out. No GPU.

mod georef;
mod height_map;

pub use georef::Georef;
pub use height_map::HeightMap;
