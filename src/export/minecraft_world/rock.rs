//! The rock under the soil: beds on a basement of stone and deepslate, and the ores in them.

use std::ops::Range;

use glam::{DVec2, IVec2, dvec2};

use super::blocks::Block::{self, *};
use super::blocks::ROCKS;
use super::fit::Fit;
use super::plot::{middle, noise};
use crate::export::job::Job;
use crate::random::Key;
use crate::stages::landforms::strata::Strata;

/// Deepslate lies below this level.
pub const STONE_Y: i32 = 0;
/// The beds reach so many blocks below the lowest land.
const BELOW_LAND: i32 = 8;
/// The beds of a world with no `strata`, each with its thickness in blocks: of most, of one with a volcano, and of karst.
const PLAIN: &[(Block, usize)] = &[
    (Stone, 14),
    (Andesite, 4),
    (Stone, 9),
    (Tuff, 2),
    (Stone, 12),
    (Granite, 2),
    (Andesite, 3),
    (Stone, 16),
    (Diorite, 2),
];
const VOLCANIC: &[(Block, usize)] = &[(Basalt, 6), (Tuff, 4), (Andesite, 3), (Basalt, 4), (Blackstone, 2), (Tuff, 5)];
const LIMESTONE: &[(Block, usize)] = &[(Stone, 6), (Calcite, 3), (Andesite, 5), (Diorite, 3), (Stone, 4), (Calcite, 2)];
/// Those are folded, by so many blocks over so many.
const FOLDS: (f64, i32) = (24.0, 160);

/// An ore in stone and in deepslate, the levels that have it, and the veins in a chunk with the blocks of each.
pub const ORES: [([Block; 2], Range<i32>, u64, u64); 9] = [
    ([CoalOre, DeepCoalOre], 0..256, 30, 12),
    ([IronOre, DeepIronOre], -56..72, 12, 7),
    ([IronOre, DeepIronOre], 72..300, 12, 7),
    ([CopperOre, DeepCopperOre], -16..112, 8, 9),
    ([GoldOre, DeepGoldOre], -60..32, 4, 7),
    ([LapisOre, DeepLapisOre], -60..48, 3, 6),
    ([RedstoneOre, DeepRedstoneOre], -62..8, 6, 7),
    ([DiamondOre, DeepDiamondOre], -62..-8, 4, 5),
    ([EmeraldOre, DeepEmeraldOre], 140..300, 6, 1),
];

pub struct Rock {
    /// From the bottom up. They repeat.
    beds: Vec<Block>,
    /// How many of them a block is high.
    rate: f64,
    /// The level at which they start at x = 0 and z = 0, and how much it rises with each of those.
    datum_y: f64,
    rise: DVec2,
    /// Only for beds that are not the recipe's.
    folds: Option<Key>,
    /// The level of the lowest bed.
    floor_y: i32,
}

impl Rock {
    pub fn new(job: &Job, fit: &Fit, world_key: Key) -> Self {
        let stages = job.setting("stage").and_then(toml::Value::as_array).into_iter().flatten();
        let stages: Vec<_> = stages.filter_map(toml::Value::as_table).collect();
        let of_kind = |kind: &'static str| {
            let is_on = |stage: &toml::Table| stage.get("enabled").and_then(toml::Value::as_bool) != Some(false);
            stages.iter().copied().filter(move |stage| is_on(stage) && stage.get("kind") == Some(&kind.into()))
        };
        let floor_y = (fit.y(job.heights_m[0].max(0.0)) as i32 - BELOW_LAND).max(STONE_Y);
        // A later stage lies over an earlier one, but where its mask is the folder does not say.
        let Some(stage) = of_kind("strata").max_by_key(|stage| !stage.contains_key("mask")) else {
            let own = [("volcano", VOLCANIC), ("karst", LIMESTONE)].into_iter().find(|own| of_kind(own.0).count() > 0);
            let beds = own.map_or(PLAIN, |own| own.1).iter().flat_map(|&(block, count)| vec![block; count]).collect();
            let folds = Some(world_key.named("folds"));
            return Self { beds, rate: 1.0, datum_y: 0.0, rise: DVec2::ZERO, folds, floor_y };
        };
        let name = stage.get("name").and_then(toml::Value::as_str).unwrap_or_default();
        if of_kind("strata").count() > 1 || stage.contains_key("mask") {
            job.note(format!("all the rock is in the beds of the stage `{name}`, with no regard to masks"));
        }
        let (column, top_m, dip) = Strata::stored(stage, name, world_key);
        let wraps = [
            ["east-west", "both", "sphere"].iter().any(|wrap| job.is("world.wrap", wrap)),
            job.is("world.wrap", "both"),
        ];
        let fall = DVec2::select(wraps.into(), DVec2::ZERO, dip * dvec2(1.0, -1.0));
        let whole_m = DVec2::from(job.window.grid.size.map(f64::from)) * DVec2::from(job.world.manifest.cell_m);
        let corner_m = top_m - fall.dot(DVec2::from(job.offset_m([0.0; 2])) - whole_m / 2.0);
        Self {
            beds: column.colours(0.0).into_iter().map(|colour| Block::nearest(colour, ROCKS)).collect(),
            rate: fit.up_m / f64::from(column.step_m()),
            datum_y: f64::from(fit.zero_y) + corner_m / fit.up_m,
            rise: -fall * fit.across_m / fit.up_m,
            folds: None,
            floor_y,
        }
    }

    /// The rock of a column at each level.
    pub fn column(&self, at: IVec2) -> impl Fn(i32) -> Block {
        let fold = self.folds.map_or(0.0, |key| FOLDS.0 * f64::from(noise(key, at, FOLDS.1)));
        let datum_y = self.datum_y + self.rise.dot(middle(at)) + fold;
        // In Q32, where the beds repeat as it wraps.
        let to_phase =
            |blocks: f64| ((blocks * self.rate / self.beds.len() as f64).rem_euclid(1.0) * 4_294_967_296.0) as u32;
        let (first, step) = (to_phase(-datum_y), to_phase(1.0));
        move |y| match y {
            ..STONE_Y => Deepslate,
            _ if y < self.floor_y => Stone,
            _ => {
                let phase = first.wrapping_add(step.wrapping_mul(y as u32));
                self.beds[((u64::from(phase) * self.beds.len() as u64) >> 32) as usize]
            }
        }
    }

    /// Bare soil on the recipe's own beds, which has their colour: the rock itself, or for some `luck` its sand.
    pub fn weathered(&self, at: IVec2, y: i32, luck: f32) -> Option<Block> {
        self.folds.is_none().then(|| match self.column(at)(y) {
            RedSandstone | OrangeTerracotta | RedTerracotta | Terracotta if luck < 0.4 => RedSand,
            Sandstone | WhiteTerracotta if luck < 0.6 => Sand,
            _ if luck < 0.25 => CoarseDirt,
            _ => Stone,
        })
    }
}
