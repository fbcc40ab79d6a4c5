//! Ranges and valleys: land in balance with its rivers, rung by rung up to the world grid. The sea is left at zero.

use super::fields::{HARDNESS, HEIGHT, MAP_EDGE, SHORE, SLOPE_LIMITED, UPLIFT};
use crate::error::Result;
use crate::gpu::Simulation;
use crate::gpu::{Dispatch, Run, shader};
use crate::grid::Grid;
use crate::kernels::{resample, warp};
use crate::params::{self, Noise};
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::random::Key;
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, inset};
use crate::terrain::stream_power::{Bedrock, MIN_UPLIFT};
use crate::units::{Q12, Spacing};

/// Rounds on each rung, and the share of the balanced heights that a round takes.
/// Coarse rungs fix the ranges and main valleys; finer ones only branch them.
const ROUNDS: [(u32, f32); 4] = [(10, 0.5), (5, 0.4), (4, 0.33), (4, 0.28)];
/// In `max_slope`s. Past this, whole ranges would stand at the steepest slope, as bare pyramids.
pub const MAX_STEEPNESS: f32 = 1.15;
/// The share of `peak_m` that the first rung aims at, as finer rungs add to it.
const FIRST_PEAK_SHARE: f32 = 0.92;
/// On a bare cone, rivers would start out straight and side by side, and stay so.
const FIRST_HILLS: Noise = Noise { frequency: 9.0, octaves: 3, gain: 0.6, ..Noise::DEFAULT };
/// An edge that rivers shun starts this share higher, from that share of the side inward.
const RIM: (f32, f32) = (2.5, 0.4);
/// Breaks ties between neighbours: in widths of a cell, as far as cells of the second.
const JITTER: (f32, f32) = (0.06, 500.0);
/// How many cells each rung is pushed about before the next, and the last one after. Rills follow rows and columns,
/// and divides are ruled lines, until they are bent.
const WARP_CELLS: [f64; 2] = [1.0, 1.4];

#[derive(Debug)]
pub struct StreamPower {
    pub params: params::StreamPower,
    /// That of each [`Bedrock`].
    pub gap: f32,
}

/// What rivers work against on each rung, coarsest first.
fn bedrocks(context: &StageContext, gap: f32) -> Result<Vec<Bedrock>> {
    let (quantities, spacing) = ([SHORE, UPLIFT, HARDNESS], context.spacing);
    let [shore, uplift, hardness] = context.rasters(quantities)?.map(Raster::clone);
    let edge = &*context.record::<MapEdge>(MAP_EDGE)?;
    let mut rungs = vec![Bedrock { shore, uplift, hardness, spacing, gap, edge: edge.clone() }];
    let mut fields =
        quantities.map(|quantity| context.field(quantity).cloned()).into_iter().collect::<Result<Vec<_>>>()?;
    for &grid in context.ladder.rungs.iter().rev().skip(1) {
        fields = fields.iter().map(|field| resample::to_grid(context.run, field, grid)).collect::<Result<_>>()?;
        let [shore, uplift, hardness] = context.download_all([0, 1, 2].map(|at| (&fields[at], quantities[at].bits)))?;
        let (uplift, spacing) = (uplift.map(|uplift| uplift.max(MIN_UPLIFT)), context.ladder.spacing(grid));
        rungs.insert(0, Bedrock { shore, uplift, hardness, spacing, gap, edge: edge.clone() });
    }
    Ok(rungs)
}

/// Land that rises from the shore, with hills on it.
fn first_guess(context: &StageContext, bedrock: &Bedrock) -> Result<Raster> {
    let (grid, cell_m) = (bedrock.shore.grid, bedrock.spacing.mean_m() as f32);
    let hills = context.noise("first hills", FIRST_HILLS, grid)?;
    let rim = |cell: usize| match bedrock.edge.is_shunned {
        false => 1.0,
        true => 1.0 + RIM.0 * (1.0 - inset(grid, cell) as f32 / (RIM.1 * grid.long_side() as f32)).max(0.0).powi(2),
    };
    let rise =
        |cell: usize| 32.0 * bedrock.shore[cell].clamp(0.0, 1.0).sqrt() * (0.3 + bedrock.uplift[cell]) * rim(cell);
    Ok(Raster::from_fn(grid, |cell| 0.05 * cell_m.min(2000.0) * rise(cell) * (1.0 + 0.8 * hills[cell])))
}

fn warped(context: &StageContext, height: &Raster, grid: Grid, cells: f64, key: Key) -> Result<Raster> {
    context.download(&warp::onto(context.run, &context.upload(height, Q12)?, grid, cells, key)?, Q12)
}

impl Stage for StreamPower {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, SLOPE_LIMITED]).reads(&[SHORE, UPLIFT, HARDNESS, MAP_EDGE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (params, bedrocks, watched) = (&self.params, bedrocks(context, self.gap)?, context.run.is_watched());
        let max_steepness = MAX_STEEPNESS * params.max_slope as f32;
        let (mut steepness, mut height) = (max_steepness, first_guess(context, &bedrocks[0])?);
        let (age, mut risen_m) = (params.age as f32, 0.0);
        for (rung, (bedrock, (rounds, share))) in bedrocks.iter().zip(ROUNDS).enumerate() {
            let (grid, cell_m) = (bedrock.shore.grid, bedrock.spacing.mean_m() as f32);
            let key = context.key("stream power").at(grid.long_side().into());
            let start = if rung == 0 { height } else { warped(context, &height, grid, WARP_CELLS[0], key)? };
            let (jitter_m, ties) = (JITTER.0 * cell_m.min(JITTER.1), key.named("jitter"));
            height = Raster::from_fn(grid, |cell| match bedrock.shore[cell] > 0.0 {
                true => start[cell].max(0.0) + jitter_m * bedrock.uplift[cell] * ties.at(cell as u64).unit(),
                false => 0.0,
            });
            let round = |_| {
                let mut balanced = bedrock.balance(&height, params, steepness, key);
                if rung == 0 {
                    let aimed =
                        steepness * FIRST_PEAK_SHARE * params.peak_m as f32 / (age * balanced.highest().max(1.0));
                    (steepness, risen_m) = (
                        aimed.min(max_steepness),
                        (age * balanced.highest() / FIRST_PEAK_SHARE).min(params.peak_m as f32),
                    );
                }
                if age < 1.0 {
                    balanced = bedrock.young(&balanced, risen_m);
                }
                height = bedrock.settle(&height, &balanced, share);
                // In a frame, a sea at zero would ripple above it when enlarged.
                watched.then(|| height.map(|metres| if metres > 0.0 { metres } else { -0.02 * cell_m }))
            };
            for frame in context.on_host(|| (0..rounds).filter_map(round).collect::<Vec<_>>())? {
                context.run.show(Simulation::Erosion(cell_m.into()), || context.upload(&frame, Q12))?;
            }
        }
        context.put_record(SLOPE_LIMITED, steepness == max_steepness)?;
        let bent = warped(context, &height, context.region.grid, WARP_CELLS[1], context.key("last warp"))?;
        context.put(HEIGHT, bent.map(|metres| metres.max(0.0)))
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        vec![run.kernel(shader!("land/warp"))]
    }
}
