//! The world stages that draw land and water.

use landkiln::{Job, Recipe};

use super::{Baked, distance, gap, line, point};

const SIZE: &str = "size = 256\n";

#[test]
fn a_level_is_all_land_whose_rivers_leave_by_the_edge_and_whose_life_has_true_sizes() {
    for seed in 0..3 {
        let level = Baked::level(&format!("{SIZE}seed = {seed}"));
        assert!(level.height.values.iter().all(|&metres| metres > 50.0));
        let ends: Vec<_> =
            level.kind("river").iter().map(|river| river["properties"]["ends"].as_str().unwrap()).collect();
        assert!(ends.contains(&"edge") && !ends.contains(&"sea"), "{ends:?}");
        // The edge is no frame: it is about as high as the rest.
        let (rim, all) = (
            (level.height.mean(0..256, 0..1) + level.height.mean(0..256, 255..256)) / 2.0,
            level.height.mean(0..256, 0..256),
        );
        assert!(rim - 80.0 > 0.3 * (all - 80.0), "{rim} and {all} m");
        let trees = level.kind("tree");
        assert!(
            trees.len() > 10_000
                && trees.iter().all(|tree| (6.0..10.0).contains(&tree["properties"]["width_m"].as_f64().unwrap()))
        );
    }
}

#[test]
fn a_ridge_has_its_crest_on_the_line_at_its_height_and_valleys_in_its_flanks() {
    for (seed, height_m, width_m) in [(1, 900.0, 1600.0), (2, 520.0, 2000.0), (3, 600.0, 700.0)] {
        let ridge = format!(
            "{{ name = 'r', kind = 'ridge', points = [[600, 2000], [3400, 2000]], height_m = {height_m}, width_m = {width_m} }}"
        );
        let level = Baked::level(&format!("{SIZE}seed = {seed}\nstage = [{ridge}]"));
        for east in (700..3400).step_by(100).map(f64::from) {
            let across = (-40..=40).map(|step| 2000.0 + f64::from(step) * width_m / 80.0);
            let (top_m, north) = across
                .map(|north| (level.at(&level.height, [east, north]), north))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap();
            assert!((top_m / height_m - 1.0).abs() < 0.15, "seed {seed}: {top_m} m at {east}");
            assert!((north - 2000.0).abs() < 0.1 * width_m, "seed {seed}: the crest is at {north} at {east}");
        }
        let flank: Vec<_> =
            (60..340).map(|step| level.at(&level.height, [10.0 * f64::from(step), 2000.0 - width_m / 5.0])).collect();
        let valleys = flank
            .windows(9)
            .filter(|nine| nine.iter().all(|&other| other >= nine[4]) && nine[0].min(nine[8]) > nine[4] + 3.0);
        assert!(valleys.count() >= 5, "seed {seed}");
    }
}

#[test]
fn a_peak_has_its_summit_at_the_place() {
    for seed in 0..3 {
        let level = Baked::level(&format!(
            "{SIZE}seed = {seed}\nstage = [{{ name = 'p', kind = 'peak', at = [1500, 2600], height_m = 700 }}]"
        ));
        let (top, top_m) = level.height.values.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        assert!(
            distance(level.place(top), [1500.0, 2600.0]) < 120.0 && (top_m / 700.0 - 1.0).abs() < 0.1,
            "{top_m} m at {:?}",
            level.place(top)
        );
    }
}

#[test]
fn a_lake_has_its_level_an_outlet_and_a_shore_that_is_no_circle() {
    for (seed, level_m, size, wetness) in
        [(0, 150.0, 256, 1.0), (1, 100.0, 512, 0.1), (2, 230.0, 256, 1.0), (4, 60.0, 256, 1.0)]
    {
        let lake = format!("{{ name = 'l', kind = 'lake', at = [2000, 2000], radius_m = 400, level_m = {level_m} }}");
        let level =
            Baked::level(&format!("size = {size}\nseed = {seed}\nclimate.wetness = {wetness}\nstage = [{lake}]"));
        for cell in level.ring([2000.0; 2], 0.0..250.0) {
            let (floor_m, depth_m) = (level.height.values[cell], level.depth.values[cell]);
            assert!(depth_m > 0.0 && (floor_m + depth_m - level_m).abs() < 0.5, "seed {seed}: {floor_m} + {depth_m}");
        }
        let wet = |metres| {
            level.ring([2000.0; 2], metres).iter().map(|&cell| level.depth.values[cell] > 0.0).collect::<Vec<_>>()
        };
        let share = |cells: Vec<bool>| cells.iter().filter(|wet| **wet).count() as f64 / cells.len() as f64;
        let [on_line, beyond] = [390.0..410.0, 560.0..700.0].map(|metres| share(wet(metres)));
        assert!((0.15..0.85).contains(&on_line) && beyond < 0.15, "seed {seed}: {on_line} and {beyond}");
        let leaves = |river: &&&serde_json::Value| {
            let head = line(river)[0];
            distance(head, [2000.0; 2]) < 700.0
                && (level.at(&level.height, head) + level.at(&level.depth, head) - level_m).abs() < 2.0
        };
        assert!(level.kind("river").iter().any(|river| leaves(&river)), "seed {seed}: no outlet");
    }
}

#[test]
fn a_river_runs_where_it_is_drawn_whichever_end_comes_first() {
    for (seed, points) in [
        (0, "[[500, 3300], [2000, 2000], [3500, 2400]]"),
        (1, "[[3500, 2400], [2000, 2000], [500, 3300]]"),
        (2, "[[500, 3300], [2000, 2000], [3500, 2400]]"),
    ] {
        let level = Baked::level(&format!(
            "{SIZE}seed = {seed}\nstage = [{{ name = 'r', kind = 'river', points = {points} }}]"
        ));
        let large = level
            .kind("river")
            .into_iter()
            .filter(|river| river["properties"]["flow_m3_per_s"].as_f64().unwrap() >= 0.5);
        let course: Vec<_> = large.flat_map(line).collect();
        for share in (0..=20).map(|step| f64::from(step) / 20.0) {
            for at in
                [[500.0 + 1500.0 * share, 3300.0 - 1300.0 * share], [2000.0 + 1500.0 * share, 2000.0 + 400.0 * share]]
            {
                assert!(gap(&course, at) < 130.0, "seed {seed}: {} m from {at:?}", gap(&course, at));
            }
        }
    }
}

#[test]
fn a_river_runs_through_each_lake_on_its_way() {
    let lake = |name: &str, at: [u32; 2]| format!("{{ name = '{name}', kind = 'lake', at = {at:?}, radius_m = 220 }}");
    let lakes = [lake("a", [1200, 2800]), lake("b", [2000, 2000]), lake("c", [2900, 1100])].join(", ");
    for seed in 1..=6 {
        let river =
            "{ name = 'r', kind = 'river', points = [[400, 3600], [2000, 2000], [3800, 200]], flow_m3_per_s = 5 }";
        let level = Baked::level(&format!("{SIZE}seed = {seed}\nstage = [{lakes}, {river}]"));
        let fed = level.kind("river").into_iter().map(|river| &river["properties"]);
        let fed = fed.filter(|about| about["ends"] == "lake" && about["flow_m3_per_s"].as_f64().unwrap() >= 5.0);
        assert_eq!(fed.count(), 3, "seed {seed}");
    }
}

#[test]
fn islands_can_be_drawn_in_a_sea_and_in_a_lake() {
    let level = Baked::level(&format!(
        "{SIZE}stage = [
            {{ name = 's', kind = 'sea', polygon = [[0, 2600], [4000, 2600], [4000, 4000], [0, 4000]] }},
            {{ name = 'i', kind = 'land', at = [2000, 3400], radius_m = 300 }},
            {{ name = 'l', kind = 'lake', at = [2000, 1000], radius_m = 500 }},
            {{ name = 'p', kind = 'peak', at = [2000, 1000], width_m = 300, height_m = 320, after = 'l' }}]"
    ));
    let is_wet = |at| level.at(&level.depth, at) > 1.0;
    assert_eq!(
        [[2000.0, 3400.0], [2700.0, 3400.0], [2000.0, 1000.0], [2270.0, 1000.0]].map(is_wet),
        [false, true, false, true]
    );
}

#[test]
fn sea_and_land_are_where_they_are_drawn_and_the_sea_leaves_no_strip_along_the_edge() {
    let level = Baked::level(&format!(
        "{SIZE}stage = [{{ name = 's', kind = 'sea', polygon = [[0, 0], [4000, 0], [4000, 1000], [0, 1000]] }}]"
    ));
    assert!(level.height.values[256 * 210..].iter().all(|&metres| metres < 0.0));
    assert!(level.height.values[..256 * 170].iter().all(|&metres| metres > 0.0));
    assert!(level.kind("river").iter().any(|river| river["properties"]["ends"] == "sea"));

    let text = "size = 256\nworld.grid = 256\nstage = [{ name = 'l', kind = 'land', at = [5000, 5000], radius_m = 3000, height_m = 400 }]";
    let island = Baked::of(Job::new(&Recipe::from_toml(text).unwrap()));
    let heights: Vec<_> =
        island.ring([5000.0; 2], 0.0..1800.0).iter().map(|&cell| island.height.values[cell]).collect();
    assert!(heights.iter().all(|&metres| metres > 0.0) && heights.iter().any(|metres| (250.0..600.0).contains(metres)));
}

#[test]
fn a_small_edit_leaves_far_land_and_far_towns_as_they_were() {
    let bake = |stages: &str| {
        Baked::of(Job::new(
            &Recipe::from_toml(&format!("seed = 7\nsize = 256\nworld.grid = 256\nstage = [{stages}]")).unwrap(),
        ))
    };
    let before = bake("");
    for (edit, at) in [
        ("kind = 'sea', radius_m = 2000", [20_000.0, 40_000.0]),
        ("kind = 'peak', height_m = 1500, width_m = 5000", [44_000.0, 36_000.0]),
        ("kind = 'town'", [44_000.0, 36_000.0]),
    ] {
        let after = bake(&format!("{{ name = 'edit', at = {at:?}, {edit} }}"));
        let far: Vec<_> =
            before.ring(at, 10_000.0..1e9).into_iter().filter(|&cell| before.height.values[cell] > 0.0).collect();
        let moved =
            far.iter().filter(|&&cell| (before.height.values[cell] - after.height.values[cell]).abs() > 1.0).count();
        assert!(moved * 100 < far.len(), "{edit}: {moved} of {} cells", far.len());
        let [old, new] = [&before, &after]
            .map(|own| Vec::from_iter(own.kind("town").iter().map(|town| point(&town["geometry"]["coordinates"]))));
        let lost = old.iter().filter(|town| !new.contains(town) && distance(**town, at) > 10_000.0).count();
        assert!(lost <= 2, "{edit}: {lost} of {} towns", old.len());
    }
}

#[test]
fn a_peak_that_displaces_an_inland_town_moves_no_other() {
    let towns = |stages: &str| {
        let level = Baked::level(&format!("seed = 3\nsize = 128\nstage = [{stages}]"));
        Vec::from_iter(level.kind("town").iter().map(|town| point(&town["geometry"]["coordinates"])))
    };
    let old = towns("");
    let new = towns(&format!("{{ name = 'p', kind = 'peak', at = {:?}, height_m = 400, width_m = 600 }}", old[0]));
    assert!(old.len() == 3 && new[0] != old[0] && new[1..] == old[1..], "{old:?} became {new:?}");
}

#[test]
fn a_town_stands_where_it_is_drawn_under_its_label_and_on_a_road() {
    let level = Baked::level(&format!(
        "{SIZE}stage = [{{ name = 't', kind = 'town', at = [3100, 900], label = '=Ash, \"Lea\"' }}]"
    ));
    let town = level.kind("town").into_iter().find(|town| town["properties"]["name"] == "=Ash, \"Lea\"").unwrap();
    assert!(distance(point(&town["geometry"]["coordinates"]), [3100.0, 900.0]) < 0.01);
    let roads = level.kind("road").into_iter().filter(|road| road["properties"]["class"] == "road");
    assert!(gap(&roads.flat_map(line).collect::<Vec<_>>(), [3100.0, 900.0]) < 30.0);
    let rows = str::from_utf8(level.world.document(landkiln::Layer::Scatter).unwrap()).unwrap();
    assert!(rows.contains("\"'=Ash, \"\"Lea\"\"\""));
}
