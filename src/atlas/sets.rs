//! The files of a texture, in the channel packings that engines want.

use std::io;
use std::ops::RangeFull;

use toml::Value;

use crate::formats::PngWriter;
use crate::formats::ktx2::Encoding;
use crate::layer::Samples;
use crate::params::schema::{Kind, Setting, choice};
use crate::progress::Cancel;

choice! {
    /// The maps of a texture that one kind of engine wants.
    Set {
        /// A file for each map, with green up in the normals.
        OpenGl = "opengl",
        /// The same with green down.
        DirectX = "directx",
        /// With occlusion, roughness and metal in one file.
        Unreal = "unreal",
        /// With the mask map of a terrain layer.
        Unity = "unity",
        /// Two files of four channels, for Godot's Terrain3D.
        Terrain3d = "terrain3d",
    }
}

/// One or more.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sets(u8);

impl Sets {
    pub const fn one(set: Set) -> Self {
        Self(1 << set as u8)
    }

    fn iter(self) -> impl Iterator<Item = Set> {
        let all = Set::kind(..).examples().into_iter().filter_map(|word| Set::read(&word, ..));
        all.filter(move |&set| self.0 & Self::one(set).0 != 0)
    }

    /// Each map that any of them has.
    pub fn maps(self) -> Vec<&'static Map> {
        MAPS.iter().filter(|map| self.iter().any(|set| map.sets.contains(&set))).collect()
    }
}

impl Setting for Sets {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        let words = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let bits = words.iter().try_fold(0, |bits, word| Some(bits | Self::one(Set::read(word, ..)?).0))?;
        (bits != 0).then_some(Self(bits))
    }
    fn write(&self) -> Value {
        let mut words: Vec<_> = self.iter().map(|set| set.write()).collect();
        if words.len() == 1 { words.remove(0) } else { words.into() }
    }
    fn kind(_: RangeFull) -> Kind {
        Set::kind(..)
    }
}

/// The words of one texture's pixels, from the fields of `texture/finish.wgsl`.
pub struct Pixels {
    pub side: u32,
    pub albedo: Vec<i32>,
    pub surface: Vec<i32>,
    pub height: Vec<i32>,
}

/// One pixel of those.
#[derive(Clone, Copy)]
struct Pixel {
    colour: [u8; 3],
    occlusion: u8,
    /// With green up.
    normal: [u8; 3],
    roughness: u8,
    height: u8,
}

impl Pixels {
    fn map(&self, channels: impl Fn(Pixel) -> [u8; 4]) -> Vec<u8> {
        let pixel = |((albedo, surface), height): ((&i32, &i32), &i32)| {
            let ([colour @ .., occlusion], [normal @ .., roughness]) = (albedo.to_le_bytes(), surface.to_le_bytes());
            channels(Pixel { colour, occlusion, normal, roughness, height: height.to_le_bytes()[1] })
        };
        self.albedo.iter().zip(&self.surface).zip(&self.height).map(pixel).collect::<Vec<_>>().into_flattened()
    }
}

/// One file of a texture.
pub struct Map {
    /// What its name ends in.
    pub name: &'static str,
    sets: &'static [Set],
    /// In its PNG.
    channels: usize,
    pub rgba: fn(&Pixels) -> Vec<u8>,
    /// The 16 bits of a height fit no block format.
    pub compressed: Option<Encoding>,
}

const fn with([red, green, blue]: [u8; 3], alpha: u8) -> [u8; 4] {
    [red, green, blue, alpha]
}

const OPAQUE: u8 = u8::MAX;
/// Nothing here is a metal.
const METALLIC: u8 = 0;

macro_rules! maps {
    ($($name:literal for [$($set:ident),+], $channels:literal, $compressed:expr, $rgba:expr;)+) => {
        [$(Map { name: $name, sets: &[$(Set::$set),+], channels: $channels, rgba: |all| all.map($rgba), compressed: $compressed }),+]
    };
}

static MAPS: [Map; 10] = maps! {
    "albedo" for [OpenGl, DirectX, Unreal, Unity], 3, Some(Encoding::Bc7Srgb), |own| with(own.colour, OPAQUE);
    "normal" for [OpenGl, Unity], 3, Some(Encoding::Bc5), |own| with(own.normal, OPAQUE);
    "normal-dx" for [DirectX, Unreal], 3, Some(Encoding::Bc5),
        |Pixel { normal: [x, y, z], .. }| [x, y.wrapping_neg(), z, OPAQUE];
    "height" for [OpenGl, DirectX, Unreal], 1, None, |own| [own.height; 4];
    "roughness" for [OpenGl, DirectX], 1, Some(Encoding::Bc4), |own| [own.roughness; 4];
    "ao" for [OpenGl, DirectX], 1, Some(Encoding::Bc4), |own| [own.occlusion; 4];
    "orm" for [Unreal], 3, Some(Encoding::Bc7), |own| [own.occlusion, own.roughness, METALLIC, OPAQUE];
    "mask" for [Unity], 4, Some(Encoding::Bc7), |own| [METALLIC, own.occlusion, own.height, u8::MAX - own.roughness];
    "albedo-height" for [Terrain3d], 4, Some(Encoding::Bc7Srgb), |own| with(own.colour, own.height);
    "normal-roughness" for [Terrain3d], 4, Some(Encoding::Bc7), |own| with(own.normal, own.roughness);
};

impl Map {
    pub fn png(&self, pixels: &Pixels, cancel: &Cancel) -> io::Result<Vec<u8>> {
        let size = [pixels.side; 2];
        if self.compressed.is_some() {
            return super::maps::png(&(self.rgba)(pixels), size, self.channels, cancel);
        }
        let mut writer = PngWriter::new(Vec::new(), size, self.channels, 16)?;
        writer.write_rows(&Samples::U16(pixels.height.iter().map(|&word| word as u16).collect()), cancel)?;
        writer.finish()
    }
}
