//! The shape belongs to the recipe, so every size of it is the same world.

use landkiln::{HeightMap, Job, Layer, Recipe};

use crate::maps::{GPU, hills};
use crate::worlds::{Map, recipe};

/// The share of the ground that is land in both of two worlds, of what is land in either.
fn land_overlap(recipes: [&Recipe; 2]) -> f64 {
    let maps =
        recipes.map(|recipe| Map::of(&Job::new(recipe).layers(&[Layer::Land]).generate(&GPU).unwrap(), Layer::Land));
    let is_land = |map: &Map, at: usize| {
        map.at([(2 * (at % 100) + 1) * map.size[0] / 200, (2 * (at / 100) + 1) * map.size[1] / 200]) > 0.0
    };
    let count =
        |least: usize| (0..10_000).filter(|&at| maps.iter().filter(|map| is_land(map, at)).count() >= least).count();
    count(2) as f64 / count(1) as f64
}

#[test]
fn a_preview_keeps_the_shape_and_stores_it() {
    let (full, folder) = (recipe("island", "seed=7 world.grid=128 size=400x270"), tempfile::tempdir().unwrap());
    for size in ["256x173", "512x346", "256"] {
        assert!(land_overlap([&full, full.clone().set("size", size).unwrap()]) > 0.96, "{size}");
    }
    assert!(land_overlap([&full, &recipe("island", "seed=7 world.grid=128 size=256x173")]) < 0.8);

    Job::new(full.clone().set("size", 256).unwrap()).layers(&[Layer::Land]).bake(&GPU, folder.path()).unwrap();
    let mut stored = Recipe::load(folder.path()).unwrap();
    assert_eq!(land_overlap([&full, stored.set("size", 400).unwrap()]), 1.0);
}

#[test]
fn one_number_keeps_the_shape_and_two_that_change_it_say_so() {
    let explained = |text: &str, size: &str| {
        Job::new(Recipe::from_toml(text).unwrap().set("size", size).unwrap()).explain().unwrap()
    };
    for (text, size, cells, changed) in [
        ("size = '192x128'", "384", "384x256", false),
        ("size = '256x173'", "4000x2700", "4000x2700", false),
        ("shape = '3x2'", "300", "300x200", false),
        ("", "300x300", "300x300", false),
        ("size = '192x128'", "384x384", "384x384", true),
        ("shape = '3x2'", "300x190", "300x190", true),
        ("", "400x270", "400x270", true),
    ] {
        let text = explained(text, size);
        assert!(
            text.contains(&format!(": {cells} cells")) && text.contains("another world") == changed,
            "{size}: {text}"
        );
    }
    assert!(!Job::new(&Recipe::from_toml("size = '400x270'").unwrap()).explain().unwrap().contains("note:"));
}

#[test]
fn a_stretched_map_gives_the_same_in_tiles_and_its_rungs_are_bounded() {
    let map =
        |size| HeightMap::from_metres(size, 30.0, hills(size).iter().map(|share| 400.0 * share).collect()).unwrap();
    let (wide, square) = (map([600, 150]), recipe("island", "size=300x300 world.grid=128"));
    let heights = |tile| Job::new(&square).from(&wide).layers(&[Layer::Height]).tile(tile).generate(&GPU).unwrap();
    let [whole, tiled] = [512, 256].map(|tile| Map::of(&heights(tile), Layer::Height));
    assert!(!whole.is_flat() && whole.values == tiled.values);

    let text = Job::new(&recipe("island", "size=16384x16384")).from(&map([16_384, 256])).explain().unwrap();
    assert_eq!(text.lines().filter(|line| line.starts_with("rung: in each tile, on 16384x")).count(), 6, "{text}");
}
