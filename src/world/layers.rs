//! The layers that each model has.

use std::sync::LazyLock;

use crate::layer::Layer;
use crate::recipe::Model;

/// The layers of a landscape.
pub const LANDSCAPE: &[Layer] = {
    use Layer::*;
    &[
        Height,
        Height16,
        Land,
        Pattern,
        Map,
        Normal,
        Flow,
        Water,
        Wear,
        Deposit,
        Temperature,
        Rain,
        Wind,
        Biome,
        Splat,
        Features,
        Zones,
        Fantasy,
        FantasySvg,
        Scatter,
        Soil,
        Ice,
        States,
        Population,
    ]
};

/// Those that are baked when none are named.
pub const LANDSCAPE_DEFAULT: &[Layer] = {
    use Layer::{Biome, Features, Height, Height16, Land, Map, Normal, Splat, Water};
    &[Height, Height16, Land, Map, Normal, Water, Biome, Splat, Features]
};

/// Those that take a year of seasons, which only a landscape on a sphere has.
pub const SEASONAL: &[Layer] = {
    use Layer::*;
    &[
        Koppen,
        TemperatureJanuary,
        TemperatureJuly,
        RainJanuary,
        RainJuly,
        PressureJanuary,
        PressureJuly,
        WindJanuary,
        WindJuly,
        Current,
        SeaIce,
    ]
};

/// The layers of a landscape on a sphere.
pub static SPHERE: LazyLock<Vec<Layer>> = LazyLock::new(|| [LANDSCAPE, &[Layer::Globe], SEASONAL].concat());
/// Those that are baked for a window when none are named.
pub static SPHERE_WINDOW_DEFAULT: LazyLock<Vec<Layer>> =
    LazyLock::new(|| [LANDSCAPE_DEFAULT, &[Layer::Koppen]].concat());
/// The same for the whole.
pub static SPHERE_DEFAULT: LazyLock<Vec<Layer>> =
    LazyLock::new(|| [&SPHERE_WINDOW_DEFAULT[..], &[Layer::Globe]].concat());

/// The layers of a planet.
pub const PLANET: &[Layer] = {
    use Layer::{Biome, Globe, Height, Height16, Land, Map, Normal, Rain, Splat, Temperature, Water};
    &[Height, Height16, Land, Map, Normal, Water, Biome, Splat, Globe, Temperature, Rain]
};

/// Those that are baked when none are named.
pub const PLANET_DEFAULT: &[Layer] = PLANET.split_at(9).0;

/// The same for a window. The globe shows the whole planet, so it is left out.
pub const PLANET_WINDOW_DEFAULT: &[Layer] = PLANET.split_at(8).0;

/// The layers of a lattice model.
pub fn of_lattice(model: Model) -> &'static [Layer] {
    use Layer::{Fantasy, FantasySvg, Features, Height, Height16, Land, Map, Normal, Pattern, Scatter, Zones};
    match model {
        Model::FourEquations => {
            &[Height, Height16, Land, Pattern, Map, Normal, Features, Zones, Fantasy, FantasySvg, Scatter]
        }
        Model::IsingMap => &[Height, Height16, Land, Map, Normal, Features, Zones, Fantasy, FantasySvg, Scatter],
        _ => &[Height, Height16, Land, Map, Normal, Features],
    }
}
