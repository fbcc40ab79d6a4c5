//! Checks that involve more than one key's own range.

use toml::Value;

use super::Model;
use super::model::sphere_uses;
use super::text::shortened;
use crate::error::{Result, refuse};
use crate::params::{Method, Outline, Params, Wrap};

/// Reads `7`, or `7.0` if no larger number is written the same way.
pub fn whole(value: &Value) -> Option<i64> {
    let exact = |number: &f64| number.fract() == 0.0 && number.abs() < (1u64 << 53) as f64;
    value.as_integer().or(value.as_float().filter(exact).map(|number| number as i64))
}

pub fn seed(value: &Value) -> Result<u64> {
    match whole(value).and_then(|seed| u64::try_from(seed).ok()) {
        Some(seed) => Ok(seed),
        None => refuse!("`seed` is {}, but must be a whole number from 0 to {}", shortened(value), i64::MAX),
    }
}

/// Relief is in metres, and on a smaller sphere would be as large as the world.
const MIN_SPHERE_RADIUS_M: f64 = 100_000.0;
/// On a larger one, the shaders' lengths would not fit their words.
const MAX_SPHERE_RADIUS_M: f64 = 30_000_000.0;

fn check_sphere(model: Model, params: &Params) -> Result<()> {
    let radius_m = params.planet.radius_m;
    if model != Model::Landscape {
        refuse!("`world.wrap` is \"sphere\", which only a landscape can be; start from `terra`");
    }
    if !(MIN_SPHERE_RADIUS_M..=MAX_SPHERE_RADIUS_M).contains(&radius_m) {
        refuse!(
            "`planet.radius_m` is {radius_m}, but for a landscape must be from {MIN_SPHERE_RADIUS_M} to {MAX_SPHERE_RADIUS_M}"
        );
    }
    if params.detail.method != Method::Streams {
        refuse!("`detail.method` must be \"streams\" on a sphere");
    }
    Ok(())
}

pub fn together(model: Model, params: &Params) -> Result<()> {
    let Params { world, ising, lattice, climate, gray_scott, .. } = params;
    if model == Model::Planet {
        return super::planet::check(params);
    }
    let landscape = model == Model::Landscape;
    let uses = |key: &str| if params.is_sphere() { sphere_uses(key) } else { model.uses(key) };
    if params.is_sphere() && model.uses("world.wrap") {
        check_sphere(model, params)?;
    }
    if landscape && !world.grid.is_power_of_two() {
        refuse!("`world.grid` is {}, but must be 128, 256, 512 or 1024", world.grid);
    }
    if landscape && params.coast.outline == Outline::None && world.wrap == Wrap::Both {
        refuse!("`coast.outline` is \"none\" and `world.wrap` is \"both\", so rivers would have no sea and no edge");
    }
    if landscape && uses("climate.north") && climate.north < climate.south {
        refuse!("`climate.north` is {}, but must be from `climate.south` ({}) to 90", climate.north, climate.south);
    }
    if model == Model::FourEquations && lattice.high < lattice.low + 0.05 {
        refuse!(
            "`lattice.high` is {}, but must be from {:.2} (`lattice.low` + 0.05) to 1",
            lattice.high,
            lattice.low + 0.05
        );
    }
    // The fastest mode of each chemical must decay, with its linear loss counted.
    let losses = [
        ("diffusion_a", gray_scott.diffusion_a, gray_scott.feed),
        ("diffusion_b", gray_scott.diffusion_b, gray_scott.feed + gray_scott.kill + gray_scott.kill_variation),
    ];
    for (name, diffusion, loss) in losses.into_iter().filter(|_| model.uses("gray_scott.")) {
        let most = (2.0 - loss) / 8.0;
        if diffusion > most {
            refuse!(
                "`gray_scott.{name}` is {diffusion}, which is unstable with this feed and kill; it must be from 0 to {:.3}",
                most - 0.0005
            );
        }
    }
    if uses("ising.") && ising.steer && (!landscape || params.coast.outline == Outline::Ising) {
        let open = 1.0 - 2.0 * ising.border;
        let most = match world.wrap {
            Wrap::None => open * open,
            Wrap::EastWest | Wrap::Sphere => open,
            Wrap::Both => 1.0,
        };
        if ising.land_fraction > most {
            refuse!(
                "`ising.land_fraction` is {}, but inside an `ising.border` of {} it must be from 0.02 to {most:.2}",
                ising.land_fraction,
                ising.border
            );
        }
    }
    Ok(())
}
