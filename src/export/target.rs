//! What a world can be converted to.

use crate::error::{Error, Result, refuse};
use crate::phrases::suggest;

/// Declares an enum whose variants have names on the command line.
macro_rules! named {
    ($(#[doc = $about:literal])+ $kind:ident, $noun:literal: $($(#[doc = $doc:literal])+ $variant:ident = $name:literal,)+) => {
        $(#[doc = $about])+
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $kind { $($(#[doc = $doc])+ $variant,)+ }

        impl $kind {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }

        impl std::str::FromStr for $kind {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                let names = [$($name),+];
                match Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name)) {
                    Some(known) => Ok(*known),
                    None => refuse!(
                        "no {0} is named `{name}`{1} The {0}s are {2}",
                        $noun, suggest(name, names.into_iter()), names.join(", ")
                    ),
                }
            }
        }
    };
}

named! {
    /// A program or format to convert to.
    Target, "target":
    /// RAW heights and a splat map for a Unity terrain.
    Unity = "unity",
    /// PNG heights and layer weights for an Unreal landscape.
    Unreal = "unreal",
    /// A Godot project, and EXR heights and a control map for Terrain3D.
    Godot = "godot",
    /// PNG heights and masks for WorldPainter.
    Minecraft = "minecraft",
    /// A textured mesh with water. A planet becomes a sphere, at several levels of detail.
    Gltf = "gltf",
    /// Web Mercator tiles of heights and colour.
    Xyz = "xyz",
    /// A Tiled map and its tile atlas.
    Tiled = "tiled",
    /// The six cube faces of a planet, as PNG and KTX2.
    Cube = "cube",
    /// Heights as 16-bit grey PNG.
    Png16 = "png16",
    /// Heights as little-endian 16-bit samples with no header.
    R16 = "r16",
    /// Heights in metres as float EXR.
    Exr = "exr",
    /// The world's GeoTIFFs with overviews, in the cloud-optimised layout.
    Cog = "cog",
    /// A save of Minecraft: Java Edition.
    MinecraftWorld = "minecraft-world",
}

named! {
    /// How a glTF file repeats a model.
    Instancing, "instancing method":
    /// By the extension `EXT_mesh_gpu_instancing`, which is compact but not read by every program.
    Gpu = "gpu",
    /// By a node for each copy.
    Nodes = "nodes",
}

named! {
    /// How a web map's tiles hold heights in RGB.
    Encoding, "encoding":
    /// Steps of 0.1 m from -10000 m. MapLibre calls it `mapbox`.
    TerrainRgb = "terrain-rgb",
    /// Steps of 1/256 m from -32768 m.
    Terrarium = "terrarium",
}
