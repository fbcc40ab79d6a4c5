//! Towns, roads, names and scatter, as a reader of the files finds them.

mod frames;
mod models;
mod names;
mod states;
mod towns;

use landkiln::{Job, Layer, World};
use serde_json::Value;

use crate::maps::GPU;
use crate::worlds::{Map, recipe};

/// The recipe's tables that shape life.
pub const TABLES: [&str; 9] = ["springs", "trees", "peaks", "towns", "zones", "roads", "states", "names", "fantasy"];

/// A world, and its features in cells from the north-west corner.
struct Baked {
    world: World,
    features: Vec<Value>,
}

impl Baked {
    fn new(name: &str, settings: &str, layers: &[Layer]) -> Self {
        let world =
            Job::new(&recipe(name, settings)).layers(&[layers, &[Layer::Features]].concat()).generate(&GPU).unwrap();
        let mut all: Value = serde_json::from_str(world.features().unwrap()).unwrap();
        Self { features: serde_json::from_value(all["features"].take()).unwrap(), world }
    }

    fn of(&self, kind: &str) -> Vec<&Value> {
        self.features.iter().filter(|feature| feature["properties"]["kind"] == kind).collect()
    }

    fn place(&self, coordinates: &Value) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| coordinates[axis].as_f64().unwrap() / self.world.cell_m()[axis]);
        [x, f64::from(self.world.size()[1]) - y]
    }

    fn points(&self, kind: &str) -> Vec<[f64; 2]> {
        self.of(kind).iter().map(|feature| self.place(&feature["geometry"]["coordinates"])).collect()
    }

    fn lines(&self, kind: &str) -> Vec<Vec<[f64; 2]>> {
        let line = |feature: &&Value| {
            feature["geometry"]["coordinates"].as_array().unwrap().iter().map(|at| self.place(at)).collect()
        };
        self.of(kind).iter().map(line).collect()
    }

    fn map(&self, layer: Layer) -> Map {
        Map::of(&self.world, layer)
    }
}

fn cell(at: [f64; 2]) -> [usize; 2] {
    at.map(|along| along as usize)
}

/// For each cell above zero, a number that it shares with all those that steps through sides lead to.
fn pieces(map: &Map, wraps: bool) -> Map {
    let ([columns, rows], mut numbers) = (map.size, vec![0.0; map.values.len()]);
    for first in 0..numbers.len() {
        let mut open = vec![first];
        while let Some(at) = open.pop() {
            if map.values[at] > 0.0 && numbers[at] == 0.0 {
                numbers[at] = 1.0 + first as f64;
                let (x, y) = (at % columns, at / columns);
                let across = [x + 1, x + columns - 1].map(|x| x % columns).into_iter();
                open.extend(across.filter(|other| wraps || other.abs_diff(x) == 1).map(|x| y * columns + x));
                open.extend([y + 1, y.wrapping_sub(1)].into_iter().filter(|y| *y < rows).map(|y| y * columns + x));
            }
        }
    }
    Map { size: map.size, values: numbers }
}
