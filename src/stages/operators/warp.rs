//! Pushes the ground sideways by noise.

use super::noise::{check_wavelength, frequency};
use crate::error::{Result, refuse};
use crate::gpu::shader;
use crate::params::Noise;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::{Spacing, q12};

/// The furthest push, in cells, that the shader's arithmetic holds. No tile could take a longer halo.
const MAX_CELLS: f64 = 100_000.0;
/// How far a cubic sample reads past its place.
const CUBIC_REACH: u32 = 2;

table! {
    /// Pushes the ground sideways by noise, which bends ridges, valleys and the shore.
    warp: Warp {
        /// The furthest push east or south, in metres.
        distance_m: f64 = 200.0, 0.0..=100_000.0;
        /// Width of the bends, in metres.
        wavelength_m: f64 = 2000.0, 1.0..=2_000_000.0;
        /// Layers of noise, each finer than the last.
        octaves: u32 = 2, 1..=8;
    }
}

impl Warp {
    fn cells(&self, spacing: Spacing) -> [f64; 2] {
        spacing.0.map(|cell_m| (self.distance_m / cell_m).min(MAX_CELLS))
    }
}

impl Stage for Warp {
    fn access(&self, spacing: Spacing) -> Access {
        let [east, south] = self.cells(spacing);
        Access::changes(HEIGHT, east.max(south).ceil() as u32 + CUBIC_REACH)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let frequency = frequency(self.wavelength_m, context.ladder);
        let noise = Noise { frequency, octaves: self.octaves, amplitude: 0.7, gain: 0.4, ..Noise::DEFAULT };
        let push = |way| context.fbm(way, noise.clone()).make(context.run, context.region);
        let kernel = (context.run.kernel(shader!("land/displace")).read("source", context.field(HEIGHT)?))
            .read("east", &push("east")?)
            .read("south", &push("south")?)
            .set("reach", self.cells(context.spacing).map(q12));
        context.put(HEIGHT, context.run.pass("warp", || kernel.cost(64).make(context.region))?)
    }

    fn check(&self, ladder: &Ladder, phase: Phase) -> Result<()> {
        let shorter_m = ladder.extent_m[0].min(ladder.extent_m[1]);
        if self.distance_m > shorter_m / 2.0 {
            refuse!("`distance_m` is {}, but must be at most {:.0}, half the world", self.distance_m, shorter_m / 2.0);
        }
        check_wavelength(self.wavelength_m, ladder, phase)
    }
}
