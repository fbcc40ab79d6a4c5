//! Rivers and lakes, read from the features and checked against the rasters.

use landkiln::{HeightMap, Job, Layer, World};
use serde_json::Value;

use crate::maps::{GPU, cells, hills};
use crate::worlds::{Map, recipe, world};

struct Waters {
    height: Map,
    depth: Map,
    flow: Map,
    /// Where `flow` is less, a river may lie on the ground and rise with it. That layer also counts the streams beside it.
    uncut_m2: f64,
    cell_m: [f64; 2],
    features: Vec<Value>,
}

impl Waters {
    fn of(world: &World) -> Self {
        let [height, depth, flow] = [Layer::Height, Layer::Water, Layer::Flow].map(|layer| Map::of(world, layer));
        let all: Value = serde_json::from_str(world.features().unwrap()).unwrap();
        Self {
            height,
            depth,
            flow,
            uncut_m2: 0.0,
            cell_m: world.cell_m(),
            features: all["features"].as_array().unwrap().clone(),
        }
    }

    fn kind(&self, kind: &str) -> impl Iterator<Item = &Value> {
        self.features.iter().filter(move |feature| feature["properties"]["kind"] == kind)
    }

    /// In cells from the north-west corner.
    fn places(&self, line: &Value) -> Vec<[f64; 2]> {
        let place = |at: &Value| [0, 1].map(|axis| at[axis].as_f64().unwrap() / self.cell_m[axis]);
        line.as_array().unwrap().iter().map(place).map(|[x, y]| [x, self.height.size[1] as f64 - y]).collect()
    }

    fn course(&self, river: &Value) -> Vec<[usize; 2]> {
        self.places(&river["geometry"]["coordinates"]).into_iter().map(|at| at.map(|at| at as usize)).collect()
    }

    fn surface(&self, cell: [usize; 2]) -> f64 {
        self.height.at(cell) + self.depth.at(cell)
    }

    fn numbered(&self, kind: &str, number: &Value) -> Vec<&Value> {
        self.kind(kind).filter(|feature| feature["properties"]["number"] == *number).collect()
    }

    /// The cells whose centres lie in a lake, by the even-odd rule.
    fn inside(&self, lake: &Value) -> Vec<[usize; 2]> {
        let rings: Vec<_> =
            lake["geometry"]["coordinates"].as_array().unwrap().iter().map(|ring| self.places(ring)).collect();
        let mut inside = Vec::new();
        for y in 0..self.height.size[1] {
            let row = y as f64 + 0.501;
            let sides =
                rings.iter().flat_map(|ring| ring.windows(2)).filter(|side| (side[0][1] < row) != (side[1][1] < row));
            let mut crossings: Vec<_> = sides
                .map(|side| side[0][0] + (side[1][0] - side[0][0]) * (row - side[0][1]) / (side[1][1] - side[0][1]))
                .collect();
            crossings.sort_by(f64::total_cmp);
            inside.extend(
                crossings.chunks(2).flat_map(|span| span[0].round() as usize..span[1].round() as usize).map(|x| [x, y]),
            );
        }
        inside
    }

    #[track_caller]
    fn assert_rivers_fall_and_end_well(&self, carved: bool) {
        assert!(self.kind("river").count() > 3);
        for river in self.kind("river") {
            let (course, about) = (self.course(river), &river["properties"]);
            for pair in course.windows(2) {
                let [above, below] = [pair[0], pair[1]];
                assert!(self.depth.at(above) > 0.0, "{about} is dry at {above:?}");
                // Beside its trunk, `flow` has the trunk's area.
                let drained_m2 =
                    if about["flow_m3_per_s"] == 0.0 { 0.0 } else { self.flow.at(above).min(self.flow.at(below)) };
                if drained_m2 < self.uncut_m2 {
                    continue;
                }
                assert!(self.surface(below) <= self.surface(above) + 1e-3, "the water of {about} rises at {below:?}");
                assert!(
                    !carved || self.height.at(below) <= self.height.at(above) || self.height.at(above) < 0.0,
                    "the bed of {about} rises at {below:?}"
                );
            }
            let end = course[course.len() - 1];
            let at_side = (0..2).any(|axis| end[axis].min(self.height.size[axis] - 1 - end[axis]) < 4);
            let ends_well = match about["ends"].as_str().unwrap() {
                "sea" => self.height.at(end) <= 0.0,
                "edge" | "seam" => at_side,
                "lake" => {
                    (self.numbered("lake", &about["into"])[0]["properties"]["level_m"].as_f64().unwrap()
                        - self.surface(end))
                    .abs()
                        < 1.0
                        || !carved
                }
                _ => self.numbered("river", &about["into"]).iter().any(|trunk| self.course(trunk).contains(&end)),
            };
            assert!(ends_well, "{about} ends at {end:?}");
        }
    }
}

#[test]
#[should_panic(expected = "rises at")]
fn the_check_of_rivers_notices_one_that_runs_uphill() {
    let mut waters = Waters::of(&world("island", "size=128 world.grid=128"));
    waters.height.values.iter_mut().for_each(|metres| *metres = -*metres);
    waters.assert_rivers_fall_and_end_well(true);
}

#[test]
fn rivers_never_rise_and_end_in_water_at_every_size() {
    for (name, seed, size) in
        [("island", 1, 100), ("island", 2, 256), ("island", 3, 701), ("continents", 4, 512), ("archipelago", 5, 300)]
    {
        Waters::of(&world(name, &format!("seed={seed} size={size} world.grid=256")))
            .assert_rivers_fall_and_end_well(true);
    }
}

#[test]
fn rivers_on_given_heights_never_rise_and_may_leave_the_map() {
    let slope =
        hills([160, 120]).into_iter().zip(cells([160, 120], |x, _| x)).map(|(hill, x)| 50.0 + 200.0 * hill + 9.0 * x);
    let map = HeightMap::from_metres([160, 120], 60.0, slope.collect()).unwrap();
    for (size, carved) in [("size=160", false), ("size=400", true)] {
        let mut waters =
            Waters::of(&Job::new(&recipe("island", size)).from(&map).layers(Layer::ALL).generate(&GPU).unwrap());
        waters.uncut_m2 = if carved { 60_000.0 } else { 0.0 };
        waters.assert_rivers_fall_and_end_well(carved);
        assert!(waters.kind("river").any(|river| river["properties"]["ends"] == "edge"));
    }
}

#[test]
fn a_river_widens_as_its_catchment_grows() {
    let waters = Waters::of(&world("island", "seed=6 size=512 world.grid=256"));
    let flow = |river: &&Value| river["properties"]["flow_m3_per_s"].as_f64().unwrap();
    let mut rivers: Vec<_> = waters.kind("river").collect();
    rivers.sort_by(|a, b| flow(a).total_cmp(&flow(b)));
    let [least, most] =
        [rivers[0], rivers[rivers.len() - 1]].map(|river| river["properties"]["width_m"].as_f64().unwrap());
    assert!(most > 3.0 * least, "{least} and {most} m");
    let drained: Vec<_> =
        waters.course(rivers[rivers.len() - 1]).into_iter().map(|cell| waters.flow.at(cell)).collect();
    assert!(drained[drained.len() - 1] > drained[0] && drained[drained.len() - 1] < 0.41 * 60_000.0 * 60_000.0);
}

#[test]
fn lakes_are_flat_and_have_an_outlet_unless_they_are_closed() {
    let mut kinds = [0; 2];
    for (seed, size, wetness) in [(1, 512, 1.0), (2, 900, 1.0), (3, 512, 0.15)] {
        let waters =
            Waters::of(&world("island", &format!("seed={seed} size={size} world.grid=512 climate.wetness={wetness}")));
        for lake in waters.kind("lake") {
            let (about, inside) = (&lake["properties"], waters.inside(lake));
            let level_m = about["level_m"].as_f64().unwrap();
            let wet: Vec<_> = inside.iter().filter(|&&cell| waters.depth.at(cell) > 0.0).collect();
            let off = wet.iter().filter(|&&&cell| (waters.surface(cell) - level_m).abs() > 0.002).count();
            assert!(
                off == 0 && (inside.len() < 50 || 10 * wet.len() > 8 * inside.len()),
                "seed {seed}: {off} of {} cells of {about} are off its level",
                wet.len()
            );
            let closed = about["closed"] == true;
            let whole: Vec<_> =
                waters.numbered("lake", &about["number"]).iter().flat_map(|sheet| waters.inside(sheet)).collect();
            let leaves = |river: &Value| {
                let spring = waters.course(river)[0];
                whole.iter().any(|cell| cell[0].abs_diff(spring[0]) + cell[1].abs_diff(spring[1]) < 4)
            };
            assert!(closed || waters.kind("river").any(leaves), "{about} has no outlet");
            kinds[usize::from(closed)] += 1;
        }
    }
    assert!(kinds[0] > 3 && kinds[1] > 0, "{kinds:?}");
}
