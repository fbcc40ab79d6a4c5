//! Silts up accidental hollows, and sinks basins into the valleys. Rivers leave none, so there would be no lakes.

use super::fields::{HEIGHT, MAP_EDGE};
use crate::error::Result;
use crate::grid::Grid;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::smoothstep;
use crate::units::{NOISE_BITS, Spacing};

/// Bends the shores of basins.
const LOBES: Noise = Noise { frequency: 36.0, octaves: 4, gain: 0.55, warp: 0.3, ..Noise::DEFAULT };
/// A basin lies where at least one part in this many of the map drains.
const CATCHMENT_PARTS: f32 = 900.0;
const ATTEMPTS_EACH: u64 = 40;
/// The least radius and what chance adds, as shares of the longer side.
const RADIUS: [f32; 2] = [0.02, 0.028];
/// More basins than this are smaller, down to this share of the radius.
const FULL_SIZED: (u32, f32) = (7, 0.4);
/// A valley that falls more steeply gets no basin.
const MAX_FALL: f32 = 0.06;
/// A basin is no deeper than this share of its height, so that it stays above the sea.
const MAX_DEPTH_SHARE: f32 = 0.85;
/// A basin is this deep, plus these shares of its valley's fall and of the rise of its sides.
const MIN_DEPTH_M: f32 = 3.0;
const DEPTH_PER_FALL: f32 = 1.1;
const DEPTH_PER_RISE: f32 = 0.55;

#[derive(Debug)]
pub struct Lakes {
    pub basins: u32,
}

/// The noise that bends the shores of basins, for the cells of one disc.
fn lobes(context: &StageContext, grid: Grid, centre: usize, radius: f32) -> Result<impl Fn(usize) -> f32 + use<>> {
    let middle = grid.cell(centre).map(i64::from);
    let region = grid.region(middle, middle.map(|at| at + 1)).grow(radius as u32);
    let words_q16 = context.run.download(&context.fbm("lobes", LOBES).make(context.run, region)?)?;
    Ok(move |cell| {
        let local = region.local(grid.cell(cell).map(|at| at as u32));
        local.map_or(0.0, |[x, y]| words_q16[(y * region.size[0] + x) as usize] as f32 / (1 << NOISE_BITS) as f32)
    })
}

impl Stage for Lakes {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[MAP_EDGE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let mut height = context.raster(HEIGHT)?.clone();
        let (grid, key, spacing) = (height.grid, context.key("basins"), context.spacing);
        context.run.pass("lakes", || {
            let drainage = context.record::<MapEdge>(MAP_EDGE)?.drainage(&height, spacing, context.key("drainage"));
            let ((), cells) =
                rayon::join(|| drainage.fill(&mut height, |_| false), || drainage.accumulate(vec![1.0; grid.cells()]));
            let least = grid.cells() as f32 / CATCHMENT_PARTS;
            let valleys: Vec<_> = drainage.upstream().map(|pair| pair.0).filter(|&cell| cells[cell] > least).collect();
            let (mut left, mut taken) = (self.basins, vec![false; grid.cells()]);
            let size = grid.long_side() as f32
                * (FULL_SIZED.0 as f32 / self.basins.max(FULL_SIZED.0) as f32).sqrt().max(FULL_SIZED.1);
            for attempt in 0..ATTEMPTS_EACH * u64::from(left) {
                let key = key.at(attempt);
                let Some(&centre) = valleys.get((key.unit() * valleys.len() as f32) as usize).filter(|_| left > 0)
                else {
                    break;
                };
                let radius = size * (RADIUS[0] + RADIUS[1] * key.named("radius").unit());
                let around: Vec<_> = height.disc(centre, radius).collect();
                if around.iter().any(|&(cell, _)| taken[cell] || height[cell] <= 0.0) {
                    continue;
                }
                let floor_m = height[centre];
                // Deep enough to pond the valley however steep it is, and never below the sea.
                let lowest = around.iter().map(|&(cell, _)| height[cell]).fold(f32::MAX, f32::min);
                let mean = around.iter().map(|&(cell, _)| height[cell]).sum::<f32>() / around.len() as f32;
                let depth_m =
                    DEPTH_PER_FALL * (floor_m - lowest) + DEPTH_PER_RISE * (mean - floor_m).max(0.0) + MIN_DEPTH_M;
                let steep = height[centre] - lowest > MAX_FALL * radius * spacing.mean_m() as f32;
                if steep || depth_m > MAX_DEPTH_SHARE * height[centre] {
                    continue;
                }
                let lobes = lobes(context, grid, centre, radius)?;
                for (cell, share) in around {
                    // The basin takes the shape of its valley and of the noise, not of the disc.
                    let valley_side = 0.6 * (height[cell] - floor_m).max(0.0) / depth_m;
                    let lobed = share + valley_side.min(0.4) + 0.55 * lobes(cell) * (0.3 + share) + 0.1;
                    height[cell] =
                        (height[cell] - depth_m * smoothstep(1.0, 0.05, share.max(lobed))).max(0.1 * height[cell]);
                    taken[cell] = true;
                }
                left -= 1;
            }
            context.put(HEIGHT, height)
        })
    }
}
