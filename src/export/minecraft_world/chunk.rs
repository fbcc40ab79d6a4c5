//! Fills a chunk with blocks.

use glam::{IVec2, IVec3, Vec3Swizzles, ivec3};

use super::blocks::Block::{self, *};
use super::cover::Cover;
use super::fit::{END_Y, MIN_Y};
use super::land::Land;
use super::plot::{Area, CHUNK, Plot, dice};
use super::relief::Relief;
use super::roads::Way;
use super::rock::{ORES, STONE_Y};
use super::shapes::{Form, MAX_HEIGHT, Shape};
use super::water::DRY;
use crate::random::Key;

/// The blocks of one level.
const LEVEL: usize = (CHUNK * CHUNK) as usize;
/// The blocks that are kept clear over a road.
const HEADROOM: i32 = 3;
/// Soil is clay from this depth.
const CLAY_DEPTH: i32 = 4;
/// One in so many blocks of a bridge's kerb has a pier under it.
const PIER_SPACING: i32 = 4;
/// The levels of ragged bedrock over the lowest.
const RAGGED_BEDROCK: u32 = 4;

pub struct Chunk {
    pub area: Area,
    /// Level by level from the bottom, each row by row: the order of the format. Whole sections of air
    /// at the top are left out.
    pub blocks: Vec<Block>,
    /// Of each square of 4 by 4 columns.
    pub biomes: Vec<&'static str>,
}

impl Chunk {
    /// `shapes` holds all that reach into it.
    pub fn new(land: &Land, number: IVec2, reliefs: &Plot<Relief>, covers: &Plot<Cover>, shapes: &[Shape]) -> Self {
        let area = Area::new(number * CHUNK, IVec2::splat(CHUNK));
        let biomes = area.squares(4).places().map(|square| reliefs[square * 4 + 2].habitat.biome.0).collect();
        let feet = area.places().chain(shapes.iter().map(|shape| shape.at));
        let highest =
            feet.map(|at| reliefs[at].ground.max(reliefs[at].water).max(reliefs[at].fall).max(reliefs[at].deck)).max();
        let levels = ((highest.unwrap_or(MIN_Y) + MAX_HEIGHT + 1).min(END_Y) - MIN_Y) as usize;
        let mut chunk = Self { area, blocks: [Air; LEVEL].repeat(levels.next_multiple_of(CHUNK as usize)), biomes };
        let [floor, ores] = ["bedrock", "ores"].map(|name| land.key.named(name));
        for at in area.places() {
            let (rock, bedrock_y) = (land.rock.column(at), MIN_Y + (dice(floor, at).bits() % RAGGED_BEDROCK) as i32);
            chunk.fill(at, MIN_Y, reliefs[at].ground, rock);
            chunk.fill(at, MIN_Y, bedrock_y, |_| Bedrock);
        }
        chunk.add_ores(dice(ores, number));
        area.places().for_each(|at| chunk.cover(at, &reliefs[at], &covers[at]));
        shapes.iter().for_each(|shape| chunk.add(shape, reliefs, covers));
        area.places().for_each(|at| chunk.plant(at, &reliefs[at], &covers[at]));
        chunk
    }

    fn block(&mut self, at: IVec3) -> Option<&mut Block> {
        let level = usize::try_from(at.y - MIN_Y).ok().filter(|_| self.area.holds(at.xz()))?;
        self.blocks.get_mut(level * LEVEL + self.area.index(at.xz()))
    }

    /// Sets a column from one level to another, both included.
    fn fill(&mut self, at: IVec2, from: i32, to: i32, block: impl Fn(i32) -> Block) {
        let column = self.area.index(at);
        for y in from.max(MIN_Y)..=to.min(END_Y - 1) {
            self.blocks[(y - MIN_Y) as usize * LEVEL + column] = block(y);
        }
    }

    /// Each vein is a random walk through the rock.
    fn add_ores(&mut self, key: Key) {
        for ((ore, levels, veins, length), number) in ORES.into_iter().zip(0..) {
            for key in (0..veins).map(|vein| key.at(number).at(vein)) {
                let pick = |axis: u64, count: i32| (key.at(axis).bits() % count as u32) as i32;
                let y = levels.start + pick(1, levels.end - levels.start);
                let mut at = ivec3(self.area.start.x + pick(0, CHUNK), y, self.area.start.y + pick(2, CHUNK));
                for step in 0..length {
                    if let Some(block) = self.block(at).filter(|block| !matches!(block, Air | Bedrock)) {
                        *block = ore[usize::from(at.y < STONE_Y)];
                    }
                    let way = pick(3 + step, 6);
                    at[way as usize / 2] += way % 2 * 2 - 1;
                }
            }
        }
    }

    /// The soil, the water and the bridge of a column.
    fn cover(&mut self, at: IVec2, relief: &Relief, cover: &Cover) {
        let Relief { ground, water, fall, deck, way, .. } = *relief;
        let lowest = (ground + 1 - cover.depth).max(MIN_Y + RAGGED_BEDROCK as i32);
        self.fill(at, lowest, ground, |y| match (ground - y, cover.under) {
            (0, _) => cover.top,
            (CLAY_DEPTH.., Dirt) => Clay,
            (2.., Sand) if y == lowest => Sandstone,
            (_, under) => under,
        });
        if relief.is_wet() {
            self.fill(at, ground + 1, water, |_| Water);
            self.fill(at, water + 1, fall, |y| if y == fall { FlowingWater } else { FallingWater });
        }
        if deck != DRY {
            self.fill(at, deck, deck + i32::from(way == Way::Verge), |y| if y == deck { Planks } else { DarkSlab });
            if way == Way::Verge && (at.x + 2 * at.y).rem_euclid(PIER_SPACING) == 0 {
                self.fill(at, ground + 1, deck, |_| Post);
            }
        }
    }

    fn add(&mut self, shape: &Shape, reliefs: &Plot<Relief>, covers: &Plot<Cover>) {
        let foot = ivec3(shape.at.x, reliefs[shape.at].ground, shape.at.y);
        let is_tree = matches!(shape.form, Form::Tree(_));
        shape.draw(|at, new| {
            let (at, relief) = (at + IVec3::Y * foot.y, &reliefs[at.xz()]);
            let replaces = is_tree && at.xz() == shape.at || matches!(shape.form, Form::House(_));
            let over_road = relief.way.is_paved() && at.y <= relief.ground.max(relief.deck) + HEADROOM;
            if let Some(block) = self.block(at).filter(|block| (**block == Air || replaces) && !over_road) {
                *block = new;
            }
        });
        // Grass dies under a trunk.
        if let Some(block) = self.block(foot).filter(|_| is_tree) {
            *block = covers[shape.at].under;
        }
    }

    /// If nothing else stands there.
    fn plant(&mut self, at: IVec2, relief: &Relief, &Cover { top, plant, .. }: &Cover) {
        if plant == Air || self.block(ivec3(at.x, relief.ground, at.y)).is_none_or(|block| *block != top) {
            return;
        }
        let tall = if matches!(plant, Cactus | SugarCane) { 2 + at.x.rem_euclid(2) } else { 1 };
        for y in relief.ground + 1..=relief.ground + tall {
            match self.block(ivec3(at.x, y, at.y)) {
                Some(block) if *block == if plant == Seagrass { Water } else { Air } => *block = plant,
                _ => break,
            }
        }
    }
}
