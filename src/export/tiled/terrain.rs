//! The terrain at each corner of a map's tiles: the one that most cells round it have.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::export::job::{Job, Stage};
use crate::export::layer_reader::LayerReader;
use crate::export::side::Side;
use crate::formats::BLOCK;
use crate::layer::Layer;

/// A material of the tile atlas.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terrain {
    DeepWater,
    Water,
    Lava,
    Sand,
    Grass,
    DryGrass,
    Forest,
    Taiga,
    Dirt,
    Gravel,
    CrackedMud,
    Rock,
    Snow,
    Floor,
    Wall,
}

use Terrain::{
    CrackedMud, DeepWater, Dirt, DryGrass, Floor, Forest, Grass, Gravel, Lava, Rock, Sand, Snow, Taiga, Wall, Water,
};

/// Each terrain in order, with its name in the atlas.
const ALL: [(Terrain, &str); 15] = [
    (DeepWater, "deep-water"),
    (Water, "water"),
    (Lava, "lava"),
    (Sand, "sand"),
    (Grass, "grass"),
    (DryGrass, "dry-grass"),
    (Forest, "forest-floor"),
    (Taiga, "forest-floor"),
    (Dirt, "dirt"),
    (Gravel, "gravel"),
    (CrackedMud, "cracked-mud"),
    (Rock, "rock"),
    (Snow, "snow"),
    (Floor, "floor"),
    (Wall, "wall"),
];
/// The sea is deep below this share of its greatest depth.
const DEEP: f64 = 0.3;
/// A shore is sand below this share of the highest peak.
const BEACH: f32 = 0.025;
/// Where there are no biomes, each terrain reaches up to a share of the highest peak.
const BELTS: [(f64, Terrain); 4] = [(0.06, Sand), (0.4, Grass), (0.65, Forest), (0.85, Rock)];

impl Terrain {
    pub fn is_wet(self) -> bool {
        self <= Lava
    }

    fn of_biome(name: &str) -> Self {
        match name {
            "fresh water" => Water,
            "sea" | "beach" | "hot desert" => Sand,
            "bare rock" => Rock,
            "snow and ice" => Snow,
            "tundra" => Gravel,
            "cold desert" => CrackedMud,
            "shrubland" | "savanna" => DryGrass,
            "boreal forest" => Taiga,
            _ if name.ends_with("forest") => Forest,
            _ => Grass,
        }
    }
}

/// The function from a cell's height, and its biome if there are any, to its terrain.
fn classifier(job: &Job) -> impl Fn(f64, Option<usize>) -> Terrain {
    let legend = job.world.entry(Layer::Biome).map(|entry| &entry.legend[..]).unwrap_or_default();
    let biomes: Vec<_> = legend.iter().map(|name| Terrain::of_biome(name)).collect();
    let ([low, high], dungeon, molten) =
        (job.shared_heights_m, job.is("model", "dungeon"), job.is("planet.variant", "lava"));
    move |height, biome| match height > 0.0 {
        true if dungeon => Floor,
        false if dungeon => Wall,
        false if molten => Lava,
        false if height < DEEP * low => DeepWater,
        false => Water,
        true => biome
            .and_then(|id| biomes.get(id).copied())
            .unwrap_or_else(|| BELTS.iter().find(|belt| height < belt.0 * high).map_or(Snow, |belt| belt.1)),
    }
}

/// The corners of a map.
pub struct Terrains {
    /// Columns and rows of corners: one more than of tiles.
    size: [usize; 2],
    terrains: Vec<Terrain>,
    /// The highest cell round each, as a share of the land's relief.
    heights: Vec<f32>,
}

impl Terrains {
    /// For a map of `tiles`, which are no more than the world's cells.
    pub fn of(stage: &Stage, tiles: [u32; 2]) -> Result<Self> {
        let (job, sides) = (stage.job, stage.job.sides());
        let (heights, terrain_of, size) = (stage.heights()?, classifier(job), tiles.map(|tiles| tiles as usize + 1));
        let biomes = job.world.has(Layer::Biome).then(|| LayerReader::open(stage, Layer::Biome)).transpose()?;
        // The corner nearest to a cell's centre; of two, the first.
        let corner = |axis: usize, cell: u32| {
            let [cells, tiles] = [sides[axis].cells, tiles[axis]].map(u64::from);
            (((2 * u64::from(cell) + 1) * tiles + cells - 1) / (2 * cells)) as usize
        };
        let columns: Vec<_> = (0..sides[0].cells).map(|x| corner(0, x)).collect();
        let (mut votes, mut found) = (vec![[0u32; ALL.len()]; size[0]], vec![None; size[0] * size[1]]);
        let (mut peaks, floor) = (vec![0.0f32; found.len()], job.shared_heights_m[0].max(0.0));
        let relief = (job.shared_heights_m[1] - floor).max(1.0);
        for north in (0..sides[1].cells).step_by(BLOCK as usize) {
            let band = [sides[0].cells, BLOCK.min(sides[1].cells - north)];
            let ids = biomes.as_ref().map(|biomes| biomes.region([0, north], band)).transpose()?;
            for (y, row) in (north..).zip(heights.region([0, north], band)?.chunks(columns.len())) {
                let peaks = &mut peaks[corner(1, y) * size[0]..];
                for (x, (&height, &column)) in row.iter().zip(&columns).enumerate() {
                    let biome = ids.as_ref().map(|ids| ids[(y - north) as usize * columns.len() + x] as usize);
                    votes[column][terrain_of(height.into(), biome) as usize] += 1;
                    peaks[column] = peaks[column].max(((f64::from(height) - floor) / relief) as f32);
                }
                if y + 1 == sides[1].cells || corner(1, y + 1) != corner(1, y) {
                    let row = &mut found[corner(1, y) * size[0]..];
                    votes.iter_mut().zip(row).for_each(|(votes, found)| *found = winner(std::mem::take(votes)));
                }
            }
        }
        // Where the world wraps, the last corner is the first. One that no cell is nearest to repeats its neighbour.
        let from = |Side { wraps, cells, .. }: Side, tiles: u32, at: usize| match at == tiles as usize {
            true if wraps => 0,
            true if tiles >= cells => at - 1,
            _ => at,
        };
        let source =
            |at: usize| from(sides[1], tiles[1], at / size[0]) * size[0] + from(sides[0], tiles[0], at % size[0]);
        let (terrains, heights) =
            (0..found.len()).map(source).map(|at| (found[at].unwrap_or(Water), peaks[at])).unzip();
        Ok(Self { size, terrains, heights }.with_beaches(sides))
    }

    /// A beach is narrower than a tile, so it wins no vote. Low grass and forest by the water become one.
    fn with_beaches(mut self, sides: [Side; 2]) -> Self {
        let is_beach = |at: usize| {
            let [x, y] = [at % self.size[0], at / self.size[0]].map(|at| at as i64);
            let wrapped = |corner: [i64; 2]| {
                [0, 1].map(|axis| {
                    if sides[axis].wraps { corner[axis].rem_euclid(self.size[axis] as i64 - 1) } else { corner[axis] }
                })
            };
            let mut around = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]
                .into_iter()
                .filter_map(|corner| self.get(wrapped(corner)));
            (Grass..=Forest).contains(&self.terrains[at])
                && self.heights[at] < BEACH
                && around.any(|(terrain, _)| terrain <= Water)
        };
        for at in (0..self.terrains.len()).filter(|&at| is_beach(at)).collect::<Vec<_>>() {
            self.terrains[at] = Sand;
        }
        self
    }

    fn index(&self, corner: [i64; 2]) -> Option<usize> {
        let inside = (0..2).all(|axis| (0..self.size[axis] as i64).contains(&corner[axis]));
        inside.then(|| corner[1] as usize * self.size[0] + corner[0] as usize)
    }

    /// A corner's terrain and its height as a share of the relief, if it is on the map.
    pub fn get(&self, corner: [i64; 2]) -> Option<(Terrain, f32)> {
        self.index(corner).map(|at| (self.terrains[at], self.heights[at]))
    }

    /// A corner to paint, if it is on the map.
    pub fn at(&mut self, corner: [i64; 2]) -> Option<&mut Terrain> {
        self.index(corner).map(|at| &mut self.terrains[at])
    }

    /// The names at a tile's north-west, north-east, south-west and south-east.
    pub fn corners(&self, [x, y]: [u32; 2]) -> [&'static str; 4] {
        let first = y as usize * self.size[0] + x as usize;
        [0, 1, self.size[0], self.size[0] + 1].map(|by| ALL[self.terrains[first + by] as usize].1)
    }

    /// The names of those that occur.
    pub fn used(&self) -> BTreeSet<&'static str> {
        ALL.iter().filter(|known| self.terrains.contains(&known.0)).map(|known| known.1).collect()
    }
}

/// Wet or dry is decided first, or a sea would win against land that is split among several terrains.
fn winner(votes: [u32; ALL.len()]) -> Option<Terrain> {
    let terrains = |wet: bool| ALL.iter().map(|known| known.0).filter(move |terrain| terrain.is_wet() == wet);
    let total = |wet: bool| terrains(wet).map(|terrain| u64::from(votes[terrain as usize])).sum::<u64>();
    terrains(total(true) > total(false))
        .filter(|&terrain| votes[terrain as usize] > 0)
        .max_by_key(|&terrain| votes[terrain as usize])
}
