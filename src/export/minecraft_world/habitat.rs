//! What each of a world's biomes is in the game.

use super::blocks::Block::{self, *};
use super::shapes::Species;
use crate::export::job::Job;
use crate::layer::Layer;

/// A kind of country.
#[derive(Debug, PartialEq)]
pub struct Habitat {
    /// The game's biome, and its number before release 1.18, which WorldPainter goes by.
    pub biome: (&'static str, u8),
    /// The ground where nothing says otherwise, and where it is bare soil.
    pub usual: Block,
    pub bare: Block,
    /// Its trees, of which one grows in patches among the other, and the share of places that have one.
    pub species: [Species; 2],
    pub wooded: f32,
    /// Small plants, each with the share of the ground that it stands on.
    pub plants: &'static [(Block, f32)],
}

impl Habitat {
    const fn open(biome: (&'static str, u8), [usual, bare]: [Block; 2], plants: &'static [(Block, f32)]) -> Self {
        Self { biome, usual, bare, species: [Species::Oak; 2], wooded: 0.0, plants }
    }

    const fn with(self, species: [Species; 2], wooded: f32) -> Self {
        Self { species, wooded, ..self }
    }

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

const SOIL: [Block; 2] = [Turf, CoarseDirt];
const MEADOW: &[(Block, f32)] = &[(Grass, 0.2), (Dandelion, 0.02), (Pumpkin, 0.0001)];
const UNDERGROWTH: &[(Block, f32)] = &[(Grass, 0.1), (Fern, 0.03), (Dandelion, 0.004)];
const TROPICAL: &[(Block, f32)] = &[(Grass, 0.2), (Fern, 0.1), (Shrub, 0.02), (Melon, 0.001)];
const SCRUB: &[(Block, f32)] = &[(Grass, 0.15), (DeadBush, 0.01), (Shrub, 0.004)];

pub static SEA: Habitat = Habitat::open(("minecraft:ocean", 0), [Sand; 2], &[]);
pub static RIVER: Habitat = Habitat::open(("minecraft:river", 7), [Turf, Gravel], MEADOW);
pub static BEACH: Habitat = Habitat::open(("minecraft:beach", 16), [Sand; 2], &[]);
pub static CRAGS: Habitat = Habitat::open(("minecraft:windswept_gravelly_hills", 131), [Stone, Gravel], &[]);
pub static SNOW: Habitat = Habitat::open(("minecraft:snowy_plains", 12), [Snow, Gravel], &[]);
pub static GRASSLAND: Habitat = Habitat::open(("minecraft:plains", 1), SOIL, MEADOW).with([Species::Oak; 2], 0.008);
pub static FOREST: Habitat =
    Habitat::open(("minecraft:forest", 4), SOIL, UNDERGROWTH).with([Species::Oak, Species::Birch], 0.85);
static TUNDRA: Habitat = Habitat::open(("minecraft:windswept_hills", 3), [Turf, Gravel], &[(Grass, 0.06)]);
static TAIGA: Habitat = Habitat::open(("minecraft:taiga", 5), [Turf, Podzol], &[(Fern, 0.1), (Berries, 0.004)])
    .with([Species::Spruce; 2], 0.85);
static COLD_DESERT: Habitat = Habitat::open(("minecraft:badlands", 37), [CoarseDirt; 2], &[(DeadBush, 0.01)]);
static SHRUBLAND: Habitat = Habitat::open(("minecraft:savanna", 35), SOIL, SCRUB).with([Species::Oak; 2], 0.004);
static RAINFOREST: Habitat =
    Habitat::open(("minecraft:dark_forest", 29), SOIL, UNDERGROWTH).with([Species::Oak, Species::DarkOak], 0.9);
static HOT_DESERT: Habitat = Habitat::open(("minecraft:desert", 2), [Sand; 2], &[(DeadBush, 0.004), (Cactus, 0.006)]);
static SAVANNA: Habitat = Habitat::open(("minecraft:savanna", 35), SOIL, SCRUB).with([Species::Acacia; 2], 0.05);
static SEASONAL_FOREST: Habitat =
    Habitat::open(("minecraft:sparse_jungle", 23), SOIL, TROPICAL).with([Species::Jungle, Species::Acacia], 0.7);
static JUNGLE: Habitat = Habitat::open(("minecraft:jungle", 21), SOIL, TROPICAL).with([Species::Jungle; 2], 0.95);

/// That of each id of the layer `biome`.
pub fn by_id(job: &Job) -> [&'static Habitat; 256] {
    let legend = job.world.entry(Layer::Biome).map(|entry| &entry.legend[..]).unwrap_or_default();
    std::array::from_fn(|id| match legend.get(id).map_or("", String::as_str) {
        "sea" => &SEA,
        "fresh water" => &RIVER,
        "beach" => &BEACH,
        "bare rock" => &CRAGS,
        "snow and ice" => &SNOW,
        "tundra" => &TUNDRA,
        "boreal forest" => &TAIGA,
        "cold desert" => &COLD_DESERT,
        "shrubland" => &SHRUBLAND,
        "temperate forest" => &FOREST,
        "temperate rainforest" => &RAINFOREST,
        "hot desert" => &HOT_DESERT,
        "savanna" => &SAVANNA,
        "tropical seasonal forest" => &SEASONAL_FOREST,
        "tropical rainforest" => &JUNGLE,
        _ => &GRASSLAND,
    })
}

/// For a world with no biomes: that of ground at a `share` of the highest peak.
pub fn by_height(share: f64) -> &'static Habitat {
    let belts = [(0.0, &SEA), (0.03, &BEACH), (0.35, &GRASSLAND), (0.7, &FOREST), (0.88, &CRAGS)];
    belts.into_iter().find(|belt| share <= belt.0).map_or(&SNOW, |belt| belt.1)
}
