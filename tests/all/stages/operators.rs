//! The plain operators against closed forms, on a map of our own.

use landkiln::{HeightMap, Job, Layer, Recipe};

use crate::maps::{GPU, cells};
use crate::worlds::Map;

const SIZE: [u32; 2] = [96, 64];
const CELL_M: f64 = 10.0;

/// The heights after `stages`, each the inside of an inline table, on a map that is too dry for rivers to carve.
fn after(stages: &[&str], height: impl Fn(f64, f64) -> f64) -> Map {
    let map = HeightMap::from_metres(SIZE, CELL_M, cells(SIZE, |x, y| height(x.into(), y.into()) as f32)).unwrap();
    let stages: String = stages.iter().map(|keys| format!("{{ {keys} }},")).collect();
    let text = format!("stage = [{stages}]\nclimate.wetness = 0\nlakes.least_cells = 1000000\nrivers.source_share = 1");
    let world =
        Job::new(&Recipe::from_toml(&text).unwrap()).from(&map).layers(&[Layer::Height]).generate(&GPU).unwrap();
    Map::of(&world, Layer::Height)
}

fn worst(map: &Map, expected: impl Fn(f64, f64) -> f64) -> f64 {
    let expected = cells(SIZE, |x, y| expected(x.into(), y.into()));
    map.values.iter().zip(expected).map(|(got, expected)| (got - expected).abs()).fold(0.0, f64::max)
}

fn ramp(x: f64, y: f64) -> f64 {
    30.0 * x + 0.37 * y - 200.0
}

#[test]
fn a_curve_follows_its_points_and_moves_the_rest_with_its_ends() {
    let curve = |metres: f64| match metres {
        ..0.0 => metres + 10.0,
        ..1000.0 => 10.0 + 0.09 * metres,
        ..2000.0 => 100.0 + 8.9 * (metres - 1000.0),
        _ => metres + 7000.0,
    };
    let keys = "name = 'c', kind = 'curve', points = [[0, 10], [1000, 100], [2000, 9000]]";
    assert!(worst(&after(&[&format!("{keys}, phase = 'finish'")], ramp), |x, y| curve(ramp(x, y))) < 0.005);
    // On the world grid the map is a few centimetres uneven.
    assert!(worst(&after(&[keys], ramp), |x, y| curve(ramp(x, y))) < 0.5);
}

#[test]
fn terraces_are_level_at_whole_steps_and_leave_the_sea() {
    let terraced = after(&["name = 't', kind = 'terrace', step_m = 200, riser = 0.2, strength = 1"], ramp);
    for (got, before) in terraced.values.iter().zip(cells(SIZE, |x, y| ramp(x.into(), y.into()))) {
        let (steps, part) = ((before / 200.0).floor(), (before / 200.0).fract());
        let climbed = ((part - 0.4) / 0.2).clamp(0.0, 1.0);
        let expected = if before > 0.0 { 200.0 * (steps + climbed * climbed * (3.0 - 2.0 * climbed)) } else { before };
        assert!((got - expected).abs() < 1.0 && (*got > 0.0) == (before > 0.0), "{before} became {got}");
    }
}

#[test]
fn heat_damps_a_wave_by_its_closed_form() {
    let turn = std::f64::consts::TAU / 16.0;
    let wave = |amplitude: f64| move |x: f64, _| 500.0 + amplitude * (turn * (x + 0.5)).cos();
    let damped = 100.0 * (1.0 - 0.15 * 2.0 * (1.0 - turn.cos())).powi(30);
    let map = after(&["name = 'h', kind = 'heat', phase = 'finish', steps = 30, alpha = 0.15"], wave(100.0));
    assert!(worst(&map, wave(damped)) < 0.02);
}

#[test]
fn talus_brings_a_cliff_to_its_slope_and_keeps_the_ground() {
    let cliff = |x: f64, _| if x < 48.0 { 100.0 } else { 140.0 };
    let map = after(&["name = 't', kind = 'talus', phase = 'finish', slope = 0.5, steps = 400"], cliff);
    let steepest =
        map.values.chunks(96).flat_map(|row| row.windows(2)).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    assert!((steepest / CELL_M - 0.5).abs() < 0.02, "{steepest}");
    assert!((map.mean(0..96, 0..64) - 120.0).abs() < 0.001);
}

#[test]
fn a_warp_moves_ground_no_further_than_its_distance() {
    let map = after(&["name = 'w', kind = 'warp', phase = 'finish', distance_m = 50, wavelength_m = 200"], |x, _| {
        100.0 + x * CELL_M
    });
    assert!((25.0..=50.01).contains(&worst(&map, |x, _| 100.0 + x * CELL_M)));
}

#[test]
fn noise_has_its_amplitude_and_a_stream_that_follows_its_name_and_not_its_place() {
    let noise = |name: &str| {
        format!("name = '{name}', kind = 'noise', phase = 'finish', amplitude_m = 40, wavelength_m = 90, octaves = 1")
    };
    let (one, two, level) = (noise("one"), noise("two"), |_, _| 500.0);
    let alone = after(&[&one], level);
    assert!((25.0..=42.0).contains(&worst(&alone, level)) && (alone.mean(0..96, 0..64) - 500.0).abs() < 3.0);
    assert!(alone.values != after(&[&two], level).values);
    assert!(after(&[&one, &two], level).values == after(&[&two, &one], level).values);
}

#[test]
fn rivers_go_down_with_ground_that_a_finish_stage_lowers() {
    let heights = |stage: &str| {
        let recipe = Recipe::from_toml(&format!("size = 256\nworld.grid = 128\nstage = [{stage}]")).unwrap();
        Map::of(&Job::new(&recipe).layers(&[Layer::Height]).generate(&GPU).unwrap(), Layer::Height).values
    };
    let halved = heights(
        "{ name = 'lakes', enabled = false }, { name = 'c', kind = 'curve', phase = 'finish', points = [[0, 0], [4000, 2000]] }",
    );
    let plain = heights("{ name = 'lakes', enabled = false }");
    // On cells this coarse, even the plain world has beds built up by some tens of metres.
    let on_walls = plain.iter().zip(&halved).filter(|(plain, halved)| **plain > 0.0 && **halved > *plain / 2.0 + 120.0);
    assert!(plain.iter().any(|&metres| metres > 1500.0) && on_walls.count() == 0);
}
