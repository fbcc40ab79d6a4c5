//! A map with no sea: a piece of country, whose rivers leave by a few gaps in its edge.

use glam::{DVec2, dvec2};

use super::fields::{HEIGHT, ROCK, SHORE};
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// The edge is open within this share of the longer side of a gap's middle.
pub const GAP_RADIUS: f32 = 0.03;
/// Each gap lies this share of an even step round the edge from the last, and up to that share more.
const STEP: (f64, f64) = (0.66, 0.42);

/// In place of an outline: the distance from the nearest of so many gaps.
#[derive(Debug)]
pub struct Gaps(pub u32);

impl Stage for Gaps {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SHORE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, key, mut round) = (context.region.grid, context.key("gaps"), 0.0);
        let gap = |number: u32| {
            let chance = key.at(number.into()).share();
            round += if number == 0 { chance } else { (STEP.0 + STEP.1 * chance) / f64::from(self.0) };
            // Never in a corner, where a river would run along the edge.
            let (side, along) = ((4.0 * round) as usize % 4, 0.2 + 0.6 * (4.0 * round).fract());
            let sides = [dvec2(along, 0.0), dvec2(1.0, along), dvec2(1.0 - along, 1.0), dvec2(0.0, 1.0 - along)];
            sides[if grid.wraps()[0] { side & 2 } else { side }] * grid.extent()
        };
        let gaps: Vec<DVec2> = (0..self.0).map(gap).collect();
        let away = |cell| gaps.iter().map(|&gap| grid.offset(grid.centre(cell), gap).length()).fold(f64::MAX, f64::min);
        context.put(SHORE, Raster::from_fn(grid, |cell| (away(cell) / f64::from(grid.long_side())) as f32 + 1e-3))
    }
}

/// In place of a coast: lifts the gaps to the key `coast.base_m`.
#[derive(Debug)]
pub struct Upland(pub f64);

impl Stage for Upland {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).also_writes(&[ROCK]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let height = context.raster(HEIGHT)?.map(|metres| metres + self.0 as f32);
        context.put(ROCK, height.clone())?;
        context.put(HEIGHT, height)
    }
}
