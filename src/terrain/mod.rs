//! Host work whose size is bounded by the world grid: rasters, drainage, stream power, lakes and rivers. No GPU.

pub mod alignment;
pub mod centre_line;
pub mod contour;
pub mod course;
pub mod drainage;
pub mod lake_outline;
pub mod lakes;
pub mod noise;
pub mod outlets;
pub mod passages;
pub mod patch;
mod priority_flood;
pub mod raster;
pub mod regrowth;
pub mod river_line;
pub mod rivers;
pub mod shape;
pub mod stream_power;
pub mod streams;
