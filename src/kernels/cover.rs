//! Biomes, splat weights and the map picture.

use super::light::toward_sun;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::Region;
use crate::params::Shade;
use crate::params::materials::MATERIALS;
use crate::random::Key;
use crate::units::{Spacing, q12};

/// How far the cover and the picture read heights, in cells.
pub const REACH: u32 = 3;
/// Sand lies up to this height.
const BEACH_M: f64 = 1.6;
/// Between these widths, as [`Spacing::of_relief`] gives them, a sphere's cells grow too wide to show a wood's edge.
const AFAR_M: [f64; 2] = [300.0, 1000.0];
/// The trees of a wood stand this far apart.
pub const CROWN_M: f64 = 8.0;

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

/// What a recipe does to one of them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tint {
    /// Its colour follows the climate.
    #[default]
    Natural,
    Colour([u8; 3]),
    Dropped,
}

/// What a recipe's own stages and materials ask of the cover.
#[derive(Default)]
pub struct Extras<'a> {
    /// A pair: the share of a cell that is road, and the share that is cleared.
    pub paved: Option<&'a Field>,
    /// The rock's own colour, and the shares of what landforms have laid on it.
    pub outcrop: Option<[&'a Field; 2]>,
    pub tints: [Tint; MATERIALS.len()],
    /// Whether the share of each material is wanted.
    pub shares: bool,
    /// Scales slopes, for ground that loses its soil sooner or later than most.
    pub slipping: Option<f64>,
}

/// The kernel of the cover, with nothing bound.
pub fn kernel<'a>(
    run: &'a Run,
    has_soil: bool,
    spacing: Spacing,
    [paved, tinted, shares, outcrop]: [bool; 4],
) -> Dispatch<'a> {
    let shows_crowns = has_soil && spacing.0.iter().all(|&width_m| width_m < CROWN_M / 2.0);
    let kernel = run.kernel(shader!("picture/cover")).constant("SOIL", has_soil).constant("CANOPY", shows_crowns);
    let kernel = kernel
        .constant("PAVED", paved)
        .constant("TINTED", tinted)
        .constant("SHARES", shares)
        .constant("OUTCROP", outcrop);
    CONSTANTS.iter().zip(0u32..).fold(kernel, |kernel, (name, id)| kernel.constant(name, id))
}

/// What the rungs leave for the cover to follow.
pub struct Ground<'a> {
    pub soil: &'a Field,
    /// On the last rung.
    pub debris: &'a Field,
    /// The sun that lights the crowns of trees.
    pub shade: &'a Shade,
}

/// What decides the plants.
pub enum Climate<'a> {
    /// On a flat landscape: the rain, the warmth at sea level and the pattern, each on any grid.
    Yearly([&'a Field; 3]),
    /// On a sphere: the words of `lib/koppen.wgsl`.
    Classes(&'a Field),
}

/// What both shaders read.
pub struct Surface<'a> {
    /// The heights, the depth of water and the `river` pair, [`REACH`] cells past the region.
    pub ground: [&'a Field; 3],
    /// Degrees C.
    pub temperature: &'a Field,
    /// Q16 noise.
    pub mottle: &'a Field,
    /// The share of the sky that shows, on any grid.
    pub sky: &'a Field,
    /// The width of a cell.
    pub spacing: Spacing,
    /// The cells to fill.
    pub region: Region,
}

impl Surface<'_> {
    fn bind<'a>(&self, kernel: Dispatch<'a>, exaggeration: f64) -> Dispatch<'a> {
        kernel
            .read("height", self.ground[0])
            .read("depth", self.ground[1])
            .read("river", self.ground[2])
            .read("temperature", self.temperature)
            .read("mottle", self.mottle)
            .read("sky", self.sky)
            .set("spacing", self.spacing.scaled(1.0 / exaggeration).words())
            .cost(96)
    }

    /// The colour with the biome in its fourth byte, the splat weights, and two words with a byte for each material
    /// between the first and the last, which mean nothing unless they are wanted.
    pub fn cover(
        &self,
        run: &Run,
        climate: Climate,
        ground: Option<Ground>,
        extras: &Extras,
        key: Key,
    ) -> Result<[Field; 4]> {
        let ([rain, sea_level_c, pattern], koppen) = match climate {
            Climate::Yearly(fields) => (fields, self.mottle),
            Climate::Classes(words) => ([self.mottle; 3], words),
        };
        let has_soil = ground.is_some();
        let Ground { soil, debris, shade } =
            ground.unwrap_or(Ground { soil: self.mottle, debris: self.mottle, shade: &Shade::DEFAULT });
        let switches =
            [extras.paved.is_some(), extras.tints != Extras::default().tints, extras.shares, extras.outcrop.is_some()];
        let [rock_colour, deposits] = extras.outcrop.unwrap_or([self.mottle; 2]);
        let tint = |tint| match tint {
            Tint::Natural => [0; 4],
            Tint::Colour([red, green, blue]) => [red.into(), green.into(), blue.into(), 1],
            Tint::Dropped => [0, 0, 0, -1],
        };
        let kernel = self
            .bind(kernel(run, has_soil, self.spacing, switches), 1.0)
            .read("paved", extras.paved.unwrap_or(self.mottle))
            .read("rock_colour", rock_colour)
            .read("deposits", deposits)
            .set("tints", extras.tints.map(tint))
            .read("rain", rain)
            .read("sea_level", sea_level_c)
            .read("pattern", pattern)
            .read("koppen", koppen)
            .set("biome_from_class", super::koppen::biome_from_class(BIOMES))
            .read("soil", soil)
            .read("debris", debris)
            .set("key", key.bits())
            .set("toward_sun", toward_sun(shade.azimuth, shade.altitude))
            .set("slipping", q12(extras.slipping.unwrap_or(1.0)))
            .set("afar", q12(((self.spacing.mean_m() - AFAR_M[0]) / (AFAR_M[1] - AFAR_M[0])).clamp(0.0, 1.0)))
            .set("beach", q12(BEACH_M))
            .set("crowns", self.spacing.0.map(|width_m| q12((width_m / CROWN_M).min(1.0)).max(1)));
        run.pass("cover", || {
            if extras.shares {
                return kernel.make_all(self.region, ["albedo", "splat", "lower_shares", "upper_shares"]);
            }
            let kernel = kernel.write("lower_shares", self.mottle).write("upper_shares", self.mottle);
            let [albedo, splat] = kernel.make_all(self.region, ["albedo", "splat"])?;
            Ok([albedo, splat.clone(), splat.clone(), splat])
        })
    }

    /// The lit picture. The pair is on any grid: the share of the sun that shows, and on a sphere that of the year
    /// for which the sea is frozen.
    pub fn satellite(
        &self,
        run: &Run,
        albedo: &Field,
        [sun, sea_ice]: [&Field; 2],
        params: &Shade,
        silt: f64,
    ) -> Result<Field> {
        let kernel = self.bind(run.kernel(shader!("picture/satellite")), params.exaggeration);
        let kernel = kernel.read("albedo", albedo).read("sun", sun).read("sea_ice", sea_ice).set("silt", q12(silt));
        run.pass("shade", || kernel.set("toward_sun", toward_sun(params.azimuth, params.altitude)).make(self.region))
    }
}
