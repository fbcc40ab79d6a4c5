//! What each key of a planet does.

use landkiln::{Layer, Recipe};

use super::{heights, planet};
use crate::worlds::{Map, recipe};

#[test]
fn every_key_that_a_planet_claims_changes_it() {
    let start = "size=96 cracks.depth_m=900 craters.density=0.5 cracks.high=0.99";
    let schema: serde_json::Value = serde_json::from_str(&Recipe::json_schema(Some(&recipe("planet", start)))).unwrap();
    let tables = schema["properties"].as_object().unwrap();
    let bake = |layer: Layer, more: &str| {
        let world = planet("planet", &format!("{start} {more}"), &[layer]);
        (world.layer(layer).cloned(), world.document(layer).map(Vec::from))
    };
    let (map, globe, mut tried) = (bake(Layer::Map, ""), bake(Layer::Globe, ""), 0);
    for (table, keys) in tables.iter().filter_map(|(name, table)| Some((name, table["properties"].as_object()?))) {
        for (name, key) in keys {
            let [default, low, high] = ["default", "minimum", "maximum"].map(|part| key[part].as_f64().unwrap_or(0.0));
            let value = match key["enum"].get(1) {
                Some(word) => word.to_string(),
                None if key["type"] == "integer" => low.to_string(),
                None => default.midpoint(if default > low && name != "high" { low } else { high }).to_string(),
            };
            let (layer, before) = if table == "globe" { (Layer::Globe, &globe) } else { (Layer::Map, &map) };
            assert!(bake(layer, &format!("{table}.{name}={value}")) != *before, "{table}.{name}={value}");
            tried += 1;
        }
    }
    assert!(tried > 30);
}

#[test]
fn heights_at_the_top_of_every_range_are_a_hundred_times_those_at_a_hundredth_of_it() {
    for shape in
        ["continents.frequency=8 continents.warp=2 continents.gain=0.8", "continents.frequency=0.5 planet.ocean=0.01"]
    {
        let [low, high] = [1, 100].map(|times| {
            let most = [
                ("continents.upland_m", 40),
                ("continents.basin_m", 80),
                ("mountains.peak_m", 120),
                ("cracks.depth_m", 50),
                ("craters.depth_m", 100),
            ];
            let metres = most.map(|(key, hundredth)| format!("{key}={}", hundredth * times)).join(" ");
            heights(
                "planet",
                &format!("size=256 craters.density=1 mountains.ranges=1 cracks.raggedness=2 {shape} {metres}"),
            )
        });
        assert!(low.values.iter().zip(&high.values).all(|(low, high)| (100.0 * low - high).abs() < 0.2), "{shape}");
        assert!(
            high.values.iter().any(|&metres| metres > 8000.0) && high.values.iter().any(|&metres| metres < -5000.0)
        );
    }
}

#[test]
fn temperature_at_the_ends_of_its_ranges_is_the_lapse_in_doubles() {
    let settings =
        "size=128 mountains.peak_m=12000 continents.upland_m=4000 climate.lapse_c_per_km=20 climate.wetness=4";
    for degrees in [-60.0, 60.0] {
        let layers = [Layer::Height, Layer::Temperature, Layer::Rain];
        let world =
            planet("planet", &format!("{settings} climate.equator_c={degrees} climate.pole_c={degrees}"), &layers);
        let [height, warmth, rain] = layers.map(|layer| Map::of(&world, layer).values);
        assert!(
            height.iter().zip(warmth).all(|(metres, found)| (degrees - 0.02 * metres.max(0.0) - found).abs() < 0.02)
        );
        assert!(height.iter().any(|&metres| metres > 4000.0));
        assert!(rain.iter().all(|mm| (60.0..=16_001.0).contains(mm)));
    }
}
