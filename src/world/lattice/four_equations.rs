//! Omry Damari's chain: simplex noise, heat suppression, then Gray-Scott ground cover.

use super::fields::{Lattice, light, metres};
use crate::error::Result;
use crate::gpu::{Run, shader};
use crate::kernels::noise::Fbm;
use crate::kernels::{combine, gray_scott, heat};
use crate::params::Noise;
use crate::pipeline::OnProgress;
use crate::units::fixed;
use crate::world::plan::Plan;

pub fn lattice(plan: &Plan, run: &Run, on_progress: OnProgress) -> Result<Lattice> {
    let (params, whole) = (&plan.params, plan.grid.whole());
    let shape = plan.grid.shape();
    let noise = |params, name, offset| Fbm { params, key: plan.key.named(name), shape, offset }.make(run, whole);

    on_progress("terrain", 0.0);
    let raw = noise(Noise { amplitude: 0.5 * params.noise.amplitude, ..params.noise.clone() }, "terrain", 0.5)?;
    let suppressed = heat::suppress(run, &raw, &params.heat)?;
    drop(raw);
    let stretch = 1.0 / (params.lattice.high - params.lattice.low);
    let level = combine::scale(run, &suppressed, stretch, fixed(-params.lattice.low * stretch, 16), combine::ANY)?;
    drop(suppressed);
    let height = metres(plan, run, &level, params.lattice.water)?;

    on_progress("ground cover", 0.1);
    let state = gray_scott::grow(run, &level, &level, &params.gray_scott, plan.key.named("cover"))?;

    on_progress("colour", 0.9);
    let patches = Noise { frequency: 2.0 * params.noise.frequency, amplitude: 0.55, gain: 0.62, ..Noise::default() };
    let map = run.pass("colour", || {
        run.kernel(shader!("lattice/four_equations"))
            .read("level", &level)
            .read("state", &state)
            .read("moisture", &noise(patches, "moisture", 0.0)?)
            .read("light", &light(plan, run, &height)?)
            .set("water_q16", fixed(params.lattice.water, 16))
            .set("key", plan.key.named("crowns").bits())
            .make(whole)
    })?;
    Ok(Lattice { height, map, pattern: Some(gray_scott::concentration(run, &state)?), ends: None })
}
