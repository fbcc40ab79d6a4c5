//! Gullies and talus, for the rungs past the world grid.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::random::Key;
use crate::units::{Spacing, WIDEST_CELL_M, q12};

/// How far [`gullies`] reads, in cells.
pub const GULLY_REACH: u32 = 2;
/// How far [`talus`] reads, in cells.
pub const TALUS_REACH: u32 = 1;

/// The rise across one cell at a slope of 1, as detail takes it.
pub fn cell_q12(spacing: Spacing) -> i32 {
    q12(spacing.mean_m().min(WIDEST_CELL_M)).max(1)
}

/// The drops of `slope` to the east, to the south and along a diagonal.
pub fn stable_drops(Spacing([east, south]): Spacing, slope: f64) -> [i32; 3] {
    [east, south, libm::hypot(east, south)].map(|run_m| q12(run_m * slope))
}

/// `height` with gullies and bumps of these strengths, a few cells across.
pub fn gullies(
    run: &Run,
    height: &Field,
    spacing: Spacing,
    [gullies, roughness]: [f64; 2],
    key: Key,
    region: Region,
) -> Result<Field> {
    let kernel = run
        .kernel(shader!("land/gullies"))
        .read("height", height)
        .set("spacing", spacing.words())
        .set("key", key.bits())
        .set("gullies", q12(gullies))
        .set("roughness", q12(roughness))
        .set("cell_m", cell_q12(spacing));
    run.pass("gullies", || kernel.cost(96).make(region))
}

/// `height` after what is steeper than `slope` has slid.
pub fn talus(run: &Run, height: &Field, spacing: Spacing, slope: f64, region: Region) -> Result<Field> {
    let stable = stable_drops(spacing, slope);
    run.pass("talus", || run.kernel(shader!("land/talus")).read("height", height).set("stable", stable).make(region))
}
