//! The user's own globes.

use landkiln::{HeightMap, Job, Layer, ReadOptions, Recipe};
use tiff::encoder::colortype::Gray32Float;

use super::{RADIUS_M, arc, global, share};
use crate::formats::open;
use crate::maps::{self, GPU, Tags, UTM};
use crate::worlds::{Map, recipe};

fn in_degrees(size: [u32; 2], place: [f64; 4]) -> (HeightMap, tempfile::TempDir) {
    opened(size, Tags { place: Some(place), keys: &[[1024, 2], [2048, 4326]], nodata: None, metadata: None })
}

fn opened(size: [u32; 2], tags: Tags) -> (HeightMap, tempfile::TempDir) {
    open("map.tif", &maps::tiff::<Gray32Float>(size, &maps::hills(size), tags))
}

#[test]
fn a_baked_planet_keeps_its_heights_and_gets_the_earths_size() {
    let (folder, terra) = (tempfile::tempdir().unwrap(), recipe("terra", ""));
    Job::new(&recipe("planet", "size=200")).layers(&[Layer::Height]).bake(&GPU, folder.path()).unwrap();
    let planet = HeightMap::open(folder.path().join("height.tif"), &ReadOptions::default()).unwrap();
    let world = Job::new(&terra).from(&planet).layers(&[Layer::Height, Layer::Water]).generate(&GPU).unwrap();
    let [height, water] = [Layer::Height, Layer::Water].map(|layer| Map::of(&world, layer));
    assert_eq!(height.values, Vec::from_iter(planet.metres().unwrap().into_iter().map(f64::from)));
    assert!((world.cell_m()[0] * 200.0 / RADIUS_M - std::f64::consts::TAU).abs() < 1e-9);
    assert!(share(&water, |cell| height.values[cell] > 0.0 && water.values[cell] > 0.0) > 0.003);
}

#[test]
fn a_river_cuts_the_sill_of_a_wet_basin() {
    // A bowl on the equator, 150 m deep behind its rim.
    let bowl = global(256, |at| match arc(at, [0.0, 0.0]) / 0.3 {
        inside @ ..1.0 => 300.0 + 150.0 * inside * inside,
        outside => 450.0 - 1500.0 * (outside - 1.0).min(1.0),
    });
    let water = |name: &str| {
        let recipe = recipe(name, "climate.wetness=2 climate.north=90 climate.south=-90");
        Map::of(&Job::new(&recipe).from(&bowl).layers(&[Layer::Water]).generate(&GPU).unwrap(), Layer::Water)
    };
    let [flat, sphere] = ["continents", "terra"].map(|name| water(name).mean(123..133, 59..69));
    assert!(flat > 50.0 && sphere < 15.0, "{flat} against {sphere}");
}

#[test]
fn a_painted_coast_is_the_coast() {
    let is_land = |[east, north]: [f64; 2]| arc([east, north], [3.0, 0.4]) < 0.9 || north < -1.2;
    let (folder, size) = (tempfile::tempdir().unwrap(), [256, 128]);
    let pixels = Vec::from_iter((0..256 * 128).map(|cell| 255 * u8::from(is_land(super::place([256, 128], cell)))));
    std::fs::write(folder.path().join("mask.png"), maps::png(size, &pixels, |_| ())).unwrap();
    let mask = HeightMap::open(folder.path().join("mask.png"), &ReadOptions::default().mask(true)).unwrap();
    let world =
        Job::new(&recipe("terra", "world.grid=256")).coast(&mask).layers(&[Layer::Height]).generate(&GPU).unwrap();
    let height = Map::of(&world, Layer::Height);
    assert!(share(&height, |cell| (height.values[cell] > 0.0) != (pixels[cell] > 0)) < 0.004);
    assert!(
        height.values.iter().any(|&metres| metres > 2000.0) && height.values.iter().any(|&metres| metres < -4000.0)
    );
}

#[test]
fn a_global_map_may_start_at_any_longitude_and_have_cells_on_the_poles() {
    for (size, place, west) in [
        ([72, 36], [0.0, 90.0, 5.0, 5.0], 0.0),
        ([73, 37], [-182.5, 92.5, 5.0, 5.0], -180.0),
        ([72, 24], [-180.0, 90.0, 5.0, 7.5], -180.0),
    ] {
        let (map, folder) = in_degrees(size, place);
        Job::new(&recipe("terra", ""))
            .from(&map)
            .layers(&[Layer::Height])
            .bake(&GPU, folder.path().join("world"))
            .unwrap();
        let mut tiff =
            tiff::decoder::Decoder::new(std::fs::File::open(folder.path().join("world/height.tif")).unwrap()).unwrap();
        assert_eq!(tiff.dimensions().unwrap(), (72, 36));
        assert_eq!(tiff.get_tag_f64_vec(tiff::tags::Tag::ModelTiepointTag).unwrap()[3..5], [west, 90.0]);
    }
}

#[test]
fn what_is_no_globe_is_refused_with_the_cause() {
    let refusal = |job: Job| job.explain().unwrap_err().to_string();
    let towers = "extends = 'terra'\nstage = [{ name = 'own', kind = 'karst' }]";
    let (terra, square) = (recipe("terra", ""), HeightMap::from_metres([8, 8], 30.0, vec![1.0; 64]).unwrap());
    for (message, cause) in [
        (refusal(Job::new(&terra).from(&square)), "twice as wide as high"),
        (refusal(Job::new(&terra).from(&opened([16, 8], UTM).0)), "is projected"),
        (refusal(Job::new(&terra).from(&in_degrees([16, 8], [0.0, 50.0, 1.0, 1.0]).0)), "longitudes 0.0 to 16.0"),
        (refusal(Job::new(&recipe("terra", "size=100x100"))), "Give its width alone"),
        (refusal(Job::new(&recipe("terra", "planet.radius_m=5000"))), "`planet.radius_m` is 5000"),
        (refusal(Job::new(&Recipe::from_toml(towers).unwrap())), "too small for a sphere"),
        (refusal(Job::new(&recipe("dungeon", "world.wrap=sphere"))), "only a landscape"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}
