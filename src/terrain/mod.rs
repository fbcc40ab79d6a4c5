//! Host work whose size is bounded by the world grid: rasters, drainage, stream power, lakes and rivers. No GPU.

pub mod centre_line;
pub mod contour;
pub mod course;
pub mod drainage;
pub mod lake_outline;
pub mod lakes;
pub mod passages;
mod priority_flood;
pub mod raster;
pub mod river_line;
pub mod rivers;
pub mod stream_power;
pub mod streams;
