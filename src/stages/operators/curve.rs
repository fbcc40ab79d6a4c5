//! Maps each height to another, along straight lines between points.

use crate::error::{Result, refuse};
use crate::gpu::shader;
use crate::params::schema::MAX_POINTS;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::{MAX_HEIGHT_M, Spacing, q12};

table! {
    /// Maps each height to another, along straight lines between points. Past the ends, the ground moves as they do.
    curve: Curve {
        /// Pairs of a height and what it becomes, in metres, lowest first. It must be given.
        points: Vec<[f64; 2]> = Vec::new(), -24_000.0..=24_000.0;
    }
}

/// Two heights that are closer are one.
const MIN_STEP_M: f64 = 0.001;

impl Curve {
    fn at(&self, height_m: f64) -> f64 {
        let next = self.points.partition_point(|point| point[0] <= height_m);
        match self.points[next.saturating_sub(1)..] {
            [[x0, y0], [x1, y1], ..] if next > 0 => y0 + (y1 - y0) * (height_m - x0) / (x1 - x0),
            [[x, y], ..] => height_m + y - x,
            [] => height_m,
        }
    }
}

impl Stage for Curve {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let mut points: Vec<_> = self.points.iter().map(|&[from, to]| [q12(from), q12(to), 0, 0]).collect();
        points.resize(MAX_POINTS, [0; 4]);
        let kernel = (context.run.kernel(shader!("land/curve")).constant("POINTS", MAX_POINTS as u32))
            .read("height", context.field(HEIGHT)?)
            .set("points", points)
            .set("count", self.points.len() as u32)
            .set("limit", q12(MAX_HEIGHT_M.into()))
            .cost(32 + 2 * MAX_POINTS as u32);
        context.put(HEIGHT, context.run.pass("curve", || kernel.make(context.region))?)
    }

    fn check(&self, _: &Ladder, _: Phase) -> Result<()> {
        if self.points.len() < 2 {
            refuse!("a curve needs two or more `points`, such as [[0, 0], [500, 200], [3000, 3000]]");
        }
        if let Some([[before, _], [after, _]]) = self.points.array_windows().find(|[a, b]| b[0] < a[0] + MIN_STEP_M) {
            refuse!("`points` has {after} m after {before} m, but their first numbers must rise");
        }
        Ok(())
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let turns = self.points.iter().map(|point| point[0].clamp(low, high)).chain([low, high]);
        turns
            .map(|height_m| self.at(height_m))
            .fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
    }
}
