//! The kernels that a landscape compiles ahead. One that is missing here is compiled on first use.

use super::climate::COVER_SIDE;
use super::ladder::Ladder;
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::stencil::Strip;
use crate::kernels::{alluvium, cover, droplets, gray_scott, heat, light, noise};
use crate::world::plan::Plan;

/// In the order that they are needed, but for the first few, which the coast's passes are compiling meanwhile.
pub fn ahead<'a>(run: &'a Run, plan: &Plan, ladder: &Ladder) -> Vec<Dispatch<'a>> {
    let (strip, mut kernels) = (Strip::of(run), Vec::new());
    if plan.inputs.from.is_none() {
        kernels.extend([strip.shape(heat::kernel(run)), noise::kernel(run, true), noise::kernel(run, false)]);
        kernels.extend(
            [shader!("core/suppress"), shader!("core/halve"), shader!("land/warp")].map(|shader| run.kernel(shader)),
        );
        kernels.push(Strip::over(run, ladder.world().whole()).shape(alluvium::kernel(run)));
        kernels.extend(droplets::kernels(run, &plan.params.droplets));
    }
    let weather = [shader!("climate/wind"), shader!("climate/rain"), shader!("climate/temperature")];
    kernels.extend(weather.map(|shader| run.kernel(shader)));
    let reaction = &plan.params.gray_scott;
    let lasting = Strip::lasting(run, ladder.at_most(COVER_SIDE).whole(), reaction.steps);
    kernels.push(lasting.shape(gray_scott::kernel(run, reaction.kill_variation > 0.0)));
    kernels.push(light::kernel(run));
    kernels.extend(cover::kernels(run));
    kernels
}
