//! The layers of a world, and the samples they hold.

use crate::error::{Error, Result, refuse};
use crate::intern::intern;

/// Declares [`Layer`], with each one's name, file, unit and channels.
macro_rules! layers {
    ($($(#[doc = $doc:literal])+ $variant:ident = $name:literal, $file:literal, $unit:literal, $channels:literal;)+) => {
        /// One quantity over the whole world. North is the first row.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Layer { $($(#[doc = $doc])+ $variant,)+ }

        impl Layer {
            /// Every layer.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name in `--layers` and `world.json`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// Its file in a world folder.
            pub fn file(self) -> &'static str {
                match self { $(Self::$variant => $file,)+ }
            }

            /// What its samples measure.
            pub fn unit(self) -> &'static str {
                match self { $(Self::$variant => $unit,)+ }
            }

            /// Samples for each cell; 0 for a layer that is not a raster.
            pub fn channels(self) -> usize {
                match self { $(Self::$variant => $channels,)+ }
            }
        }
    };
}

layers! {
    /// Height above the sea, as `f32`.
    Height = "height", "height.tif", "m", 1;
    /// Height as `u16`, linear from the world's lowest cell to its highest. Its windows share a wider range.
    Height16 = "height16", "height16.png", "m", 1;
    /// 255 on land and 0 at sea, as `u8`.
    Land = "land", "land.png", "mask", 1;
    /// Gray-Scott's B as `u16`, where full scale is 1.
    Pattern = "pattern", "pattern.png", "concentration", 1;
    /// Shaded colour, as `u8` RGB.
    Map = "map", "map.png", "sRGB", 3;
    /// Surface normals as `u8` RGB: red east, green north, blue up.
    Normal = "normal", "normal.png", "direction", 3;
    /// The area that drains through a cell, as `f32`.
    Flow = "flow", "flow.tif", "m2", 1;
    /// Depth of sea, lake or river, as `f32`.
    Water = "water", "water.tif", "m", 1;
    /// Ground that droplets removed, as `f32`.
    Wear = "wear", "wear.tif", "m", 1;
    /// Ground that droplets laid down, as `f32`.
    Deposit = "deposit", "deposit.tif", "m", 1;
    /// Mean yearly temperature, as `f32`.
    Temperature = "temperature", "temperature.tif", "degC", 1;
    /// Yearly rain and snow, as `f32`.
    Rain = "rain", "rain.tif", "mm/year", 1;
    /// Prevailing wind toward the east and toward the north, as `f32`.
    Wind = "wind", "wind.tif", "m/s", 2;
    /// Biome ids, as `u8`.
    Biome = "biome", "biome.png", "id", 1;
    /// Weights of four ground materials that sum to 255, as `u8` RGBA.
    Splat = "splat", "splat.png", "weight", 4;
    /// Rivers, lakes, towns, roads, trees and mountains, as GeoJSON.
    Features = "features", "features.geojson", "map coordinates", 0;
    /// The zones and streets of towns, and the roads between them, as `u8` ids.
    Zones = "zones", "zones.png", "id", 1;
    /// The illustrated map, as `u8` RGB.
    Fantasy = "fantasy", "fantasy.png", "sRGB", 3;
    /// The illustrated map, as SVG.
    FantasySvg = "fantasy_svg", "fantasy.svg", "drawing", 0;
    /// Every tree and mountain symbol, as CSV.
    Scatter = "scatter", "scatter.csv", "map coordinates", 0;
    /// A planet as a lit ball, as a PNG file.
    Globe = "globe", "globe.png", "sRGB", 0;
    /// Depth of soil and sediment over the rock, as `f32`.
    Soil = "soil", "soil.tif", "m", 1;
    /// Thickness of glaciers, as `f32`. The heights are those of their surface.
    Ice = "ice", "ice.tif", "m", 1;
    /// The id of the state that holds each cell, as `u8`. The sea and unclaimed land are 0.
    States = "states", "states.png", "id", 1;
    /// The people that the land feeds, as `f32`.
    Population = "population", "population.tif", "people/km2", 1;
    /// Köppen's climate classes, as `u8` ids.
    Koppen = "koppen", "koppen.png", "id", 1;
    /// Mean temperature in January, as `f32`.
    TemperatureJanuary = "temperature_january", "temperature_january.tif", "degC", 1;
    /// Mean temperature in July, as `f32`.
    TemperatureJuly = "temperature_july", "temperature_july.tif", "degC", 1;
    /// Rain and snow in January, as `f32`.
    RainJanuary = "rain_january", "rain_january.tif", "mm/month", 1;
    /// Rain and snow in July, as `f32`.
    RainJuly = "rain_july", "rain_july.tif", "mm/month", 1;
    /// Pressure at sea level in January, as `f32`.
    PressureJanuary = "pressure_january", "pressure_january.tif", "hPa", 1;
    /// Pressure at sea level in July, as `f32`.
    PressureJuly = "pressure_july", "pressure_july.tif", "hPa", 1;
    /// January's wind toward the east and toward the north, as `f32`.
    WindJanuary = "wind_january", "wind_january.tif", "m/s", 2;
    /// July's wind toward the east and toward the north, as `f32`.
    WindJuly = "wind_july", "wind_july.tif", "m/s", 2;
    /// The sea's current toward the east and toward the north, as `f32`. It is 0 on land.
    Current = "current", "current.tif", "m/s", 2;
    /// The share of the year that the sea is frozen, as `f32`. It is 0 on land.
    SeaIce = "sea_ice", "sea_ice.tif", "share", 1;
}

impl std::str::FromStr for Layer {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = || Self::ALL.iter().map(|layer| layer.name());
        match Self::ALL.iter().find(|layer| layer.name().eq_ignore_ascii_case(name.trim())) {
            Some(layer) => Ok(*layer),
            None => {
                let (near, all) = (crate::phrases::suggest(name, names()), names().collect::<Vec<_>>().join(", "));
                refuse!("no layer is named `{name}`{near} The layers are {all}")
            }
        }
    }
}

/// A layer that every recipe of a model has, or one that a recipe names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AnyLayer {
    Fixed(Layer),
    /// The weights of a mask or a material, as `u8`. This is its file.
    Named(&'static str),
    /// The legend of `states`, which only the bake knows. It is kept as a document until it goes into `world.json`.
    Legend,
    /// The samples of `height16` for a range that was forecast. They save time if it proves right, and are never needed.
    Levels,
}

impl From<Layer> for AnyLayer {
    fn from(layer: Layer) -> Self {
        Self::Fixed(layer)
    }
}

impl PartialEq<Layer> for AnyLayer {
    fn eq(&self, other: &Layer) -> bool {
        *self == Self::Fixed(*other)
    }
}

impl AnyLayer {
    /// How the names of masks and of materials begin.
    pub const MASK: &str = "mask-";
    pub const MATERIAL: &str = "material-";
    const EXTENSION: &str = ".png";

    /// The layer that has this name, if any can.
    pub fn named(name: &str) -> Option<Self> {
        let own = [Self::MASK, Self::MATERIAL].into_iter().find_map(|start| name.strip_prefix(start));
        match own.filter(|own| crate::phrases::is_plain_name(own)) {
            Some(_) => Some(Self::Named(intern(&format!("{name}{}", Self::EXTENSION)))),
            None => Layer::ALL.iter().find(|layer| layer.name() == name).map(|&layer| layer.into()),
        }
    }

    /// Whether any layer has a file of this name.
    pub fn is_file(file: &str) -> bool {
        let named = file.strip_suffix(Self::EXTENSION).and_then(Self::named);
        named.is_some_and(|layer| layer.file() == file) || Layer::ALL.iter().any(|layer| layer.file() == file)
    }

    /// Itself, unless a recipe names it.
    pub fn fixed(self) -> Option<Layer> {
        if let Self::Fixed(layer) = self { Some(layer) } else { None }
    }

    /// As [`Layer::name`].
    pub fn name(self) -> &'static str {
        match self {
            Self::Fixed(layer) => layer.name(),
            Self::Named(file) => file.strip_suffix(Self::EXTENSION).unwrap_or(file),
            Self::Legend => "legend",
            Self::Levels => "levels",
        }
    }

    /// As [`Layer::file`].
    pub fn file(self) -> &'static str {
        match self {
            Self::Fixed(layer) => layer.file(),
            Self::Named(file) => file,
            Self::Legend => self.name(),
            Self::Levels => Layer::Height16.file(),
        }
    }

    /// As [`Layer::unit`].
    pub fn unit(self) -> &'static str {
        self.fixed().map_or("weight", Layer::unit)
    }

    /// As [`Layer::channels`].
    pub fn channels(self) -> usize {
        self.fixed().map_or(usize::from(self != Self::Legend), Layer::channels)
    }

    /// Bytes in one sample of a raster.
    pub fn sample_bytes(self) -> usize {
        match self {
            Self::Fixed(Layer::Height16 | Layer::Pattern) | Self::Levels => 2,
            _ if self.file().ends_with(".tif") => 4,
            _ => 1,
        }
    }

    /// Bytes in all the samples of one cell.
    pub fn cell_bytes(self) -> usize {
        self.channels() * self.sample_bytes()
    }
}

/// A raster's samples, row by row from the north-west, with a cell's channels side by side.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Samples {
    /// Measurements in the layer's unit.
    F32(Vec<f32>),
    /// 16-bit grey.
    U16(Vec<u16>),
    /// Ids, masks and colours.
    U8(Vec<u8>),
}
