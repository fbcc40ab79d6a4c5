//! How much relief the world grid's cells hide, judged by how much they show.

use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, RUGGEDNESS};
use crate::terrain::raster::Raster;
use crate::terrain::sphere::evened;
use crate::units::Spacing;

/// What the bend of the ground and its rise over a cell count for, and what each metre of height adds.
const BEND: f32 = 0.3;
const RISE: f32 = 0.3;
const HEIGHT_SHARE: f32 = 0.02;
/// It nears this, and never passes it.
pub const MAX_RUGGEDNESS_M: f32 = 900.0;
/// The width of the cells that those weights are for. Narrower ones show less, by the root of their width.
const CELL_M: f64 = 39_000.0;

#[derive(Debug)]
pub struct Ruggedness;

impl Stage for Ruggedness {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[RUGGEDNESS]).reads(&[HEIGHT]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let land = context.raster(HEIGHT)?.map(|metres| metres.max(0.0));
        let (grid, scale) = (land.grid, (CELL_M / context.spacing.mean_m()).sqrt().min(1.0) as f32);
        let narrowings = grid.narrowings();
        let shown = Raster::from_fn(grid, |cell| {
            let [x, y] = grid.cell(cell);
            // As many cells to the side as make one of the equator's.
            let aside = (1.0 / narrowings[y as usize] + 0.5) as i32;
            let [east, west, south, north] =
                [[aside, 0], [-aside, 0], [0, 1], [0, -1]].map(|[dx, dy]| land.at([x + dx, y + dy]));
            let bend = (east + west - 2.0 * land[cell]).abs() + (south + north - 2.0 * land[cell]).abs();
            scale * (BEND * bend + RISE * libm::hypotf(east - west, south - north) / 2.0) + HEIGHT_SHARE * land[cell]
        });
        let across = evened(&shown, 2.0);
        context.put(
            RUGGEDNESS,
            Raster::from_fn(grid, |cell| {
                let [x, y] = grid.cell(cell);
                let mean_m = (across.at([x, y - 1]) + 2.0 * across[cell] + across.at([x, y + 1])) / 4.0;
                mean_m / (1.0 + mean_m / MAX_RUGGEDNESS_M)
            }),
        )
    }
}
