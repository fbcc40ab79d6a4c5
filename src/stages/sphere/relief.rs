//! The hills and ranges that lie between a sphere's wide cells. Each rung raises one octave of them between its streams.

use super::ruggedness::MAX_RUGGEDNESS_M;
use crate::error::Result;
use crate::gpu::shader;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, LAKE_INSET, RUGGEDNESS, UNWORN};
use crate::stages::rungs::rung_key;
use crate::units::{Spacing, q12};

/// A feature of the octave is this many cells wide.
const FEATURE_CELLS: f64 = 3.4;
/// Ranges have about as much relief in each octave down to cells of this width, and less in proportion below it.
const HILLSLOPE_M: f64 = 1500.0;
/// The share of the ruggedness that an octave then has.
const SHARE: f64 = 1.0;

/// With the key `detail.roughness`.
#[derive(Debug)]
pub struct Relief(pub f64);

impl Stage for Relief {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 1).reads(&[RUGGEDNESS, LAKE_INSET, UNWORN]).also_writes(&[UNWORN])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region) = (context.run, context.region);
        let frequency = f64::from(region.grid.long_side()) / FEATURE_CELLS;
        let mut octave = context.fbm("relief", Noise { frequency, octaves: 1, amplitude: 1.0, ..Noise::DEFAULT });
        octave.key = rung_key(context, "relief");
        let kernel = run
            .kernel(shader!("ground/relief"))
            .read("height", context.field(HEIGHT)?)
            .read("old_unworn", context.field(UNWORN)?)
            .read("ruggedness", context.field(RUGGEDNESS)?)
            .read("lake_inset", context.field(LAKE_INSET)?)
            .read("octave", &octave.make(run, region)?)
            .set("share", q12(self.0 * SHARE / (1.0 + HILLSLOPE_M / context.spacing.mean_m())));
        context.put_all([HEIGHT, UNWORN], run.pass("relief", || kernel.make_all(region, ["result", "unworn"]))?)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        [low, high + self.0 * SHARE * f64::from(MAX_RUGGEDNESS_M) / 2.0]
    }
}
