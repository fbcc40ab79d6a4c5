//! Valley floors and fans. A river drops its load where the land rises more slowly than the land it came from.

use super::fields::{HEIGHT, MAP_EDGE, UPLIFT};
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::stencil::Strip;
use crate::kernels::{alluvium, combine};
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, smoothstep};
use crate::units::{Q12, Spacing};

/// Sediment is about as deep as a cell is wide, up to this.
const MAX_DEPTH_M: f32 = 150.0;
/// The share of the local uplift that a river keeps pace with.
const CARRIED_SHARE: f32 = 0.6;
/// A stream that drains fewer cells drops nothing. Past that, the load grows with the root of the cells, to a limit.
const MIN_CELLS: f32 = 150.0;
const LOAD_GROWTH: f32 = 0.05;
const MAX_LOAD: f32 = 2.5;
const CREEP_STEPS: u32 = 48;
/// The weights of the sediment's surface and of the rock's. Sediment packs down most where it is deepest, which keeps a
/// river in the middle of its floor and not along both edges.
const PACKING: [f64; 2] = [0.8, 0.2];

#[derive(Debug)]
pub struct Alluvium {
    /// The key `stream_power.alluvium`.
    pub strength: f64,
}

impl Stage for Alluvium {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[UPLIFT, MAP_EDGE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let ([height, uplift], spacing, key) =
            (context.rasters([HEIGHT, UPLIFT])?, context.spacing, context.key("drainage"));
        let (grid, depth_m) = (height.grid, self.strength as f32 * (spacing.mean_m() as f32).min(MAX_DEPTH_M));
        let edge = &*context.record::<MapEdge>(MAP_EDGE)?;
        let loaded = context.on_host(|| {
            let drainage = edge.drainage(height, spacing, key);
            let (cells, supply) = rayon::join(
                || drainage.accumulate(vec![1.0; grid.cells()]),
                || drainage.accumulate(uplift.values.clone()),
            );
            Raster::from_fn(grid, |cell| {
                let slowing = (supply[cell] / cells[cell] - CARRIED_SHARE * uplift[cell]).max(0.0);
                let room = smoothstep(0.0, 1.5 * depth_m + 1.0, height[cell]);
                let load = (LOAD_GROWTH * (cells[cell] - MIN_CELLS).max(0.0).sqrt()).min(MAX_LOAD);
                height[cell] + depth_m * slowing * room * load
            })
        })?;
        let rock = context.field(HEIGHT)?;
        let spread = alluvium::spread(context.run, &context.upload(&loaded, Q12)?, rock, CREEP_STEPS)?;
        let packed = [(&spread, PACKING[0]), (rock, PACKING[1])];
        context.put(HEIGHT, combine::sum(context.run, packed, combine::ANY, context.region)?)
    }

    fn kernels<'a>(&self, run: &'a Run, ladder: &Ladder) -> Vec<Dispatch<'a>> {
        vec![Strip::over(run, ladder.world().whole()).shape(alluvium::kernel(run))]
    }
}
