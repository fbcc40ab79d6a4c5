//! One small file for each shader: its parameters and its dispatches.

pub mod alluvium;
pub mod anneal;
pub mod band;
pub mod combine;
pub mod cover;
pub mod detail;
pub mod distance;
pub mod droplets;
pub mod dunes;
pub mod gray_scott;
pub mod heat;
pub mod ising;
pub mod koppen;
pub mod levels;
pub mod light;
pub mod noise;
pub mod normal;
pub mod octaves;
pub mod packing;
pub mod paint;
pub mod reading;
pub mod resample;
pub mod stencil;
pub mod streams;
pub mod table;
#[cfg(test)]
mod tests;
pub mod view;
pub mod voronoi;
pub mod warp;
pub mod water;
pub mod weather;
