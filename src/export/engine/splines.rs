//! Rivers and roads as lines with heights, and as strips of triangles.

use glam::DVec2;

use super::{Frame, probe};
use crate::error::Result;
use crate::export::features::Feature;
use crate::export::job::Stage;
use crate::formats::glb::Mesh;
use crate::line::{course, spaced};

/// The width of a road that was not graded, unless the recipe gives one.
const USUAL_ROAD_M: f64 = 5.0;
/// A river this many vertices wide has a bed in the terrain, and banks that draw its outline.
const BEDDED_FROM: f64 = 2.0;
/// Its strip is this much wider than the river, so as to reach under them.
const UNDER_BANKS: f64 = 1.5;
/// Any other starts at this share of the width that it ends with.
const SPRING_WIDTH: f64 = 0.4;
/// A strip lies this far over the terrain: some metres, and a share of the spacing for the creases between its points.
const LIFT: [f64; 2] = [0.04, 0.004];
/// The points of a line for each vertex of the terrain that it passes.
const POINTS_PER_VERTEX: f64 = 2.0;

/// A place in cells, and a height in metres.
pub type Point = (DVec2, f64);

pub struct Spline<'a> {
    pub feature: &'a Feature,
    pub width_m: f64,
    /// On a river's surface, which never rises, or on a road.
    pub points: Vec<Point>,
    /// The two sides of its strip at each point.
    sides: Vec<[Point; 2]>,
    is_bedded: bool,
}

impl<'a> Spline<'a> {
    /// Its places, with no heights yet.
    fn lay(stage: &Stage, frame: &Frame, feature: &'a Feature) -> Option<Self> {
        let (job, is_river) = (stage.job, feature.kind() == "river");
        let (cell_m, spacing_m) = (DVec2::from(job.world.manifest.cell_m), frame.grid.0[0].spacing_m());
        let usual_m = job.setting("roads.width_m").and_then(toml::Value::as_float).unwrap_or(USUAL_ROAD_M);
        let width_m = feature.number("width_m").unwrap_or(usual_m);
        let mut line: Vec<_> = feature.points.iter().map(|&at| frame.grid.onto(at) * cell_m).collect();
        line.dedup();
        let line = Some(spaced(&line, spacing_m / POINTS_PER_VERTEX)).filter(|line| line.len() > 1)?;
        let (is_bedded, length_m, mut run_m) = (is_river && width_m >= BEDDED_FROM * spacing_m, course(&line), 0.0);
        let sides = (0..line.len()).map(|index| {
            let [before, after] = [index.saturating_sub(1), (index + 1).min(line.len() - 1)].map(|other| line[other]);
            run_m += before.distance(line[index]);
            let share = match is_river {
                _ if is_bedded => UNDER_BANKS,
                true => SPRING_WIDTH + (1.0 - SPRING_WIDTH) * run_m / length_m,
                false => 1.0,
            };
            let aside = (after - before).normalize_or_zero().perp() * (share * width_m / 2.0);
            [line[index] - aside, line[index] + aside].map(|at| (frame.grid.onto(at / cell_m), 0.0))
        });
        let (sides, points) = (sides.collect(), line.iter().map(|&at| (at / cell_m, 0.0)).collect());
        Some(Self { feature, width_m, points, sides, is_bedded })
    }

    /// Takes a water level for each point, and the ground there and at both sides.
    fn settle(&mut self, found: impl Iterator<Item = (f64, [f64; 3])>, lift_m: f64) {
        let (is_river, mut level_m) = (self.feature.kind() == "river", f64::INFINITY);
        for ((point, sides), (surface_m, [ground_m, left_m, right_m])) in
            self.points.iter_mut().zip(&mut self.sides).zip(found)
        {
            // Where a line crosses a bridge or clips a bank, the cell is higher than the water.
            level_m = level_m.min(surface_m);
            point.1 = if is_river { level_m } else { ground_m };
            for (side, side_m) in sides.iter_mut().zip([left_m, right_m]) {
                // In a hollow between its sides, a strip that follows them is over the ground. On a crest it must rise.
                let draped_m = side_m + (ground_m - (left_m + right_m) / 2.0).max(0.0) + lift_m;
                side.1 = if self.is_bedded { level_m } else { draped_m };
            }
        }
    }

    /// Adds its strip to a mesh.
    pub fn add_to(&self, mesh: &mut Mesh, frame: &Frame) {
        let first = mesh.positions.len() as u32;
        mesh.positions.extend(self.sides.iter().flatten().map(|&(at, height_m)| frame.vertex(at, height_m)));
        mesh.normals.resize(mesh.positions.len(), [0.0, 1.0, 0.0]);
        for left in (1..self.sides.len() as u32).map(|step| first + 2 * (step - 1)) {
            for [a, b, c] in [[left, left + 1, left + 2], [left + 1, left + 3, left + 2]] {
                // The inner side of a tight bend runs backward.
                let [from, to, last] = [a, b, c].map(|corner| mesh.positions[corner as usize]);
                let up = (to[2] - from[2]) * (last[0] - from[0]) - (to[0] - from[0]) * (last[2] - from[2]);
                mesh.triangles.extend((up != 0.0).then_some(if up > 0.0 { [a, b, c] } else { [a, c, b] }));
            }
        }
    }
}

/// The rivers, roads and streets among `features`.
pub fn of<'a>(stage: &Stage, frame: &Frame, features: &'a [Feature]) -> Result<Vec<Spline<'a>>> {
    let lines = features.iter().filter(|feature| ["river", "road"].contains(&feature.kind()));
    let mut splines: Vec<_> = lines.filter_map(|feature| Spline::lay(stage, frame, feature)).collect();
    let across = |(point, sides): (&Point, &[Point; 2])| [point.0, sides[0].0, sides[1].0];
    let places: Vec<_> =
        splines.iter().flat_map(|spline| spline.points.iter().zip(&spline.sides).map(across)).collect();
    let grounds = probe::ground(stage, frame, places.as_flattened())?;
    let surfaces = probe::surface(stage, &places.iter().map(|across| across[0]).collect::<Vec<_>>())?;
    let mut found = surfaces.into_iter().zip(grounds.as_chunks::<3>().0.iter().copied());
    let lift_m = LIFT[0] + LIFT[1] * frame.grid.0[0].spacing_m();
    splines.iter_mut().for_each(|spline| spline.settle(&mut found, lift_m));
    Ok(splines)
}
