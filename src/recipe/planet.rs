//! What sets planets apart among recipes: their variants, the keys they read, and their limits.

use toml::Value;

use super::{Model, Recipe, builtin, file};
use crate::error::{Result, refuse};
use crate::params::Params;

/// The key that others follow.
pub const VARIANT: &str = "planet.variant";
/// The tables that only a planet reads.
const OWN: [&str; 6] = ["planet.", "continents.", "mountains.", "cracks.", "craters.", "globe."];
/// The keys that it shares with landscapes.
const SHARED: [&str; 5] =
    ["climate.equator_c", "climate.pole_c", "climate.lapse_c_per_km", "climate.wetness", "shade."];

/// Whether `model` reads `key`, if either is a planet's.
pub fn uses(model: Model, key: &str) -> Option<bool> {
    let among = |prefixes: &[&str]| prefixes.iter().any(|prefix| key.starts_with(prefix));
    if model == Model::Planet { Some(among(&OWN) || among(&SHARED)) } else { among(&OWN).then_some(false) }
}

/// The TOML of the built-in with a variant's name.
pub fn text_of(variant: &str) -> Option<&'static str> {
    builtin::text_of(&if variant == "earthlike" { "planet".into() } else { format!("planet-{variant}") })
}

impl Recipe {
    /// Moves each key that still has the value of this planet's variant to the value that it has in `variant`.
    pub(super) fn follow(&mut self, variant: &Value) -> Result<()> {
        let preset = |variant: &Value| variant.as_str().and_then(text_of).map(file::builtin).transpose();
        if self.model != Model::Planet || self.values[VARIANT] == *variant {
            return Ok(());
        }
        if let (Some(old), Some(new)) = (preset(&self.values[VARIANT])?, preset(variant)?) {
            let untouched = self.values.iter_mut().filter(|(key, value)| old.values[*key] == **value);
            untouched.for_each(|(key, value)| *value = new.values[key].clone());
        }
        Ok(())
    }
}

/// Checks the keys that limit one another.
pub fn check(params: &Params) -> Result<()> {
    let Params { planet, continents, cracks, craters, .. } = params;
    if cracks.high < cracks.low + 0.001 {
        refuse!(
            "`cracks.high` is {}, but must be from {:.3} (`cracks.low` + 0.001) to 1",
            cracks.high,
            cracks.low + 0.001
        );
    }
    let deepest_m = continents.basin_m + cracks.depth_m + if craters.density > 0.0 { craters.depth_m } else { 0.0 };
    if planet.ocean > 0.0 && planet.radius_m <= deepest_m {
        refuse!(
            "`planet.radius_m` is {}, but must be above {deepest_m}, which basins, cracks and craters may reach together",
            planet.radius_m
        );
    }
    Ok(())
}
