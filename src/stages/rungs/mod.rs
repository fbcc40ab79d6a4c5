//! The stages that make the ground between the cells of the world grid.

pub mod creep;
pub mod crests;
pub mod ledges;
pub mod plains;
pub mod runoff;
pub mod soil;
pub mod stream_seeds;
pub mod streams;
pub mod valleys;
pub mod weathering;

use crate::params::StreamPower;
use crate::pipeline::StageContext;
use crate::random::Key;
use crate::terrain::raster::smoothstep;

/// The random stream of this rung, for a purpose.
pub fn rung_key(context: &StageContext, purpose: &str) -> Key {
    let [columns, rows] = context.region.grid.size;
    context.key(purpose).at(columns.into()).at(rows.into())
}

/// A strength that changes with the scale: it goes from one value to another as the width of a cell doubles from one
/// length to another.
struct ByScale {
    cells_m: [f32; 2],
    values: [f64; 2],
}

impl ByScale {
    /// On this rung.
    fn here(&self, context: &StageContext) -> f64 {
        self.among_slopes(context, StreamPower::DEFAULT.head_m2)
    }

    /// The same, for what scales with the length of a hillslope, where channels begin at `head_m2`.
    fn among_slopes(&self, context: &StageContext, head_m2: f64) -> f64 {
        let cell_m = context.spacing.mean_m() * (StreamPower::DEFAULT.head_m2 / head_m2).sqrt();
        let [from, to, own] = [self.cells_m[0], self.cells_m[1], cell_m as f32].map(libm::log2f);
        self.values[0] + (self.values[1] - self.values[0]) * f64::from(smoothstep(from, to, own))
    }
}
