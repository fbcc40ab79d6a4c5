//! A river as it lies on the ground: at its true width, and with the small bends that go with that.

use glam::DVec2;

use super::raster::{each, ramp};
use super::river_line::{self, Point};
use super::rivers::{Mouth, River};
use crate::grid::Grid;
use crate::params::Rivers;
use crate::random::Key;

/// On the user's own map, a river that drains less than the first area cuts nothing, and one that drains less than the
/// second does not cut its whole bed. Such trickles lie on the ground.
pub const TRICKLE_M2: [f32; 2] = [15_000.0, 30_000.0];
/// A line is halved, at most twice, while its points are further apart than this.
const MAX_STEP_M: f64 = 10.0;
const MAX_HALVINGS: u32 = 2;
/// A bend is this many of the river's widths long, or this many steps of its line if that is more.
const BEND_WIDTHS: f64 = 12.0;
const BEND_STEPS: f64 = 17.0;
/// A sphere's cells are so wide that a line is halved this many times more, and each time gets bends of so many steps.
const SPHERE_HALVINGS: u64 = 2;
const SPHERE_BEND_STEPS: f64 = 11.0;
/// The falls, as rise over run, at which a river bends least and most, and the share that it always keeps.
const TORRENT_TO_PLAIN: [f32; 2] = [0.08, 0.008];
const MIN_FREEDOM: f32 = 0.2;
/// A river is no deeper than this many metres and this share of its width.
const MAX_DEPTH: (f32, f32) = (0.02, 0.25);
/// A sphere's rivers are kilometres wide, and only this deep for the cube root of their flow in m3/s.
const GREAT_RIVER_DEPTH_M: f32 = 0.45;
/// A point this near the line between its neighbours is left out, in steps of the line.
const TOLERANCE_STEPS: f64 = 0.04;
/// The bank of a river wider than the first many cells would have a corner at each kink of its line. So the line is
/// smoothed in so many rounds, fully once it is wider by the second.
const WIDE_CELLS: [f64; 2] = [2.0, 6.0];
const WIDE_ROUNDS: usize = 48;
/// A river that leaves the map ends this far inside it, in cells.
const EDGE_INSET: f64 = 0.01;

/// Drops every other point where the line is nearly straight.
fn thinned(points: Vec<Point>, tolerance: f64) -> Vec<Point> {
    let mut kept = vec![points[0]];
    let mut dropped = false;
    for around in points.windows(3) {
        let across = (around[2].at - around[0].at).normalize_or_zero().perp();
        dropped = !dropped && across.dot(around[1].at - around[0].at).abs() < tolerance;
        kept.extend((!dropped).then_some(around[1]));
    }
    kept.extend(points.last());
    kept
}

fn refined(river: &River, grid: Grid, cell_m: f64, params: &Rivers, key: Key) -> Vec<Point> {
    let mut points = river.points.clone();
    for (index, point) in points.iter_mut().enumerate() {
        let [above, below] =
            [index.saturating_sub(2), (index + 2).min(river.points.len() - 1)].map(|at| river.points[at]);
        let fall = (above.level_m - below.level_m) / (above.at.distance(below.at) * cell_m).max(1e-3) as f32;
        point.freedom = params.meander as f32 * ramp(TORRENT_TO_PLAIN, fall).max(MIN_FREEDOM);
        point.width_m =
            (params.channel_m as f32 * point.flow.sqrt()).min(super::rivers::max_width_m(cell_m).max(point.width_m));
        point.max_depth_m = MAX_DEPTH.0 + MAX_DEPTH.1 * point.width_m;
        if grid.is_sphere() {
            point.freedom *= grid.narrowing(point.at.y as i32) as f32;
            // Its last cell of sea is many kilometres, and gets no trench.
            point.max_depth_m = (GREAT_RIVER_DEPTH_M * libm::cbrtf(point.flow)).min(point.level_m.max(MAX_DEPTH.0));
        }
    }
    let cells = |point: &Point| f64::from(point.width_m) / cell_m;
    if points.iter().any(|point| cells(point) > WIDE_CELLS[0]) {
        let pull = |point: &Point| 0.5 * ((cells(point) - WIDE_CELLS[0]) / WIDE_CELLS[1]).clamp(0.0, 1.0);
        (0..WIDE_ROUNDS).for_each(|_| river_line::relax(&mut points, pull));
    }
    let mut step = 0.5;
    for _ in 0..MAX_HALVINGS {
        if step * cell_m > MAX_STEP_M {
            (points, step) = (river_line::halved(&points), step / 2.0);
        }
    }
    let wavelength = |point: &Point| (BEND_WIDTHS * f64::from(point.width_m) / cell_m).max(BEND_STEPS * step);
    // A wide river has the bends of its size already.
    let is_narrow = |point: &Point| wavelength(point) < river_line::MEANDER_CELLS;
    points.iter_mut().filter(|point| !is_narrow(point)).for_each(|point| point.freedom = 0.0);
    river_line::meander(&mut points, wavelength, key);
    if grid.is_sphere() {
        for round in 0..SPHERE_HALVINGS {
            (points, step) = (river_line::halved(&points), step / 2.0);
            river_line::meander(&mut points, |_| SPHERE_BEND_STEPS * step, key.at(round));
        }
        return thinned(points, TOLERANCE_STEPS * step);
    }
    // Tight bends get twice the points, and straight stretches half.
    thinned(thinned(river_line::halved(&points), TOLERANCE_STEPS * step), TOLERANCE_STEPS * step)
}

/// Runs a line that ends in the outermost cells on to the very edge.
fn leave_map(points: &mut Vec<Point>, grid: Grid) {
    let (last, side) = (points[points.len() - 1], grid.extent());
    let outward = DVec2::select(last.at.cmplt(DVec2::ONE), DVec2::splat(EDGE_INSET), last.at);
    let outward = DVec2::select(last.at.cmpgt(side - 1.0), side - EDGE_INSET, outward);
    let at = DVec2::select(grid.wraps().into(), last.at, outward);
    points.extend((at != last.at).then_some(Point { at, ..last }));
}

/// Sinks the part of a tributary that lies in a much wider trunk to that one's bed, across which it would be a weir.
fn deepen_mouth(points: &mut [Point], trunk: &[Point], grid: Grid, cell_m: f64) {
    let mouth = points[points.len() - 1];
    let away_m = |point: &Point| (grid.offset(mouth.at, point.at).length() * cell_m) as f32;
    let Some(wide) = trunk.iter().min_by(|a, b| away_m(a).total_cmp(&away_m(b))) else { return };
    for point in points.iter_mut().rev().take_while(|point| 2.0 * away_m(point) < wide.width_m - mouth.width_m) {
        (point.width_m, point.max_depth_m) = (wide.width_m - 2.0 * away_m(point), wide.max_depth_m);
        point.level_m = mouth.level_m;
    }
}

/// The course of each of `rivers`, which lie on `grid`.
pub fn courses(rivers: &[River], grid: Grid, cell_m: f64, params: &Rivers, key: Key) -> Vec<River> {
    // By its mouth and not its number, so that a river keeps its bends when others come and go.
    let own_key = |river: &River| {
        let mouth = river.points[river.points.len() - 1].at.as_ivec2();
        key.at(mouth.x as u64).at(mouth.y as u64)
    };
    let lines = each(rivers.len(), |number| refined(&rivers[number], grid, cell_m, params, own_key(&rivers[number])));
    let mut courses: Vec<River> = Vec::with_capacity(rivers.len());
    for (mut points, river) in lines.into_iter().zip(rivers) {
        // One that begins in the outermost cells comes from beyond them.
        points.reverse();
        leave_map(&mut points, grid);
        points.reverse();
        match river.mouth {
            Mouth::River(trunk) => {
                river_line::join(&mut points, &courses[trunk].points, grid, 0);
                deepen_mouth(&mut points, &courses[trunk].points, grid, cell_m);
            }
            Mouth::Edge => leave_map(&mut points, grid),
            Mouth::Sea | Mouth::Lake(_) => {}
        }
        courses.push(River { points, mouth: river.mouth });
    }
    courses
}
