//! Real recipes through the library: tiles, memory limits and shards never change a byte.

use std::collections::BTreeMap;
use std::path::Path;

use landkiln::{HeightMap, Job, Layer, Recipe, Report};

use crate::maps::GPU;
use crate::worlds::{Map, assert_has_relief};

/// The CRC of each file in a folder, by name.
pub fn checksums(dir: &Path) -> BTreeMap<String, u32> {
    let entries = std::fs::read_dir(dir).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file());
    let checksum = |path| crc32fast::hash(&std::fs::read(path).unwrap());
    entries.map(|entry| (entry.file_name().into_string().unwrap(), checksum(entry.path()))).collect()
}

fn landscape(name: &str, size: &str) -> Recipe {
    let mut recipe = Recipe::load(name).unwrap();
    recipe.set("size", size).unwrap().set("seed", 3).unwrap().set("world.grid", 128).unwrap();
    recipe
}

fn bake(job: Job) -> (BTreeMap<String, u32>, Report) {
    let scratch = tempfile::tempdir().unwrap();
    let report = job.bake(&GPU, scratch.path()).unwrap();
    assert_has_relief(scratch.path());
    (checksums(scratch.path()), report)
}

#[track_caller]
fn assert_tiles_change_nothing<'a>(job: impl Fn() -> Job<'a>, tiles: &[u32]) {
    let (untiled, report) = bake(job());
    assert_eq!(report.tiles, 1);
    for &tile in tiles {
        let (tiled, report) = bake(job().tile(tile));
        let differing: Vec<_> = untiled.keys().filter(|name| tiled.get(*name) != untiled.get(*name)).collect();
        assert!(report.tiles > 1 && differing.is_empty(), "tiles of {tile} change {differing:?}");
    }
}

#[test]
#[should_panic(expected = "tiles of 256 change [\"height.tif\"")]
fn the_comparison_of_tilings_names_a_file_that_differs() {
    let seed = std::cell::Cell::new(0);
    let next = || crate::worlds::recipe("dungeon", &format!("size=300x16 seed={}", seed.replace(1)));
    assert_tiles_change_nothing(|| Job::new(&next()).layers(&[Layer::Height]), &[256]);
}

#[test]
fn every_layer_of_an_island_is_the_same_in_any_tiles() {
    let recipe = landscape("island", "771x517");
    assert_tiles_change_nothing(|| Job::new(&recipe).layers(Layer::ALL), &[256, 600]);
}

#[test]
fn every_layer_of_a_wrapped_world_is_the_same_in_any_tiles() {
    // At 1024 the last rung is the output; at 769 it is sampled down, and the last tile is one cell wide.
    for (size, tiles) in [("1024x300", &[256, 768][..]), ("769x387", &[256, 512])] {
        let recipe = landscape("continents", size);
        assert_tiles_change_nothing(|| Job::new(&recipe).layers(Layer::ALL), tiles);
    }
}

#[test]
fn a_world_from_a_height_map_is_the_same_in_any_tiles() {
    let hill = |at: u32| 400.0 - 3.0 * ((at % 300) as f32 - 150.0).hypot((at / 300) as f32 - 90.0) + (at % 7) as f32;
    let map = HeightMap::from_metres([300, 200], 30.0, (0..300 * 200).map(hill).collect()).unwrap();
    for size in ["280", "300", "701"] {
        let recipe = landscape("island", size);
        assert_tiles_change_nothing(|| Job::new(&recipe).from(&map).layers(Layer::ALL), &[256]);
    }
}

#[test]
fn a_lattice_is_the_same_in_any_tiles() {
    for name in ["four-equations", "ising-map", "dungeon"] {
        let mut recipe = Recipe::load(name).unwrap();
        recipe.set("size", "300x260").unwrap().set("world.wrap", "both").unwrap().set("gray_scott.steps", 50).unwrap();
        assert_tiles_change_nothing(|| Job::new(&recipe), &[256]);
    }
}

#[test]
fn a_tile_whose_ground_goes_round_the_world_and_whose_rivers_do_not_is_the_same() {
    let mut recipe = landscape("island", "512x272");
    recipe.set("seed", 7).unwrap().set("world.wrap", "both").unwrap().set("ising.border", 0).unwrap();
    assert_tiles_change_nothing(|| Job::new(&recipe).layers(&[Layer::Height, Layer::Map, Layer::Flow]), &[256]);
}

#[test]
fn a_memory_limit_is_kept_and_changes_nothing() {
    let recipe = landscape("island", "700");
    let (free, unlimited) = bake(Job::new(&recipe));
    let limit = unlimited.peak_gpu_bytes / 2;
    let (limited, report) = bake(Job::new(&recipe).memory(limit));
    assert!(report.peak_gpu_bytes <= limit && report.tiles > 1);
    assert_eq!(limited, free);
}

#[test]
fn a_layer_does_not_depend_on_the_others_asked_for() {
    let recipe = landscape("island", "300");
    let all = Job::new(&recipe).layers(Layer::ALL).generate(&GPU).unwrap();
    for layer in [Layer::Height16, Layer::Water, Layer::Wear, Layer::Biome] {
        let alone = Job::new(&recipe).layers(&[layer]).generate(&GPU).unwrap();
        assert!(!Map::of(&alone, layer).is_flat() && alone.layer(layer) == all.layer(layer), "{layer:?}");
    }
}

#[test]
fn fifty_jobs_in_one_process_all_finish_alike() {
    let mut recipe = Recipe::load("dungeon").unwrap();
    recipe.set("size", 48).unwrap();
    let (first, report) = bake(Job::new(&recipe));
    for _ in 1..50 {
        let (files, again) = bake(Job::new(&recipe));
        assert_eq!((&files, again.peak_gpu_bytes), (&first, report.peak_gpu_bytes));
    }
}

#[test]
fn an_island_takes_few_readbacks_and_its_report_tells_the_hosts_time() {
    let recipe = crate::worlds::recipe("island", "size=1024 seed=1");
    let report = Job::new(&recipe).bake(&GPU, tempfile::tempdir().unwrap().path()).unwrap();
    assert!(report.readbacks <= 50 && report.host_seconds > 0.0, "{report:?}");
}
