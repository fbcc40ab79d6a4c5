//! A river along a line, in a valley of its own.

use glam::DVec2;

use super::drawing::{DrawnRiver, record};
use crate::error::{Result, refuse};
use crate::line::{relaxed, spaced};
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{DRAWN, HEIGHT};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::noise::push;
use crate::terrain::patch::Patch;
use crate::terrain::raster::{Raster, lerp, smoothstep};
use crate::terrain::shape::{Plane, Shape, along};
use crate::units::{MAX_HEIGHT_M, Spacing};

table! {
    /// A river along a line, from its higher end. It cuts a valley through what is in its way, and past its last point
    /// it finds its own.
    river: River {
        /// Its course. It must be given.
        points: Option<Places> = None, Form::Line;
        /// The least width of its valley, in metres. A deep valley is wider.
        width_m: f64 = 200.0, 1.0..=100_000.0;
        /// The water that enters at its head, in m3/s.
        flow_m3_per_s: f64 = 0.5, 0.0..=100_000.0;
        /// How far it winds about the line. At 0 it does not.
        roughness: f64 = 1.0, 0.0..=2.0;
    }
}

/// A valley reaches at least this many cells to each side.
const MIN_HALF_CELLS: f64 = 6.0;
/// Bends: their length and their depth, in half widths of the valley.
const BENDS: (f64, f64) = (3.2, 0.65);
/// The bed lies this share of a half width below the ground, and falls at least this steeply.
const INCISION: f32 = 0.03;
const MIN_FALL: f32 = 0.003;
/// The bed stays this far above the sea until it gets there.
const MIN_BED_M: f32 = 0.3;
/// The floor is level for this many cells or half widths to each side, whichever is more.
const FLOOR: (f32, f32) = (0.8, 0.08);
/// The mean slope of the sides of a deep valley, and the most of the map's side that they take.
const SIDES: (f32, f64) = (0.3, 0.15);
/// Across lower ground the river runs between banks, which rise at this slope for these many cells and then fall at that.
const BANK: (f32, f32, f32) = (0.08, 3.0, 0.15);
/// Its way out keeps this many cells from its own course.
const WALL_CELLS: f32 = 3.0;

/// The way that water takes from the end of `course` to the sea or the edge, if it may not cross the course again.
fn way_out(world: &Raster, plane: Plane, course: &[DVec2], key: Key) -> Vec<DVec2> {
    let (mut walled, end) = (world.clone(), course[course.len() - 1]);
    for &at in course.iter().filter(|at| at.distance(end) > f64::from(2.0 * WALL_CELLS) * plane.cell_m().max_element())
    {
        world.disc(plane.index(at), WALL_CELLS).for_each(|(cell, _)| walled[cell] = MAX_HEIGHT_M);
    }
    let drainage = MapEdge { is_open: true, ..MapEdge::default() }.drainage(&walled, plane.spacing(), key);
    let cells = drainage.below(plane.index(end)).skip(1);
    let steps = cells.scan(plane.cells(end), |at, cell| {
        *at += plane.grid.offset(*at, plane.grid.centre(cell));
        Some(plane.place(*at))
    });
    relaxed(&relaxed(&steps.collect::<Vec<_>>()))
}

impl River {
    /// Places about a cell apart, downstream.
    fn course(&self, world: &Raster, plane: Plane, half_m: f64, key: Key) -> Result<Shape> {
        let mut points = Shape::line(self.points.as_ref(), plane.size_m)?.points;
        if world[plane.index(points[0])] < world[plane.index(points[points.len() - 1])] {
            points.reverse();
        }
        let (ends, cell_m) = ([points[0], points[points.len() - 1]], plane.cell_m().min_element());
        let bent = |at: DVec2| {
            let free = (at.distance(ends[0]).min(at.distance(ends[1])) / half_m).min(1.0);
            (at + self.roughness * BENDS.1 * half_m * free * push(key, at / (BENDS.0 * half_m)))
                .clamp(DVec2::ZERO, plane.size_m)
        };
        let line: Vec<_> = spaced(&points, cell_m).into_iter().map(bent).collect();
        Ok(Shape { points: relaxed(&relaxed(&line)), is_ring: false })
    }
}

impl Stage for River {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[DRAWN]).also_writes(&[DRAWN]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, plane, cell_m) = (context.raster(HEIGHT)?, context.ladder.world_plane(), context.spacing.mean_m());
        let key = context.key("course");
        let [min_fall, incision, side_slope, inner_slope, outer_slope] =
            [MIN_FALL, INCISION, SIDES.0, BANK.0, BANK.2].map(|slope| slope * plane.gentleness());
        let half_m = (self.width_m / 2.0).max(MIN_HALF_CELLS * cell_m);
        let mut course = self.course(world, plane, half_m, key)?;
        let drawn = course.points.len();
        course.points.extend(context.on_host(|| way_out(world, plane, &course.points, key))?);
        let mut ground: Vec<_> = course.points.iter().map(|&at| world.sample(plane.cells(at))).collect();
        // It ends where it first meets the sea.
        ground.truncate(ground.iter().position(|&metres| metres <= 0.0).map_or(usize::MAX, |sea| sea + 1));
        course.points.truncate(ground.len());
        if ground.len() < 2 {
            refuse!("both ends of this river are in the sea; start it on land");
        }
        let fall = |bed_m: &mut f32, &ground_m: &f32| {
            let lower_m = (*bed_m - min_fall * cell_m as f32).min(ground_m - incision * half_m as f32);
            *bed_m = lower_m.max(MIN_BED_M.min(ground_m));
            Some(*bed_m)
        };
        let mut beds: Vec<_> = ground.iter().scan(f32::MAX, fall).collect();
        // Past its last point, it is cut only until the ground has come down to it.
        let is_out = |&place: &usize| ground[place] - beds[place] < 1.01 * incision * half_m as f32;
        let length = (drawn..beds.len()).find(is_out).map_or(beds.len(), |last| last + 1);
        beds.truncate(length);
        ground.truncate(length);
        course.points.truncate(length);
        let deepest_m = ground.iter().zip(&beds).map(|(ground_m, bed_m)| ground_m - bed_m).fold(0.0, f32::max);
        let reach_m = f64::from(deepest_m / side_slope).min(SIDES.1 * context.ladder.long_side_m()).max(half_m) as f32;

        let patch = Patch::around(&course, plane, reach_m.into());
        let (around, bed) = (patch.cut(world), patch.position.map(|position| along(&beds, position.into())));
        let depth = patch.position.map(|position| along(&ground, position.into()) - along(&beds, position.into()));
        // Between two arms of a bend, the nearest bed jumps.
        let [smooth_bed, depth] = [&bed, &depth].map(|raster| raster.blurred(0.3 * reach_m / cell_m as f32));
        let (floor_m, bank_m) = ((FLOOR.0 * cell_m as f32).max(FLOOR.1 * half_m as f32), BANK.1 * cell_m as f32);
        let valley = Raster::from_fn(patch.grid(), |cell| {
            let (out_m, ground_m) = ((patch.away_m[cell] - floor_m).max(0.0), around[cell]);
            let sides = (out_m / ((1.5 * depth[cell] / side_slope).clamp(half_m as f32, reach_m) - floor_m)).min(1.0);
            if ground_m <= 0.0 || patch.away_m[cell] >= reach_m {
                return ground_m;
            }
            let bed_m = lerp(bed[cell], smooth_bed[cell], (2.0 * sides).min(1.0));
            let cut_m = if sides < 1.0 { lerp(bed_m, ground_m, sides * (2.0 - sides)).min(ground_m) } else { ground_m };
            let top_m = bed[cell] + inner_slope * out_m.min(bank_m) - outer_slope * (out_m - bank_m).max(0.0);
            let is_past_end = patch.position[cell] as usize + 1 >= beds.len() && out_m > 0.0;
            let near = if is_past_end { 0.0 } else { smoothstep(reach_m, 0.5 * reach_m, patch.away_m[cell]) };
            cut_m + near * (top_m - cut_m).max(0.0)
        });
        let head = plane.index(course.points[0]);
        record(context, |drawn| {
            drawn.rivers.push(DrawnRiver {
                head,
                course: course.points.iter().copied().zip(beds).collect(),
                flow: self.flow_m3_per_s as f32,
            })
        })?;
        context.put(HEIGHT, patch.pasted(world, &valley))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        Shape::line(self.points.as_ref(), ladder.map_m)?.check_length(ladder.map_m)
    }
}
