//! A lake where it is drawn, at its level. The stage `outlets` cuts its outlet.

use std::collections::BTreeSet;

use glam::DVec2;

use super::check_width;
use super::drawing::{Drawn, DrawnLake, record};
use super::shore::{REACH, Shore};
use crate::error::{Result, refuse};
use crate::line::bounds;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{DRAWN, HEIGHT};
use crate::terrain::raster::{Raster, smoothstep};
use crate::terrain::shape::{Plane, Shape};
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
        /// Height of the water above the sea, in metres. Without it, that of a drawn river where it leaves, or else of
        /// the lower ground along its shore.
        level_m: Option<f64> = None, MIN_LEVEL_M..=12_000.0;
        /// Its greatest depth, in metres. Without it, a twentieth of its radius. It is at most 0.7 of its level.
        depth_m: Option<f64> = None, 1.0..=2000.0;
        /// How far its shore strays from what is drawn. At 0 it does not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

const MIN_LEVEL_M: f64 = 3.0;
/// The usual depth in radii, the least in metres, and the most as a share of the level.
const DEPTH: (f32, f32, f32) = (0.05, 3.0, 0.7);
/// The country rises until only this share of the shore lies below the water, but by at most this many radii or metres.
const LOW_SHORE: f64 = 0.12;
const MAX_LIFT: (f32, f32) = (0.4, 10.0);
/// It does so over this many metres for each that it rises.
const LIFT_RUN: f32 = 9.0;
/// What is still too low gets a bank, which rises at this slope for this share of the radius or these many cells.
const BANK: (f32, f32, f32) = (0.07, 0.1, 3.0);
/// The slope of the bank's outer side.
const OUTER_SLOPE: f32 = 0.2;
/// The bank is notched for a drawn river, to this far above the water. The notch's sides have the bank's slope.
const NOTCH_M: f32 = 0.02;

/// The places and beds of the drawn rivers that run through `cells`, as far as they lie in `shore`'s patch, and the lowest
/// of their beds in those cells.
fn rivers_through(
    drawn: &Drawn,
    cells: &BTreeSet<usize>,
    shore: &Shore,
    plane: Plane,
) -> (Vec<(DVec2, f32)>, Option<f32>) {
    let is_inside = |point: &&(DVec2, f32)| cells.contains(&plane.index(point.0));
    let through = drawn.rivers.iter().filter(|river| river.course.iter().any(|point| is_inside(&point)));
    let [low, high] = bounds([0, shore.ground.values.len() - 1].map(|corner| shore.patch.place(corner)));
    let near: Vec<_> =
        through.flat_map(|river| &river.course).filter(|point| point.0.clamp(low, high) == point.0).copied().collect();
    let lowest_m = near.iter().filter(is_inside).map(|point| point.1).reduce(f32::min);
    (near, lowest_m)
}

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
        let (drawn, cell_m) = (context.record::<Drawn>(DRAWN)?, context.spacing.mean_m() as f32);
        let [bank_slope, outer_slope, usual_depth, max_lift] =
            [BANK.0, OUTER_SLOPE, DEPTH.0, MAX_LIFT.0].map(|slope| slope * shore.gentleness);
        let bank_m = (BANK.1 * radius_m).max(BANK.2 * cell_m);
        let within = |by_m: f32| {
            (0..grid.cells())
                .filter(|&cell| shore.away_m[cell] < by_m)
                .filter_map(|cell| shore.patch.index(cell))
                .collect::<BTreeSet<_>>()
        };
        let (cells, with_bank) = (within(0.0), within(bank_m));
        if let Some(other) = drawn.lakes.iter().find(|other| other.cells.iter().any(|cell| with_bank.contains(cell))) {
            refuse!("it touches the lake `{}`; move them apart, or draw one `polygon` round both", other.name);
        }
        let (rivers, bed_m) = rivers_through(&drawn, &cells, &shore, plane);
        let level_m = self.level_m.unwrap_or(f64::from(bed_m.unwrap_or(rim_m.round())).max(MIN_LEVEL_M)) as f32;
        let natural = shore.ground.clone();
        let (lift_m, most_m) = (level_m - rim_m, (max_lift * radius_m).max(MAX_LIFT.1));
        if rim_m <= 0.0 {
            refuse!("this lake would lie in the sea; move it, or draw `land` under it");
        } else if lift_m > most_m {
            refuse!(
                "`level_m` is {level_m}, far above its rim, which is at {rim_m:.0} m. A lake of this size raises the \
                 land to {:.0} m at most; lower it, or draw a ridge or a peak under it",
                (rim_m + most_m).floor()
            );
        }
        let run_m = (LIFT_RUN / shore.gentleness * lift_m).clamp(radius_m, REACH * radius_m);
        shore.ground = Raster::from_fn(grid, |cell| {
            let on_land = smoothstep(0.0, rim_m, shore.ground[cell]);
            shore.ground[cell] + lift_m.max(0.0) * on_land * smoothstep(run_m, 0.0, shore.away_m[cell])
        });
        let depth_m = self.depth_m.map_or((usual_depth * radius_m).max(DEPTH.1), |depth_m| depth_m as f32);
        let flooded = shore.flooded(level_m, depth_m.min(DEPTH.2 * level_m));
        let banked = Raster::from_fn(grid, |cell| {
            let (away_m, ground_m) = (shore.away_m[cell], flooded[cell]);
            let top_m = level_m + bank_slope * away_m.min(bank_m) - outer_slope * (away_m - bank_m).max(0.0);
            let near = smoothstep(REACH * radius_m, 0.5 * REACH * radius_m, away_m);
            if away_m > 0.0 && ground_m > 0.0 { ground_m + near * (top_m - ground_m).max(0.0) } else { ground_m }
        });
        let notched = Raster::from_fn(grid, |cell| {
            let (least_m, at) = (natural[cell].min(flooded[cell]), shore.patch.place(cell));
            let cap = |&(own, bed_m): &(DVec2, f32)| {
                bed_m.max(level_m + NOTCH_M) + bank_slope * (at.distance(own) as f32 - cell_m).max(0.0)
            };
            if banked[cell] > least_m {
                rivers.iter().map(cap).fold(banked[cell], f32::min).max(least_m)
            } else {
                banked[cell]
            }
        });
        let lake = DrawnLake { name: context.name().into(), cells: cells.into_iter().collect(), level_m };
        record(context, |drawn| drawn.lakes.push(lake))?;
        context.put(HEIGHT, shore.patch.pasted(world, &notched))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        check_width(2.0 * self.ring(ladder)?.radius_m(), ladder)
    }
}
