//! Rivers that come in from beyond the map, and wander.

use landkiln::Job;
use serde_json::Value;

use crate::drawing::{Baked, distance, line};
use crate::worlds::recipe;

fn lowland(keys: &str) -> Baked {
    Baked::of(Job::new(&recipe("lowland", &format!("size=384 world.grid=512 towns.count=0 gray_scott.steps=4 {keys}"))))
}

fn largest(land: &Baked) -> &Value {
    let area = |river: &Value| land.at(&land.depth, line(river)[line(river).len() / 2]);
    land.kind("river")
        .into_iter()
        .filter(|river| line(river).len() > 30)
        .max_by(|a, b| area(a).total_cmp(&area(b)))
        .unwrap()
}

fn sinuosity(line: &[[f64; 2]]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>() / distance(line[0], line[line.len() - 1])
}

#[test]
fn a_river_that_comes_in_winds_more_with_age_and_leaves_oxbows_and_a_delta() {
    for seed in [1, 4] {
        let young = lowland(&format!("seed={seed} wandering.age=0 wandering.delta=0"));
        let old = lowland(&format!("seed={seed}"));
        let [before, after] = [&young, &old].map(|land| line(largest(land)));
        assert!(after[0].iter().any(|&metres| !(1.0..11_999.0).contains(&metres)), "it begins at {:?}", after[0]);
        assert_eq!(largest(&old)["properties"]["ends"], "sea");
        assert!(sinuosity(&after) > 1.5 * sinuosity(&before), "{} and {}", sinuosity(&after), sinuosity(&before));
        let lakes = [&young, &old].map(|land| land.kind("lake").len());
        assert!(lakes[1] >= lakes[0] + 3, "{lakes:?}");
        let cells = young.height.values.iter().zip(&old.height.values);
        let built: Vec<_> = cells.filter(|cell| *cell.0 < 0.0 && *cell.1 > 0.0).map(|cell| *cell.1).collect();
        assert!(built.len() > 600 && built.iter().all(|&metres| metres < 4.0), "{}", built.len());
    }
}

#[test]
fn a_river_that_comes_in_crosses_a_flat_plain_among_towers_and_does_not_spill_off_the_map() {
    for seed in 3..6 {
        let keys = format!("seed={seed} size=256 world.grid=512 towns.count=0 gray_scott.steps=4");
        let land = Baked::of(Job::new(&recipe("karst", &keys)));
        let flow = |river: &Value| river["properties"]["flow_m3_per_s"].as_f64().unwrap();
        let course = line(land.kind("river").into_iter().max_by(|a, b| flow(a).total_cmp(&flow(b))).unwrap());
        assert!(distance(course[0], course[course.len() - 1]) > 5000.0, "seed {seed}");
    }
}

#[test]
fn a_hollow_in_a_desert_holds_no_lake_if_playas_are_allowed() {
    let lakes = |keys: &str| {
        Baked::of(Job::new(&recipe("island", &format!("seed=3 size=256 world.grid=256 lakes.least_cells=10 {keys}"))))
            .kind("lake")
            .len()
    };
    assert!(lakes("climate.wetness=0.05") > 0 && lakes("lakes.playas=true") > 0);
    assert_eq!(lakes("climate.wetness=0.05 lakes.playas=true"), 0);
}
