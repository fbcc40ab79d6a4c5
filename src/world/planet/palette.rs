//! The colours of each variant.

use crate::params::Planet;
use crate::params::Variant;

type Colour = [u8; 3];

/// The colours that `planet/paint.wgsl` and `planet/globe.wgsl` mix.
pub struct Palette {
    /// Bare ground, from dark to pale.
    pub soil: [Colour; 4],
    /// From shallow to deep, or from hot to cool.
    pub sea: [Colour; 4],
    /// Dry grass, lush grass, cold forest, warm forest.
    pub plants: [Colour; 4],
    pub rock: Colour,
    pub ice: Colour,
    pub crack: Colour,
    /// How much of that colour a crack takes.
    pub crack_stain: f64,
    /// The maria.
    pub plain: Colour,
    pub sky: Colour,
    pub cloud: Colour,
    /// Whether the sea is lava.
    pub molten: bool,
}

const EARTHLIKE: Palette = Palette {
    soil: [[140, 100, 66], [188, 146, 96], [214, 182, 128], [232, 210, 160]],
    sea: [[70, 164, 172], [36, 122, 158], [20, 72, 130], [12, 38, 88]],
    plants: [[152, 142, 84], [96, 128, 58], [40, 72, 48], [34, 86, 36]],
    rock: [122, 110, 96],
    ice: [238, 243, 249],
    crack: [84, 66, 50],
    crack_stain: 0.5,
    plain: [92, 84, 74],
    sky: [112, 170, 255],
    cloud: [252, 252, 255],
    molten: false,
};

const DESERT: Palette = Palette {
    soil: [[104, 62, 46], [178, 98, 56], [214, 146, 86], [238, 196, 138]],
    rock: [134, 78, 54],
    ice: [246, 238, 228],
    crack: [88, 46, 36],
    crack_stain: 0.65,
    plain: [106, 72, 58],
    sky: [244, 190, 150],
    cloud: [244, 220, 188],
    ..EARTHLIKE
};

const ICE: Palette = Palette {
    soil: [[112, 158, 196], [172, 206, 228], [218, 232, 242], [240, 244, 248]],
    sea: [[120, 200, 216], [58, 148, 188], [28, 92, 148], [16, 52, 104]],
    rock: [132, 166, 198],
    crack: [30, 96, 150],
    crack_stain: 0.85,
    plain: [126, 180, 210],
    sky: [170, 216, 255],
    ..EARTHLIKE
};

const LAVA: Palette = Palette {
    soil: [[26, 22, 24], [46, 38, 38], [72, 58, 54], [104, 86, 74]],
    sea: [[255, 232, 130], [255, 140, 24], [196, 44, 10], [52, 16, 14]],
    rock: [62, 52, 52],
    crack: [40, 14, 10],
    plain: [30, 24, 26],
    sky: [255, 104, 48],
    cloud: [84, 72, 70],
    molten: true,
    ..EARTHLIKE
};

const MOON: Palette = Palette {
    soil: [[112, 110, 108], [146, 143, 138], [174, 170, 163], [208, 205, 198]],
    rock: [168, 165, 160],
    crack: [80, 80, 84],
    plain: [84, 86, 92],
    sky: [190, 200, 220],
    ..EARTHLIKE
};

/// Colours as an array of `vec4i`.
pub fn stops<const N: usize>(colours: [Colour; N]) -> [[i32; 4]; N] {
    colours.map(|[red, green, blue]| [red, green, blue, 0].map(i32::from))
}

/// `colour` turned about the grey axis.
fn turned(colour: Colour, degrees: f64) -> Colour {
    let ((sine, cosine), parts) = (libm::sincos(degrees.to_radians()), colour.map(f64::from));
    let grey = parts.iter().sum::<f64>() / 3.0;
    let across = |at: usize| (parts[(at + 2) % 3] - parts[(at + 1) % 3]) / 3f64.sqrt();
    [0, 1, 2].map(|at| (grey + (parts[at] - grey) * cosine + across(at) * sine).round() as u8)
}

impl Palette {
    /// The variant's colours, turned by the hue.
    pub fn of(params: &Planet) -> Self {
        let mut palette = match params.variant {
            Variant::Earthlike => EARTHLIKE,
            Variant::Desert => DESERT,
            Variant::Ice => ICE,
            Variant::Lava => LAVA,
            Variant::Moon => MOON,
        };
        let Self { soil, sea, plants, rock, ice, crack, plain, sky, cloud, .. } = &mut palette;
        for colour in [soil, sea, plants].into_iter().flatten().chain([rock, ice, crack, plain, sky, cloud]) {
            *colour = turned(*colour, params.hue);
        }
        palette
    }
}
