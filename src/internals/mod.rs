//! What `benches/kernels` needs. None of it is part of the stable API.

mod steady;

pub use crate::gpu::{Field, Run, Shader};
pub use crate::grid::{Edges, Grid, Region};
pub use crate::kernels::{distance, droplets, gray_scott, heat, ising, noise, normal, stencil};
pub use crate::params::{Droplets, GrayScott, Noise, Start};
pub use crate::random::Key;
pub use steady::steady_landscape;

/// The fixed-point scales.
pub mod units {
    pub use crate::units::*;
}
