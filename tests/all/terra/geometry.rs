//! Areas, slopes and drainage against closed forms, at low and high latitudes.

use std::f64::consts::TAU;

use landkiln::{Job, Layer};
use serde_json::Value;

use super::{RADIUS_M, arc, global, heights, place};
use crate::maps::GPU;
use crate::worlds::{Map, recipe};

/// On the equator, at 57 degrees north across the seam, and at 52 south.
const CENTRES: [[f64; 2]; 3] = [[0.0, 0.0], [3.1, 1.0], [1.5, -0.9]];
const CONE: (f64, f64) = (0.3, 6000.0);

fn nearest_centre(at: [f64; 2]) -> [f64; 2] {
    CENTRES.into_iter().min_by(|a, b| arc(*a, at).total_cmp(&arc(*b, at))).unwrap()
}

fn bearing([east, north]: [f64; 2], [to_east, to_north]: [f64; 2]) -> f64 {
    let (sine, cosine) = (to_east - east).sin_cos();
    (sine * to_north.cos()).atan2(north.cos() * to_north.sin() - north.sin() * to_north.cos() * cosine)
}

#[test]
fn cones_have_their_area_and_shed_water_straight_outward_at_any_latitude() {
    let cones = global(512, |at| CONE.1 * (1.0 - arc(nearest_centre(at), at) / CONE.0).max(-0.1));
    let recipe = recipe("terra", "rivers.source_share=0.00005 rivers.meander=0 climate.wetness=4 seasons.warmth_c=12");
    let world =
        Job::new(&recipe).from(&cones).layers(&[Layer::Flow, Layer::Height, Layer::Features]).generate(&GPU).unwrap();
    let [flow, height] = [Layer::Flow, Layer::Height].map(|layer| Map::of(&world, layer));
    let features: Value = serde_json::from_slice(world.document(Layer::Features).unwrap()).unwrap();
    let rivers = features["features"].as_array().unwrap().iter().filter(|own| own["properties"]["kind"] == "river");
    let ends = rivers.map(|river| {
        let line = river["geometry"]["coordinates"].as_array().unwrap();
        [&line[0], &line[line.len() - 1]].map(|at| [0, 1].map(|axis| at[axis].as_f64().unwrap().to_radians()))
    });
    let ends: Vec<_> = ends.filter(|[source, mouth]| arc(*source, *mouth) > CONE.0 / 4.0).collect();
    for centre in CENTRES {
        // All that drains ends in the sea's cells, each of which has its own area too.
        let is_near = |cell: &usize| arc(place(flow.size, *cell), centre) < 1.2 * CONE.0;
        let sea = (0..flow.values.len()).filter(is_near).filter(|&cell| height.values[cell] <= 0.0);
        let cap_m2 = TAU * RADIUS_M * RADIUS_M * (1.0 - (1.2 * CONE.0).cos());
        let ratio = sea.map(|cell| flow.values[cell]).sum::<f64>() / cap_m2;
        assert!((0.97..1.3).contains(&ratio), "{centre:?}: {ratio}");

        // A river keeps its bearing from the summit. Against this measure, one drawn to the meridians is below zero.
        let drift = |&[source, mouth]: &[[f64; 2]; 2]| {
            let [from, to] = [source, mouth].map(|at| bearing(centre, at));
            (to - from).sin() * (2.0 * from).sin()
        };
        let drifts: Vec<_> = ends.iter().filter(|ends| nearest_centre(ends[0]) == centre).map(drift).collect();
        let mean = drifts.iter().sum::<f64>() / drifts.len() as f64;
        assert!(drifts.len() > 8 && mean.abs() < 0.05, "{centre:?}: {mean} of {}", drifts.len());
    }
}

#[test]
fn a_cone_is_as_steep_to_the_east_as_to_the_north() {
    const SMALL_M: f64 = 100_000.0;
    let cones = global(512, |at| CONE.1 * (1.0 - arc(nearest_centre(at), at) / CONE.0).max(-0.1));
    let recipe = recipe("terra", &format!("planet.radius_m={SMALL_M}"));
    let world = Job::new(&recipe).from(&cones).layers(&[Layer::Normal]).generate(&GPU).unwrap();
    let [east, north] = [0, 1].map(|channel| Map::channel(&world, Layer::Normal, channel));
    let wanted = (CONE.1 / (CONE.0 * SMALL_M)).atan().sin();
    let on_flank = |at: [f64; 2]| (0.2..0.9).contains(&(arc(nearest_centre(at), at) / CONE.0));
    for cell in (0..east.values.len()).filter(|&cell| on_flank(place(east.size, cell))) {
        let tilt = (east.values[cell] - 127.5).hypot(north.values[cell] - 127.5) / 127.5;
        assert!((tilt - wanted).abs() < 0.012, "{:?}: {tilt} against {wanted}", place(east.size, cell));
    }
}

#[test]
fn there_is_no_seam_and_no_pole_is_pinched() {
    for seed in 1..=2 {
        let map = heights(&format!("seed={seed} world.grid=256 size=1024 planet.ocean=0.1"));
        assert!(map.seam_ratio() < 2.0, "{seed}: {}", map.seam_ratio());
        // What is laid out in cells would bend as much from cell to cell at a pole as anywhere.
        let row = |y: usize| &map.values[1024 * y..][..1024];
        let bend = |y: usize| row(y).windows(3).map(|three| (three[0] + three[2] - 2.0 * three[1]).abs()).sum::<f64>();
        let middle = (128..384).map(bend).sum::<f64>() / 256.0;
        for y in (0..4).chain(508..512) {
            assert!(bend(y) < 0.1 * middle, "{seed}, row {y}: {} against {middle}", bend(y));
        }
        let spread = |y: usize| row(y).iter().map(|metres| (metres - row(y)[0]).abs()).fold(0.0, f64::max);
        assert!(spread(0) < 0.15 * spread(8) && spread(511) < 0.15 * spread(503), "{seed}");
    }
}
