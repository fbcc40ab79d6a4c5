//! Materials, their variants, and corner Wang tiles.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use super::{Atlas, BLUE, Picture, RED, difference};

pub const MAPS: [&str; 4] = ["atlas.png", "atlas-normal.png", "atlas-height.png", "atlas-roughness.png"];

static TERRAIN: LazyLock<(Atlas, [BTreeMap<String, Picture>; 4])> = LazyLock::new(|| {
    let atlas = Atlas::bake("extends = 'terrain-tiles'\nseed = 5\natlas = { variants = 2, ktx2 = 'none' }");
    let maps = MAPS.map(|map| atlas.frames(map));
    // Blank tiles would join in every way.
    for (name, frames) in MAPS.iter().zip(&maps) {
        let varied = frames.values().filter(|frame| frame.pixels.iter().any(|pixel| *pixel != frame.pixels[0]));
        assert!(2 * varied.count() > frames.len(), "{name} is mostly blank");
    }
    (atlas, maps)
});

pub fn row(picture: &Picture, y: usize) -> &[[u8; 4]] {
    &picture.pixels[y * picture.size[0]..][..picture.size[0]]
}

/// Whether `south` may lie below `north`: the step between them is like the larger steps between their own rows.
pub fn joins(north: &Picture, south: &Picture) -> bool {
    let last = north.size[1] - 1;
    let steps =
        [north, south].into_iter().flat_map(|tile| (0..last).map(|y| difference(row(tile, y), row(tile, y + 1))));
    difference(row(north, last), row(south, 0)) <= 1.25 * steps.fold(0.0, f64::max) + 0.5
}

fn materials(frames: &BTreeMap<String, Picture>) -> Vec<(&str, [&Picture; 2])> {
    let names = frames.keys().filter_map(|name| name.strip_suffix("/0"));
    names.map(|name| (name, [0, 1].map(|variant| &frames[&format!("{name}/{variant}")]))).collect()
}

#[test]
fn variants_join_themselves_and_one_another_on_every_map() {
    for (map, frames) in MAPS.iter().zip(&TERRAIN.1) {
        assert_eq!(materials(frames).len(), 16);
        for (name, variants) in materials(frames) {
            for [a, b] in [variants.map(Picture::clone), variants.map(Picture::transposed)] {
                assert!(joins(&a, &a) && joins(&a, &b) && joins(&b, &a), "{name} in {map}");
                let apart = difference(row(&a, 0), row(&b, 0)).max(difference(row(&a, 127), row(&b, 127)));
                assert!(apart < 1.0, "the borders of {name} in {map} are {apart} apart");
            }
        }
    }
}

#[test]
fn variants_differ_inside_and_a_cut_tile_does_not_join() {
    let all = materials(&TERRAIN.1[0]);
    for (name, [a, b]) in &all {
        let [a, b] = [a, b].map(|tile| tile.part([32, 32, 64, 64]));
        assert!(difference(&a.pixels, &b.pixels) > 2.0, "{name}");
    }
    let seams = all.iter().map(|(_, [tile, _])| tile.part([0, 10, 128, 70])).filter(|cut| !joins(cut, cut)).count();
    assert!(seams >= 8, "only {seams} of 16 seams were seen");
}

#[test]
fn wang_tiles_join_wherever_their_corners_agree() {
    for (map, frames) in MAPS.iter().zip(&TERRAIN.1) {
        let pairs: Vec<_> = frames.keys().filter_map(|name| name.strip_suffix("/0000")).collect();
        assert_eq!(pairs.len(), 14);
        for pair in pairs {
            let tile = |code: usize| &frames[&format!("{pair}/{code:04b}")];
            for code in 0..16 {
                // Bits run north-west, north-east, south-west, south-east. The far corners are made to differ.
                let south = (code & 3) << 2 | (!code >> 2 & 3);
                let east = (code & 5) << 1 | (!code >> 1 & 5);
                assert!(joins(tile(code), tile(south)), "{pair} {code:04b} over {south:04b} in {map}");
                assert!(
                    joins(&tile(code).transposed(), &tile(east).transposed()),
                    "{pair} {code:04b} {east:04b} in {map}"
                );
            }
        }
    }
}

#[test]
fn normals_have_length_one_and_face_down_the_slope_with_green_north() {
    let [_, normals, heights, _] = &TERRAIN.1;
    for name in ["rock/0", "gravel/1", "floor/0", "floor-wall/0110"] {
        let (normal, height) = (&normals[name], |x, y| f64::from(heights[name].at(x, y)[0]));
        let (mut agree, mut sloping) = (0, 0);
        for (x, y) in (1..127).flat_map(|x| (1..127).map(move |y| (x, y))) {
            let [east, north, up, _] = normal.at(x, y).map(|byte| (f64::from(byte) - 128.0) / 127.0);
            assert!(((east * east + north * north + up * up).sqrt() - 1.0).abs() < 0.02 && up > 0.0);
            let falls = [height(x - 1, y) - height(x + 1, y), height(x, y + 1) - height(x, y - 1)];
            for (fall, tilt) in falls.into_iter().zip([east, north]).filter(|(fall, _)| fall.abs() > 6.0) {
                (agree, sloping) = (agree + usize::from(fall * tilt > 0.0), sloping + 1);
            }
        }
        assert!(sloping > 500 && agree * 100 > sloping * 95, "{name}: {agree} of {sloping}");
    }
}

#[test]
fn the_wang_set_has_sixteen_tiles_for_each_pair() {
    let tileset = TERRAIN.0.json("atlas.tsj");
    let mut by_terrains = BTreeMap::<BTreeSet<u64>, BTreeSet<_>>::new();
    for tile in tileset["wangsets"][0]["wangtiles"].as_array().unwrap() {
        let corners = [1, 3, 5, 7].map(|at| tile["wangid"][at].as_u64().unwrap());
        by_terrains.entry(corners.into()).or_default().insert(corners);
    }
    let counts: Vec<_> = by_terrains.iter().map(|(terrains, tiles)| (terrains.len(), tiles.len())).collect();
    assert_eq!(counts.iter().filter(|count| **count == (1, 1)).count(), 16);
    assert_eq!(counts.iter().filter(|count| **count == (2, 14)).count(), 14);
}

#[test]
fn a_wang_id_names_the_colour_at_each_corner_even_beside_a_sprite() {
    let atlas = Atlas::bake(
        "atlas = { tile = 21, light = 0, ktx2 = 'none' }
        entry = [
            { name = 'red', kind = 'noise', colours = ['#ff0000'] },
            { name = 'green', kind = 'noise', colours = ['#00ff00'] },
            { name = 'blue', kind = 'noise', colours = ['#0000ff'] },
            { name = 'mix', kind = 'transition', between = ['blue', 'red', 'green'], variants = 2 },
            { name = 'large', kind = 'noise', size = 400 },
        ]",
    );
    let (tileset, page) = (atlas.json("atlas.tsj"), Picture::open(&atlas.path("atlas.png")));
    let number = |value: &serde_json::Value| value.as_u64().unwrap() as usize;
    let [margin, spacing, columns] = ["margin", "spacing", "columns"].map(|key| number(&tileset[key]));
    assert_eq!(columns, (page.size[0] - margin + spacing) / (21 + spacing));
    let tiles = tileset["wangsets"][0]["wangtiles"].as_array().unwrap();
    assert_eq!((tiles.len(), atlas.baked.pages.len()), (3 + 2 * 81, 1));
    for tile in tiles {
        let id = number(&tile["tileid"]);
        let [x, y] = [id % columns, id / columns].map(|at| margin + at * (21 + spacing));
        for (at, [across, down]) in [(1, [20, 0]), (3, [20, 20]), (5, [0, 20]), (7, [0, 0])] {
            assert_eq!(page.at(x + across, y + down), [RED, [0, 255, 0, 255], BLUE][number(&tile["wangid"][at]) - 1]);
        }
    }
}
