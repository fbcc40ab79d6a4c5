//! The keys of an atlas recipe: `[atlas]`, those of every entry, and those of each kind of entry.

use std::ops::RangeFull;
use std::sync::LazyLock;

use toml::Value;

use super::material::Preset;
use super::sets::{Set, Sets};
use crate::draw::mountain::Relief;
use crate::draw::town::Rank;
use crate::draw::tree::Species;
use crate::layer::Layer;
use crate::params::schema::{Key, Kind, Setting, choice, params, tables};

pub static KEYS: LazyLock<Vec<Key>> = LazyLock::new(keys);

/// The most frames in one atlas.
pub const MAX_FRAMES: usize = 8192;
/// The shortest side of a seamless tile.
pub const MIN_TILE: u32 = 8;
/// The longest side of a page. Every adapter holds this.
pub const MAX_PAGE: u32 = 8192;

choice! {
    /// How KTX2 files hold their texels.
    Ktx2 {
        /// There are none.
        None = "none",
        /// Uncompressed.
        Rgba8 = "rgba8",
        /// BC7 for colour, BC5 for normals, BC4 for height and roughness.
        Bc7 = "bc7",
        /// The same as Godot 4 reads them: one level, no colour space and no array.
        Godot = "godot",
    }
}

choice! {
    /// The tiles that a transition comes as.
    TileSet {
        /// A material at each corner.
        Corner = "corner",
        /// One material in the middle, which reaches some of the eight neighbours.
        Blob = "blob",
    }
}

impl Ktx2 {
    /// Whether texels are stored in blocks of 4x4.
    pub fn has_blocks(self) -> bool {
        matches!(self, Self::Bc7 | Self::Godot)
    }
}

/// The layers of a world that are pictures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shown(pub Layer);

impl Shown {
    const ALL: [Self; 7] = {
        use Layer::{Fantasy, Globe, Height16, Land, Map, Normal, Pattern};
        [Self(Map), Self(Fantasy), Self(Globe), Self(Normal), Self(Height16), Self(Land), Self(Pattern)]
    };

    fn name(self) -> &'static str {
        self.0.name()
    }
}

/// Makes settings of types that have `ALL` and `name()`.
macro_rules! named {
    ($($type:ty),+) => {$(
        impl Setting for $type {
            type Limits = RangeFull;
            fn read(value: &Value, _: RangeFull) -> Option<Self> {
                Self::ALL.into_iter().find(|known| value.as_str() == Some(known.name()))
            }
            fn write(&self) -> Value {
                self.name().into()
            }
            fn kind(_: RangeFull) -> Kind {
                static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| <$type>::ALL.map(<$type>::name).to_vec());
                Kind::Choice(&NAMES)
            }
        }
    )+};
}
named!(Preset, Shown, Species, Relief, Rank);

/// The pixels that a texture may have along its side.
pub const TEXTURE_SIDES: std::ops::RangeInclusive<u32> = MIN_TILE..=4096;

tables! {
    /// The pages, and what is written of them.
    atlas: Atlas {
        /// Pixels along the side of a tile, and of any entry that gives no `size`.
        tile: u32 = 128, MIN_TILE..=4096;
        /// Variants of each entry that gives no number of its own.
        variants: u32 = 1, 1..=256;
        /// The longest side of a page. What does not fit goes on further pages.
        page: u32 = 4096, 16..=MAX_PAGE;
        /// Whether the sides of pages are powers of two.
        power_of_two: bool = false, ..;
        /// Tiles in a row; 0 chooses.
        columns: u32 = 0, 0..=1024;
        /// The least number of pixels by which each edge is repeated outward.
        extrude: u32 = 2, 0..=64;
        /// Mip levels below full size at which no entry bleeds into another. More need more room between entries.
        mips: u32 = 2, 0..=6;
        /// How much light and shade is painted into the albedo of tiles. Use 0 if your engine lights them.
        light: f64 = 0.8, 0.0..=1.5;
        /// Whether tiles also get normal, height and roughness pages.
        maps: bool = true, ..;
        /// KTX2 files with mips. "bc7" takes BC5 for normals, and BC4 for height and roughness. "godot" is those
        /// with one level, which is what Godot loads.
        ktx2: Ktx2 = Ktx2::Rgba8, ..;
        /// Whether the tiles are also written as a KTX2 texture array, with every mip level.
        array: bool = false, ..;
        /// Pixels along the side of a `layers` or `wgsl` entry that gives no `size`.
        texture: u32 = 2048, TEXTURE_SIDES;
        /// The maps that are written of those, or a list of such sets. With `ktx2` of "bc7" or "godot", each is also
        /// written in blocks, with every mip level.
        sets: Sets = Sets::one(Set::OpenGl), ..;
        /// Whether those are shown, lit and tiled, in preview.png.
        preview: bool = true, ..;
    }

    /// Every kind of entry.
    entry: Common {
        /// Pixels along its longer side. The default is `atlas.tile`, or an image's own.
        size: u32 = 128, MIN_TILE..=4096;
        /// How many to make; 0 leaves the entry out. The default is `atlas.variants`, or 1 for a transition.
        variants: u32 = 1, 0..=256;
        /// Gives this entry other random numbers.
        seed: u32 = 0, 0..=u32::MAX;
        /// Whether clear borders are cut off.
        trim: bool = true, ..;
    }

    /// A seamless tile whose variants join one another.
    material: Material {
        /// Which one.
        material: Preset = Preset::ALL[4], ..;
        /// Dark, middle, light and accent, each as "#rrggbb". With none it keeps its own.
        colours: Vec<String> = Vec::new(), ..;
        /// Multiplies the number of features across a tile.
        frequency: f64 = 1.0, 0.25..=8.0;
        /// Multiplies its slopes.
        relief: f64 = 1.0, 0.0..=4.0;
        /// Multiplies its roughness.
        roughness: f64 = 1.0, 0.0..=4.0;
    }

    /// Seamless fractal noise.
    noise: Noise {
        /// Features across a tile in the first octave.
        frequency: u32 = 4, 2..=64;
        /// Layers of noise, each finer than the last.
        octaves: u32 = 5, 1..=10;
        /// Strength of each octave against the one before.
        gain: f64 = 0.52, 0.0..=1.0;
        /// How far other noise pushes the pattern about.
        warp: f64 = 0.0, 0.0..=1.0;
        /// From rolling at 0 to ridged at 1.
        ridges: f64 = 0.0, 0.0..=1.0;
        /// One, two or four, from low to high, each as "#rrggbb". With none it is grey.
        colours: Vec<String> = Vec::new(), ..;
        /// Multiplies its slopes.
        relief: f64 = 1.0, 0.0..=4.0;
        /// Multiplies its roughness.
        roughness: f64 = 1.0, 0.0..=4.0;
    }

    /// Seamless Gray-Scott reaction-diffusion, in cells of one pixel.
    gray_scott: GrayScott {
        /// Steps.
        steps: u32 = 3000, 0..=100_000;
        /// Feed rate f.
        feed: f64 = 0.037, 0.0..=0.12;
        /// Kill rate k.
        kill: f64 = 0.06, 0.0..=0.1;
        /// Diffusion of A in one step.
        diffusion_a: f64 = 0.18, 0.0..=0.22;
        /// Diffusion of B in one step.
        diffusion_b: f64 = 0.09, 0.0..=0.22;
        /// One, two or four, from no B to much, each as "#rrggbb".
        colours: Vec<String> = Vec::new(), ..;
        /// Multiplies its slopes.
        relief: f64 = 1.0, 0.0..=4.0;
    }

    /// The tiles in which materials meet.
    transition: Transition {
        /// The names of seamless entries or of pictures. A blob set has two: the outside, then the inside.
        between: Vec<String> = Vec::new(), ..;
        /// "corner" is Wang tiles: 16 for two materials, 81 for three, 256 for four. "blob" is the 47 of an autotiler.
        set: TileSet = TileSet::Corner, ..;
    }

    /// A tree whose crown is an orbit of the Lorenz system.
    tree: Tree {
        /// Its kind.
        species: Species = Species::Oak, ..;
        /// Whether it is drawn in ink, as on the fantasy map.
        inked: bool = false, ..;
    }

    /// A hill or mountain symbol.
    mountain: Mountain {
        /// Its kind.
        form: Relief = Relief::Peak, ..;
        /// Whether it is drawn in ink, as on the fantasy map.
        inked: bool = false, ..;
    }

    /// A town symbol.
    town: Town {
        /// How large a town.
        rank: Rank = Rank::Town, ..;
    }

    /// A layer of a world. `from` is a baked folder, or a recipe to bake, whose keys may then be given here too.
    world: World {
        /// Which layer.
        layer: Shown = Shown(Layer::Map), ..;
    }

    /// An image or a world that a transition names. It must be square and opaque, and should tile.
    picture: Picture {
        /// Multiplies its slopes. Its brightness is its height.
        relief: f64 = 1.0, 0.0..=4.0;
        /// Multiplies its roughness.
        roughness: f64 = 1.0, 0.0..=4.0;
        /// Whether it has a shore against solids, as water does.
        liquid: bool = false, ..;
    }
}

params! {
    atlas: Atlas,
    entry: Common,
    material: Material,
    noise: Noise,
    gray_scott: GrayScott,
    transition: Transition,
    tree: Tree,
    mountain: Mountain,
    town: Town,
    world: World,
    picture: Picture,
}

/// The value in its usual form, or why `table.name` does not take it. None if there is no such key.
pub fn accept(table: &str, name: &str, value: &Value) -> Option<Result<(&'static str, Value), String>> {
    let key = KEYS.iter().find(|key| key.name.split_once('.') == Some((table, name)))?;
    let wrong = || format!("is {}, but must be {}", crate::recipe::text::shortened(value), key.kind);
    Some((key.accept)(value).map(|value| (key.name, value)).ok_or_else(wrong))
}

/// The keys of a table, each with its short name.
pub fn keys_of(table: &str) -> impl Iterator<Item = (&'static str, &'static Key)> {
    KEYS.iter().filter_map(move |key| Some((key.name.strip_prefix(table)?.strip_prefix('.')?, key)))
}
