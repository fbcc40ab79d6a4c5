//! Planets.

mod keys;
mod sphere;

use landkiln::{Job, Layer, World};

use crate::maps::{GPU, decode_png};
use crate::sandbox::Sandbox;
use crate::worlds::{Map, recipe};

pub const VARIANTS: [&str; 5] = ["planet", "planet-desert", "planet-ice", "planet-lava", "planet-moon"];
const RASTERS: [Layer; 9] = {
    use Layer::{Biome, Height, Land, Map, Normal, Rain, Splat, Temperature, Water};
    [Height, Land, Map, Normal, Water, Biome, Splat, Temperature, Rain]
};

fn planet(name: &str, settings: &str, layers: &[Layer]) -> World {
    Job::new(&recipe(name, settings)).layers(layers).generate(&GPU).unwrap()
}

fn heights(name: &str, settings: &str) -> Map {
    Map::of(&planet(name, settings, &[Layer::Height]), Layer::Height)
}

/// The side and the RGBA pixels of the globe.
fn globe(name: &str, settings: &str) -> (usize, Vec<[u8; 4]>) {
    let world = planet(name, settings, &[Layer::Globe]);
    let (frame, pixels) = decode_png(world.document(Layer::Globe).unwrap());
    (frame.width as usize, pixels.as_chunks().0.to_vec())
}

#[test]
fn the_command_bakes_a_folder_that_its_own_recipe_and_shards_give_again() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("generate moon --seed 3 --size 300");
    sandbox.succeeds("verify world");
    crate::worlds::assert_has_relief(&sandbox.path("world"));
    let files = sandbox.files("world");
    let names: Vec<_> = files.keys().map(|name| name.file_stem().unwrap().to_str().unwrap()).collect();
    assert_eq!(names.join(" "), "biome globe height height16 land map normal splat water world");
    sandbox.succeeds("generate world -o a --shard 1/2");
    sandbox.succeeds("generate planet --set planet.variant=moon --seed 3 --size 300x150 -o b --shard 2/2");
    sandbox.succeeds("merge a b -o merged");
    assert!(sandbox.files("merged") == files);
}

#[test]
fn what_a_planet_cannot_be_is_refused() {
    let sandbox = Sandbox::without_driver();
    for (flags, cause) in [
        ("--size 512x512", "twice as wide"),
        ("--size 3", "at least 4x2"),
        ("--layers flow", "no layer `flow`"),
        ("--set planet.variant=gas", "\"earthlike\", \"desert\""),
        ("--set cracks.high=0.9", "`cracks.low`"),
        ("--set planet.radius_m=1000", "must be above 5000"),
    ] {
        sandbox.fails(&format!("generate planet {flags}"), 2, cause);
    }
    sandbox.fails("generate island --layers globe", 2, "no layer `globe`");
}

#[test]
fn a_recipe_is_under_5_kb_and_keys_follow_the_variant_unless_they_were_set() {
    for name in VARIANTS {
        assert!(recipe(name, "").to_toml().len() < 5000, "{name}");
    }
    assert_eq!(recipe("planet-ice", "planet.variant=earthlike"), recipe("earthlike", ""));
    let wet = recipe("planet-lava", "planet.ocean=0.62 cracks.depth_m=7");
    assert_eq!(recipe("planet", "cracks.depth_m=7 planet.variant=lava planet.ocean=0.62"), wet);
    let text = "extends = 'planet'\ncracks.depth_m = 7\n[planet]\nocean = 0.62\nvariant = 'lava'";
    assert_eq!(landkiln::Recipe::from_toml(text).unwrap(), wet);
}

#[test]
fn every_layer_is_the_same_in_any_tiles_and_alone() {
    let recipe = recipe("planet", "size=601 seed=2 craters.density=0.3 cracks.depth_m=500");
    let bake = |layers: &[Layer], tile| Job::new(&recipe).layers(layers).tile(tile).generate(&GPU).unwrap();
    let (whole, tiled) = (bake(&RASTERS, 1024), bake(&RASTERS, 256));
    assert_eq!((whole.size(), whole.report().tiles, tiled.report().tiles), ([601, 300], 1, 6));
    assert!(RASTERS.iter().all(|&layer| whole.layer(layer) == tiled.layer(layer) && !Map::of(&whole, layer).is_flat()));
    assert!(bake(&[Layer::Rain], 512).layer(Layer::Rain) == whole.layer(Layer::Rain));
}

#[test]
fn a_preview_is_the_final_planet() {
    for name in VARIANTS {
        let [small, large] = [192, 768].map(|size| heights(name, &format!("seed=4 size={size}")));
        let [overlap, correlation] = small.likeness(&large.reduced(4));
        assert!(overlap > 0.92 && correlation > 0.9, "{name}: {overlap} {correlation}");
    }
}

#[test]
fn the_layers_agree_and_the_climate_follows_latitude() {
    let world = planet("planet", "seed=1 size=256", &RASTERS);
    let [height, land, water, biome, warmth, rain] =
        [Layer::Height, Layer::Land, Layer::Water, Layer::Biome, Layer::Temperature, Layer::Rain]
            .map(|layer| Map::of(&world, layer));
    let splat = [0, 1, 2, 3].map(|channel| Map::channel(&world, Layer::Splat, channel));
    for (at, &metres) in height.values.iter().enumerate() {
        assert_eq!([land.values[at] > 0.0, biome.values[at] > 0.0], [metres > 0.0; 2]);
        assert_eq!(water.values[at], (-metres).max(0.0));
        assert_eq!(splat.iter().map(|weights| weights.values[at]).sum::<f64>(), 255.0);
    }
    let belt = |map: &Map, degrees: usize| {
        let row = (90 - degrees) * 128 / 180;
        map.mean(0..256, row..row + 2).midpoint(map.mean(0..256, 126 - row..128 - row))
    };
    assert!(belt(&warmth, 2) > 22.0 && (0.0..18.0).contains(&belt(&warmth, 45)) && belt(&warmth, 85) < -15.0);
    assert!(belt(&rain, 2) > 2.0 * belt(&rain, 26) && belt(&rain, 50) > 1.5 * belt(&rain, 26));
    assert!(belt(&splat[3], 86) > 200.0 && belt(&splat[3], 2) < 20.0, "ice caps");
    let kinds: std::collections::BTreeSet<_> = biome.values.iter().map(|&id| id as u8).collect();
    assert!(kinds.len() >= 11, "{kinds:?}");
}

#[test]
fn the_globe_is_a_ball_lit_from_the_sun_that_shows_the_maps_land() {
    let settings = "size=512 seed=1 globe.clouds=0 globe.air=0 globe.latitude=30 globe.longitude=100 globe.phase=0";
    let ((side, pixels), map) = (globe("planet", settings), heights("planet", settings));
    let (mut agree, mut compared) = (0, 0);
    for (at, pixel) in pixels.iter().enumerate() {
        let [x, y] = [at % side, at / side].map(|along| ((2 * along + 1) as f64 / side as f64 - 1.0) / 0.93);
        assert!(x.hypot(y) < 1.01 || *pixel == [0; 4]);
        assert!(x.hypot(y) > 0.99 || pixel[3] == 255);
        // The inverse of the orthographic projection.
        let (front, (sine, cosine)) = ((1.0 - x * x - y * y).sqrt(), 30f64.to_radians().sin_cos());
        let (latitude, longitude) = ((front * sine - y * cosine).asin(), x.atan2(front * cosine + y * sine));
        if (0.3..0.9).contains(&x.hypot(y)) && latitude.abs() < 0.8 {
            let column = (longitude.to_degrees() + 100.0 + 180.0).rem_euclid(360.0) / 360.0 * 512.0;
            let sea = map.at([column as usize, ((90.0 - latitude.to_degrees()) / 180.0 * 256.0) as usize]) <= 0.0;
            (agree, compared) = (agree + u32::from(sea == (pixel[2] > pixel[1])), compared + 1);
        }
    }
    assert!(agree > compared * 95 / 100, "{agree} of {compared}");

    let (side, pixels) = globe("planet-moon", "size=64 shade.azimuth=90 globe.phase=90");
    let column = |x: usize| pixels.iter().skip(x).step_by(side).map(|pixel| u32::from(pixel[0])).sum::<u32>();
    assert!(column(side * 3 / 4) > 4 * column(side / 4));
}
