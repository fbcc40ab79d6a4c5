//! `atlas.tsj`: a Tiled tileset for the grid of a page, with one corner Wang set of all its terrains, and a mixed one
//! for each blob set.

use std::collections::BTreeSet;
use std::ops::Range;

use serde_json::{Value, json};

use super::layout::{Page, Placed, stem};
use super::plan::{Maker, Plan};
use super::terrain::{BlobSet, Mix};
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
        match frame.maker {
            // A Wang id has no middle, so Tiled's brush would take a lone blob for the ground round it.
            Maker::Transition(Mix::Blob { mask: 0, .. }) => value["probability"] = 0.into(),
            // The plain tiles of a transition repeat a variant, which should come up no more often than the others.
            Maker::Transition(mix) if mix.plain().is_some() => value["probability"] = 0.001.into(),
            _ => {}
        }
        value
    };
    let blob_sets = plan.blob_sets.iter().filter_map(|set| mixed_set(plan, set, tiles, &cut));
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
        "wangsets": corner_set(plan, tiles, &cut).into_iter().chain(blob_sets).collect::<Value>(),
    })
}

/// A terrain as a colour of a Wang set, with the id of a tile that shows it.
fn colour(plan: &Plan, terrain: usize, plain: Option<u32>) -> Value {
    let terrain = &plan.terrains[terrain];
    let shade = format!("#{}", hex(&terrain.colour[..3]));
    json!({ "name": terrain.name, "color": shade, "tile": plain.map_or(-1, i64::from), "probability": 1 })
}

fn corner_set(plan: &Plan, tiles: &[Placed], cut: &Cut) -> Option<Value> {
    let corners = |tile: &Placed| {
        let frames = match plan.frames[tile.index].maker {
            Maker::Transition(Mix::Corners(frames)) => frames,
            _ => [tile.index; 4],
        };
        let [first, second, third, fourth] = frames.map(|frame| plan.terrain_of(frame));
        Some((cut.id(tile), [first?, second?, third?, fourth?]))
    };
    let tiles: Vec<_> = tiles.iter().filter_map(corners).collect();
    let used: BTreeSet<_> = tiles.iter().flat_map(|tile| tile.1).collect();
    let used: Vec<_> = used.into_iter().take(MAX_COLOURS).collect();
    let plain = |terrain| tiles.iter().find(|tile| tile.1 == [terrain; 4]).map(|tile| tile.0);
    let wang_tile = |(id, terrains): &(u32, [usize; 4])| {
        let [north_west, north_east, south_west, south_east] =
            terrains.map(|terrain| used.binary_search(&terrain).ok());
        // Clockwise from the north side, with 0 for each side. Colours count from 1.
        let wang_id = [0, north_east? + 1, 0, south_east? + 1, 0, south_west? + 1, 0, north_west? + 1];
        Some(json!({ "tileid": id, "wangid": wang_id }))
    };
    let colours: Value = used.iter().map(|&terrain| colour(plan, terrain, plain(terrain))).collect();
    let wang_tiles: Value = tiles.iter().filter_map(wang_tile).collect();
    (!used.is_empty())
        .then(|| json!({ "name": "terrain", "type": "corner", "tile": -1, "colors": colours, "wangtiles": wang_tiles }))
}

/// The tiles of a blob set that are on this page, with the variants of its two terrains.
fn mixed_set(plan: &Plan, set: &BlobSet, tiles: &[Placed], cut: &Cut) -> Option<Value> {
    // Tiles lie in the order of their frames.
    let on_page = |frames: &Range<usize>| {
        let [start, end] = [frames.start, frames.end].map(|frame| tiles.partition_point(|tile| tile.index < frame));
        &tiles[start..end]
    };
    let [outside, inside] = set.terrains.map(|terrain| on_page(&plan.terrains[terrain].frames));
    let blobs = on_page(&set.frames).iter().filter_map(|tile| match plan.frames[tile.index].maker {
        Maker::Transition(Mix::Blob { mask, .. }) => Some((tile, mask)),
        _ => None,
    });
    let icon = cut.id(blobs.clone().next()?.0);
    let plain = outside.iter().map(|tile| (tile, 0)).chain(inside.iter().map(|tile| (tile, u8::MAX)));
    // A Wang id runs clockwise from the north side, as a mask does. Colours count from 1.
    let wang_tile = |(tile, mask): (&Placed, u8)| json!({ "tileid": cut.id(tile), "wangid": (0..8).map(|bit| 1 + (mask >> bit & 1)).collect::<Value>() });
    let mut masks: Vec<_> = plain.chain(blobs).collect();
    masks.sort_by_key(|(tile, _)| tile.index);
    let colours = [(0, outside), (1, inside)]
        .map(|(place, plain)| colour(plan, set.terrains[place], plain.first().map(|tile| cut.id(tile))));
    let wang_tiles: Value = masks.into_iter().map(wang_tile).collect();
    Some(json!({ "name": set.name, "type": "mixed", "tile": icon, "colors": colours, "wangtiles": wang_tiles }))
}
