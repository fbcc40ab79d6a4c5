//! Cliffs, drowned valleys, the sea floor and beaches.

use super::fields::{BANKS, HARDNESS, HEIGHT, INLAND, RISING, ROCK, SHORE, UPLIFT};
use crate::error::Result;
use crate::kernels::resample;
use crate::params;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::{Raster, lerp, quantile, ramp};
use crate::units::{DISTANCE_BITS, Q12, Spacing};

/// Land is at least this high, and the sea this deep.
const MIN_RELIEF_M: f32 = 0.05;
/// Rise over run of a sea cliff, as far as the world grid can hold one.
const CLIFF_SLOPE: f32 = 1.3;
/// Run over rise of the ground behind a cliff, and the most cells that waves cut into it.
const RUN_BEHIND_CLIFF: f32 = 3.0;
const MAX_RETREAT_CELLS: f32 = 8.0;
/// Cliffs form as hardness and uplift pass through these, and beaches as they pass through those.
const CLIFF_HARDNESS: [f32; 2] = [0.85, 1.1];
const CLIFF_UPLIFT: [f32; 2] = [0.08, 0.3];
const BEACH_HARDNESS: [f32; 2] = [1.15, 0.95];
const BEACH_UPLIFT: [f32; 2] = [0.3, 0.12];
/// A beach rises this gently, for this far. Behind it, the ground may part from that line at the last slope.
const BEACH_SLOPE: f32 = 0.012;
const BEACH_WIDTH_M: f32 = 130.0;
const BACKSHORE_SLOPE: f32 = 0.2;
/// Beaches end this many cells inland, and begin this many out to sea.
const BEACH_INLAND: [f32; 2] = [7.0, 3.0];
const BEACH_OFFSHORE: [f32; 2] = [-7.0, -0.5];
/// Between these cells from the shore, the floor stops following every cove.
const COVES_TO_BAYS: [f32; 2] = [4.0, 30.0];
/// The depth at the edge of the shelf: a share of the open sea's, and at most so many metres.
const SHELF_DEPTH: (f32, f32) = (0.08, 120.0);
/// The floor falls to the open sea's depth between these many widths of the shelf.
const CONTINENTAL_SLOPE: [f32; 2] = [0.7, 3.6];
/// The share of a drowned valley's depth that it keeps, and the cells from the shore over which it fills.
const DROWNED_VALLEYS: (f32, [f32; 2]) = (0.25, [-40.0, 0.0]);
/// The floor starts as steep as the land beside it, up to this height. Otherwise the shore would follow the grid.
const BESIDE_SHORE_M: f32 = 60.0;
/// How much narrower than `shelf_m` the shelf is off flat land, and what an uplift of 1 adds to that.
const SHELF_NARROWING: [f32; 2] = [0.8, 0.9];

#[derive(Debug)]
pub struct Coast {
    cliff_m: f64,
    shelf_m: f64,
    depth_m: f64,
    /// The share of the map that ends as land, unless the outline itself is to be kept.
    land_fraction: Option<f64>,
    /// Whether the user painted the outline, so that sand may not move it.
    painted: bool,
}

/// Cells from the shore, positive on land.
struct Distances {
    /// Smoothed over a few cells.
    near: Raster,
    /// Smoothed over whole bays.
    far: Raster,
}

impl Coast {
    pub fn new(
        &params::Coast { cliff_m, shelf_m, depth_m, .. }: &params::Coast,
        land_fraction: Option<f64>,
        painted: bool,
    ) -> Self {
        // Waves cut cliffs only where the sea is free to move the shore.
        Self { cliff_m: if land_fraction.is_some() { cliff_m } else { 0.0 }, shelf_m, depth_m, land_fraction, painted }
    }

    /// Lets waves cut hard coasts back into cliffs, and the sea rise into the valleys until the land has its share.
    fn drown(&self, context: &StageContext) -> Result<Raster> {
        let (grid, cell_m) = (context.region.grid, context.spacing.mean_m() as f32);
        let [height, shore, uplift, hardness, inland] = context.rasters([HEIGHT, SHORE, UPLIFT, HARDNESS, INLAND])?;
        let Some(fraction) = self.land_fraction else {
            return Ok(Raster::from_fn(
                grid,
                |cell| if shore[cell] > 0.0 { height[cell].max(MIN_RELIEF_M) } else { 0.0 },
            ));
        };
        let cut = Raster::from_fn(grid, |cell| {
            let exposed = ramp(CLIFF_HARDNESS, hardness[cell]) * ramp(CLIFF_UPLIFT, uplift[cell]);
            let retreat_m = (RUN_BEHIND_CLIFF * self.cliff_m as f32 * exposed).min(MAX_RETREAT_CELLS * cell_m);
            height[cell].min(CLIFF_SLOPE * (inland[cell] * cell_m - retreat_m)).max(0.0)
        });
        // Rising land sinks further, so that inlets cut mountain coasts as well as plains.
        let sinking = |cell: usize| 0.01 + uplift[cell];
        let rise = quantile(Raster::from_fn(grid, |cell| cut[cell] / sinking(cell)).values, 1.0 - fraction);
        Ok(Raster::from_fn(grid, |cell| cut[cell] - rise * sinking(cell)))
    }

    /// `land` with a floor under its sea. The shelf is narrow off mountains.
    fn sea_floor(&self, context: &StageContext, land: &Raster, Distances { near, far }: &Distances) -> Result<Raster> {
        let [banks, rising] = context.rasters([BANKS, RISING])?;
        let (cell_m, depth_m) = (context.spacing.mean_m() as f32, self.depth_m as f32);
        let beside = context.upload(&land.map(|metres| metres.clamp(0.0, BESIDE_SHORE_M)), Q12)?;
        let beside = context.download(&context.blur(&beside, 4)?, Q12)?;
        Ok(Raster::from_fn(land.grid, |cell| {
            if land[cell] > 0.0 {
                return land[cell];
            }
            let out_m = cell_m * lerp(-near[cell], -far[cell], ramp(COVES_TO_BAYS, -near[cell])).max(0.25);
            let narrowing = SHELF_NARROWING[0] + SHELF_NARROWING[1] * rising[cell].min(1.0);
            let across = out_m / self.shelf_m as f32 * narrowing * (1.0 + 0.75 * banks[cell].clamp(-1.0, 1.0));
            let shelf_m = (SHELF_DEPTH.0 * depth_m).min(SHELF_DEPTH.1) * across / (0.6 + 0.4 * across);
            let deep_m = depth_m * ramp(CONTINENTAL_SLOPE, across) * (0.8 + 0.12 * banks[cell]);
            let drowned_m = DROWNED_VALLEYS.0 * land[cell] * ramp(DROWNED_VALLEYS.1, near[cell]);
            let floor_m = libm::hypotf(shelf_m.min(0.2 * depth_m) + deep_m, drowned_m);
            (-floor_m).min(-1.2 * beside[cell]).min(-MIN_RELIEF_M)
        }))
    }

    /// Sand gathers on low, soft coasts that face the open sea, and rounds them off.
    fn beaches(&self, context: &StageContext, ground: &Raster, Distances { near, far }: &Distances) -> Result<Raster> {
        let (cell_m, [uplift, hardness]) = (context.spacing.mean_m() as f32, context.rasters([UPLIFT, HARDNESS])?);
        Ok(Raster::from_fn(ground.grid, |cell| {
            let (low, in_m) =
                (ramp(BEACH_UPLIFT, uplift[cell]) * ramp(BEACH_HARDNESS, hardness[cell]), near[cell] * cell_m);
            let slack_m = if in_m > 0.0 { BACKSHORE_SLOPE * (in_m - BEACH_WIDTH_M).max(0.0) } else { 0.0 };
            let beach_m = ground[cell].clamp(BEACH_SLOPE * in_m - slack_m, BEACH_SLOPE * in_m + slack_m);
            let sand = low * ramp(BEACH_INLAND, far[cell]) * ramp(BEACH_OFFSHORE, near[cell]);
            let sanded = lerp(ground[cell], beach_m, sand);
            if self.painted && (sanded > 0.0) != (ground[cell] > 0.0) {
                MIN_RELIEF_M.copysign(ground[cell])
            } else {
                sanded
            }
        }))
    }
}

impl Stage for Coast {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, ROCK]).reads(&[HEIGHT, SHORE, UPLIFT, HARDNESS, INLAND, BANKS, RISING]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let land = self.drown(context)?;
        let distance = context.distance(&land)?;
        let coarse = resample::to_grid(context.run, &distance, context.ladder.at_most(256))?;
        let far = resample::to_grid(context.run, &context.blur(&coarse, 48)?, land.grid)?;
        let [near, far] = context.download_all([&context.blur(&distance, 8)?, &far].map(|own| (own, DISTANCE_BITS)))?;
        let distances = Distances { near, far };
        let height = self.beaches(context, &self.sea_floor(context, &land, &distances)?, &distances)?;
        context.put(ROCK, height.clone())?;
        context.put(HEIGHT, height)
    }
}
