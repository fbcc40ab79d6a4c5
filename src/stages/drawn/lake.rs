//! A lake where it is drawn, at its level. The stage `outlets` cuts its outlet.

use super::check_width;
use super::drawing::{DrawnLake, record};
use super::shore::{REACH, Shore};
use crate::error::{Result, refuse};
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{DRAWN, HEIGHT};
use crate::terrain::raster::{Raster, smoothstep};
use crate::terrain::shape::Shape;
use crate::units::Spacing;

table! {
    /// A lake with a natural shore and an outlet. The country around rises or sinks to meet its level.
    lake: Lake {
        /// Its middle, with `radius_m`.
        at: Option<Places> = None, Form::Point;
        /// Its radius, in metres.
        radius_m: Option<f64> = None, 1.0..=1_000_000.0;
        /// Its outline, in place of those two.
        polygon: Option<Places> = None, Form::Polygon;
        /// Height of the water above the sea, in metres. Without it, that of the lower ground along its shore.
        level_m: Option<f64> = None, MIN_LEVEL_M..=12_000.0;
        /// Its greatest depth, in metres. Without it, a twentieth of its radius. Its floor stays above the sea.
        depth_m: Option<f64> = None, 1.0..=2000.0;
        /// How far its shore strays from what is drawn. At 0 it does not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

const MIN_LEVEL_M: f64 = 1.0;
/// The usual depth in radii, the least in metres, and the most as a share of the level.
const DEPTH: (f32, f32, f32) = (0.05, 3.0, 0.9);
/// The country rises until only this share of the shore lies below the water, but by at most this many radii or metres.
const LOW_SHORE: f64 = 0.12;
const MAX_LIFT: (f32, f32) = (0.4, 10.0);
/// It does so over this many metres for each that it rises.
const LIFT_RUN: f32 = 9.0;
/// What is still too low gets a bank, which rises at this slope for this share of the radius or these many cells.
const BANK: (f32, f32, f32) = (0.07, 0.1, 3.0);
/// The slope of the bank's outer side.
const OUTER_SLOPE: f32 = 0.2;

impl Lake {
    fn ring(&self, ladder: &Ladder) -> Result<Shape> {
        Shape::area(self.at.as_ref(), self.radius_m, self.polygon.as_ref(), ladder.map_m)
    }
}

impl Stage for Lake {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[DRAWN]).also_writes(&[DRAWN]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, ring, plane) = (context.raster(HEIGHT)?, self.ring(context.ladder)?, context.ladder.world_plane());
        let mut shore = Shore::new(&ring, world, plane, self.roughness as f32, context.key("shore"));
        let (grid, radius_m, rim_m) = (shore.ground.grid, shore.radius_m, shore.rim_m(LOW_SHORE));
        let level_m = self.level_m.unwrap_or(f64::from(rim_m).round().max(MIN_LEVEL_M)) as f32;
        let (lift_m, most_m) = (level_m - rim_m, (MAX_LIFT.0 * radius_m).max(MAX_LIFT.1));
        if rim_m <= 0.0 {
            refuse!("this lake would lie in the sea; move it, or draw `land` under it");
        } else if lift_m > most_m {
            refuse!(
                "`level_m` is {level_m}, far above its rim, which is at {rim_m:.0} m. A lake of this size raises the \
                 land to {:.0} m at most; lower it, or draw a ridge or a peak under it",
                (rim_m + most_m).floor()
            );
        }
        let run_m = (LIFT_RUN * lift_m).clamp(radius_m, REACH * radius_m);
        shore.ground = Raster::from_fn(grid, |cell| {
            let on_land = smoothstep(0.0, rim_m, shore.ground[cell]);
            shore.ground[cell] + lift_m.max(0.0) * on_land * smoothstep(run_m, 0.0, shore.away_m[cell])
        });
        let depth_m = self.depth_m.map_or((DEPTH.0 * radius_m).max(DEPTH.1), |depth_m| depth_m as f32);
        let flooded = shore.flooded(level_m, depth_m.min(DEPTH.2 * level_m));
        let bank_m = (BANK.1 * radius_m).max(BANK.2 * context.spacing.mean_m() as f32);
        let banked = Raster::from_fn(grid, |cell| {
            let (away_m, ground_m) = (shore.away_m[cell], flooded[cell]);
            let top_m = level_m + BANK.0 * away_m.min(bank_m) - OUTER_SLOPE * (away_m - bank_m).max(0.0);
            let near = smoothstep(REACH * radius_m, 0.5 * REACH * radius_m, away_m);
            if away_m > 0.0 && ground_m > 0.0 { ground_m + near * (top_m - ground_m).max(0.0) } else { ground_m }
        });
        let on_map = (0..grid.cells()).filter_map(|cell| Some((shore.away_m[cell], shore.patch.index(cell)?)));
        let cell = on_map.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |deepest| deepest.1);
        record(context, |drawn| drawn.lakes.push(DrawnLake { name: context.name().into(), cell, level_m }))?;
        context.put(HEIGHT, shore.patch.pasted(world, &banked))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        check_width(2.0 * self.ring(ladder)?.radius_m(), ladder)
    }
}
