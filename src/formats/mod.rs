//! One file for each format, in and out. No GPU.

mod georef;
mod height_map;
mod read;
mod read_options;
mod scale;
mod survey;
mod voids;

pub use georef::Georef;
pub use height_map::HeightMap;
pub use read_options::ReadOptions;
