//! The ground that detail rungs make: against closed forms, and as a landscape must have it.

use landkiln::{HeightMap, Job, Layer, Recipe, World};
use serde_json::Value;

use crate::maps::{GPU, cells};
use crate::worlds::{Map, recipe};

/// Nothing is added to the doubled heights, and no river runs.
const BARE: &str = "detail.gullies=0 detail.roughness=0 droplets.per_cell=0 climate.wetness=0";
/// 8 km, on cells of 62 m.
const SMALL_ISLAND: &str =
    "seed=7 world.extent_m=8000 world.grid=128 stream_power.peak_m=1500 rivers.source_share=0.005 gray_scott.steps=4";
const SIDE: u32 = 48;
const CELL_M: f64 = 32.0;

/// A map of `metres`, which takes metres east and south, enlarged eight times.
fn enlarged(metres: impl Fn(f32, f32) -> f32, settings: &str, layers: &[Layer]) -> World {
    let heights = cells([SIDE; 2], |x, y| metres((x + 0.5) * CELL_M as f32, (y + 0.5) * CELL_M as f32));
    let map = HeightMap::from_metres([SIDE; 2], CELL_M, heights).unwrap();
    let recipe = recipe("island", &format!("size={} gray_scott.steps=4 {settings}", 8 * SIDE));
    Job::new(&recipe).from(&map).layers(layers).generate(&GPU).unwrap()
}

fn island(settings: &str, layers: &[Layer]) -> World {
    Job::new(&recipe("island", &format!("{SMALL_ISLAND} {settings}"))).layers(layers).generate(&GPU).unwrap()
}

fn all_cells(map: &Map, margin: usize) -> impl Iterator<Item = [usize; 2]> + use<> {
    let [columns, rows] = map.size;
    (margin..rows - margin).flat_map(move |y| (margin..columns - margin).map(move |x| [x, y]))
}

fn around([x, y]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    (0..9).filter(|&tap| tap != 4).map(move |tap| [x + tap % 3 - 1, y + tap / 3 - 1])
}

fn slope(height: &Map, [x, y]: [usize; 2], cell_m: f64) -> f64 {
    (height.at([x + 1, y]) - height.at([x - 1, y])).hypot(height.at([x, y + 1]) - height.at([x, y - 1]))
        / (2.0 * cell_m)
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    assert!(count > 20, "only {count} cells");
    sum / f64::from(count)
}

#[test]
fn a_plane_stays_a_plane_out_to_its_edges() {
    let plane = |east: f32, south: f32| 100.0 + 0.3 * east + 0.2 * south;
    let worst_at_edges = |method: &str| {
        let height =
            Map::of(&enlarged(plane, &format!("{BARE} detail.method={method}"), &[Layer::Height]), Layer::Height);
        let error =
            |[x, y]: [usize; 2]| height.at([x, y]) - f64::from(plane(4.0 * x as f32 + 2.0, 4.0 * y as f32 + 2.0));
        let inner: f64 = mean(all_cells(&height, 32).map(error));
        let rim = all_cells(&height, 0).filter(|cell| cell.iter().any(|at| !(2..height.size[0] - 2).contains(at)));
        mean(rim.map(|cell| (error(cell) - inner).abs()))
    };
    let [streams, gullies] = ["streams", "gullies"].map(worst_at_edges);
    assert!(streams < 1.0 && gullies > 2.5 * streams, "{streams} and {gullies} m");
}

#[test]
fn a_ridge_keeps_its_edge_at_any_angle() {
    for degrees in [0f32, 20.0, 45.0] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let across = |east: f32, south: f32| (east - 770.0) * cosine + (south - 770.0) * sine;
        let rounded_share = |method: &str| {
            let settings = format!("{BARE} detail.method={method}");
            let height =
                Map::of(&enlarged(|x, y| 900.0 - 0.6 * across(x, y).abs(), &settings, &[Layer::Height]), Layer::Height);
            let near = all_cells(&height, 32)
                .filter(|&[x, y]| across(4.0 * x as f32 + 2.0, 4.0 * y as f32 + 2.0).abs() < 32.0);
            mean(near.map(|cell| f64::from(slope(&height, cell, 4.0) < 0.4)))
        };
        let [streams, gullies] = ["streams", "gullies"].map(rounded_share);
        assert!(streams < 0.6 * gullies, "at {degrees} degrees, {streams} and {gullies} of the crest are rounded");
    }
}

#[test]
fn what_crosses_a_contour_of_a_plane_is_the_area_above_it() {
    let world = enlarged(|_, south| 900.0 - 0.3 * south, "climate.wetness=0", &[Layer::Flow]);
    let flow = Map::of(&world, Layer::Flow);
    for row in [120, 240, 340] {
        // The outermost cells of the map drain off it.
        let (crossing, above) = (flow.mean(16..368, row..row + 8), 4.0 * 4.0 * (row - 4) as f64);
        assert!((0.7..1.6).contains(&(crossing / above)), "row {row}: {crossing} m2 a cell, of {above}");
    }
}

#[test]
fn streams_appear_as_cells_shrink_and_run_into_larger_water() {
    let wet_km = [256, 1024].map(|size| {
        let world = island(&format!("size={size}"), &[Layer::Height, Layer::Water, Layer::Flow]);
        let [height, depth, flow] = [Layer::Height, Layer::Water, Layer::Flow].map(|layer| Map::of(&world, layer));
        let index = |[x, y]: [usize; 2]| y * size + x;
        let shallow: Vec<_> = all_cells(&height, 1)
            .filter(|&cell| height.at(cell) > 0.0 && (1e-6..0.6).contains(&depth.at(cell)))
            .collect();
        let mut open: Vec<_> =
            all_cells(&height, 1).filter(|&cell| height.at(cell) <= 0.0 || depth.at(cell) > 2.0).collect();
        let mut joined = vec![false; size * size];
        while let Some(cell) = open.pop() {
            let wet = around(cell).filter(|&other| depth.at(other) > 0.0 && height.at(other) > 0.0);
            open.extend(wet.filter(|&other| !std::mem::replace(&mut joined[index(other)], true)));
        }
        let share = mean(shallow.iter().map(|&cell| f64::from(joined[index(cell)])));
        assert!(share > 0.9, "at {size}, {share} of the running water reaches a lake or the sea");

        let channels = all_cells(&height, 1).filter(|&cell| height.at(cell) > 5.0 && flow.at(cell) > 50_000.0);
        let goes_on = |cell| around(cell).any(|other| flow.at(other) > 0.98 * flow.at(cell) || depth.at(other) > 0.0);
        assert!(mean(channels.map(|cell| f64::from(goes_on(cell)))) > 0.97, "at {size}");
        shallow.len() as f64 * world.cell_m()[0] / 1000.0
    });
    assert!(wet_km[1] > 1.2 * wet_km[0], "{wet_km:?} km of streams");
}

#[test]
fn a_river_is_as_wide_on_the_ground_as_its_flow_makes_it() {
    for (settings, unit_width_m) in [("rivers.channel_m=30", 30.0), ("rivers.width_m=40", 40.0)] {
        let recipe = recipe("island", &format!("{SMALL_ISLAND} size=8192 {settings}"));
        let features = Job::new(&recipe).layers(&[Layer::Features]).generate(&GPU).unwrap();
        let features: Value = serde_json::from_str(features.features().unwrap()).unwrap();
        let number = |river: &Value, key: &str| river["properties"][key].as_f64().unwrap_or(0.0);
        let rivers = features["features"].as_array().unwrap().iter();
        let river = rivers.max_by(|a, b| number(a, "flow_m3_per_s").total_cmp(&number(b, "flow_m3_per_s"))).unwrap();
        let width_m = number(river, "width_m");
        assert!((width_m / (unit_width_m * number(river, "flow_m3_per_s").sqrt()) - 1.0).abs() < 0.03, "{width_m}");

        // The widest circle of water around a point of its line, a little way above the mouth.
        let line = river["geometry"]["coordinates"].as_array().unwrap();
        let [east, north] = [0, 1].map(|axis| line[line.len() * 4 / 5][axis].as_f64().unwrap() * 8192.0 / 8000.0);
        let job = Job::new(&recipe).layers(&[Layer::Water]);
        let part = job.window([east as u32 - 32, 8191 - north as u32 - 32, 64, 64]).generate(&GPU).unwrap();
        let depth = Map::of(&part, Layer::Water);
        let dry = all_cells(&depth, 0).filter(|&cell| depth.at(cell) == 0.0);
        let across = 2.0 * dry.map(|[x, y]| (x as f64 - 32.0).hypot(y as f64 - 32.0)).fold(f64::MAX, f64::min);
        assert!((0.6..1.25).contains(&(across / width_m)), "{across} m of water in a river of {width_m} m");
    }
}

#[test]
fn soil_is_deep_on_plains_and_gives_way_to_rock_on_cliffs() {
    let world = island("size=1024", &[Layer::Height, Layer::Soil, Layer::Splat]);
    let ([height, soil], rock) =
        ([Layer::Height, Layer::Soil].map(|layer| Map::of(&world, layer)), Map::channel(&world, Layer::Splat, 2));
    let sloping = |slopes: std::ops::Range<f64>| {
        let (height, cell_m) = (&height, world.cell_m()[0]);
        all_cells(height, 1).filter(move |&cell| height.at(cell) > 3.0 && slopes.contains(&slope(height, cell, cell_m)))
    };
    let [plain, hillside, cliff] =
        [0.0..0.04, 0.3..0.6, 1.3..9.0].map(|slopes| mean(sloping(slopes).map(|cell| soil.at(cell))));
    assert!(plain > 2.0 && (0.4..1.8).contains(&hillside) && cliff < 0.1, "{plain}, {hillside} and {cliff} m");
    assert!(soil.values.iter().all(|metres| (0.0..10.0).contains(metres)));
    let rock_on = |has_soil: bool| {
        mean(sloping(0.7..1.2).filter(|&cell| (soil.at(cell) > 0.2) == has_soil).map(|cell| rock.at(cell)))
    };
    assert!(rock_on(false) > 3.0 * rock_on(true), "{} and {}", rock_on(false), rock_on(true));
}

#[test]
fn rivers_leave_no_shards_in_a_much_enlarged_map() {
    let small = recipe("island", "seed=7 size=64 world.grid=256 world.extent_m=4000 stream_power.peak_m=700");
    let small = Map::of(&Job::new(&small).layers(&[Layer::Height]).generate(&GPU).unwrap(), Layer::Height);
    let map =
        HeightMap::from_metres([64; 2], 62.5, small.values.iter().map(|&metres| metres as f32).collect()).unwrap();
    let [streams, gullies] = ["streams", "gullies"].map(|method| {
        let recipe = recipe("island", &format!("size=1024 gray_scott.steps=4 detail.method={method}"));
        let world = Job::new(&recipe).from(&map).layers(&[Layer::Height, Layer::Water]).generate(&GPU).unwrap();
        let [height, depth] = [Layer::Height, Layer::Water].map(|layer| Map::of(&world, layer));
        let bend = |[x, y]: [usize; 2]| {
            let sides = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]];
            (sides.map(|side| height.at(side)).iter().sum::<f64>() - 4.0 * height.at([x, y])).abs()
        };
        let by_water = |&cell: &[usize; 2]| height.at(cell) > 0.0 && around(cell).any(|other| depth.at(other) > 0.0);
        // A torrent has falls and crags of its own.
        let is_gentle = |cell: &[usize; 2]| slope(&small, cell.map(|at| (at / 16).clamp(1, 62)), 62.5) < 0.3;
        mean(
            all_cells(&height, 1)
                .filter(by_water)
                .filter(is_gentle)
                .map(|cell| f64::from(bend(cell) > 1.5 * world.cell_m()[0])),
        )
    });
    assert!(streams < 0.002 && gullies > 10.0 * streams, "{streams} and {gullies} of the cells by water are steps");
}

#[test]
fn both_methods_have_one_coast_and_the_same_towns() {
    let [new, old] = ["streams", "gullies"]
        .map(|method| island(&format!("size=512 detail.method={method}"), &[Layer::Height, Layer::Scatter]));
    let world_grid = Map::of(&island("size=128", &[Layer::Height]), Layer::Height);
    for detailed in [&new, &old] {
        let [land, heights] = world_grid.likeness(&Map::of(detailed, Layer::Height).reduced(4));
        assert!(land > 0.97 && heights > 0.998, "{land} and {heights}");
    }
    assert!(
        new.document(Layer::Scatter)
            .is_some_and(|rows| rows.len() > 1000 && Some(rows) == old.document(Layer::Scatter))
    );
}

#[test]
fn only_a_recipe_that_names_one_width_alone_moves_the_other() {
    let widths = |text: &str| {
        let all: toml::Table = Recipe::from_toml(text).unwrap().to_toml().parse().unwrap();
        ["channel_m", "width_m"].map(|key| all["rivers"][key].as_float().unwrap())
    };
    assert_eq!(widths("rivers.width_m = 60"), [8.0, 60.0]);
    assert_eq!(widths("rivers.width_m = 5"), [5.0, 5.0]);
    assert_eq!(widths("rivers.width_m = 30\nrivers.channel_m = 8"), [8.0, 30.0]);
    assert_eq!(widths("extends = 'continents'"), [8.0, 45.0]);
}
