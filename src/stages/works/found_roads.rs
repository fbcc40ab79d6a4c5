//! Grades the roads between towns into the ground.

use std::sync::Arc;

use super::road::{USUAL_BLEND_M, bridges, levels};
use super::survey::{Work, build, build_access, survey_access};
use crate::error::Result;
use crate::life::Life;
use crate::life::roads::Road;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{COURSES, LIFE, RIVER_LEVEL, WORKS};
use crate::terrain::rivers::River;
use crate::terrain::shape::Shape;
use crate::units::Spacing;

/// The name of this stage.
pub const NAME: &str = "roads";

#[derive(Debug, Clone, Copy)]
pub struct FoundRoads {
    pub width_m: f64,
    pub max_grade: f64,
}

/// Finds their levels, all together, so that none depends on which comes first.
#[derive(Debug)]
struct Levelling(FoundRoads);

impl Stage for Levelling {
    fn access(&self, _: Spacing) -> Access {
        survey_access().reads(&[RIVER_LEVEL, COURSES, LIFE])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (FoundRoads { width_m, max_grade }, plane) = (self.0, context.ladder.world_plane());
        let mut works = context.record::<Vec<Work>>(WORKS)?.to_vec();
        let placed = |road: &Road| Vec::from_iter(road.line.iter().map(|&at| plane.place(at)));
        let lines: Vec<_> = context.record::<Life>(LIFE)?.roads.iter().map(placed).collect();
        let rivers = context.record::<Vec<River>>(COURSES)?;
        let mut all_levels = levels(context, &lines, &works, width_m, max_grade)?.into_iter();
        for points in lines {
            let (levels, bridges) =
                (all_levels.by_ref().take(points.len()).collect(), bridges(&points, width_m, &rivers, plane));
            let shape = Shape { points, is_ring: false };
            works.push(Work { name: NAME.into(), shape, levels, width_m, blend_m: USUAL_BLEND_M, bridges });
        }
        context.put_record(WORKS, works)
    }
}

impl Stage for FoundRoads {
    fn access(&self, _: Spacing) -> Access {
        build_access()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        build(context)
    }

    fn survey(&self) -> Option<Arc<dyn Stage>> {
        Some(Arc::new(Levelling(*self)))
    }
}
