//! Weighted sums of fields.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::units::{MAX_HEIGHT_M, NOISE_BITS, Q12, q12};

/// No limits.
pub const ANY: [i32; 2] = [i32::MIN, i32::MAX];

fn combine(run: &Run, terms: [(&Field, f64); 2], offset: i32, limits: [i32; 2], region: Region) -> Result<Field> {
    run.kernel(shader!("core/combine"))
        .read("first", terms[0].0)
        .read("second", terms[1].0)
        .set("weights", terms.map(|term| q12(term.1)))
        .set("limits", limits)
        .set("offset", offset)
        .make(region)
}

/// `field * weight + offset`, kept within `limits`. Weights are below 128.
pub fn scale(run: &Run, field: &Field, weight: f64, offset: i32, limits: [i32; 2]) -> Result<Field> {
    combine(run, [(field, weight), (field, 0.0)], offset, limits, field.region)
}

/// The weighted sum of two fields over `region`, kept within `limits`.
pub fn sum(run: &Run, terms: [(&Field, f64); 2], limits: [i32; 2], region: Region) -> Result<Field> {
    combine(run, terms, 0, limits, region)
}

/// `height` plus `noise`, which is Q16, times `metres`, kept within the limits of a height. `metres` is below 2048.
pub fn raised(run: &Run, height: &Field, noise: &Field, metres: f64, region: Region) -> Result<Field> {
    let limit = q12(MAX_HEIGHT_M.into());
    sum(run, [(height, 1.0), (noise, metres / f64::from(1 << (NOISE_BITS - Q12)))], [-limit, limit], region)
}
