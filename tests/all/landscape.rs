//! Generated landscapes: the preview, the wrap, the climate, and the user's own land.

use landkiln::{HeightMap, Job, Layer, ReadOptions, World};

use crate::maps::{GPU, cells, hills, png};
use crate::worlds::{Map, recipe, world};

#[test]
fn a_preview_is_the_final_world() {
    for (name, seed) in [("island", 11), ("continents", 12)] {
        let heights = |size: u32| {
            let job = Job::new(&recipe(name, &format!("seed={seed} size={size}"))).layers(&[Layer::Height]);
            Map::of(&job.generate(&GPU).unwrap(), Layer::Height)
        };
        let [overlap, correlation] = heights(256).likeness(&heights(2048).reduced(8));
        assert!(overlap >= 0.97 && correlation >= 0.98, "{name}: {overlap}, {correlation}");
    }
}

#[test]
fn rivers_and_lakes_are_the_same_at_every_size() {
    let features = |size| world("island", &format!("world.grid=256 size={size}")).features().unwrap().to_owned();
    let small = features(64);
    assert!(small.contains("\"river\"") && small == features(700));
}

#[test]
fn no_layer_of_continents_has_a_seam() {
    for (seed, size) in [(1, "256x128"), (2, "1000x500"), (3, "333x167")] {
        let world = world("continents", &format!("seed={seed} size={size} world.grid=256"));
        // Zones and symbols are too few for this measure. The tests of life cross the seam with them.
        for &layer in Layer::ALL.iter().take_while(|layer| **layer != Layer::Zones) {
            for channel in 0..layer.channels() {
                let map = Map::channel(&world, layer, channel);
                let ratio = map.seam_ratio();
                assert!(ratio < 1.5 && !map.is_flat(), "seed {seed}, {layer:?} {channel}: {ratio}");
            }
        }
    }
}

#[test]
fn continents_have_ice_caps_a_warm_equator_and_belts_of_wind() {
    let world = world("continents", "size=360x180 world.grid=256");
    let by_rows = |layer, channel, rows| Map::channel(&world, layer, channel).mean(0..360, rows);
    for pole in [0..3, 177..180] {
        assert!(by_rows(Layer::Land, 0, pole.clone()) > 250.0);
        assert!(by_rows(Layer::Splat, 3, pole.clone()) > 240.0 && by_rows(Layer::Temperature, 0, pole) < -15.0);
    }
    assert!(by_rows(Layer::Temperature, 0, 85..95) > 20.0);
    // Trade winds blow west at 15 degrees, and westerlies east at 45.
    for (rows, east) in [(70..80, -1.0), (100..110, -1.0), (40..50, 1.0), (130..140, 1.0)] {
        assert!(east * by_rows(Layer::Wind, 0, rows) > 3.0);
    }
    assert!(by_rows(Layer::Rain, 0, 85..95) > 2.0 * by_rows(Layer::Rain, 0, 60..68));
}

#[test]
fn the_layers_agree_with_one_another() {
    let world = world("island", "seed=5 size=400 world.grid=256 climate.lapse_c_per_km=8 climate.south=47");
    let [height, land, water, biome, warmth] =
        [Layer::Height, Layer::Land, Layer::Water, Layer::Biome, Layer::Temperature]
            .map(|layer| Map::of(&world, layer));
    let splat = [0, 1, 2, 3].map(|channel| Map::channel(&world, Layer::Splat, channel));
    for (cell, &metres) in height.values.iter().enumerate() {
        assert_eq!((land.values[cell] == 255.0, biome.values[cell] != 0.0), (metres > 0.0, metres > 0.0));
        assert!(metres > 0.0 || water.values[cell] >= -metres);
        assert_eq!(splat.iter().map(|weights| weights.values[cell]).sum::<f64>(), 255.0);
        assert!((warmth.values[cell] - warmth.values[0] + 0.008 * metres.max(0.0)).abs() < 0.05);
    }
    let kinds: std::collections::BTreeSet<_> = biome.values.iter().map(|&id| id as u8).collect();
    assert!(kinds.len() >= 7, "{kinds:?}");
}

#[test]
fn each_recipe_has_its_share_of_land_on_every_seed() {
    for (name, share) in [("island", 0.38), ("archipelago", 0.24), ("continents", 0.4)] {
        for seed in 0..4 {
            let job = Job::new(&recipe(name, &format!("seed={seed} size=256 world.grid=256"))).layers(&[Layer::Land]);
            let land = Map::of(&job.generate(&GPU).unwrap(), Layer::Land);
            let found = land.mean(0..land.size[0], 0..land.size[1]) / 255.0;
            assert!((found - share).abs() < 0.03, "{name} {seed}: {found}");
        }
    }
}

fn from(map: &HeightMap, settings: &str) -> World {
    Job::new(&recipe("island", settings)).from(map).layers(Layer::ALL).generate(&GPU).unwrap()
}

#[test]
fn a_ridge_is_wet_toward_the_wind_and_dry_behind() {
    let ridge = cells([200, 100], |x, _| 20.0 + 2000.0 * (-((x - 99.5) / 25.0).powi(2)).exp());
    let map = HeightMap::from_metres([200, 100], 300.0, ridge).unwrap();
    for (speed, windward, lee) in [(8, 60..95, 105..140), (-8, 105..140, 60..95)] {
        let rain = Map::of(&from(&map, &format!("climate.wind_m_per_s={speed}")), Layer::Rain);
        let [wet, dry] = [windward, lee].map(|columns| rain.mean(columns, 20..80));
        assert!(wet > 2.0 * dry, "{wet} and {dry} mm");
    }
}

#[test]
fn given_heights_are_kept_and_a_larger_size_adds_detail() {
    let metres: Vec<_> = hills([150, 90]).iter().map(|share| 900.0 * share - 100.123).collect();
    let given = Map { size: [150, 90], values: metres.iter().map(|&metres| metres.into()).collect() };
    let map = HeightMap::from_metres([150, 90], 60.0, metres).unwrap();
    let same = from(&map, "");
    assert!(Map::of(&same, Layer::Height).values == given.values && same.features().unwrap().contains("\"river\""));

    let bumpiness = |map: &Map| {
        // Third differences pass over the hills' own curve.
        let kinks = map.values.windows(4).map(|four| (four[0] - 3.0 * four[1] + 3.0 * four[2] - four[3]).abs());
        let mut kinks: Vec<_> = kinks.collect();
        *kinks.select_nth_unstable_by(map.values.len() / 2, f64::total_cmp).1
    };
    let [detailed, plain] = ["", "detail.gullies=0 detail.roughness=0 droplets.per_cell=0"]
        .map(|settings| Map::of(&from(&map, &format!("size=600 {settings}")), Layer::Height));
    let [overlap, correlation] = given.likeness(&detailed.reduced(4));
    assert!(overlap > 0.98 && correlation > 0.995, "{overlap}, {correlation}");
    let ratio = bumpiness(&detailed) / bumpiness(&plain);
    assert!(ratio > 1.5, "{ratio}");
}

#[test]
fn land_grows_inside_a_painted_mask() {
    let painted = cells([200, 120], |x, y| if (20.0..50.0).contains(&(x - 100.0).hypot(y - 60.0)) { 255 } else { 0 });
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    std::fs::write(&file, png([200, 120], &painted, |_| ())).unwrap();
    let mask = HeightMap::open(&file, &ReadOptions::default().mask(true)).unwrap();
    let job = Job::new(&recipe("island", "world.grid=512")).coast(&mask).layers(&[Layer::Height]);
    let height = Map::of(&job.generate(&GPU).unwrap(), Layer::Height);
    let [overlap, _] =
        height.likeness(&Map { size: height.size, values: painted.into_iter().map(f64::from).collect() });
    assert!(overlap > 0.97 && height.values.iter().any(|&metres| metres > 500.0), "{overlap}");
}

#[test]
fn the_smallest_narrowest_and_most_extreme_landscapes_have_sane_heights() {
    for settings in [
        "size=2",
        "size=257x129",
        "size=20x320",
        "world.wrap=both",
        "world.extent_m=2000 stream_power.peak_m=9000 stream_power.max_slope=2 coast.depth_m=11000 coast.shelf_m=10",
        "world.extent_m=2000000 stream_power.peak_m=9000 rivers.width_m=200 climate.wetness=4 detail.gullies=3",
        "ising.border=0 ising.land_fraction=0.95 plates.land_fraction=0.95 lakes.basins=200 rivers.source_share=0.00005",
        "ising.land_fraction=0.02 plates.land_fraction=0.02 stream_power.ranges=0 climate.wetness=0 noise.amplitude=0",
    ] {
        for name in ["island", "continents"] {
            let height = Map::of(&world(name, &format!("world.grid=128 size=200 {settings}")), Layer::Height);
            assert!(height.values.iter().all(|metres| (-13_000.0..13_000.0).contains(metres)), "{name} {settings}");
            assert!(!height.is_flat(), "{name} {settings}");
        }
    }
}

#[test]
fn every_key_that_a_landscape_claims_changes_its_world() {
    let layers = [Layer::Height, Layer::Map, Layer::Wind, Layer::Pattern];
    let bake = |recipe: &landkiln::Recipe| {
        let world = Job::new(recipe).layers(&layers).cache(&crate::worlds::CACHE).generate(&GPU)?;
        landkiln::Result::Ok(layers.map(|layer| world.layer(layer).cloned()))
    };
    let mut idle = Vec::new();
    for (name, plates) in [("island", false), ("continents", true)] {
        let usual =
            recipe(name, "world.grid=128 size=150x40 gray_scott.steps=40 lakes.least_cells=4 coast.cliff_m=300");
        let (before, tables) = (bake(&usual).unwrap(), usual.to_toml().parse::<toml::Table>().unwrap());
        for (table, keys) in tables
            .iter()
            .filter(|table| !crate::life::TABLES.contains(&table.0.as_str()))
            .filter_map(|(table, keys)| Some((table, keys.as_table()?)))
        {
            for (key, value) in keys.iter().map(|(key, value)| (format!("{table}.{key}"), value)) {
                let others = match value {
                    toml::Value::Float(number) => vec![(number * 0.6).to_string(), (number + 0.1).to_string()],
                    toml::Value::Integer(number) => {
                        vec![(number / 2).to_string(), (number * 8).to_string(), "0".into()]
                    }
                    toml::Value::Boolean(on) => vec![(!on).to_string()],
                    _ => ["both", "plates", "published", "gullies"].map(String::from).into(),
                };
                let changes = |other: &String| {
                    usual.clone().set(&key, other).and_then(|recipe| bake(recipe)).is_ok_and(|after| after != before)
                };
                // The keys that are left out need a map with no sea, or a desert.
                if key.starts_with("plates.") == plates
                    && usual.uses(&key)
                    && !["world.grid", "coast.base_m", "coast.gaps", "lakes.playas"].contains(&&*key)
                    && !others.iter().any(changes)
                {
                    idle.push(key);
                }
            }
        }
    }
    assert!(idle.is_empty(), "{idle:?}");
}
