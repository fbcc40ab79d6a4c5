//! The models, and the keys that each reads.

use crate::params::schema::choice;

choice! {
    /// The chain of passes that a recipe runs.
    Model {
        /// Coast, ranges, rivers and climate on a ladder of grids.
        Landscape = "landscape",
        /// Noise, heat and Gray-Scott on one lattice.
        FourEquations = "four-equations",
        /// An Ising coast with distance as height.
        IsingMap = "ising-map",
        /// A quenched Ising lattice as floor and wall.
        Dungeon = "dungeon",
        /// Droplets on the user's height map.
        Erosion = "erosion",
        /// Noise on a sphere.
        Planet = "planet",
    }
}

impl Model {
    /// Whether the model reads a key.
    pub(super) fn uses(self, key: &str) -> bool {
        if is_among(key, ONLY_ON_SPHERE) {
            return false;
        }
        if let Some(used) = uses_of_planet(self, key).or(uses_of_life(self, key)) {
            return used;
        }
        let prefixes: &[&str] = match self {
            Self::Landscape => return !key.starts_with("lattice.") && !key.starts_with("erosion."),
            Self::FourEquations => &["world.wrap", "lattice.", "noise.", "heat.", "gray_scott.", "shade."],
            Self::IsingMap => &["world.wrap", "lattice.cell_m", "lattice.height_m", "ising.", "shade."],
            Self::Dungeon => &["world.wrap", "lattice.cell_m", "lattice.height_m", "ising."],
            Self::Erosion => &["droplets.", "erosion."],
            Self::Planet => &[],
        };
        is_among(key, prefixes)
    }
}

fn is_among(key: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| key.starts_with(prefix))
}

/// The keys that only a landscape on a sphere reads.
const ONLY_ON_SPHERE: &[&str] = &["planet.sea_level_m", "seasons."];
/// Those that it shares with planets, and with other landscapes in tables that it otherwise leaves.
const ALSO_ON_SPHERE: &[&str] = &[
    "planet.radius_m",
    "planet.ocean",
    "continents.frequency",
    "continents.upland_m",
    "continents.basin_m",
    "mountains.peak_m",
    "mountains.ranges",
    "globe.",
    "climate.lapse_c_per_km",
    "climate.wetness",
    "plates.count",
    "coast.roughness",
    "stream_power.age",
];
/// What it does not read of a flat landscape's.
const NOT_ON_SPHERE: &[&str] = &[
    "world.extent_m",
    "noise.",
    "heat.",
    "ising.",
    "plates.",
    "coast.",
    "stream_power.",
    "droplets.",
    "climate.",
    "lakes.basins",
    "rivers.inflow_km2",
];

/// Whether a landscape on a sphere reads `key`.
pub fn sphere_uses(key: &str) -> bool {
    is_among(key, ONLY_ON_SPHERE)
        || is_among(key, ALSO_ON_SPHERE)
        || Model::Landscape.uses(key) && !is_among(key, NOT_ON_SPHERE)
}

/// The tables that only a planet reads.
const PLANET_TABLES: [&str; 6] = ["planet.", "continents.", "mountains.", "cracks.", "craters.", "globe."];

/// The keys that a planet shares with landscapes.
const PLANET_SHARES: [&str; 5] =
    ["climate.equator_c", "climate.pole_c", "climate.lapse_c_per_km", "climate.wetness", "shade."];

/// Whether `model` reads `key`, if either is a planet's.
fn uses_of_planet(model: Model, key: &str) -> Option<bool> {
    let among = |prefixes: &[&str]| is_among(key, prefixes);
    if model == Model::Planet {
        Some(among(&PLANET_TABLES) || among(&PLANET_SHARES))
    } else {
        among(&PLANET_TABLES).then_some(false)
    }
}

/// Whether `model` reads `key`, if it is of forests, towns, roads or names.
pub fn uses_of_life(model: Model, key: &str) -> Option<bool> {
    use Model::{Dungeon, FourEquations, IsingMap, Landscape};
    let models: &[Model] = match key.split_once('.')? {
        ("passages", _) => &[Dungeon],
        ("springs", _) => &[IsingMap],
        ("trees", "form") => &[IsingMap, FourEquations],
        ("roads", "graded" | "width_m" | "max_grade") | ("states", _) | ("names", "states") => &[Landscape],
        ("fantasy", "curved_names" | "least_pond" | "grid" | "hex_size" | "close_up") => &[Landscape],
        ("towns", "count") | ("roads", "bridge_cost") => &[Landscape, IsingMap],
        ("trees" | "peaks" | "towns" | "zones" | "roads" | "names" | "fantasy", _) => {
            &[Landscape, IsingMap, FourEquations]
        }
        _ => return None,
    };
    Some(models.contains(&model))
}
