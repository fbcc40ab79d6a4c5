//! `atlas.tsj`: a Tiled tileset for the grid of a page, with one corner Wang set of all its terrains.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::layout::{Page, Placed, stem};
use super::plan::{Maker, Plan};
use crate::formats::hex;

/// Tiled holds no more colours in one Wang set.
const MAX_COLOURS: usize = 254;

/// How Tiled cuts a page into tiles.
pub struct Cut {
    margin: u32,
    pitch: u32,
    /// Columns and rows. They may run on over sprites or empty room.
    count: [u32; 2],
}

impl Cut {
    /// The page must have tiles.
    pub fn of(page: &Page) -> Self {
        let Placed { frame, cell, .. } = page.placed[0];
        let (margin, pitch) = (frame.origin[0], cell.size[0]);
        Self { margin, pitch, count: page.size.map(|side| (side - frame.end()[0]) / pitch + 1) }
    }

    pub fn id(&self, tile: &Placed) -> u32 {
        tile.cell.origin[1] / self.pitch * self.count[0] + tile.cell.origin[0] / self.pitch
    }
}

pub fn tileset(plan: &Plan, page: &Page, number: usize) -> Value {
    let (cut, tiles, side) = (Cut::of(page), &page.placed[..page.tiles], plan.settings.tile);
    let describe = |tile: &Placed| {
        let frame = &plan.frames[tile.index];
        let mut value =
            json!({ "id": cut.id(tile), "properties": [{ "name": "name", "type": "string", "value": frame.name }] });
        // The plain tiles of a transition repeat a variant, which should come up no more often than the others.
        if matches!(frame.maker, Maker::Corners(corners) if corners == [corners[0]; 4]) {
            value["probability"] = 0.001.into();
        }
        value
    };
    json!({
        "type": "tileset",
        "version": "1.8",
        "name": stem(number),
        "image": format!("{}.png", stem(number)),
        "imagewidth": page.size[0],
        "imageheight": page.size[1],
        "tilewidth": side,
        "tileheight": side,
        "margin": cut.margin,
        "spacing": cut.pitch - side,
        "columns": cut.count[0],
        "tilecount": cut.count[0] * cut.count[1],
        "tiles": tiles.iter().map(describe).collect::<Value>(),
        "wangsets": wang_set(plan, tiles, &cut).into_iter().collect::<Value>(),
    })
}

fn wang_set(plan: &Plan, tiles: &[Placed], cut: &Cut) -> Option<Value> {
    let terrain_of = |frame: usize| plan.terrains.partition_point(|terrain| terrain.frames.end <= frame);
    let corners = |tile: &Placed| match plan.frames[tile.index].maker {
        Maker::Material(_) => Some((cut.id(tile), [terrain_of(tile.index); 4])),
        Maker::Corners(frames) => Some((cut.id(tile), frames.map(terrain_of))),
        _ => None,
    };
    let tiles: Vec<_> = tiles.iter().filter_map(corners).collect();
    let used: BTreeSet<_> = tiles.iter().flat_map(|tile| tile.1).collect();
    let used: Vec<_> = used.into_iter().take(MAX_COLOURS).collect();
    let colour = |&index: &usize| {
        let terrain = &plan.terrains[index];
        let Maker::Material(material) = &plan.frames[terrain.frames.start].maker else { return None };
        let plain = tiles.iter().find(|tile| tile.1 == [index; 4]).map_or(-1, |tile| i64::from(tile.0));
        let shade = format!("#{}", hex(&material.preset.colours[1][..3]));
        Some(json!({ "name": terrain.name, "color": shade, "tile": plain, "probability": 1 }))
    };
    let wang_tile = |(id, terrains): &(u32, [usize; 4])| {
        let [north_west, north_east, south_west, south_east] =
            terrains.map(|terrain| used.binary_search(&terrain).ok());
        // Clockwise from the north side, with 0 for each side. Colours count from 1.
        let wang_id = [0, north_east? + 1, 0, south_east? + 1, 0, south_west? + 1, 0, north_west? + 1];
        Some(json!({ "tileid": id, "wangid": wang_id }))
    };
    let colours: Value = used.iter().filter_map(colour).collect();
    let wang_tiles: Value = tiles.iter().filter_map(wang_tile).collect();
    (!used.is_empty())
        .then(|| json!({ "name": "terrain", "type": "corner", "tile": -1, "colors": colours, "wangtiles": wang_tiles }))
}
