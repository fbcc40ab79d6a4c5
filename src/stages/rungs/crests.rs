//! Doubles the heights, and keeps crests and creases sharp.

use super::{ByScale, rung_key};
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::detail::cell_q12;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::{Spacing, q12};

/// How far an edge is drawn out.
const SHARPNESS: ByScale = ByScale { cells_m: [0.5, 6.0], values: [0.8, 1.3] };
/// The share of that which a crest under soil loses. Creep rounds it over some tens of metres.
const ROUNDING: ByScale = ByScale { cells_m: [6.0, 24.0], values: [0.95, 0.0] };

#[derive(Debug)]
pub struct Crests;

impl Stage for Crests {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT]).refines(1, &[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region, height) = (context.run, context.region, context.field(HEIGHT)?);
        let (parents, factor) = (region.on(height.region.grid), region.grid.factor(height.region.grid));
        let spacing = Spacing([0, 1].map(|axis| context.spacing.0[axis] * f64::from(factor[axis])));
        let doubled = run.pass("crests", || {
            let [tilt, bent] = run
                .kernel(shader!("ground/planes"))
                .read("height", height)
                .set("spacing", spacing.words())
                .make_all(parents.grow(1), ["tilt", "bent"])?;
            run.kernel(shader!("ground/crests"))
                .read("height", height)
                .read("tilt", &tilt)
                .read("bent", &bent)
                .set("factor", factor)
                .set("cell_m", spacing.0.map(|width_m| cell_q12(Spacing::square(width_m))))
                .set("sharpness", q12(SHARPNESS.here(context)))
                .set("rounding", q12(ROUNDING.here(context)))
                .set("shift", cell_q12(spacing).ilog2().saturating_sub(12))
                .set("key", rung_key(context, "crests").bits())
                .invocations(parents)
                .cost(192)
                .make(region)
        })?;
        context.put(HEIGHT, doubled)
    }
}
