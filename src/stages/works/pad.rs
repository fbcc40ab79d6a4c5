//! Level ground to build on.

use std::sync::Arc;

use super::survey::{Work, build, build_access, survey_access};
use crate::error::Result;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{GRADED, WORKS};
use crate::terrain::patch::Patch;
use crate::terrain::raster::{Raster, lerp, smoothstep};
use crate::terrain::shape::Shape;
use crate::units::Spacing;

table! {
    /// Level ground with no trees. Roads that cross it come to its level.
    pad: Pad {
        /// Its middle, with `radius_m`.
        at: Option<Places> = None, Form::Point;
        /// Its radius, in metres.
        radius_m: Option<f64> = None, 0.1..=1_000_000.0;
        /// Its outline, in place of those two.
        polygon: Option<Places> = None, Form::Polygon;
        /// Its height above the sea, in metres. Without it, the mean of its ground.
        level_m: Option<f64> = None, -12_000.0..=12_000.0;
        /// How far past its edge it meets the ground, in metres.
        blend_m: f64 = 30.0, 0.0..=5000.0;
    }
}

impl Pad {
    fn ring(&self, ladder: &Ladder) -> Result<Shape> {
        Shape::area(self.at.as_ref(), self.radius_m, self.polygon.as_ref(), ladder.map_m)
    }
}

/// Finds its level, and lays it on the ground that roads are planned over.
#[derive(Debug)]
struct Levelling(Pad);

impl Stage for Levelling {
    fn access(&self, _: Spacing) -> Access {
        survey_access().also_writes(&[GRADED])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (Pad { blend_m, level_m, .. }, shape) = (&self.0, self.0.ring(context.ladder)?);
        let (world, patch) = (context.raster(GRADED)?, Patch::around(&shape, context.ladder.world_plane(), *blend_m));
        let (ground, edge_m) = (patch.cut(world), patch.away_m.lowest().max(0.0));
        let own: Vec<_> = (0..ground.values.len()).filter(|&cell| patch.away_m[cell] <= edge_m).collect();
        let mean_m = own.iter().map(|&cell| f64::from(ground[cell])).sum::<f64>() / own.len() as f64;
        let level_m = level_m.unwrap_or(mean_m) as f32;
        let graded =
            Raster::from_fn(ground.grid, |cell| match smoothstep(*blend_m as f32 + 1e-3, 0.0, patch.away_m[cell]) {
                0.0 => ground[cell],
                share => lerp(ground[cell], level_m, share),
            });
        let (mut works, levels) = (context.record::<Vec<Work>>(WORKS)?.to_vec(), vec![level_m; shape.points.len()]);
        works.push(Work {
            name: context.name().into(),
            shape,
            levels,
            width_m: 0.0,
            blend_m: *blend_m,
            bridges: Vec::new(),
        });
        context.put(GRADED, patch.pasted(world, &graded))?;
        context.put_record(WORKS, works)
    }
}

impl Stage for Pad {
    fn access(&self, _: Spacing) -> Access {
        build_access()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        build(context)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        self.ring(ladder).map(drop)
    }

    fn survey(&self) -> Option<Arc<dyn Stage>> {
        Some(Arc::new(Levelling(self.clone())))
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        self.level_m.map_or([low, high], |level_m| [low.min(level_m), high.max(level_m)])
    }
}
