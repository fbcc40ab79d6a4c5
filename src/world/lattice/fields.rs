//! The fields that a lattice model leaves, and the last steps that make them.

use super::dungeon;
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Grid;
use crate::units::{fixed, q12};
use crate::world::plan::Plan;

/// The fields that a model leaves, over the whole grid.
pub struct Lattice {
    /// In Q12 metres. Land is above zero.
    pub height: Field,
    /// Packed RGB.
    pub map: Field,
    /// Gray-Scott's B, for the model that has one.
    pub pattern: Option<Field>,
    /// Those of a dungeon, which has no other life.
    pub ends: Option<dungeon::Ends>,
}

/// Metres above the sea, from a Q16 model height whose water line is at `water`.
pub fn metres(plan: &Plan, run: &Run, level: &Field, water: f64) -> Result<Field> {
    run.kernel(shader!("lattice/height"))
        .read("level", level)
        .set("water_q16", fixed(water, 16))
        .set("scale", q12(plan.params.lattice.height_m))
        .make(level.region)
}

/// The brightness of the ground, where level ground has 1.
pub fn light(plan: &Plan, run: &Run, height: &Field) -> Result<Field> {
    let shade = &plan.params.shade;
    let (east, north) = libm::sincos(shade.azimuth.to_radians());
    let (up, along) = libm::sincos(shade.altitude.to_radians());
    run.kernel(shader!("lattice/light"))
        .read("height", height)
        .set("spacing", plan.spacing.scaled(1.0 / shade.exaggeration).words())
        .set("sun", [east * along, -north * along, up].map(q12))
        .make(height.region)
}

/// The least and greatest of 0 and the words of a whole field.
pub fn extremes(run: &Run, field: &Field) -> Result<[i32; 2]> {
    let (Grid { size: [columns, rows], edges }, extremes) = (field.region.grid, run.buffer("extremes", 2)?);
    let kernel = run.kernel(shader!("lattice/extremes")).read("source", field).buffer("extremes", &extremes);
    kernel.cost(rows).run(Grid::new([columns, 1], edges).whole())?;
    run.download_buffer(&extremes).map(|words| [-words[0], words[1]])
}
