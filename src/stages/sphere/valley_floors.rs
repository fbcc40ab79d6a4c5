//! A wide cell's height is a mean of hills and of the valleys between them, and its streams run in those valleys. So the
//! hills are taken off before rivers are found. The rungs raise them again between their streams.

use super::hills::hidden_octaves;
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HEIGHT, HILLS};
use crate::terrain::drainage::Drainage;
use crate::terrain::raster::{Raster, neighbours, ramp};
use crate::terrain::sphere::evened;
use crate::units::Spacing;

/// What the bend of the ground and its rise over a cell add to the mean height of an octave of hills, and each metre
/// above the sea.
const BEND: f32 = 0.27;
const RISE: f32 = 0.27;
const ALTITUDE: f32 = 0.016;
/// That height nears this, and never passes it.
const MAX_OCTAVE_M: f32 = 640.0;
/// The width of the cells that those weights are for. Wider ones show more, by the root of their width.
const CELL_M: f64 = 39_000.0;
/// There are no hills where cells are narrower than the first, as the rungs cut no valleys there.
const POLAR_NARROWING: [f32; 2] = [0.15, 0.35];
/// A valley's floor keeps this share of the ground's fall, so that water goes where it went.
const KEPT_FALL: f32 = 0.3;
/// A deeper hollow may hold a lake, and keeps its rim.
const MIN_HOLLOW_M: f32 = 2.0;

#[derive(Debug)]
pub struct ValleyFloors {
    /// The key `detail.roughness`.
    pub roughness: f64,
    /// The width of the cells that detail starts from.
    pub base: Spacing,
}

/// The mean height of one octave of the hills that cells hide, judged by the relief that they show.
fn ruggedness(height: &Raster, spacing: Spacing) -> Raster {
    let (land, grid) = (height.map(|metres| metres.max(0.0)), height.grid);
    let (narrowings, scale) = (grid.narrowings(), (CELL_M / spacing.mean_m()).sqrt().min(1.0) as f32);
    let shown = Raster::from_fn(grid, |cell| {
        let [x, y] = grid.cell(cell);
        // As many cells to the side as make one of the equator's.
        let aside = (1.0 / narrowings[y as usize] + 0.5) as i32;
        let [east, west, south, north] =
            [[aside, 0], [-aside, 0], [0, 1], [0, -1]].map(|[dx, dy]| land.at([x + dx, y + dy]));
        let bend = (east + west - 2.0 * land[cell]).abs() + (south + north - 2.0 * land[cell]).abs();
        scale * (BEND * bend + RISE * libm::hypotf(east - west, south - north) / 2.0) + ALTITUDE * land[cell]
    });
    let across = evened(&shown, 2.0);
    Raster::from_fn(grid, |cell| {
        let [x, y] = grid.cell(cell);
        let mean_m = (across.at([x, y - 1]) + 2.0 * across[cell] + across.at([x, y + 1])) / 4.0;
        mean_m / (1.0 + mean_m / MAX_OCTAVE_M) * ramp(POLAR_NARROWING, narrowings[y as usize])
    })
}

impl ValleyFloors {
    /// The most that is taken off a cell.
    pub fn max_hills_m(&self) -> f64 {
        self.roughness * hidden_octaves(self.base) * f64::from(MAX_OCTAVE_M)
    }
}

impl Stage for ValleyFloors {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).also_writes(&[HILLS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (height, spacing, key) = (context.raster(HEIGHT)?, context.spacing, context.key("drainage"));
        let (grid, octaves) = (height.grid, (self.roughness * hidden_octaves(self.base)) as f32);
        let hills = context.on_host(|| {
            let (rugged, drainage) = rayon::join(
                || ruggedness(height, spacing),
                || Drainage::new(height, spacing, key, |cell| height[cell] <= 0.0),
            );
            let spill = drainage.spill(height);
            let mut hills = Raster::from_fn(grid, |cell| {
                let mut water_m = spill[cell] * f32::from(height[cell] < spill[cell] - MIN_HOLLOW_M);
                neighbours(grid, cell, |_, other| {
                    water_m = water_m.max(spill[other] * f32::from(height[other] < spill[other] - MIN_HOLLOW_M));
                });
                (octaves * rugged[cell]).min((1.0 - KEPT_FALL) * (height[cell] - water_m)).max(0.0)
            });
            for (cell, receiver) in drainage.upstream() {
                let fall_m = (height[cell] - height[receiver].max(0.0)).max(0.0);
                hills[cell] = hills[cell].min(hills[receiver] + (1.0 - KEPT_FALL) * fall_m);
            }
            hills
        })?;
        context.put(HEIGHT, Raster::from_fn(grid, |cell| height[cell] - hills[cell]))?;
        context.put(HILLS, hills)
    }
}
