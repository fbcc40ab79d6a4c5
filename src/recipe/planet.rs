//! What sets planets apart among recipes: their variants and their limits.

use super::builtin;
use crate::error::{Result, refuse};
use crate::params::Params;

/// The key that others follow.
pub const VARIANT: &str = "planet.variant";

/// The TOML of the built-in with a variant's name.
pub fn text_of(variant: &str) -> Option<&'static str> {
    builtin::text_of(&if variant == "earthlike" { "planet".into() } else { format!("planet-{variant}") })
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
