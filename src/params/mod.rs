//! The tables of a recipe. The doc comments are the help that `landkiln recipes NAME` prints.

mod climate;
mod landscape;
mod lattice;
mod life;
pub mod materials;
mod pictures;
mod planet;
pub mod schema;
pub mod settings;

pub use climate::*;
pub use landscape::*;
pub use lattice::*;
pub use life::*;
pub use pictures::*;
pub use planet::*;
use schema::params;

params! {
    world: World,
    lattice: Lattice,
    noise: Noise,
    heat: Heat,
    ising: Ising,
    plates: Plates,
    coast: Coast,
    stream_power: StreamPower,
    droplets: Droplets,
    erosion: Erosion,
    detail: Detail,
    lakes: Lakes,
    rivers: Rivers,
    planet: Planet,
    continents: Continents,
    mountains: Mountains,
    cracks: Cracks,
    craters: Craters,
    globe: Globe,
    climate: Climate,
    seasons: Seasons,
    gray_scott: GrayScott,
    passages: Passages,
    springs: Springs,
    trees: Trees,
    peaks: Peaks,
    towns: Towns,
    zones: Zones,
    roads: Roads,
    states: States,
    names: Names,
    fantasy: Fantasy,
    shade: Shade,
}

impl Params {
    /// Whether a landscape with these keys lies on a sphere.
    pub fn is_sphere(&self) -> bool {
        self.world.wrap == Wrap::Sphere
    }
}

/// The keys that release 0.2 lacks, and that a world with the older detail leaves out while they have their defaults.
pub const NEWER_KEYS: &[&str] = &[
    "states.count",
    "states.people_per_km2",
    "states.sea_routes",
    "names.states",
    "fantasy.grid",
    "fantasy.hex_size",
    "fantasy.curved_names",
    "fantasy.least_pond",
    "fantasy.close_up",
    "rivers.silt",
    "coast.gaps",
    "detail.soil_slope",
    "coast.base_m",
    "roads.graded",
    "roads.width_m",
    "roads.max_grade",
    "stream_power.age",
    "stream_power.head_m2",
    "lakes.playas",
    "rivers.inflow_km2",
];
