//! Shadows and the open sky.

use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::units::{Spacing, q12};

/// A unit vector toward a sun at this azimuth and altitude in degrees: east, south and up.
pub fn toward_sun(azimuth: f64, altitude: f64) -> [i32; 3] {
    let ((east, north), (up, level)) = (libm::sincos(azimuth.to_radians()), libm::sincos(altitude.to_radians()));
    [east * level, -north * level, up].map(q12)
}

/// The kernel for the sun or for the sky, with nothing bound.
pub fn kernel<'a>(run: &'a Run, sun: bool) -> Dispatch<'a> {
    run.kernel(shader!("picture/light")).constant("SUN", sun).blocks(if run.is_software() { 4 } else { 1 })
}

/// On a whole field of heights, the share that shows of a sun at this azimuth and altitude, or else of the sky.
pub fn cast(run: &Run, height: &Field, spacing: Spacing, sun: Option<[f64; 2]>) -> Result<Field> {
    let [azimuth, altitude] = sun.unwrap_or_default();
    let [east, south, _] = toward_sun(azimuth, 0.0);
    let kernel = kernel(run, sun.is_some())
        .read("height", height)
        .set("spacing", spacing.words())
        .set("toward_sun", [east, south])
        .set("sun_slope", q12(libm::tan(altitude.min(85.0).to_radians())));
    run.pass("light", || kernel.cost(100).make(height.region))
}
