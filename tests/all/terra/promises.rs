//! A sphere keeps the promises of every landscape.

use std::f64::consts::TAU;

use landkiln::{Job, Layer, Recipe};

use super::{RADIUS_M, arc, baked, heights, place, share};
use crate::maps::{GPU, decode_png};
use crate::readers::fixture;
use crate::worlds::{Map, recipe};

const SMALL: &str = "seed=4 world.grid=256";

#[test]
fn a_preview_is_the_world_and_as_high() {
    let (preview, large) = (heights(&format!("{SMALL} size=256")), heights(&format!("{SMALL} size=1024")));
    // Each cell counts the same toward the shore, however deep.
    let land = Map { values: large.values.iter().map(|&metres| metres.signum()).collect(), ..large };
    let large = large.reduced(4);
    let ([overlap, _], [_, alike]) = (preview.likeness(&land.reduced(4)), preview.likeness(&large));
    assert!(overlap > 0.95 && alike > 0.97, "{overlap} {alike}");
    let land_m = |map: &Map| map.values.iter().map(|metres| metres.max(0.0)).sum::<f64>();
    assert!((land_m(&large) / land_m(&preview) - 1.0).abs() < 0.12, "{}", land_m(&large) / land_m(&preview));
}

#[test]
fn a_region_has_hills_and_streams_of_its_own_and_the_samples_of_a_larger_one() {
    let preview = heights("seed=4 size=1024");
    // High ground away from the poles.
    let mean = |&cell: &usize| preview.mean(cell % 1024..cell % 1024 + 4, cell / 1024..cell / 1024 + 4);
    let cell = (170 * 1024..340 * 1024)
        .filter(|cell| cell % 1024 < 1020)
        .min_by_key(|cell| (mean(cell) - 2500.0).abs() as u32)
        .unwrap();
    let ([x, y], layers) =
        ([cell % 1024, cell / 1024].map(|at| 128 * at as u32), [Layer::Height, Layer::Flow, Layer::Map]);
    let (recipe, cache) = (recipe("terra", "seed=4 size=131072"), landkiln::Cache::in_memory(1 << 30));
    let baked = |window, tile| {
        Job::new(&recipe).layers(&layers).cache(&cache).window(window).tile(tile).generate(&GPU).unwrap()
    };
    let (whole, part) = (baked([x, y, 512, 512], 512), baked([x + 101, y + 67, 300, 280], 256));
    for layer in layers {
        let [whole, part] = [&whole, &part].map(|world| Map::of(world, layer));
        assert!((0..300 * 280).all(|at| part.values[at] == whole.at([101 + at % 300, 67 + at / 300])), "{layer:?}");
    }
    let ([height, flow], [east_m, south_m]) =
        ([Layer::Height, Layer::Flow].map(|layer| Map::of(&whole, layer)), whole.cell_m());
    assert!(
        (east_m / south_m - place([1024, 512], cell + 2048)[1].cos()).abs() < 0.01 && (south_m - 305.4).abs() < 0.1
    );
    assert!((height.mean(0..512, 0..512) - mean(&cell)).abs() < 500.0);
    let slope = (512..512 * 512).map(|at| (height.values[at] - height.values[at - 512]).abs()).sum::<f64>()
        / (512.0 * 511.0 * south_m);
    let streams = flow.values.iter().filter(|&&area_m2| area_m2 > 2e7).count() as f64 / (512.0 * 512.0);
    assert!(slope > 0.02 && (0.01..0.2).contains(&streams), "{slope} {streams}");
}

#[test]
fn a_region_is_stored_in_fine_steps_of_height() {
    let (folder, recipe) = (tempfile::tempdir().unwrap(), recipe("terra", "world.grid=128 size=512"));
    Job::new(&recipe).layers(&[Layer::Height16]).window([0, 100, 64, 64]).bake(&GPU, folder.path()).unwrap();
    let manifest: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("world.json")).unwrap()).unwrap();
    let [low, high]: [f64; 2] = serde_json::from_value(manifest["shared_range_m"].clone()).unwrap();
    assert!((0.1..0.4).contains(&((high - low) / 65535.0)), "{low} to {high}");
}

#[test]
fn it_does_what_is_drawn_and_leaves_the_far_side_alone() {
    let plain = heights(&format!("{SMALL} size=256"));
    // The lowland that lies furthest inland, within 45 degrees of the equator.
    let is_low = |x: usize, y: usize| (20.0..900.0).contains(&plain.at([x, y]));
    let room =
        |cell: &usize| (0..169).filter(|at| is_low((cell + 250 + at % 13) % 256, cell / 256 + at / 13 - 6)).count();
    let cell = (32 * 256..96 * 256).max_by_key(room).unwrap();
    let centre = place(plain.size, cell);
    let at = format!("at = [{}, {}]", (centre[0] + TAU / 2.0) * RADIUS_M, (centre[1] + TAU / 4.0) * RADIUS_M);
    let level_m = (0.8 * plain.values[cell]).round();
    for (keys, wanted_m) in [
        ("kind = 'peak', height_m = 5000, width_m = 1400000".into(), 4200.0..5500.0),
        ("kind = 'sea', radius_m = 500000, depth_m = 200".into(), -201.0..-50.0),
        (format!("kind = 'lake', radius_m = 400000, level_m = {level_m}"), 0.0..level_m),
    ] {
        let text = format!(
            "extends = 'terra'\nseed = 4\nsize = 256\nworld.grid = 256\nstage = [{{ name = 'own', {at}, {keys} }}]"
        );
        let world =
            Job::new(&Recipe::from_toml(&text).unwrap()).layers(&[Layer::Height, Layer::Water]).generate(&GPU).unwrap();
        let [height, water] = [Layer::Height, Layer::Water].map(|layer| Map::of(&world, layer));
        assert!(wanted_m.contains(&height.values[cell]), "{keys}: {}", height.values[cell]);
        assert!(!keys.contains("lake") || (height.values[cell] + water.values[cell] - level_m).abs() < 1.0);
        assert!(height.values.iter().all(|&metres| metres < 9000.0), "{keys}");
        let moved = |cell: usize| (height.values[cell] - plain.values[cell]).abs() > 50.0;
        let far = share(&height, |cell| moved(cell) && arc(place(plain.size, cell), centre) > 0.6);
        assert!(far < 0.003, "{keys}: {far}");
    }
}

#[test]
fn a_stored_sphere_bakes_again_with_every_operator() {
    let folder = tempfile::tempdir().unwrap();
    let (first, second) = (folder.path().join("first"), folder.path().join("second"));
    Job::new(&Recipe::load(fixture("format-2/sphere.toml")).unwrap())
        .layers(&[Layer::Height])
        .bake(&GPU, &first)
        .unwrap();
    Job::new(&Recipe::load(&first).unwrap()).layers(&[Layer::Height]).bake(&GPU, &second).unwrap();
    crate::worlds::assert_has_relief(&first);
    assert_eq!(std::fs::read(first.join("world.json")).unwrap(), std::fs::read(second.join("world.json")).unwrap());
}

#[test]
fn the_globe_shows_the_side_that_is_asked_for() {
    let world = |keys: &str| {
        baked(
            &format!("seed=4 world.grid=128 size=128 globe.clouds=0 globe.phase=0 seasons.warmth_c=10 {keys}"),
            &[Layer::Globe, Layer::Height],
        )
    };
    let height = Map::of(&world(""), Layer::Height);
    let around = |&cell: &usize| {
        (0..25).map(|at| height.at([(cell + 126 + at % 5) % 128, cell / 128 + at / 5 - 2]).signum() as i32).sum::<i32>()
    };
    let cells = 16 * 128..48 * 128;
    for (cell, is_sea) in
        [(cells.clone().min_by_key(around).unwrap(), true), (cells.max_by_key(around).unwrap(), false)]
    {
        let [longitude, latitude] = place(height.size, cell).map(f64::to_degrees);
        let world = world(&format!("globe.longitude={longitude} globe.latitude={latitude} globe.air=0"));
        let (frame, pixels) = decode_png(world.document(Layer::Globe).unwrap());
        assert_eq!(frame.buffer_size(), 256 * 256 * 4);
        let middle = (0..49).map(|at| &pixels[4 * (256 * (125 + at / 7) + 125 + at % 7)..]);
        let blueness: i32 = middle.map(|pixel| i32::from(pixel[2]) - i32::from(pixel[1])).sum();
        assert_eq!((blueness > 0, pixels[3]), (is_sea, 0), "{longitude}, {latitude}");
    }
}
