//! Where the water of the world grid lies, for what must keep clear of it or near it.

use super::fields::{COURSES, HEIGHT, RIVER_LEVEL, STILL_WATER, WATER_DISTANCE, WATERS};
use super::rivers::Waters;
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::terrain::rivers::River;
use crate::units::{DISTANCE_BITS, MAX_HEIGHT_M, Spacing};

/// A cell whose middle is this near a river's bank holds some of it, in cells.
const HALF_DIAGONAL: f32 = 0.71;

#[derive(Debug)]
pub struct Waterside;

impl Stage for Waterside {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[STILL_WATER, RIVER_LEVEL, WATER_DISTANCE]).reads(&[HEIGHT, WATERS, COURSES]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (height, cell_m) = (context.raster(HEIGHT)?, context.spacing.mean_m() as f32);
        let (mut still, mut level) = (height.map(|metres| f32::from(metres <= 0.0)), height.map(|_| 0.0));
        context.record::<Waters>(WATERS)?.lakes.iter().flat_map(|lake| &lake.cells).for_each(|&cell| still[cell] = 1.0);
        for point in context.record::<Vec<River>>(COURSES)?.iter().flat_map(|river| &river.points) {
            let Some(centre) = height.grid.index(point.at.floor().as_ivec2().into()) else { continue };
            for (cell, _) in height.disc(centre, point.width_m / cell_m / 2.0 + HALF_DIAGONAL) {
                level[cell] = level[cell].max(point.level_m);
            }
        }
        let dry = Raster::from_fn(height.grid, |cell| f32::from(still[cell] == 0.0 && level[cell] == 0.0));
        let cells = context.download(&context.distance(&dry)?, DISTANCE_BITS)?;
        context.put(WATER_DISTANCE, cells.map(|cells| (cells * cell_m).clamp(0.0, MAX_HEIGHT_M)))?;
        context.put(STILL_WATER, still)?;
        context.put(RIVER_LEVEL, level)
    }
}
