//! Shadows and the open sky.

use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::params::Shade;
use crate::units::{Spacing, q12};

/// The light that reaches each cell.
pub struct Light {
    /// The share of the sun that shows.
    pub sun: Field,
    /// The share of the sky that shows.
    pub sky: Field,
}

/// A unit vector toward a sun at `altitude` degrees: east, south and up.
pub fn toward_sun(params: &Shade, altitude: f64) -> [i32; 3] {
    let ((east, north), (up, level)) = (libm::sincos(params.azimuth.to_radians()), libm::sincos(altitude.to_radians()));
    [east * level, -north * level, up].map(q12)
}

/// The kernel, with nothing bound.
pub fn kernel<'a>(run: &'a Run) -> Dispatch<'a> {
    run.kernel(shader!("picture/light")).blocks(if run.is_software() { 4 } else { 1 })
}

/// The light on a whole field of heights.
pub fn cast(run: &Run, height: &Field, spacing: Spacing, params: &Shade) -> Result<Light> {
    let [east, south, _] = toward_sun(params, 0.0);
    let kernel = kernel(run)
        .read("height", height)
        .set("spacing", spacing.scaled(1.0 / params.exaggeration).words())
        .set("toward_sun", [east, south])
        .set("sun_slope", q12(libm::tan(params.altitude.min(85.0).to_radians())));
    let [sun, sky] = run.pass("light", || kernel.cost(160).make_all(height.region, ["sun", "sky"]))?;
    Ok(Light { sun, sky })
}
