//! Ice and dunes, which no stream has cut. The rungs work on the ground under them, and they are then laid back on.

use crate::error::Result;
use crate::gpu::{Field, shader};
use crate::kernels::detail::cell_q12;
use crate::kernels::{combine, resample};
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::stages::fields::{BURIED, HEIGHT, ICE, ICE_DEPTH, SAND, SAND_DEPTH, SURFACE};
use crate::units::Spacing;

const MANTLES: [Quantity; 2] = [ICE, SAND];
/// Crevasses and ripples lie in patches of about this width, and are too fine for cells wider than that.
const CREVASSES_M: (f64, f64) = (50.0, 9.0);

/// The thickness of the ice and of the sand, on the world grid.
fn thicknesses(context: &StageContext) -> Result<[Field; 2]> {
    Ok([context.field_or_zero(ICE)?, context.field_or_zero(SAND)?])
}

/// Parts the heights into the surface and the ground under it.
#[derive(Debug)]
pub struct Stripped;

impl Stage for Stripped {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).also_writes(&[SURFACE]).may_read(&MANTLES).given(&MANTLES)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, surface, [ice, sand]) = (context.run, context.field(HEIGHT)?, thicknesses(context)?);
        let both = combine::sum(run, [(&ice, 1.0), (&sand, 1.0)], combine::ANY, context.ladder.world().whole())?;
        let both = resample::sampled(run, &both, context.region)?;
        let ground = combine::sum(run, [(surface, 1.0), (&both, -1.0)], combine::ANY, context.region)?;
        context.put_all([HEIGHT, SURFACE], [ground, surface.clone()])
    }
}

#[derive(Debug)]
pub struct Mantle;

impl Stage for Mantle {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::changes(HEIGHT, 0).also_writes(&[BURIED, ICE_DEPTH, SAND_DEPTH]);
        access.may_read(&MANTLES).may_read_around(1, &[SURFACE]).given(&MANTLES)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, height, [ice, sand]) = (context.run, context.field(HEIGHT)?, thicknesses(context)?);
        let cell_m = context.spacing.mean_m();
        let is_fine = context.has(SURFACE) && cell_m < CREVASSES_M.1;
        let kernel = (run.kernel(shader!("landform/mantle")))
            .constant("STRIPPED", context.has(SURFACE))
            .constant("CREVASSED", is_fine && context.has(ICE))
            .constant("RIPPLED", is_fine && context.has(SAND))
            .read("height", height)
            .read("surface", context.field_if_any(SURFACE)?.unwrap_or(height))
            .read("ice", &resample::shrink_toward(run, &ice, context.region.grid)?)
            .read("sand", &resample::shrink_toward(run, &sand, context.region.grid)?)
            .set("spacing", context.spacing.words())
            .set("world_cell_m", cell_q12(context.ladder.spacing(context.ladder.world())))
            .set("patch_scale", ((CREVASSES_M.0 / cell_m) as u32).clamp(4, 1 << 10).ilog2())
            .set("key", context.key("crevasses").bits());
        let made =
            run.pass("mantle", || kernel.make_all(context.region, ["result", "buried", "ice_depth", "sand_depth"]))?;
        context.put_all([HEIGHT, BURIED, ICE_DEPTH, SAND_DEPTH], made)
    }
}
