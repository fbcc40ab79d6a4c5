use std::cell::Cell;

use super::*;
use crate::error::Error;
use crate::folder::manifest::Manifest;
use crate::formats::HeightMap;
use crate::formats::writer_tests::{decode_png, decode_tiff};
use crate::grid::{Edges, Grid};
use crate::world::World;

fn manifest(dir: &Path) -> Manifest {
    Manifest::parse(&fs::read_to_string(dir.join("world.json")).unwrap()).unwrap()
}

fn generate(job: &Job) -> World {
    let (plan, spec) = job.spec().unwrap();
    let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: 0, hook: &|_| Ok(()) }));
    World::compute(job, gpu(), &job.task(&plan, &spec, prepare), spec.clone()).unwrap()
}

#[test]
fn other_decoders_read_every_sample_back() {
    for size in [[2, 2], [257, 129], [600, 530]] {
        let (scratch, whole) = (tempfile::tempdir().unwrap(), Grid::new(size, Edges::Clamp).whole());
        bake(&Job::new(&recipe(&format!("{}x{}", size[0], size[1]), 0)).layers(LAYERS).tile(256), scratch.path())
            .unwrap();
        let read = |layer: Layer| fs::read(scratch.path().join(layer.file())).unwrap();
        for layer in [Layer::Land, Layer::Pattern, Layer::Map, Layer::Splat] {
            assert!(decode_png(&read(layer)) == formula(0, layer, whole), "{layer:?} at {size:?}");
        }
        for layer in [Layer::Height, Layer::Wind] {
            assert!(Samples::F32(decode_tiff(&read(layer))) == formula(0, layer, whole), "{layer:?} at {size:?}");
        }
    }
}

#[test]
fn height16_spans_the_range_of_the_whole_world() {
    let scratch = tempfile::tempdir().unwrap();
    bake(&job(0).tile(256), scratch.path()).unwrap();
    let metres = decode_tiff(&fs::read(scratch.path().join("height.tif")).unwrap());
    let Samples::U16(steps) = decode_png(&fs::read(scratch.path().join("height16.png")).unwrap()) else { panic!() };
    let [least, most] = manifest(scratch.path()).layers["height16"].range.unwrap();
    assert_eq!((steps.iter().min(), steps.iter().max()), (Some(&0), Some(&65535)));
    let step = (most - least) / 65535.0;
    assert!(metres.iter().zip(steps).all(|(&m, n)| (least + f64::from(n) * step - f64::from(m)).abs() <= 0.501 * step));
    let alone = plain(&job(0).layers(&[Layer::Height16]));
    assert_eq!((alone.len(), alone["height16.png"]), (2, contents(scratch.path())["height16.png"]));
}

#[test]
fn no_tile_size_changes_a_byte() {
    let untiled = plain(&job(0));
    for (tile, side, tiles) in [(256, 256, 9), (511, 256, 9), (512, 512, 4), (600, 768, 1), (u32::MAX, 768, 1)] {
        let scratch = tempfile::tempdir().unwrap();
        let report = bake(&job(0).tile(tile), scratch.path()).unwrap();
        assert_eq!((report.tile_size, report.tiles), (side, tiles));
        assert_eq!(contents(scratch.path()), untiled, "tile {tile}");
    }
}

#[test]
fn the_halo_share_counts_cells_computed_twice() {
    let scratch = tempfile::tempdir().unwrap();
    let job = Job::new(&recipe("1024x256", 0)).layers(&[Layer::Land]).tile(512);
    assert_eq!(bake(&job, scratch.path()).unwrap().halo_share, f64::from(2 * HALO) / 1024.0);
}

#[test]
fn a_memory_limit_chooses_smaller_tiles() {
    let scratch = tempfile::tempdir().unwrap();
    assert_eq!(bake(&job(0).memory(64 << 20), scratch.path()).unwrap().tile_size, 512);
}

#[test]
fn running_out_of_memory_retries_smaller_and_says_so() {
    let (scratch, mut notes, calls) = (tempfile::tempdir().unwrap(), Vec::new(), Cell::new(0));
    let small = |tile: Region| {
        calls.set(calls.get() + 1);
        if tile.cells() > 257 * 257 { Err(Error::OutOfMemory("staged".into())) } else { Ok(()) }
    };
    let report = bake_with(&job(0).on_event(keep_notes(&mut notes)), scratch.path(), &small).unwrap();
    assert_eq!((report.tile_size, report.tiles, calls.get()), (256, 9, 10));
    assert!(notes[0].contains("tiles of 256"), "{notes:?}");
    assert_eq!(contents(scratch.path()), plain(&job(0)));
}

#[test]
fn running_out_of_memory_in_the_smallest_tile_is_an_error_that_leaves_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let outcome = bake_with(&job(0), &scratch.path().join("world"), &|_| Err(Error::OutOfMemory("staged".into())));
    assert!(matches!(outcome, Err(Error::OutOfMemory(_))));
    assert_eq!(names(scratch.path()), [""; 0]);
}

#[test]
fn progress_rises_steadily_to_one() {
    let (scratch, mut shares) = (tempfile::tempdir().unwrap(), vec![0.0]);
    let mut recipe = recipe("1024", 0);
    recipe.set("world.grid", 128).unwrap();
    let job = Job::new(&recipe).layers(&[Layer::Height16]).tile(256).on_event(|event| {
        if let Event::Progress { done, .. } = event {
            shares.push(*done);
        }
    });
    bake(&job, scratch.path()).unwrap();
    drop(job);
    assert!(shares.windows(2).all(|pair| (0.0..0.2).contains(&(pair[1] - pair[0]))), "{shares:?}");
    assert_eq!(shares.last(), Some(&1.0));
}

#[test]
fn a_world_in_memory_is_the_world_that_is_baked() {
    let (scratch, world) = (tempfile::tempdir().unwrap(), generate(&job(0).tile(256)));
    world.save(scratch.path()).unwrap();
    assert_eq!(contents(scratch.path()), plain(&job(0)));
    let height16 = decode_png(&fs::read(scratch.path().join("height16.png")).unwrap());
    assert!(world.layer(Layer::Height16) == Some(&height16));
    assert_eq!((world.size(), world.layer(Layer::Rain), world.features().is_some()), ([600, 530], None, true));
    assert_fails(world.save(scratch.path()), &["--force"]);
    assert!(generate(&job(0).layers(&[Layer::Height16])).layer(Layer::Height).is_none());
}

#[test]
fn features_alone_need_no_tile() {
    let scratch = tempfile::tempdir().unwrap();
    assert_eq!(bake(&job(0).layers(&[Layer::Features]), scratch.path()).unwrap().tiles, 0);
    assert_eq!(names(scratch.path()), ["features.geojson", "world.json"]);
}

#[test]
fn a_world_json_bakes_the_same_world_again() {
    let scratch = tempfile::tempdir().unwrap();
    bake(&job(5), scratch.path()).unwrap();
    let again = Job::new(&Recipe::load(scratch.path()).unwrap()).layers(LAYERS);
    assert_eq!(plain(&again), contents(scratch.path()));
    assert_eq!(manifest(scratch.path()).layers["splat"].legend.len(), 4);
}

#[test]
fn a_world_json_that_had_an_input_needs_the_same_one() {
    let scratch = tempfile::tempdir().unwrap();
    let [map, other] = [1.0, 2.0].map(|metres| HeightMap::from_metres([8, 8], 10.0, vec![metres; 64]).unwrap());
    bake(&Job::new(&Recipe::default()).from(&map), &scratch.path().join("first")).unwrap();
    let (recipe, dir) = (Recipe::load(scratch.path().join("first")).unwrap(), scratch.path().join("second"));
    assert_fails(Job::new(&recipe).check(&dir), &["--from", "same map"]);
    assert_fails(Job::new(&recipe).from(&other).check(&dir), &["another --from"]);
    Job::new(&recipe).from(&map).check(&dir).unwrap();
}

#[test]
fn what_cannot_be_baked_is_refused_with_no_gpu_and_no_trace() {
    let scratch = tempfile::tempdir().unwrap();
    let dir = scratch.path().join("a/world");
    assert_fails(job(0).tile(255).check(&dir), &["255", "256"]);
    assert_fails(job(0).memory(5).check(&dir), &["5 bytes"]);
    assert_fails(job(0).shard(0, 2).check(&dir), &["0/2"]);
    assert_fails(job(0).shard(3, 2).check(&dir), &["3/2"]);
    assert_fails(job(0).layers(&[]).check(&dir), &["no layer"]);
    assert_fails(Job::new(&Recipe::load("dungeon").unwrap()).layers(&[Layer::Rain]).check(&dir), &["`rain`", "land"]);
    assert_fails(crate::folder::space::check(&dir, scratch.path(), 1 << 60), &["1048576.0 TiB", "is free"]);
    job(0).check(&dir).unwrap();
    assert_eq!(names(scratch.path()), [""; 0]);
}
