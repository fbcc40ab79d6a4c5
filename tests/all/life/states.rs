//! States, people and sea routes.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use landkiln::Layer::{self, Fantasy, FantasySvg, Features, Height, Population, States, Water};
use landkiln::{Job, World};
use serde_json::Value;

use super::Baked;
use crate::maps::GPU;
use crate::sandbox::Sandbox;
use crate::tiles::checksums;
use crate::worlds::{Map, recipe};

static WORLDS: LazyLock<[Baked; 3]> = LazyLock::new(|| {
    [("island", "seed=2 states.count=7"), ("continents", "seed=5 states.count=14"), ("terra", "seed=1 states.count=24")]
        .map(|(name, keys)| {
            Baked::new(name, &format!("size=256 world.grid=256 {keys}"), &[Height, Water, States, Population])
        })
});
const SPHERE: usize = 2;

/// The cell of some coordinates, which on a sphere are degrees.
fn cell(world: usize, coordinates: &Value) -> [usize; 2] {
    let [east, north] = [0, 1].map(|axis| coordinates[axis].as_f64().unwrap());
    let on_sphere = [east + 180.0, 90.0 - north].map(|degrees| degrees * 256.0 / 360.0);
    super::cell(if world == SPHERE { on_sphere } else { WORLDS[world].place(coordinates) })
}

fn number(feature: &Value, key: &str) -> f64 {
    feature["properties"][key].as_f64().unwrap()
}

#[test]
fn each_state_has_its_own_name_and_holds_its_capital() {
    for (world, (baked, count)) in WORLDS.iter().zip([7, 14, 24]).enumerate() {
        let (ids, legend, towns) = (baked.map(States), baked.world.legend(States), baked.of("town"));
        assert_eq!((baked.of("state").len(), BTreeSet::from_iter(&legend).len()), (count, count + 1));
        for state in baked.of("state") {
            let (id, capital) = (number(state, "number"), towns[number(state, "capital_number") as usize]);
            assert_eq!(state["properties"]["name"], legend[id as usize]);
            assert_eq!(state["properties"]["capital"], capital["properties"]["name"]);
            assert_eq!([ids.at(cell(world, &capital["geometry"]["coordinates"])), number(capital, "state")], [id; 2]);
            assert!(number(capital, "population") > 0.0 && capital["properties"]["rank"] == "city");
        }
        let mut areas: Vec<_> = baked.of("state").iter().map(|state| number(state, "area_km2")).collect();
        areas.sort_by(f64::total_cmp);
        assert!(areas[count - 1] > 2.5 * areas[0], "{areas:?}");
    }
}

#[test]
fn the_sea_has_no_state_and_no_people_and_a_mild_island_is_all_claimed() {
    for baked in &*WORLDS {
        let [height, ids, people] = [Height, States, Population].map(|layer| baked.map(layer).values);
        assert!((0..ids.len()).all(|at| height[at] > 0.0 || ids[at] + people[at] == 0.0));
    }
    let [height, ids] = [Height, States].map(|layer| WORLDS[0].map(layer).values);
    assert!((0..ids.len()).all(|at| height[at] <= 0.0 || ids[at] > 0.0));
}

#[test]
fn the_areas_and_people_of_states_are_the_sums_of_their_cells() {
    for (world, baked) in WORLDS.iter().enumerate() {
        let (ids, density) = (baked.map(States), baked.map(Population));
        let km2 = |at: usize| {
            // A band of a sphere has the area of the cylinder round it (Archimedes).
            let sine = |row: usize| (std::f64::consts::PI * row as f64 / 128.0).cos();
            let band = std::f64::consts::TAU * 6371f64.powi(2) * (sine(at / 256) - sine(at / 256 + 1));
            if world == SPHERE { band / 256.0 } else { baked.world.cell_m()[0].powi(2) / 1e6 }
        };
        let claimed = || (0..ids.values.len()).filter(|&at| ids.values[at] > 0.0);
        let told = |key: &str| baked.of("state").iter().map(|state| number(state, key)).sum::<f64>();
        let area = claimed().map(km2).sum::<f64>() / told("area_km2");
        let people = claimed().map(|at| km2(at) * density.values[at]).sum::<f64>() / told("population");
        assert!((area - 1.0).abs() < 0.01 && (people - 1.0).abs() < 0.08, "{world}: {area} {people}");
    }
}

/// Chance is the same borders, moved to other land.
#[test]
fn borders_lie_on_crests_and_great_rivers_more_than_chance_has_it() {
    for (world, baked) in WORLDS.iter().enumerate() {
        let (ids, height) = (baked.map(States), baked.map(Height));
        let [columns, rows] = ids.size;
        let inner = (4..rows - 4).flat_map(|y| (4..columns - 4).map(move |x| [x, y]));
        let land: Vec<_> = inner.filter(|&at| ids.at(at) > 0.0).collect();
        let dry = Map { values: height.values.iter().map(|metres| metres.max(0.0)).collect(), ..height };
        let rise = |[x, y]: [usize; 2]| dry.at([x, y]) - dry.mean(x - 3..x + 4, y - 3..y + 4);
        let (mut crests, mut rivers) = (land.clone(), baked.of("river"));
        crests.sort_by(|&a, &b| rise(b).total_cmp(&rise(a)));
        rivers.sort_by(|a, b| number(b, "flow_m3_per_s").total_cmp(&number(a, "flow_m3_per_s")));
        let great = rivers.iter().take(20).flat_map(|river| river["geometry"]["coordinates"].as_array().unwrap());
        let barriers: BTreeSet<_> =
            great.map(|at| cell(world, at)).chain(crests[..land.len() / 12].iter().copied()).collect();

        let differs = |own, other| ids.at(other) > 0.0 && ids.at(other) != ids.at(own);
        let pairs = land.iter().flat_map(|&[x, y]| [[[x, y], [x + 1, y]], [[x, y], [x, y + 1]]]);
        let borders: Vec<_> = pairs.filter(|&[own, other]| differs(own, other)).collect();
        let share = |by: [usize; 2]| {
            let moved = borders.iter().map(|pair| pair.map(|[x, y]| [(x + by[0]) % columns, (y + by[1]) % rows]));
            let moved: Vec<_> = moved.filter(|pair| pair.iter().all(|&at| ids.at(at) > 0.0)).collect();
            moved.iter().filter(|pair| pair.iter().any(|at| barriers.contains(at))).count() as f64 / moved.len() as f64
        };
        let shifts = [-9, -6, -4, 4, 6, 9];
        let moves = shifts.iter().flat_map(|x| shifts.map(|y| [columns as isize + x, rows as isize + y]));
        let chances: Vec<_> = moves.map(|by| share(by.map(|cells| cells as usize))).collect();
        let (found, usual) = (share([0, 0]), chances.iter().sum::<f64>() / chances.len() as f64);
        println!("{world}: {found:.2} of the borders are on barriers, and {usual:.2} by chance");
        assert!(found > 1.5 * usual && chances.iter().all(|&chance| chance < found), "{world}: {found} {chances:?}");
    }
}

#[test]
fn sea_routes_join_harbours_and_never_touch_land() {
    for (world, baked) in WORLDS.iter().enumerate() {
        let (water, towns) = (baked.map(Water), baked.of("town"));
        assert!(baked.of("sea_route").len() > 2, "{world}");
        for route in baked.of("sea_route") {
            assert!(
                ["from", "to"].iter().all(|end| towns[number(route, end) as usize]["properties"]["harbour"] == true)
            );
            let line: Vec<[f64; 2]> = serde_json::from_value(route["geometry"]["coordinates"].clone()).unwrap();
            for (pair, step) in line.windows(2).flat_map(|pair| (0..16).map(move |step| (pair, f64::from(step)))) {
                let at = [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * step / 16.0);
                // A river's mouth lies a little above the sea, and is water too.
                assert!(water.at(cell(world, &at.into())) > 0.0, "{world}: aground at {at:?}");
            }
        }
    }
}

#[test]
fn on_a_sphere_harbours_are_on_the_coast_and_nothing_is_as_large_as_its_symbol() {
    let (baked, height) = (&WORLDS[SPHERE], WORLDS[SPHERE].map(Height));
    let places = |kind: &str| baked.of(kind).into_iter().map(|own| (own, &own["geometry"]["coordinates"]));
    for (town, [x, y]) in places("town").map(|(town, at)| (town, cell(SPHERE, at))) {
        let by_sea =
            [[x + 1, y], [x + 255, y], [x, y + 1], [x, y - 1]].iter().any(|&[x, y]| height.at([x % 256, y]) <= 0.0);
        assert!(height.at([x, y]) > 0.0 && (by_sea || town["properties"]["harbour"] == false), "{town}");
    }
    for (zone, at) in places("zone") {
        let town = &baked.of("town")[number(zone, "town") as usize]["geometry"]["coordinates"];
        assert!((at[1].as_f64().unwrap() - town[1].as_f64().unwrap()).abs() * 111.0 < 6.0, "{zone}");
    }
    assert!(baked.of("tree").is_empty() && !baked.of("zone").is_empty());
}

#[test]
fn shards_and_tiles_give_the_same_states_with_their_legend() {
    let (scratch, keys) =
        (tempfile::tempdir().unwrap(), r#"size=520x130 world.grid=128 states.count=5 names.states=["Ys"]"#);
    let job = || Job::new(&recipe("continents", keys)).layers(&[States, Population]);
    let [whole, first, second, merged] = ["whole", "1", "2", "merged"].map(|name| scratch.path().join(name));
    job().generate(&GPU).unwrap().save(&whole).unwrap();
    job().tile(256).shard(1, 2).bake(&GPU, &first).unwrap();
    job().tile(256).shard(2, 2).bake(&GPU, &second).unwrap();
    landkiln::merge(&[second, first], &merged, false).unwrap();
    assert_eq!(checksums(&whole), checksums(&merged));
    let manifest: Value = serde_json::from_slice(&std::fs::read(merged.join("world.json")).unwrap()).unwrap();
    let legend = manifest["layers"]["states"]["legend"].as_array().unwrap();
    assert!(legend.len() == 6 && legend[..2] == ["none", "Ys"], "{legend:?}");
}

#[test]
fn naming_the_layer_gives_a_landscape_states_and_its_folder_bakes_them_again() {
    let (sandbox, small) = (Sandbox::new(), "--size 96 --set world.grid=128 --layers states,features");
    sandbox.succeeds(&format!("generate {small} -o first"));
    sandbox.succeeds("generate first --layers features -o again");
    sandbox.succeeds(&format!("generate {small} --set states.count=0 -o none"));
    let has_states = |name| String::from_utf8(sandbox.get(name)).unwrap().contains(r#""kind":"state""#);
    assert!(has_states("first/features.geojson") && !has_states("none/features.geojson"));
    assert_eq!(sandbox.get("first/features.geojson"), sandbox.get("again/features.geojson"));
}

#[test]
fn a_close_up_is_the_same_in_any_window() {
    let (close, layers) = (recipe("terra", "seed=1 size=2048 world.grid=128 fantasy.close_up=1000"), [Fantasy, States]);
    let bake = |window| Job::new(&close).window(window).layers(&layers).generate(&GPU).unwrap();
    let (wide, part) = (bake([700, 400, 600, 160]), bake([1003, 437, 190, 100]));
    for layer in layers {
        let [wide, part] = [&wide, &part].map(|world| Map::of(world, layer));
        assert!(!wide.is_flat() && (0..190).all(|x| (0..100).all(|y| part.at([x, y]) == wide.at([x + 303, y + 37]))));
    }
}

#[test]
fn every_key_of_states_and_of_their_map_changes_the_world() {
    const LAYERS: [Layer; 2] = [Features, FantasySvg];
    let cache = landkiln::Cache::in_memory(1 << 28);
    let bake = |keys: &str| {
        let recipe = recipe("island", &format!("seed=2 size=128 world.grid=128 states.count=4 trees.cover=0 {keys}"));
        let world: World = Job::new(&recipe).cache(&cache).layers(&LAYERS).generate(&GPU).unwrap();
        LAYERS.map(|layer| world.document(layer).unwrap().to_vec())
    };
    let keys = "states.count=5 states.people_per_km2=9 states.sea_routes=false names.states=[\"Ys\"] fantasy.grid=hex \
                fantasy.grid=latitude fantasy.curved_names=true fantasy.least_pond=90 fantasy.close_up=64";
    let mut seen = BTreeSet::from([bake(""), bake("fantasy.grid=hex fantasy.hex_size=60")]);
    keys.split_whitespace().for_each(|key| assert!(seen.insert(bake(key)), "{key}"));
}
