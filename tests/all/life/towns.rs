use std::collections::BTreeMap;

use landkiln::Layer::{self, Biome, Fantasy, FantasySvg, Land, Map as Picture, Water, Zones};
use pathfinding::prelude::bfs_reach;

use super::{Baked, cell, pieces};
use crate::worlds::{Map, recipe};

const ICE: f64 = 4.0;

/// Asserts that roads keep to the land, and join all the towns of each of its `masses`. Returns those that cross a seam.
fn check_roads(baked: &Baked, land: &Map, masses: &Map, name: &str) -> usize {
    let columns = land.size[0] as f64;
    // The two ends of a piece that is cut at the seam meet here.
    let key = |at: &[f64; 2]| {
        [if at[0] > columns - 0.01 { 0.0 } else { at[0] }, at[1]].map(|along| (8.0 * along).round() as i64)
    };
    let (mut links, mut at_seam) = (BTreeMap::<_, Vec<_>>::new(), 0);
    for line in baked.lines("road") {
        at_seam += usize::from(line[0][0] < 0.01);
        for pair in line.windows(2) {
            assert!((pair[0][0] - pair[1][0]).abs() < columns / 4.0, "{name}: a road goes the long way");
            for share in [0.0, 0.3, 0.7] {
                let at = [0, 1].map(|axis| pair[0][axis] + share * (pair[1][axis] - pair[0][axis]));
                assert!(land.at(cell(at)) > 0.0, "{name}: a road is at sea at {at:?}");
            }
            links.entry(key(&pair[0])).or_default().push(key(&pair[1]));
            links.entry(key(&pair[1])).or_default().push(key(&pair[0]));
        }
    }
    let towns = baked.points("town");
    for town in &towns {
        let reached: Vec<_> = bfs_reach(key(town), |at| links.get(at).cloned().unwrap_or_default()).collect();
        for other in towns.iter().filter(|other| masses.at(cell(**other)) == masses.at(cell(*town))) {
            assert!(reached.contains(&key(other)), "{name}: no road from {town:?} to {other:?}");
        }
    }
    at_seam
}

#[test]
#[should_panic(expected = "no road from")]
fn the_check_of_roads_notices_towns_that_are_not_joined() {
    let mut baked = Baked::new("ising-map", "size=128", &[Land]);
    let land = baked.map(Land);
    baked.features.retain(|feature| feature["properties"]["kind"] != "road");
    check_roads(&baked, &land, &pieces(&land, false), "roadless");
}

#[test]
#[should_panic(expected = "a road is at sea")]
fn the_check_of_roads_notices_one_at_sea() {
    let sea = Map { size: [128; 2], values: vec![0.0; 128 * 128] };
    check_roads(&Baked::new("ising-map", "size=128", &[]), &sea, &sea, "drowned");
}

#[test]
fn nothing_stands_in_water_and_roads_join_every_town_of_a_land_mass() {
    let mut at_seam = 0;
    for seed in 0..12 {
        let (name, size) = (["island", "archipelago", "continents"][seed % 3], [256, 600][seed / 3 % 2]);
        let baked = Baked::new(name, &format!("seed={seed} size={size} world.grid=256"), &[Land, Water, Biome, Zones]);
        let [land, water, biome, zones] = [Land, Water, Biome, Zones].map(|layer| baked.map(layer));
        let name = &format!("{name} {seed}");
        for (kind, least) in [("town", 8), ("tree", 50), ("mountain", 10)] {
            let points = baked.points(kind);
            assert!(points.len() >= least, "{name}: {} of {kind}", points.len());
            assert!(points.iter().all(|&at| land.at(cell(at)) > 0.0 && water.at(cell(at)) == 0.0), "{name}: {kind}");
        }
        assert!(
            baked.points("tree").iter().all(|&at| zones.at(cell(at)) < 5.0 || size < 512),
            "{name}: a tree on a road"
        );
        assert!(zones.values.iter().zip(&water.values).all(|(&id, &depth)| depth == 0.0 || id == 0.0 || id == 6.0));

        let capped = |at: usize| biome.values[at] == ICE && (at / size).abs_diff(size / 2) > size / 4;
        let open = Map {
            size: land.size,
            values: (0..size * size).map(|at| land.values[at] * f64::from(!capped(at))).collect(),
        };
        let wraps = name.starts_with("continents");
        at_seam += check_roads(&baked, &land, &pieces(if wraps { &open } else { &land }, wraps), name);
        let on_ice = (0..size * size).filter(|&at| zones.values[at] == 6.0 && capped(at)).count();
        assert!(on_ice <= 3, "{name}: {on_ice} cells of road on ice");
    }
    assert!(at_seam > 0, "no road crossed the seam, so that was not tested");
}

#[test]
fn the_towns_of_lattice_models_are_dry_and_joined() {
    for (name, seed) in
        ["four-equations", "ising-map"].into_iter().flat_map(|name| (0..8).map(move |seed| (name, seed)))
    {
        let wraps = seed % 4 == 3;
        let wrap = if wraps { "east-west" } else { "none" };
        let baked = Baked::new(name, &format!("seed={seed} world.wrap={wrap} gray_scott.steps=100"), &[Land]);
        let land = baked.map(Land);
        let standing = ["town", "zone", "tree", "mountain"].map(|kind| baked.points(kind)).concat();
        assert!(standing.len() > 60 && standing.iter().all(|&at| land.at(cell(at)) > 0.0), "{name} {seed}");
        check_roads(&baked, &land, &pieces(&land, wraps), &format!("{name} {seed}"));
    }
}

#[test]
fn life_is_the_same_at_512_and_2048() {
    let documents = |size: u32| {
        let layers = [Layer::Features, Layer::Scatter, FantasySvg];
        let world = Baked::new("island", &format!("seed=5 size={size} world.grid=512"), &layers[1..]).world;
        layers.map(|layer| world.document(layer).unwrap().to_vec())
    };
    let small = documents(512);
    assert!(["\"town\"", "\"road\"", "\"tree\""].iter().all(|kind| str::from_utf8(&small[0]).unwrap().contains(kind)));
    assert!(small == documents(2048));
}

#[test]
fn towns_stand_on_flatter_lower_and_better_watered_ground_than_most() {
    let baked = Baked::new("island", "seed=2 size=512 world.grid=512", &[Layer::Height, Water]);
    let (height, water) = (baked.map(Layer::Height), baked.map(Water));
    let measures = |places: Vec<[usize; 2]>| {
        let near = |map: &Map, [x, y]: [usize; 2], reach: usize| {
            (0..=2 * reach)
                .flat_map(|row| (0..=2 * reach).map(move |column| [x + column - reach, y + row - reach]))
                .map(|at| map.at(at))
                .fold(f64::MIN, f64::max)
        };
        let mean =
            |value: &dyn Fn([usize; 2]) -> f64| places.iter().map(|&at| value(at)).sum::<f64>() / places.len() as f64;
        [
            mean(&|at| near(&height, at, 2) - height.at(at)),
            mean(&|at| height.at(at)),
            mean(&|at| f64::from(near(&water, at, 7) == 0.0)),
        ]
    };
    let land =
        (20..490).step_by(7).flat_map(|y| (20..490).step_by(7).map(move |x| [x, y])).filter(|&at| height.at(at) > 0.0);
    let (towns, usual) = (measures(baked.points("town").into_iter().map(cell).collect()), measures(land.collect()));
    assert!(towns.iter().zip(usual).all(|(towns, usual)| *towns < 0.6 * usual), "{towns:?} against {usual:?}");
    assert!(baked.of("town").iter().any(|town| town["properties"]["harbour"] == true));
    assert!(baked.of("road").iter().any(|road| road["properties"]["bridges"][0].is_array()));
}

#[test]
fn every_key_of_life_changes_the_world() {
    let layers = [Picture, Zones, Fantasy];
    let bake = |settings: &str| {
        let baked = Baked::new("ising-map", &format!("size=128 {settings}"), &layers);
        (layers.map(|layer| baked.world.layer(layer).cloned()), baked.features)
    };
    let (before, tables) = (bake(""), recipe("ising-map", "").to_toml().parse::<toml::Table>().unwrap());
    for table in super::TABLES {
        for (key, value) in tables.get(table).and_then(toml::Value::as_table).into_iter().flatten() {
            let others = match value {
                toml::Value::Float(number) if *number > 1.0 => vec![(number * 0.7).to_string(), "0".into()],
                toml::Value::Float(_) => ["0.1", "0.5"].map(String::from).into(),
                toml::Value::Integer(_) => ["1", "9"].map(String::from).into(),
                toml::Value::Boolean(on) => vec![(!on).to_string()],
                toml::Value::Array(_) => vec![r#"["Ys"]"#.into()],
                _ => vec!["published".into()],
            };
            // Trees are narrowed only to reach a count.
            let needs = if key == "narrow" { "trees.count=900" } else { "" };
            let before = if needs.is_empty() { &before } else { &bake(needs) };
            assert!(
                others.iter().any(|other| bake(&format!("{needs} {table}.{key}={other}")) != *before),
                "{table}.{key}"
            );
        }
    }
}
