use std::collections::BTreeMap;

use landkiln::{Job, Layer, World};
use serde_json::Value;

use super::landscape;
use crate::maps::GPU;
use crate::worlds::recipe;

const DOCUMENTS: &[Layer] = &[Layer::Features, Layer::Scatter, Layer::FantasySvg];

fn features(world: &World) -> Vec<Value> {
    serde_json::from_str::<Value>(world.features().unwrap()).unwrap()["features"].as_array().unwrap().clone()
}

/// A feature's point, line or rings.
fn lines(feature: &Value) -> Vec<Vec<[f64; 2]>> {
    let coordinates = &feature["geometry"]["coordinates"];
    let nested = match feature["geometry"]["type"].as_str().unwrap() {
        "Point" => serde_json::json!([[coordinates]]),
        "LineString" => serde_json::json!([coordinates]),
        _ => coordinates.clone(),
    };
    serde_json::from_value(nested).unwrap()
}

/// By kind, number and name: the count of points, the length of lines, or the signed area of polygons.
fn measures(features: &[Value]) -> BTreeMap<String, f64> {
    let mut sums = BTreeMap::new();
    for feature in features {
        let (lines, properties) = (lines(feature), &feature["properties"]);
        let sides = lines.iter().flat_map(|line| line.windows(2)).map(|pair| (pair[0], pair[1]));
        *sums.entry(["kind", "number", "name"].map(|key| properties[key].to_string()).concat()).or_default() +=
            match feature["geometry"]["type"].as_str().unwrap() {
                "Point" => 1.0,
                "LineString" => sides.map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum(),
                _ => sides.map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum::<f64>(),
            };
    }
    sums
}

fn text(world: &World, layer: Layer) -> &str {
    str::from_utf8(world.document(layer).unwrap()).unwrap()
}

#[test]
fn four_windows_that_meet_in_a_lake_hold_every_feature_once() {
    let recipe = landscape("continents", "size=700x350 lakes.least_cells=4 lakes.basins=30");
    let whole = Job::new(&recipe).layers(DOCUMENTS).generate(&GPU).unwrap();
    let (all, cell_m) = (features(&whole), whole.cell_m()[0]);
    let lakes = all.iter().filter(|feature| feature["properties"]["kind"] == "lake");
    let shore = lakes.map(|lake| lines(lake).remove(0)).max_by_key(Vec::len).unwrap();
    let middle = [0, 1].map(|axis| shore.iter().map(|at| at[axis]).sum::<f64>() / shore.len() as f64 / cell_m);
    let (x, y) = (middle[0] as u32, 350 - middle[1] as u32);
    let (mut found, mut rows) = (Vec::new(), Vec::new());
    for window in [[0, 0, x, y], [x, 0, 700 - x, y], [0, y, x, 350 - y], [x, y, 700 - x, 350 - y]] {
        let part = Job::new(&recipe).layers(DOCUMENTS).window(window).generate(&GPU).unwrap();
        let [west, north, columns, down] = window.map(f64::from);
        let inside = |[east, up]: [f64; 2]| {
            (-1e-6..columns + 1e-6).contains(&(east / cell_m - west))
                && (-1e-6..down + 1e-6).contains(&(350.0 - up / cell_m - north))
        };
        assert!(features(&part).iter().flat_map(lines).flatten().all(inside), "{window:?}");
        found.extend(features(&part));
        rows.extend(text(&part, Layer::Scatter).lines().skip(1).map(String::from));
        assert!(text(&part, Layer::FantasySvg).len() < text(&whole, Layer::FantasySvg).len());
    }
    let count = |features: &[Value], key: &str, word: &str| {
        features.iter().filter(|one| one["properties"][key] == word).count()
    };
    assert!(count(&found, "kind", "lake") > count(&all, "kind", "lake") && count(&found, "ends", "window") > 0);
    let (own, of_parts) = (measures(&all), measures(&found));
    assert!(own.keys().eq(of_parts.keys()));
    own.iter().for_each(|(key, sum)| {
        assert!((sum - of_parts[key]).abs() < 1e-4 * sum.abs(), "{key}: {sum}, {}", of_parts[key])
    });
    let mut all_rows: Vec<_> = text(&whole, Layer::Scatter).lines().skip(1).map(String::from).collect();
    [&mut rows, &mut all_rows].into_iter().for_each(|rows| rows.sort());
    assert!(rows.len() > 50 && rows == all_rows);
}

#[test]
fn the_svg_of_a_window_looks_at_its_ground_and_a_dungeons_ends_are_in_one_half_each() {
    let island = landscape("island", "size=512");
    let part = Job::new(&island).layers(&[Layer::FantasySvg]).window([130, 64, 256, 128]).generate(&GPU).unwrap();
    assert!(text(&part, Layer::FantasySvg).contains(r#"width="128" height="64" viewBox="32.5 16 64 32""#));
    let dungeon = recipe("dungeon", "size=64");
    let ends = |window| features(&Job::new(&dungeon).window(window).generate(&GPU).unwrap()).len();
    assert_eq!(ends([0, 0, 32, 64]) + ends([32, 0, 32, 64]), 2);
}
