//! Turns a chain of cells into a smooth line that bends on plains.

use glam::DVec2;

use super::raster::{lerp, smoothstep};
use crate::grid::Grid;
use crate::line::between;
use crate::random::Key;

/// A river's depth when it has no width, and what each metre of width adds.
const MIN_DEPTH_M: f32 = 0.4;
const DEPTH_PER_WIDTH: f32 = 0.04;
/// A meander is this many cells long, plus this many of its river's widths.
pub const MEANDER_CELLS: f64 = 6.0;
const MEANDER_WIDTHS: f64 = 7.0;
/// Lines are moved this many cells off the cell centres, which lie on the cell borders of finer grids, where a reader
/// could round either way.
const OFF_CENTRE: f64 = 0.0137;

/// The points that a tributary may lose at its end, if it runs beside its trunk there.
pub const SPARE_POINTS: usize = 12;

/// A place on a river.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Point {
    /// In cells of the world grid from its north-west corner. It runs on past a wrapped side.
    pub at: DVec2,
    /// The height of the water.
    pub level_m: f32,
    /// In m3/s.
    pub flow: f32,
    /// The area that drains through here.
    pub area_m2: f32,
    /// From bank to bank.
    pub width_m: f32,
    /// A small river is no deeper than this.
    pub max_depth_m: f32,
    /// How strongly the river bends here.
    pub freedom: f32,
}

impl Point {
    /// The height of the bed. It stays above the sea for as long as the water does.
    pub fn bed_m(&self) -> f32 {
        let depth_m = (MIN_DEPTH_M + DEPTH_PER_WIDTH * self.width_m).min(self.max_depth_m);
        if self.level_m > 0.0 { (self.level_m - depth_m).max(self.level_m / 2.0) } else { self.level_m - depth_m }
    }

    /// The point a `share` of the way to `other`.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let mix = |own: f32, others: f32| lerp(own, others, share as f32).clamp(own.min(others), own.max(others));
        Self {
            at: between(self.at, other.at, share),
            level_m: mix(self.level_m, other.level_m),
            flow: mix(self.flow, other.flow),
            area_m2: mix(self.area_m2, other.area_m2),
            width_m: mix(self.width_m, other.width_m),
            max_depth_m: mix(self.max_depth_m, other.max_depth_m),
            freedom: mix(self.freedom, other.freedom),
        }
    }
}

/// Pulls each inner point toward the middle of its neighbours, by `pull` of the way. Levels stay.
pub fn relax(points: &mut [Point], pull: impl Fn(&Point) -> f64) {
    let before = points.to_vec();
    for (point, around) in points[1..].iter_mut().zip(before.windows(3)) {
        *point = Point { level_m: point.level_m, ..point.toward(&around[0].toward(&around[2], 0.5), pull(point)) };
    }
}

/// Swings the line from side to side, in bends that are `wavelength` cells long.
pub fn meander(points: &mut [Point], wavelength: impl Fn(&Point) -> f64, key: Key) {
    let before = points.to_vec();
    let last = before.len() - 1;
    let (mut phase, mut travelled) = (f64::from(key.unit()), 0.0);
    for index in 1..last {
        let point = &mut points[index];
        let along = before[(index + 3).min(last)].at - before[index.saturating_sub(3)].at;
        let step = before[index - 1].at.distance(point.at);
        let wavelength = wavelength(point);
        travelled += step / wavelength;
        let vary = |name: &str| {
            let knot = |at: f64| key.named(name).at(at as u64).unit();
            f64::from(lerp(
                knot(1.5 * travelled),
                knot(1.5 * travelled + 1.0),
                smoothstep(0.0, 1.0, (1.5 * travelled).fract() as f32),
            ))
        };
        phase += step / wavelength * (0.45 + 1.1 * vary("pace"));
        let ends = smoothstep(0.0, 8.0, index.min(last - index) as f32);
        let reach =
            f64::from(point.freedom * ends) * wavelength * (0.04 + 0.2 * vary("reach")) / along.length().max(1e-6);
        let angle = std::f64::consts::TAU * phase;
        // Sliding along the valley at twice the rate rounds the bends and narrows their necks.
        let (across, ahead) = (reach * libm::sin(angle), -0.25 * reach * libm::sin(2.0 * angle));
        point.at = point.at + along.perp() * across + along * ahead;
    }
}

/// A smoother line, with twice the points.
pub fn halved(points: &[Point]) -> Vec<Point> {
    let halves = points.windows(2).flat_map(|pair| [pair[0], pair[0].toward(&pair[1], 0.5)]);
    let mut points: Vec<_> = halves.chain(points.last().copied()).collect();
    relax(&mut points, |_| 0.5);
    points
}

/// A smooth line, with points about half a cell apart, from two or more points on cell centres.
pub fn shape(mut points: Vec<Point>, cell_m: f64, key: Key) -> Vec<Point> {
    relax(&mut points, |_| 0.5);
    for _ in 0..4 {
        relax(&mut points, |point| 0.5 * f64::from(point.freedom.min(1.0)));
    }
    let mut points = halved(&points);
    meander(&mut points, |point| MEANDER_CELLS + MEANDER_WIDTHS * f64::from(point.width_m) / cell_m, key);
    points.iter_mut().for_each(|point| point.at += OFF_CENTRE);
    points
}

/// Ends a tributary on a point of its trunk, where it first comes near in its last `spare` points.
pub fn join(points: &mut Vec<Point>, trunk: &[Point], grid: Grid, spare: usize) {
    let nearest = |point: &Point| {
        let gaps = trunk.iter().map(|other| (grid.offset(point.at, other.at), other.level_m));
        gaps.min_by(|a, b| a.0.length().total_cmp(&b.0.length())).unwrap_or_default()
    };
    let last = points.len() - 1;
    let end = (last.saturating_sub(spare).max(1)..last)
        .find(|&index| nearest(&points[index]).0.length() < 0.5)
        .unwrap_or(last);
    points.truncate(end + 1);
    let (gap, level_m) = nearest(&points[end]);
    for (back, point) in points.iter_mut().rev().enumerate() {
        let share = f64::from(smoothstep(end.min(8) as f32, 0.0, back as f32));
        point.at += share * gap;
        point.level_m = if back == 0 { level_m } else { point.level_m.max(level_m) };
    }
}
