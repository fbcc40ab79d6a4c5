//! Doubles the heights, and keeps crests and creases sharp.

use super::{ByScale, rung_key};
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::detail::cell_q12;
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::stages::fields::{HEIGHT, SURFACE};
use crate::units::{Spacing, q12};

/// How far an edge is drawn out.
const SHARPNESS: ByScale = ByScale { cells_m: [0.5, 6.0], values: [0.8, 1.3] };
/// The share of that which a crest under soil loses. Creep rounds it over some tens of metres.
const ROUNDING: ByScale = ByScale { cells_m: [6.0, 24.0], values: [0.95, 0.0] };

/// How far each fine cell is pushed about, in Q12 coarse cells, so that the coarse grid does not show.
const WARP: i32 = 1000;

#[derive(Debug)]
pub enum Crests {
    /// With the key `stream_power.head_m2`.
    OfGround(f64),
    /// The top of ice and sand, whose brinks stay smooth and sharp.
    OfMantle,
}

impl Crests {
    fn field(&self) -> Quantity {
        if matches!(self, Self::OfMantle) { SURFACE } else { HEIGHT }
    }
}

impl Stage for Crests {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[self.field()]).refines(1, &[self.field()]);
        if self.field() == SURFACE { access.given(&[SURFACE]) } else { access }
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region, height) = (context.run, context.region, context.field(self.field())?);
        let (warp, sharpness, rounding) = match *self {
            Self::OfGround(head_m2) => {
                (WARP, SHARPNESS.among_slopes(context, head_m2), ROUNDING.among_slopes(context, head_m2))
            }
            Self::OfMantle => (0, SHARPNESS.values[0], 0.0),
        };
        let (parents, factor) = (region.on(height.region.grid), region.grid.factor(height.region.grid));
        let spacing =
            Spacing([0, 1].map(|axis| context.spacing.0[axis] * f64::from(factor[axis]))).of_relief(region.grid);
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
                .set("sharpness", q12(sharpness))
                .set("rounding", q12(rounding))
                .set("warp", warp)
                .set("shift", cell_q12(spacing).ilog2().saturating_sub(12))
                .set("key", rung_key(context, "crests").bits())
                .invocations(parents)
                .cost(192)
                .make(region)
        })?;
        context.put(self.field(), doubled)
    }
}
