//! Heat diffusion, and the suppression of peaks that the four-equations model builds on it.

use super::stencil::Strip;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::params::Heat;
use crate::units::{fixed, q12};

/// The stencil, with nothing bound.
pub fn kernel<'a>(run: &'a Run) -> Dispatch<'a> {
    run.kernel(shader!("core/heat"))
}

/// Runs `steps` steps of T += alpha * L(T).
pub fn diffuse(run: &Run, source: &Field, alpha: f64, steps: u32) -> Result<Field> {
    diffuse_in(Strip::over(run, source.region), run, source, alpha, steps)
}

/// [`diffuse`] with the strip shape given.
pub fn diffuse_in(strip: Strip, run: &Run, source: &Field, alpha: f64, steps: u32) -> Result<Field> {
    run.pass("heat", || {
        strip.for_light_steps(steps).iterate(source, steps, || kernel(run).set("alpha_q16", fixed(alpha, 16)))
    })
}

/// Holds down the peaks of Q16 noise by its own diffused copy.
pub fn suppress(run: &Run, raw: &Field, params: &Heat) -> Result<Field> {
    let heat = diffuse(run, raw, params.alpha, params.steps)?;
    let kernel = run.kernel(shader!("core/suppress")).read("raw", raw).read("heat", &heat);
    run.pass("heat", || kernel.set("strength", q12(params.suppression)).make(raw.region))
}
