//! Grades the roads between towns into the ground.

use std::sync::Arc;

use super::road::{USUAL_BLEND_M, levels};
use super::survey::{Work, build, build_access, survey_access};
use crate::error::Result;
use crate::life::Life;
use crate::life::roads::Road;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{LIFE, RIVER_LEVEL, WORKS};
use crate::terrain::shape::Shape;
use crate::units::Spacing;

/// The name of this stage.
pub const NAME: &str = "roads";

#[derive(Debug, Clone, Copy)]
pub struct FoundRoads {
    pub width_m: f64,
    pub max_grade: f64,
}

/// Finds their levels.
#[derive(Debug)]
struct Levelling(FoundRoads);

impl Stage for Levelling {
    fn access(&self, _: Spacing) -> Access {
        survey_access().reads(&[RIVER_LEVEL, LIFE])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (FoundRoads { width_m, max_grade }, plane) = (self.0, context.ladder.world_plane());
        let mut works = context.record::<Vec<Work>>(WORKS)?.to_vec();
        let placed = |road: &Road| Vec::from_iter(road.line.iter().map(|&at| plane.place(at)));
        let mut lines: Vec<_> = context.record::<Life>(LIFE)?.roads.iter().map(placed).collect();
        // Those on pads come first, or a junction near one might be fixed at a level from which it cannot be reached.
        lines.sort_by_cached_key(|line| {
            works.iter().all(|pad| line.iter().copied().find_map(pad.level_at(0.0)).is_none())
        });
        for points in lines {
            let (levels, shape) =
                (levels(context, &points, &works, width_m, max_grade)?, Shape { points, is_ring: false });
            works.push(Work { name: NAME.into(), shape, levels, width_m, blend_m: USUAL_BLEND_M, bridges: Vec::new() });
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
