//! Puts back the hills that `valley_floors` took off. Each rung raises one octave of them between its streams, and the
//! output gets the mean of those that are finer still. So the land is as high at every size.

use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::{combine, resample};
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, HILLS, LAKE_INSET};
use crate::stages::rungs::rung_key;
use crate::units::{Spacing, q12};

/// The octave with the most relief is that of cells this wide: about the way from a crest down to its valley.
const HILLSLOPE_M: f64 = 4200.0;
/// Valleys take back nearly half of what a rung raises, so it raises this many times its octave's mean.
const CREST_TO_MEAN: f64 = 1.8;
/// The noise that varies an octave has features this many cells wide.
const FEATURE_CELLS: f64 = 4.0;
/// Octaves past so many add nothing that counts.
const MAX_OCTAVES: i32 = 24;

/// The height of the octave that cells of this width are the first to show, against that one.
fn octave(cell_m: f64) -> f64 {
    2.0 / (HILLSLOPE_M / cell_m + cell_m / HILLSLOPE_M)
}

/// The sum of those that such cells are too wide to show.
pub fn hidden_octaves(spacing: Spacing) -> f64 {
    (1..=MAX_OCTAVES).map(|halvings| octave(libm::ldexp(spacing.mean_m(), -halvings))).sum()
}

/// The stage of a rung, with the width of the cells that detail starts from.
#[derive(Debug)]
pub struct Octave(pub Spacing);

impl Stage for Octave {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 1).reads(&[HILLS, LAKE_INSET])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region) = (context.run, context.region);
        let frequency = f64::from(region.grid.long_side()) / FEATURE_CELLS;
        let mut noise = context.fbm("hills", Noise { frequency, octaves: 1, amplitude: 1.0, ..Noise::DEFAULT });
        noise.key = rung_key(context, "hills");
        let kernel = run
            .kernel(shader!("ground/hills"))
            .read("height", context.field(HEIGHT)?)
            .read("hills", context.field(HILLS)?)
            .read("lake_inset", context.field(LAKE_INSET)?)
            .read("noise", &noise.make(run, region)?)
            .set("mean", q12(octave(context.spacing.mean_m()) / hidden_octaves(self.0)))
            .set("crest", q12(CREST_TO_MEAN));
        context.put(HEIGHT, run.pass("hills", || kernel.make(region))?)
    }
}

/// The stage of the output.
#[derive(Debug)]
pub struct Unresolved {
    /// The share of the hills that no rung has raised.
    pub share: f64,
    /// The greatest mean height of all of them.
    pub max_hills_m: f64,
}

impl Stage for Unresolved {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[HILLS])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region) = (context.run, context.region);
        let terms =
            [(context.field(HEIGHT)?, 1.0), (&resample::sampled(run, context.field(HILLS)?, region)?, self.share)];
        context.put(HEIGHT, combine::sum(run, terms, combine::ANY, region)?)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        [low, high + self.max_hills_m]
    }
}
