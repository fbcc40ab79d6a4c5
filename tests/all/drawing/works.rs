//! Pads, roads and stamps.

use landkiln::{Job, Layer, Recipe};
use serde_json::Value;

use super::{Baked, LEVEL, distance, dry, gap, ground, line, point};
use crate::maps::{GPU, cells, png16};

/// The steepest rise over run of the ground along a road, over stretches of 20 m or more that have no bridge.
fn steepest(baked: &Baked, road: &Value) -> f64 {
    let (line, bridges) =
        (line(road), Vec::from_iter(road["properties"]["bridges"].as_array().unwrap().iter().map(point)));
    let stretch = |first: usize| {
        let mut run_m = 0.0;
        let last =
            (first + 1..line.len()).find(|&next| (run_m += distance(line[next - 1], line[next]), run_m >= 20.0).1)?;
        let is_clear =
            line[first..=last].iter().all(|&at| gap(&bridges, at) > 25.0 && baked.at(&baked.depth, at) == 0.0);
        is_clear.then(|| (baked.at(&baked.height, line[last]) - baked.at(&baked.height, line[first])).abs() / run_m)
    };
    (0..line.len()).filter_map(stretch).fold(0.0, f64::max)
}

/// The largest step in the ground over a metre, within 2 m of the middle of a road.
fn worst_step(baked: &Baked, road: &Value) -> f64 {
    let height = |[east, north]: [f64; 2], [x, y]: [f64; 2]| baked.at(&baked.height, [east + x, north + y]);
    let steps = |at: [f64; 2]| {
        let across = move |by: f64| [([by, 0.0], [by + 1.0, 0.0]), ([0.0, by], [0.0, by + 1.0])];
        [-2.0, -1.0, 0.0, 1.0]
            .into_iter()
            .flat_map(across)
            .map(move |(from, to)| (height(at, from) - height(at, to)).abs())
    };
    line(road).into_iter().flat_map(steps).fold(0.0, f64::max)
}

#[test]
fn a_road_meets_itself_at_one_level() {
    let peak = "{ name = 'p', kind = 'peak', at = [2000, 2000], height_m = 450, width_m = 1200 },";
    for (land, points) in [
        (peak, "[[2000, 1400], [2000, 2000]], max_grade = 0.1, max_cut_m = 60"),
        ("", "[[1000, 1000], [1600, 2400], [1000, 2400], [1600, 1000]]"),
    ] {
        let stages = format!("{land} {{ name = 'r', kind = 'road', points = {points} }}");
        let level = Baked::level(&format!("seed = 3\nsize = 2048\ntowns.count = 0\nstage = [{stages}]"));
        let step_m = worst_step(&level, level.kind("road")[0]);
        assert!(step_m < 0.3, "{points}: {step_m} m");
    }
}

#[test]
fn a_wide_road_has_a_river_in_it_only_at_a_bridge() {
    let road = "name = 'r', kind = 'road', points = [[200, 300], [3500, 3500]], width_m = 20, max_grade = 0.06";
    let level = Baked::level(&format!("seed = 3\nsize = 128\ntowns.count = 0\nstage = [{{ {road}, max_cut_m = 80 }}]"));
    let road = level.kind("road")[0];
    let (middle, bridges) =
        (line(road), Vec::from_iter(road["properties"]["bridges"].as_array().unwrap().iter().map(point)));
    let wet = Vec::from_iter(level.kind("river").into_iter().flat_map(line).filter(|&at| gap(&middle, at) < 10.0));
    assert!(!wet.is_empty());
    assert_eq!(wet.into_iter().find(|&at| gap(&bridges, at) > 40.0), None);
}

#[test]
fn a_pad_under_a_town_leaves_the_far_ends_of_its_roads_alone() {
    let natural = Baked::level("seed = 3\nsize = 512");
    for town in natural.kind("town") {
        let at = point(&town["geometry"]["coordinates"]);
        let built = Baked::level(&format!(
            "seed = 3\nsize = 512\nstage = [{{ name = 'p', kind = 'pad', at = {at:?}, radius_m = 100 }}]"
        ));
        let mut far = built.ring(at, 600.0..1e9).into_iter();
        assert_eq!(far.find(|&cell| built.height.values[cell] != natural.height.values[cell]), None, "{at:?}");
    }
}

#[test]
fn a_pad_is_level_at_the_mean_of_its_ground_to_its_very_edge() {
    let map = ground(500, |east, north| 100.0 + 0.2 * east + 0.1 * north);
    for shape in ["at = [500, 400], radius_m = 150", "polygon = [[350, 250], [650, 250], [650, 550], [350, 550]]"] {
        let baked = Baked::of(Job::new(&dry(&format!("stage = [{{ name = 'p', kind = 'pad', {shape} }}]"))).from(&map));
        let heights: Vec<_> =
            baked.ring([500.0, 400.0], 0.0..149.5).iter().map(|&cell| baked.height.values[cell]).collect();
        assert!(
            heights.iter().all(|&metres| metres == heights[0]) && (heights[0] - 240.0).abs() < 0.3,
            "{shape}: {}",
            heights[0]
        );
    }
}

#[test]
fn a_river_runs_under_a_pad() {
    let natural = Baked::level("size = 512");
    let longest = natural.kind("river").into_iter().map(line).max_by_key(Vec::len).unwrap();
    let at = longest[longest.len() / 2];
    let built =
        Baked::level(&format!("size = 512\nstage = [{{ name = 'p', kind = 'pad', at = {at:?}, radius_m = 100 }}]"));
    let cells = built.ring(at, 0.0..99.0);
    assert!(cells.iter().any(|&cell| natural.depth.values[cell] > 0.0));
    assert!(
        cells
            .iter()
            .all(|&cell| (built.height.values[cell], built.depth.values[cell]) == (built.height.values[cells[0]], 0.0))
    );
}

#[test]
fn a_road_climbs_a_steep_plane_in_hairpins_within_its_grade_and_through_its_points() {
    let map = ground(1000, |_, north| 100.0 + 0.35 * north);
    let recipe = dry(
        "world.grid = 256\nstage = [{ name = 'up', kind = 'road', points = [[500, 100], [450, 500], [500, 800]], max_grade = 0.1 }]",
    );
    let baked = Baked::of(Job::new(&recipe).from(&map).named_layers(&["material-road"]));
    let (road, surface) = (baked.kind("road")[0], baked.named("material-road"));
    let length_m: f64 = line(road).windows(2).map(|pair| distance(pair[0], pair[1])).sum();
    assert!(
        (2200.0..3600.0).contains(&length_m) && steepest(&baked, road) <= 0.1,
        "{length_m} m at {}",
        steepest(&baked, road)
    );
    assert!([[500.0, 100.0], [450.0, 500.0], [500.0, 800.0]].iter().all(|&at| gap(&line(road), at) < 0.1));
    let paved_m2 = surface.values.iter().sum::<f64>() / 255.0;
    assert!((paved_m2 / (6.0 * length_m) - 1.0).abs() < 0.06, "{paved_m2} m2");
}

#[test]
fn a_finish_stage_changes_nothing_beyond_its_reach_moves_no_town_and_fells_its_trees() {
    let bake = |stages: &str| {
        let recipe =
            Recipe::from_toml(&format!("{LEVEL}size = 700\nroads.graded = false\nstage = [{stages}]")).unwrap();
        (Job::new(&recipe).layers(&[Layer::Map]).generate(&GPU).unwrap(), Baked::of(Job::new(&recipe)))
    };
    let (old_picture, old) = bake("");
    let (picture, new) = bake(
        "{ name = 'p', kind = 'pad', at = [1000, 3000], radius_m = 200, blend_m = 50 },
         { name = 'r', kind = 'road', points = [[200, 300], [3700, 1200]] }",
    );
    let lane = new.kind("road").into_iter().find(|road| road["properties"]["name"] == "r").unwrap();
    let (road, [old_red, red]) =
        (line(lane), [old_picture, picture].map(|own| crate::worlds::Map::of(&own, Layer::Map)));
    let is_within = |at: [f64; 2], margin_m: f64| {
        distance(at, [1000.0, 3000.0]) < 250.0 + margin_m || gap(&road, at) < 34.0 + margin_m
    };
    let differs = |maps: [&crate::worlds::Map; 2]| {
        Vec::from_iter((0..700 * 700).filter(|&cell| maps[0].values[cell] != maps[1].values[cell]))
    };
    let changed = differs([&old.height, &new.height]);
    assert!(changed.len() > 5000 && changed.iter().all(|&cell| is_within(new.place(cell), 0.0)));
    // Light is worked out from three cells each way.
    assert!(differs([&old_red, &red]).iter().all(|&cell| is_within(new.place(cell), 18.0)));
    assert_eq!(old.kind("town"), new.kind("town"));
    let on_works = |own: &Baked| {
        let trees = own.kind("tree").into_iter().map(|tree| point(&tree["geometry"]["coordinates"]));
        trees.filter(|&at| distance(at, [1000.0, 3000.0]) < 200.0 || gap(&road, at) < 5.0).count()
    };
    assert!(on_works(&old) > 100 && on_works(&new) == 0);
    assert!(!lane["properties"]["bridges"].as_array().unwrap().is_empty());
}

#[test]
fn found_roads_are_graded_too() {
    for seed in [1, 2] {
        let level = Baked::level(&format!("size = 2048\nseed = {seed}\ntowns.count = 5"));
        let roads: Vec<_> =
            level.kind("road").into_iter().filter(|road| road["properties"]["class"] == "road").collect();
        let worst = roads.iter().map(|road| steepest(&level, road)).fold(0.0, f64::max);
        assert!(roads.len() >= 4 && (0.05..0.13).contains(&worst), "seed {seed}: {worst}");
    }
}

#[test]
fn a_stamp_is_its_map_turned_and_scaled() {
    let (folder, map) = (tempfile::tempdir().unwrap(), ground(250, |_, _| 100.0));
    std::fs::write(
        folder.path().join("ramp.png"),
        png16([64, 32], &cells([64, 32], |x, _| ((x + 0.5) * 1024.0) as u16)),
    )
    .unwrap();
    for (mode, expected) in [("add", [105.0, 130.0]), ("replace", [5.0, 30.0]), ("max", [100.0, 100.0])] {
        let stamp = format!("at = [400, 600], width_m = 400, range_m = [0, 40], rotation_deg = 90, mode = '{mode}'");
        let file = folder.path().join("ramp.png");
        let recipe = dry(&format!("stage = [{{ name = 's', kind = 'stamp', file = '{}', {stamp} }}]", file.display()));
        let baked = Baked::of(Job::new(&recipe).from(&map));
        // A quarter turn clockwise puts its east to the south.
        let found = [[400.0, 750.0], [420.0, 500.0]].map(|at| baked.at(&baked.height, at));
        assert!(distance(found, expected) < 0.2, "{mode}: {found:?}");
        assert_eq!([[510.0, 600.0], [400.0, 390.0]].map(|at| baked.at(&baked.height, at).round()), [100.0; 2]);
    }
}
