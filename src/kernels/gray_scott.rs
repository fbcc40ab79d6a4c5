//! Gray-Scott reaction-diffusion.

use super::stencil::Strip;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, Simulation, shader};
use crate::params::{GrayScott, Start};
use crate::random::Key;
use crate::units::fixed;

/// The first state, from a Q16 height between 0 and 1.
pub fn start(run: &Run, level: &Field, start: Start, key: Key) -> Result<Field> {
    run.kernel(shader!("core/gray_scott_start"))
        .read("level", level)
        .set("key", key.bits())
        .set("nucleated", start == Start::Nucleated)
        .make(level.region)
}

/// The stencil, with nothing bound. With `varied`, each cell has its own kill rate.
pub fn kernel<'a>(run: &'a Run, varied: bool) -> Dispatch<'a> {
    run.kernel(shader!("core/gray_scott")).constant("VARIED", varied)
}

/// Runs the steps. `kill`, over the same region, is added to the kill rate, in Q16.
pub fn react(strip: Strip, run: &Run, state: &Field, kill: Option<&Field>, params: &GrayScott) -> Result<Field> {
    strip.iterate(state, params.steps, || {
        kernel(run, kill.is_some())
            .read("kill", kill.unwrap_or(state))
            .set("diffusion_q15", [fixed(params.diffusion_a, 15), fixed(params.diffusion_b, 15)])
            .set("feed_q16", fixed(params.feed, 16))
            .set("kill_q16", fixed(params.kill, 16))
    })
}

/// The last state, grown from `level`. The kill rate varies with `dryness`, a Q16 field from 0 to 1.
pub fn grow(run: &Run, level: &Field, dryness: &Field, params: &GrayScott, key: Key) -> Result<Field> {
    run.pass("gray_scott", || {
        let variation = params.kill_variation;
        let limits = [-variation, variation].map(|limit| fixed(limit, 16));
        let vary = || super::combine::scale(run, dryness, 2.0 * variation, limits[0], limits);
        let kill = (variation > 0.0).then(vary).transpose()?;
        let (mut state, mut left) = (start(run, level, params.start, key)?, params.steps);
        let between_frames = if run.is_watched() { params.steps.div_ceil(60) } else { params.steps };
        loop {
            run.show(Simulation::Pattern, || concentration(run, &state))?;
            let steps = left.min(between_frames);
            if steps == 0 {
                return Ok(state);
            }
            let strip = Strip::lasting(run, state.region, params.steps);
            state = react(strip, run, &state, kill.as_ref(), &GrayScott { steps, ..params.clone() })?;
            left -= steps;
        }
    })
}

/// The B of a state, in Q16.
pub fn concentration(run: &Run, state: &Field) -> Result<Field> {
    run.kernel(shader!("core/gray_scott_pattern")).read("source", state).make(state.region)
}

/// The B of [`grow`]'s state, in Q16.
pub fn pattern(run: &Run, level: &Field, dryness: &Field, params: &GrayScott, key: Key) -> Result<Field> {
    concentration(run, &grow(run, level, dryness, params, key)?)
}
