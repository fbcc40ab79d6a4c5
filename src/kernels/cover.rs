//! Biomes, splat weights and the map picture.

use super::light::{Light, toward_sun};
use super::water::Flooded;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::params::Shade;
use crate::random::Key;
use crate::units::{Spacing, q12};

/// How far the cover and the picture read heights, in cells.
pub const REACH: u32 = 3;
/// Sand lies up to this height.
const BEACH_M: f64 = 1.6;

macro_rules! biomes {
    ($($constant:ident = $name:literal,)+) => {
        /// The name of each biome id. Ids are stored in worlds: add to the end only.
        pub const BIOMES: &[&str] = &[$($name),+];
        /// The name of each in shaders.
        pub(crate) const CONSTANTS: &[&str] = &[$(stringify!($constant)),+];
    };
}

biomes! {
    SEA = "sea",
    FRESH_WATER = "fresh water",
    BEACH = "beach",
    ROCK = "bare rock",
    ICE = "snow and ice",
    TUNDRA = "tundra",
    BOREAL_FOREST = "boreal forest",
    COLD_DESERT = "cold desert",
    GRASSLAND = "grassland",
    SHRUBLAND = "shrubland",
    TEMPERATE_FOREST = "temperate forest",
    TEMPERATE_RAINFOREST = "temperate rainforest",
    HOT_DESERT = "hot desert",
    SAVANNA = "savanna",
    TROPICAL_SEASONAL_FOREST = "tropical seasonal forest",
    TROPICAL_RAINFOREST = "tropical rainforest",
}

/// The kernels of the cover and of the lit picture, with nothing bound.
pub fn kernels<'a>(run: &'a Run) -> [Dispatch<'a>; 2] {
    let biomes = CONSTANTS.iter().zip(0u32..);
    let cover = biomes.fold(run.kernel(shader!("picture/cover")), |kernel, (name, id)| kernel.constant(name, id));
    [cover, run.kernel(shader!("picture/satellite"))]
}

/// What both shaders read. They fill the region of `temperature`.
pub struct Surface<'a> {
    /// The ground and its water, [`REACH`] cells further.
    pub water: &'a Flooded,
    /// Degrees C.
    pub temperature: &'a Field,
    /// Q16 noise.
    pub mottle: &'a Field,
    /// Sun and sky, on any grid.
    pub light: &'a Light,
    /// The width of a cell.
    pub spacing: Spacing,
}

impl Surface<'_> {
    fn bind<'a>(&self, kernel: Dispatch<'a>, params: &Shade) -> Dispatch<'a> {
        kernel
            .read("height", &self.water.height)
            .read("depth", &self.water.depth)
            .read("river", &self.water.river)
            .read("temperature", self.temperature)
            .read("mottle", self.mottle)
            .read("sky", &self.light.sky)
            .set("spacing", self.spacing.scaled(1.0 / params.exaggeration).words())
            .cost(96)
    }

    /// The colour with the biome in its fourth byte, and the splat weights. The three fields are on any grid.
    pub fn cover(&self, run: &Run, [rain, sea_level_c, pattern]: [&Field; 3], key: Key) -> Result<[Field; 2]> {
        let [kernel, _] = kernels(run);
        let kernel = self
            .bind(kernel, &Shade::default())
            .read("rain", rain)
            .read("sea_level", sea_level_c)
            .read("pattern", pattern);
        run.pass("cover", || {
            kernel
                .set("key", key.bits())
                .set("beach", q12(BEACH_M))
                .make_all(self.temperature.region, ["albedo", "splat"])
        })
    }

    /// The lit picture.
    pub fn satellite(&self, run: &Run, albedo: &Field, params: &Shade) -> Result<Field> {
        let [_, kernel] = kernels(run);
        let kernel = self.bind(kernel, params).read("albedo", albedo).read("sun", &self.light.sun);
        run.pass("shade", || kernel.set("toward_sun", toward_sun(params, params.altitude)).make(albedo.region))
    }
}
