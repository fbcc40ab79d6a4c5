//! The record of what is built, and the shader that builds it.

use glam::DVec2;

use crate::error::Result;
use crate::gpu::shader;
use crate::line::bounds;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{GRADED, HEIGHT, PAVED, WORKS};
use crate::stages::strokes::Strokes;
use crate::terrain::shape::{Shape, along, is_inside};
use crate::units::{Spacing, q12};

/// Rise over run of a cutting's side, and of a bank's.
const CUT_SLOPE: f64 = 1.0;
const FILL_SLOPE: f64 = 0.7;
/// Past a road's surface, the ground is level for this far, and clear of trees for that far.
const SHOULDER_M: f64 = 0.5;
pub const VERGE_M: f64 = 4.0;
/// Heights between the cells of a road are those of the road if it is level this many cells further.
const HALF_DIAGONAL: f64 = 0.71;
/// A place is tested against the box round this many sides before it is against each.
const BOXED_SIDES: usize = 32;

/// A pad, which is a ring, or a road.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Work {
    /// That of its stage.
    pub name: String,
    pub shape: Shape,
    /// The height of each point.
    pub levels: Vec<f32>,
    /// That of a road's surface.
    pub width_m: f64,
    /// How far past its edge it changes the ground.
    pub blend_m: f64,
    /// Where a road bridges a river, and the unit vector along it there.
    pub bridges: Vec<[DVec2; 2]>,
}

impl Work {
    /// The function from a place to its level, if that is on it or within `margin_m` of it.
    pub fn level_at(&self, margin_m: f64) -> impl Fn(DVec2) -> Option<f32> {
        let reach_m = self.width_m / 2.0 + margin_m;
        let boxes: Vec<_> = (0..self.shape.sides())
            .step_by(BOXED_SIDES)
            .map(|first| first..self.shape.sides().min(first + BOXED_SIDES))
            .collect();
        let boxes: Vec<_> = boxes
            .into_iter()
            .map(|sides| (bounds(sides.clone().flat_map(|side| self.shape.side(side))), sides))
            .collect();
        let whole = bounds(self.shape.points.iter().copied());
        move |at| {
            let is_near = |[low, high]: [DVec2; 2]| at.distance(at.clamp(low, high)) <= reach_m;
            if !is_near(whole) {
                return None;
            }
            let sides = boxes.iter().filter(|own| is_near(own.0)).flat_map(|own| own.1.clone());
            let (away_m, position) = self.shape.nearest(sides, at);
            (away_m <= reach_m || is_inside(&self.shape.crossings(at.y), at.x)).then(|| along(&self.levels, position))
        }
    }
}

/// What a survey reads and writes.
pub fn survey_access() -> Access {
    Access::changes(WORKS, 0).reads(&[GRADED]).on_host()
}

/// What [`build`] reads and writes.
pub fn build_access() -> Access {
    Access::changes(HEIGHT, 0).reads(&[WORKS, PAVED]).also_writes(&[PAVED])
}

/// Builds the works that were surveyed under this stage's name. They are alike but for their shapes and levels.
pub fn build(context: &StageContext) -> Result<()> {
    let (all, cell_m) = (context.record::<Vec<Work>>(WORKS)?, context.spacing.mean_m());
    let own: Vec<_> = all.iter().filter(|work| work.name == context.name()).collect();
    let (height, paved) = (context.field(HEIGHT)?, context.field(PAVED)?);
    let Some(&Work { shape: Shape { is_ring, .. }, width_m, blend_m, .. }) = own.first().copied() else {
        return context.put_all([HEIGHT, PAVED], [height.clone(), paved.clone()]);
    };
    let (half_m, shapes) = (width_m / 2.0, own.iter().map(|work| (&work.shape, &work.levels[..])));
    let reach_m = half_m + blend_m.max(if is_ring { VERGE_M } else { cell_m });
    let Some(strokes) = Strokes::near(context, shapes, reach_m, !is_ring)? else {
        return context.put_all([HEIGHT, PAVED], [height.clone(), paved.clone()]);
    };
    let flat_m = if is_ring { 0.0 } else { half_m + (SHOULDER_M + HALF_DIAGONAL * cell_m).min(blend_m / 4.0) };
    let kernel = (strokes.bind(context.run.kernel(shader!("land/earthworks"))).constant("ROAD", !is_ring))
        .read("height", height)
        .read("old_paved", paved)
        .set("level", q12(own[0].levels[0].into()))
        .set("flat", strokes.units(flat_m))
        .set("end", strokes.units(half_m + blend_m).max(strokes.units(flat_m) + 2))
        .set("half_width", strokes.units(half_m))
        .set("cleared", strokes.units(half_m + VERGE_M.min(reach_m - half_m)).max(2))
        .set("cell", strokes.units(cell_m).max(2))
        .set("slopes", [CUT_SLOPE, FILL_SLOPE].map(|slope| q12(16.0 * slope * strokes.unit_m).min(1 << 17)));
    context.put_all(
        [HEIGHT, PAVED],
        context.run.pass("earthworks", || kernel.make_all(context.region, ["result", "paved"]))?,
    )
}

/// Starts the record, on the ground as the world stages left it.
#[derive(Debug)]
pub struct Survey;

impl Stage for Survey {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[WORKS, GRADED]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(GRADED, context.raster(HEIGHT)?.clone())?;
        context.put_record(WORKS, Vec::<Work>::new())
    }
}
