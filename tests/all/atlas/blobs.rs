//! Blob sets.

use std::collections::BTreeSet;

use super::terrain::{MAPS, joins, row};
use super::{Atlas, BLUE, Picture, RED, difference};

/// The steps to a cell's neighbours, in the order of a mask's bits.
const NEIGHBOURS: [[i32; 2]; 8] = [[0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1]];

const FLAT: &str = "atlas = { tile = 33, light = 0, ktx2 = 'none' }
    entry = [
        { name = 'red', kind = 'noise', colours = ['#ff0000'], variants = 2 },
        { name = 'blue', kind = 'noise', colours = ['#0000ff'] },
        { name = 'pool', kind = 'transition', between = ['blue', 'red'], set = 'blob' },
    ]";

/// What an autotiler does: the mask of a cell, or none if it is outside.
fn mask_at(is_inside: impl Fn(i32, i32) -> bool, [x, y]: [i32; 2]) -> Option<u8> {
    let has = |bit: usize| is_inside(x + NEIGHBOURS[bit % 8][0], y + NEIGHBOURS[bit % 8][1]);
    let counts = |&bit: &usize| has(bit) && (bit % 2 == 0 || has(bit - 1) && has(bit + 1));
    is_inside(x, y).then(|| (0..8).filter(counts).map(|bit| 1 << bit).sum())
}

/// Every pair of masks that a map can put one `step` apart.
fn neighbours(step: [i32; 2]) -> BTreeSet<[Option<u8>; 2]> {
    let pair = |cells: u32| {
        let is_inside = |x: i32, y: i32| cells >> (x + y * (3 + step[0])) & 1 == 1;
        [[1, 1], [1 + step[0], 1 + step[1]]].map(|cell| mask_at(is_inside, cell))
    };
    (0..1 << 12).map(pair).collect()
}

/// Calls `check` with the names and pictures of every pair of neighbours, turned so that one lies above the other.
pub fn each_join(atlas: &Atlas, map: &str, [set, outside]: [&str; 2], check: impl Fn(&str, &Picture, &Picture)) {
    let mut frames = atlas.frames(map);
    for step in [[0, 1], [1, 0]] {
        for pair in neighbours(step) {
            let [a, b] = pair.map(|mask| mask.map_or(outside.into(), |mask| format!("{set}/{mask}")));
            check(&format!("{a} and {b}, {step:?} apart in {map}"), &frames[&a], &frames[&b]);
        }
        frames.values_mut().for_each(|frame| *frame = frame.transposed());
    }
}

#[test]
fn a_blob_set_has_a_frame_for_each_mask_that_a_map_can_ask_for() {
    let asked: BTreeSet<_> = neighbours([0, 1]).into_iter().filter_map(|pair| pair[0]).collect();
    let rects = Atlas::bake(FLAT).rects();
    let made: BTreeSet<u8> = rects.keys().filter_map(|name| name.strip_prefix("pool/")?.parse().ok()).collect();
    assert_eq!((made.len(), rects.len(), &made), (47, 3 + 47, &asked));
}

#[test]
fn a_mask_and_its_wang_id_name_the_colour_at_each_side_and_corner() {
    let atlas = Atlas::bake(FLAT);
    let (tileset, frames) = (atlas.json("atlas.tsj"), atlas.frames("atlas.png"));
    let set = &tileset["wangsets"][1];
    assert_eq!(
        [&set["name"], &set["type"], &set["colors"][0]["name"], &set["colors"][1]["name"]],
        ["pool", "mixed", "blue", "red"]
    );
    assert_eq!(set["wangtiles"].as_array().unwrap().len(), 3 + 47);
    for wang_tile in set["wangtiles"].as_array().unwrap() {
        let tile = tileset["tiles"].as_array().unwrap().iter().find(|tile| tile["id"] == wang_tile["tileid"]).unwrap();
        let name = tile["properties"][0]["value"].as_str().unwrap();
        let mask: Option<u8> = name.strip_prefix("pool/").map(|mask| mask.parse().unwrap());
        for (bit, step) in NEIGHBOURS.into_iter().enumerate() {
            let [x, y] = step.map(|step| (16 + 16 * step) as usize);
            let colour = wang_tile["wangid"][bit].as_u64().unwrap() as usize - 1;
            assert_eq!(frames[name].at(x, y), [BLUE, RED][colour], "{name}, bit {bit}");
            assert!(mask.is_none_or(|mask| usize::from(mask >> bit & 1) == colour), "{name}, bit {bit}");
        }
        assert!(mask.is_none() || frames[name].at(16, 16) == RED, "{name}");
        assert_eq!(tile["probability"] == 0, mask == Some(0));
    }
}

#[test]
fn the_outline_of_a_blob_runs_on_from_tile_to_tile() {
    let atlas = Atlas::bake(FLAT);
    let apart = |north: &Picture, south: &Picture| difference(row(north, 32), row(south, 0));
    // One pixel in 33 of the wrong colour makes a difference of 5.
    each_join(&atlas, "atlas.png", ["pool", "blue"], |pair, north, south| {
        assert!(apart(north, south) < 11.0, "{pair}")
    });
    let frames = atlas.frames("atlas.png");
    assert!(apart(&frames["pool/28"], &frames["pool/1"]) > 20.0, "a wrong corner is not seen");
}

#[test]
fn blob_tiles_of_real_materials_join_on_every_map() {
    let atlas = Atlas::bake(
        "atlas = { tile = 48, variants = 2, ktx2 = 'none' }
        entry = [
            { name = 'water', kind = 'material' },
            { name = 'sand', kind = 'material' },
            { name = 'isle', kind = 'transition', between = ['water', 'sand'], set = 'blob' },
        ]",
    );
    for map in MAPS {
        each_join(&atlas, map, ["isle", "water/1"], |pair, north, south| assert!(joins(north, south), "{pair}"));
    }
}

#[test]
fn more_transitions_take_no_more_dispatches() {
    let dispatches = |variants: u32| {
        let text = FLAT.replace("set = 'blob'", &format!("set = 'blob', variants = {variants}"));
        // Whether a page is cleared first depends on whether the tiles fill it.
        Atlas::bake(&text.replace("light = 0", "columns = 13, maps = false")).baked.report.dispatches
    };
    assert_eq!(dispatches(8), dispatches(1));
}
