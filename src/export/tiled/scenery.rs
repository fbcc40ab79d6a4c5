//! Trees, mountains and towns over a map's ground: a sheet of symbols, and the one that stands on each corner.

use glam::{DVec2, dvec2};
use serde_json::{Value, json};

use super::objects::Features;
use super::terrain::{Terrain, Terrains};
use crate::atlas;
use crate::draw::mountain::Relief;
use crate::draw::sprite::Sprite;
use crate::draw::town::Rank;
use crate::draw::tree::Species;
use crate::draw::{Drawing, Look};
use crate::error::Result;
use crate::export::images::png;
use crate::export::job::Stage;
use crate::gpu::{Gpu, Run};
use crate::grid::{Edges, Grid};
use crate::kernels::reading;
use crate::random::Key;

/// The sheet has a row for each symbol, and a column for each variant.
pub const FILE: &str = "scenery.png";
const VARIANTS: u32 = ASIDE.len() as u32;
/// How far east and south each variant stands, as shares of what its symbol has room for.
const ASIDE: [[f64; 2]; 8] =
    [[-1.0, -0.4], [-0.7, 0.7], [-0.4, -1.0], [-0.1, 0.1], [0.1, 1.0], [0.4, -0.7], [0.7, 0.4], [1.0, -0.1]];
/// The side of a symbol's square, in tiles.
const SQUARE: u32 = 3;
/// Land above these shares of the highest peak gets hills, and mountains.
const HILLS: f32 = 0.3;
const MOUNTAINS: f32 = 0.45;

const SYMBOLS: [Sprite; 9] = [
    Sprite::Tree(Species::Oak),
    Sprite::Tree(Species::Pine),
    Sprite::Tree(Species::Autumn),
    Sprite::Mountain(Relief::Hill),
    Sprite::Mountain(Relief::Peak),
    Sprite::Mountain(Relief::Snowy),
    Sprite::Town(Rank::Village),
    Sprite::Town(Rank::Town),
    Sprite::Town(Rank::City),
];

/// Draws a symbol about `centre`. Each variant stands a little aside, so that they form no rows.
fn draw(symbol: Sprite, drawing: &mut Drawing, centre: DVec2, pixels: f64, variant: usize, key: Key) {
    let (half, aside, lift) = match symbol {
        Sprite::Tree(_) => (0.78, 0.45, 0.25),
        Sprite::Mountain(Relief::Hill) => (1.0, 0.25, 0.1),
        Sprite::Mountain(_) => (1.3, 0.12, 0.2),
        Sprite::Town(Rank::City) => (1.35, 0.0, 0.0),
        Sprite::Town(_) => (1.1, 0.0, 0.2),
    };
    let [x, y] = ASIDE[variant].map(|share| aside * share);
    let pen = &mut drawing.pen(centre + dvec2(x, y - lift) * pixels, half * pixels);
    symbol.draw(pen, key, Look::Painted(2.0 * half * pixels));
}

/// The symbols of one map.
pub struct Scenery<'a> {
    terrains: &'a Terrains,
    towns: Vec<([i64; 2], Rank)>,
    pixels: u32,
    key: Key,
}

impl<'a> Scenery<'a> {
    pub fn new(terrains: &'a Terrains, features: &Features, pixels: u32, seed: u64) -> Self {
        Self { terrains, towns: features.towns(), pixels, key: Key::new(seed).named("scenery") }
    }

    fn symbol(&self, corner @ [x, y]: [i64; 2], key: Key) -> Option<Sprite> {
        // Nothing stands in front of a town, and no symbol reaches far over a road or a shore.
        let near = |town: &&([i64; 2], Rank)| (town.0[0] - x).abs() <= 1 && (-1..=2).contains(&(y - town.0[1]));
        if self.towns.iter().any(|town| near(&town)) {
            return self.towns.iter().find(|town| town.0 == corner).map(|town| Sprite::Town(town.1));
        }
        let is_open =
            |corner| self.terrains.get(corner).is_none_or(|(terrain, _)| !terrain.is_wet() && terrain != Terrain::Dirt);
        let (terrain, height) = self.terrains.get(corner).filter(|_| is_open(corner) && is_open([x, y - 1]))?;
        let has_room = (x + y) % 2 == 0 && is_open([x - 1, y]) && is_open([x + 1, y]);
        let chance = key.named("chance").unit();
        match terrain {
            Terrain::Snow if height > MOUNTAINS => has_room.then_some(Sprite::Mountain(Relief::Snowy)),
            _ if height > MOUNTAINS => (has_room && chance < 0.85).then_some(Sprite::Mountain(Relief::Peak)),
            Terrain::Taiga => Some(Sprite::Tree(Species::Pine)),
            Terrain::Forest if height > HILLS => Some(Sprite::Tree(Species::Pine)),
            Terrain::Forest => Some(Sprite::Tree(if chance < 0.015 { Species::Autumn } else { Species::Oak })),
            Terrain::Grass | Terrain::DryGrass if height > HILLS && has_room && chance < 0.6 => {
                Some(Sprite::Mountain(Relief::Hill))
            }
            _ => None,
        }
    }

    /// The id in the sheet of what stands on a tile's north-west corner.
    pub fn tile(&self, cell: [u32; 2]) -> Option<u32> {
        let key = self.key.at(cell[0].into()).at(cell[1].into());
        let symbol = self.symbol(cell.map(i64::from), key)?;
        Some(SYMBOLS.iter().position(|known| *known == symbol)? as u32 * VARIANTS + key.bits() % VARIANTS)
    }

    fn size(&self) -> [u32; 2] {
        [VARIANTS, SYMBOLS.len() as u32].map(|count| count * SQUARE * self.pixels)
    }

    /// The sheet as a tileset inside the map. Its offset puts the middle of a square on the corner.
    pub fn tileset(&self, first_id: u32) -> Value {
        let (side, [width, height]) = (i64::from(SQUARE * self.pixels), self.size());
        json!({
            "firstgid": first_id, "name": "scenery", "image": FILE, "imagewidth": width, "imageheight": height,
            "tilewidth": side, "tileheight": side, "margin": 0, "spacing": 0, "columns": VARIANTS,
            "tilecount": VARIANTS * SYMBOLS.len() as u32,
            "tileoffset": {"x": -side / 2, "y": side / 2 - i64::from(self.pixels)},
        })
    }

    /// Paints the sheet, a row of symbols at a time.
    pub fn write(&self, stage: &Stage, gpu: &Gpu) -> Result<()> {
        let (cancel, side) = (stage.job.cancel(), SQUARE * self.pixels);
        let (run, row) = (&Run::new(gpu, cancel.clone())?, Grid::new([VARIANTS * side, side], Edges::Clamp).whole());
        let rows = (0..).zip(SYMBOLS).map(|(index, symbol)| {
            let mut drawing = Drawing::default();
            for variant in 0..VARIANTS {
                let centre = dvec2(f64::from(variant) + 0.5, 0.5) * f64::from(side);
                let key = self.key.named("sheet").at(index).at(variant.into());
                draw(symbol, &mut drawing, centre, self.pixels.into(), variant as usize, key);
            }
            reading::pixels::<4>(run, &atlas::on_clear_ground(run, &drawing, row)?)
        });
        stage.file(FILE, |file| png(file, self.size(), (4, 8), rows, cancel))
    }
}
