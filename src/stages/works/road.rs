//! A graded road through drawn points.

use std::sync::Arc;

use glam::{DVec2, IVec2};

use super::survey::{Work, build, build_access, survey_access};
use crate::error::{Result, refuse};
use crate::line::{bounds, crossing, nearest_on};
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::drawn::drawing::shown;
use crate::stages::fields::{COURSES, GRADED, RIVER_LEVEL, STILL_WATER, WATER_DISTANCE, WORKS};
use crate::terrain::alignment::{Country, Going, profile};
use crate::terrain::raster::{AROUND, each};
use crate::terrain::rivers::River;
use crate::terrain::shape::{Plane, Shape};
use crate::units::Spacing;

table! {
    /// A road through the points, with the cuttings, banks, hairpins and bridges that its grade demands, and no trees.
    road: Road {
        /// The places that it passes, in order. They must be given.
        points: Option<Places> = None, Form::Line;
        /// Width of its surface, in metres.
        width_m: f64 = 6.0, 0.5..=100.0;
        /// Its steepest rise over run.
        max_grade: f64 = 0.12, 0.001..=1.0;
        /// Its deepest cutting or highest bank, in metres. A road that needs more is refused.
        max_cut_m: f64 = 25.0, 0.1..=1000.0;
        /// How far past its edge cuttings and banks reach, in metres.
        blend_m: f64 = USUAL_BLEND_M, 4.0..=500.0;
    }
}

pub const USUAL_BLEND_M: f64 = 30.0;
/// A road stays this far above a river.
const HEADROOM_M: f32 = 1.0;
/// A profile aims at this share of the grade, which leaves room for the rounding of a line to cells.
const AIMED_SHARE: f64 = 0.96;

/// The levels along `lines`, one after another, on the ground so far. They meet each of `earlier` at that one's level.
pub fn levels(
    context: &StageContext,
    lines: &[Vec<DVec2>],
    earlier: &[Work],
    width_m: f64,
    grade: f64,
) -> Result<Vec<f32>> {
    let ([ground, river], plane) = (context.rasters([GRADED, RIVER_LEVEL])?, context.ladder.world_plane());
    // It stays level a little past a pad, so that its ramp does not begin inside.
    let margin_m = |work: &Work| width_m / 2.0 + if work.shape.is_ring { context.spacing.mean_m() } else { 0.0 };
    let others: Vec<_> = earlier.iter().map(|work| work.level_at(margin_m(work))).collect();
    let edges = AROUND.map(|way| IVec2::from(way).as_dvec2().normalize() * width_m / 2.0);
    let water_m =
        |at: DVec2| edges.iter().map(|&edge| river[plane.index(at + edge)]).fold(river[plane.index(at)], f32::max);
    let limits = |at: DVec2| match others.iter().rev().find_map(|level_at| level_at(at)) {
        Some(level_m) => [level_m; 2],
        None => [water_m(at) + HEADROOM_M, f32::MAX],
    };
    Ok(profile(lines, width_m, AIMED_SHARE * grade, |at| ground.sample(plane.cells(at)), limits))
}

/// Where a road along `line` crosses `rivers`, or overhangs one that it does not cross, and the unit vector along it there.
pub fn bridges(line: &[DVec2], width_m: f64, rivers: &[River], plane: Plane) -> Vec<[DVec2; 2]> {
    let is_near = |&([a, b], reach_m): &([DVec2; 2], f64), [low, high]: [DVec2; 2]| {
        (a.max(b).cmpge(low - reach_m) & a.min(b).cmple(high + reach_m)).all()
    };
    // Each piece of river, and how near the middle of the road it must be to wet it.
    let pieces = plane.turns().into_iter().flat_map(|turn| {
        rivers.iter().flat_map(|river| river.points.windows(2)).map(move |pair| {
            ([pair[0].at, pair[1].at].map(|at| plane.place(at) + turn), width_m.midpoint(pair[0].width_m.into()))
        })
    });
    let whole = bounds(line.iter().copied());
    let pieces: Vec<_> = pieces.filter(|piece| is_near(piece, whole)).collect();
    // For each side that is wet: how far it is from the middle of the river, and its bridge.
    let wet = each(line.len() - 1, |side| {
        let side = [line[side], line[side + 1]];
        let own = bounds(side);
        let nearest = |&(piece, reach_m): &([DVec2; 2], f64)| {
            let ends = side.into_iter().chain(piece.map(|end| nearest_on(side, end)));
            let gaps = ends
                .map(move |at| (at.distance(nearest_on(piece, at)), at))
                .chain(crossing(side, piece).map(|at| (0.0, at)));
            gaps.filter(move |gap| gap.0 < reach_m)
        };
        let (gap_m, at) =
            pieces.iter().filter(|piece| is_near(piece, own)).flat_map(nearest).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((gap_m, [at, (side[1] - side[0]).normalize()]))
    });
    let spans = wet.split(Option::is_none).flat_map(|span| {
        let least_m = span.iter().flatten().map(|own| own.0).fold(f64::MAX, f64::min);
        span.iter().flatten().filter(move |own| own.0 == least_m).map(|own| own.1)
    });
    let mut bridges: Vec<_> = spans.collect();
    bridges.dedup_by(|next, last| next[0].distance(last[0]) < width_m / 2.0);
    bridges
}

/// Finds its line and its levels.
#[derive(Debug)]
struct Routing(Road);

impl Stage for Routing {
    fn access(&self, _: Spacing) -> Access {
        survey_access().reads(&[RIVER_LEVEL, STILL_WATER, WATER_DISTANCE, COURSES])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (Road { width_m, max_grade, max_cut_m, blend_m, .. }, plane) =
            (self.0.clone(), context.ladder.world_plane());
        let [ground, water, still] = context.rasters([GRADED, WATER_DISTANCE, STILL_WATER])?;
        let points = Shape::line(self.0.points.as_ref(), plane.size_m)?.points;
        let going = |at: DVec2| {
            let (cells, is_on_map) = (plane.cells(at), at.distance(at.clamp(DVec2::ZERO, plane.size_m)) < 0.01);
            let going = Going { height_m: ground.sample(cells), river_m: water.sample(cells) };
            (is_on_map && still.sample(cells) == 0.0).then_some(going)
        };
        if let Some(&wet) = points.iter().find(|&&at| going(at).is_none()) {
            refuse!("`points` has {}, which is in a lake or the sea, or on its very shore", shown(wet));
        }
        let country = Country::new(&going, context.spacing.mean_m(), width_m, max_grade);
        let line = match context.on_host(|| country.route(&points))? {
            Ok(line) => line,
            Err(leg) => {
                refuse!("water lies between {} and {}, with no way round", shown(points[leg]), shown(points[leg + 1]))
            }
        };
        let mut works = context.record::<Vec<Work>>(WORKS)?.to_vec();
        let levels = levels(context, std::slice::from_ref(&line), &works, width_m, max_grade)?;
        let depths =
            line.iter().zip(&levels).map(|(&at, level_m)| ((level_m - ground.sample(plane.cells(at))).abs(), at));
        if let Some((depth_m, at)) =
            depths.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| f64::from(worst.0) > max_cut_m)
        {
            refuse!(
                "no way through its points keeps to a `max_grade` of {max_grade}: the best needs a cutting or a bank of \
                 {depth_m:.0} m at {}. Raise `max_grade` or `max_cut_m`, which is {max_cut_m}, or move the points",
                shown(at)
            );
        }
        let bridges = bridges(&line, width_m, &context.record::<Vec<River>>(COURSES)?, plane);
        let shape = Shape { points: line, is_ring: false };
        works.push(Work { name: context.name().into(), shape, levels, width_m, blend_m, bridges });
        context.put_record(WORKS, works)
    }
}

impl Stage for Road {
    fn access(&self, _: Spacing) -> Access {
        build_access()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        build(context)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        Shape::line(self.points.as_ref(), ladder.map_m)?.check_length(ladder.map_m)
    }

    fn survey(&self) -> Option<Arc<dyn Stage>> {
        Some(Arc::new(Routing(self.clone())))
    }
}
