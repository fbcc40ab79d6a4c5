//! The keys of a `layers` entry, and of each kind of layer.

use std::ops::RangeInclusive;

use toml::Value;

use crate::params::materials::BuiltinTexture;
use crate::params::schema::{self, Setting, choice, table};
use crate::params::settings::{Colour, NameList};

/// The longest side of a texture. Each length is also checked against its own texture's.
const MAX_M: f64 = 1000.0;
const LENGTH: RangeInclusive<f64> = 0.000_001..=MAX_M;
const WIDTH: RangeInclusive<f64> = 0.0..=MAX_M;
const HEIGHT: RangeInclusive<f64> = -MAX_M..=MAX_M;
const SHARE: RangeInclusive<f64> = 0.0..=1.0;

/// Two numbers, or one for both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span(pub [f64; 2]);

impl Setting for Span {
    type Limits = RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        f64::read(value, limits.clone()).map(|both| [both; 2]).or_else(|| Setting::read(value, limits)).map(Self)
    }
    fn write(&self) -> Value {
        self.0.write()
    }
    fn kind(limits: Self::Limits) -> schema::Kind {
        schema::Kind::Pair(limits)
    }
}

choice! {
    /// How a layer's heights meet those under it.
    Blend {
        /// They are added.
        Add = "add",
        /// The higher shows.
        Height = "height",
        /// They replace them.
        Mix = "mix",
    }
}

choice! {
    /// What a strand is.
    Shape {
        /// A blade of grass or a needle.
        Blade = "blade",
        /// Blades round one root.
        Tuft = "tuft",
        /// A broad leaf.
        Leaf = "leaf",
        /// A round stick.
        Twig = "twig",
    }
}

choice! {
    /// What droplets leave.
    Trace {
        /// What they laid down.
        Deposit = "deposit",
        /// What they removed.
        Wear = "wear",
    }
}

table! {
    /// A texture for a 3D engine.
    texture: Whole {
        /// The metres along its side.
        size_m: f64 = 2.0, 0.01..=MAX_M;
        /// It is tinted so that this is its mean colour.
        colour: Option<Colour> = None, ..;
        /// Whether it also lies on the pages, shrunk to `atlas.tile` pixels. It does if a transition names it.
        tile: bool = false, ..;
    }
}

table! {
    /// Its layers. Each is a table in the entry, such as `grain = { kind = "noise", shade = 0.2 }`.
    stack: Stack {
        /// Their names, the lowest first.
        layers: Option<NameList> = None, ..;
        /// A built-in texture whose keys it starts from. An entry with no `layers` starts from that of its own name.
        from: Option<BuiltinTexture> = None, ..;
    }
}

table! {
    /// Any layer.
    layer: Common {
        /// Gives this layer other random numbers.
        seed: u32 = 0, 0..=u32::MAX;
    }
}

table! {
    /// The colour and roughness of a layer, by its tone from 0 to 1.
    paint: Paint {
        /// A ramp from tone 0 to tone 1. Without it, the colours under the layer stay.
        colours: Option<Vec<Colour>> = None, ..;
        /// Whether the ramp multiplies those colours, with "#808080" as 1, and does not cover them.
        tint: bool = false, ..;
        /// How much the ramp counts.
        opacity: f64 = 1.0, SHARE;
        /// How much lighter tone 1 makes the colour, and tone 0 darker.
        shade: f64 = 0.0, -1.0..=1.0;
        /// Its roughness: one number, or those at tones 0 and 1.
        roughness: Option<Span> = None, SHARE;
    }
}

table! {
    /// The heights of a pattern.
    relief: Relief {
        /// How far it moves the surface up or down, in metres. Below zero it is upside down.
        height_m: f64 = 0.0, HEIGHT;
        /// The height that it lies about, in metres.
        level_m: f64 = 0.0, HEIGHT;
        /// "add" adds its heights, "height" shows it where it is the higher, and "mix" replaces the heights under it.
        blend: Blend = Blend::Add, ..;
        /// The difference of height over which "height" goes from one to the other, in metres.
        blend_m: f64 = 0.001, WIDTH;
        /// Maps the pattern's values, from 0 to 1, along straight lines between these points.
        curve: Vec<[f64; 2]> = Vec::new(), SHARE;
    }
}

table! {
    /// Bends a pattern. Layers with the same three numbers bend alike.
    warp: Warp {
        /// The furthest that noise pushes it sideways, in metres.
        warp_m: f64 = 0.0, WIDTH;
        /// Width of the largest bends, in metres. The default is an eighth of the side.
        warp_wavelength_m: Option<f64> = None, LENGTH;
        /// From smooth bends at 0 to ragged edges at 1.
        fray: f64 = 0.5, SHARE;
    }
}

table! {
    /// The size of a pattern.
    features: Features {
        /// Width of its features, in metres. The default is an eighth of the side.
        wavelength_m: Option<f64> = None, LENGTH;
    }
}

table! {
    /// Its grain.
    grain: Grain {
        /// The way that its features run, in degrees clockwise from up.
        direction_deg: f64 = 90.0, -360.0..=360.0;
        /// Their length against their width. The default is 1, or 4 for ripples, or the whole side for bands.
        stretch: Option<f64> = None, 1.0..=2048.0;
    }
}

table! {
    /// How much of the texture a pattern is on.
    coverage: Coverage {
        /// The share that it keeps: of its values, from the highest down; or of its cells, beds or cracks.
        coverage: f64 = 1.0, SHARE;
        /// Scales the soft edge of that.
        softness: f64 = 1.0, 0.0..=100.0;
    }
}

table! {
    /// Fractal noise. Its value is its tone.
    noise: Noise {
        /// Layers of noise, each finer by the root of 5. Those finer than the pixels are left out.
        octaves: u32 = 8, 1..=12;
        /// Strength of each octave against the one before.
        gain: f64 = 0.5, 0.0..=1.5;
        /// From billows at -1, through rolling at 0, to ridges at 1.
        ridges: f64 = 0.0, -1.0..=1.0;
    }
}

table! {
    /// Cells, each with a level, a tilt and a tone of its own.
    cells: Cells {
        /// Layers of cells, each finer by the root of 5.
        octaves: u32 = 1, 1..=6;
        /// Strength of each octave against the one before.
        gain: f64 = 0.45, SHARE;
    }
}

table! {
    /// The edges of cells, cracks and beds.
    edges: Edges {
        /// From even at 0 to random at 1.
        jitter: f64 = 1.0, SHARE;
        /// Width of the slope beside an edge, in metres.
        bevel_m: f64 = 0.0, WIDTH;
    }
}

table! {
    /// The faces of cells and beds, as shares of `height_m`.
    faces: Faces {
        /// How far their levels differ.
        step: f64 = 0.5, SHARE;
        /// How far each tilts.
        tilt: f64 = 0.5, SHARE;
        /// The depth of the groove between two.
        groove: f64 = 0.0, SHARE;
    }
}

table! {
    /// Cracks. A `height_m` below zero cuts them in. Their tone runs from 0 in the middle to 1 at the lip.
    cracks: Cracks {
        /// Width of the widest, in metres.
        width_m: f64 = 0.004, LENGTH;
        /// The share of their depth that the surface loses over `bevel_m`. Below zero it curls up.
        shoulder: f64 = 0.3, -1.0..=1.0;
    }
}

table! {
    /// Beds, each with a level and a tone of its own.
    bands: Bands {
        /// The length of the blocks into which joints break each, in metres.
        joint_m: Option<f64> = None, LENGTH;
    }
}

table! {
    /// Waves whose crests wander and fork. Their value is their tone.
    ripples: Ripples {
        /// From straight crests at 0 to many forks at 1.
        forks: f64 = 0.6, SHARE;
        /// How much steeper one side is than the other.
        lean: f64 = 0.5, -1.0..=1.0;
    }
}

table! {
    /// Things that are strewn, each with a tone of its own. A mask is the chance of each.
    things: Things {
        /// The least and the greatest length, in metres.
        length_m: Span = Span([0.02, 0.1]), LENGTH;
        /// The height of the largest stone or twig, or of the heap of other strands, in metres. The default is 0.4 of
        /// the greatest length, or a twig's width.
        height_m: Option<f64> = None, WIDTH;
        /// Their area against the texture's, before any is hidden or finds no room.
        coverage: f64 = 0.5, 0.0..=8.0;
    }
}

table! {
    /// Stones. The largest settle first.
    stones: Stones {
        /// From worn round at 0 to freshly broken at 1.
        angular: f64 = 0.3, SHARE;
        /// The most that one is longer than it is wide.
        stretch: f64 = 1.7, 1.0..=8.0;
        /// The share of its height that is buried.
        sink: f64 = 0.1, SHARE;
        /// How much of one may lie on others.
        overlap: f64 = 0.2, SHARE;
    }
}

table! {
    /// Long thin things that lie over one another.
    strands: Strands {
        /// What they are.
        shape: Shape = Shape::Blade, ..;
        /// Width of the longest, in metres.
        width_m: f64 = 0.004, LENGTH;
        /// How far they bend.
        curl: f64 = 0.7, SHARE;
        /// The way that they lie, in degrees clockwise from up.
        direction_deg: f64 = 90.0, -360.0..=360.0;
        /// From all that way at 0 to every way at 1.
        spread: f64 = 1.0, SHARE;
    }
}

table! {
    /// Spots, stripes or pits, by reaction and diffusion.
    gray_scott: Reaction {
        /// Steps. Rings form by 600 and a labyrinth by 2000.
        steps: u32 = 2000, 0..=100_000;
        /// Feed rate f.
        feed: f64 = 0.037, 0.0..=0.12;
        /// Kill rate k.
        kill: f64 = 0.06, 0.0..=0.1;
    }
}

table! {
    /// Patches that merge as a checkerboard Ising lattice cools.
    ising: Ising {
        /// Sweeps. More make larger patches.
        sweeps: u32 = 16, 0..=10_000;
        /// In units of the coupling. Patches fray toward 2.27.
        temperature: f64 = 1.2, 0.1..=5.0;
    }
}

table! {
    /// Smooths the heights by diffusion. Its tone is 0 where it lowers them most, and 1 where it raises them.
    heat: Heat {
        /// The standard deviation of the blur, in metres.
        radius_m: f64 = 0.01, LENGTH;
    }
}

table! {
    /// Droplets that wear the heights and lay them down again. Its tone runs from wear at 0 to deposit at 1.
    rain: Rain {
        /// Width of the cells that they run on, in metres. The default is a 512th of the side.
        cell_m: Option<f64> = None, LENGTH;
        /// Which of the two the layer covers, for its colours and for masks.
        covers: Trace = Trace::Deposit, ..;
    }
}

table! {
    /// A layer's `mask`: the product of the conditions that are given, on the layers under it. Each range is [least, most].
    mask: Mask {
        /// Height, in metres.
        height_m: Option<[f64; 2]> = None, HEIGHT;
        /// Slope, in degrees.
        slope_deg: Option<[f64; 2]> = None, 0.0..=90.0;
        /// The way that the surface faces, in degrees clockwise from up. [315, 45] passes through up.
        aspect_deg: Option<[f64; 2]> = None, -360.0..=360.0;
        /// The mean slope up to the surface round about: above 0 in hollows, and below it on edges.
        cavity: Option<[f64; 2]> = None, -7.0..=7.0;
        /// How far round about those three look, in metres. The default is a 200th of the side.
        radius_m: Option<f64> = None, LENGTH;
        /// The share that random patches cover.
        noise: Option<f64> = None, SHARE;
        /// Width of those patches, in metres. The default is an eighth of the side.
        wavelength_m: Option<f64> = None, LENGTH;
        /// From smooth patches at 0 to ragged ones at 1.
        fray: f64 = 0.5, SHARE;
        /// Where every one of these layers lies. `mask = "NAME"` says the same of one.
        all: Option<NameList> = None, ..;
        /// Where at least one of these does.
        any: Option<NameList> = None, ..;
        /// Where none of these does.
        not: Option<NameList> = None, ..;
        /// Scales the soft edges of the ranges and the noise. At 0 they are hard.
        softness: f64 = 1.0, 0.0..=100.0;
    }
}
