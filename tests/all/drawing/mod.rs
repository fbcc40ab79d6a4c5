//! Land that does what a recipe draws.

mod erosion;
mod files;
mod landforms;
mod masks;
mod refusals;
mod shaders;
mod works;

use landkiln::{HeightMap, Job, Layer, Recipe, Samples, World};
use serde_json::Value;

use crate::maps::{GPU, cells};
use crate::worlds::{CACHE, Map};

const LAYERS: [Layer; 4] = [Layer::Height, Layer::Water, Layer::Features, Layer::Scatter];
/// 4 km, on cells of 16 m.
const LEVEL: &str = "extends = 'level'\nworld.grid = 256\ngray_scott.steps = 4\n";

/// A baked world, asked about in metres from its south-west corner.
pub struct Baked {
    pub world: World,
    pub height: Map,
    pub depth: Map,
    features: Vec<Value>,
}

impl Baked {
    pub fn of(job: Job) -> Self {
        let world = job.layers(&LAYERS).generate(&GPU).unwrap();
        let all: Value = serde_json::from_str(world.features().unwrap()).unwrap();
        let [height, depth] = [Layer::Height, Layer::Water].map(|layer| Map::of(&world, layer));
        Self { world, height, depth, features: all["features"].as_array().unwrap().clone() }
    }

    fn level(text: &str) -> Self {
        Self::of(Job::new(&Recipe::from_toml(&format!("{LEVEL}{text}")).unwrap()).cache(&CACHE))
    }

    pub fn place(&self, index: usize) -> [f64; 2] {
        let ([columns, rows], cell_m) = (self.height.size, self.world.cell_m()[0]);
        [(index % columns) as f64 + 0.5, (rows - index / columns) as f64 - 0.5].map(|cells| cells * cell_m)
    }

    /// The bilinear value of `map` at a place.
    pub fn at(&self, map: &Map, [east, north]: [f64; 2]) -> f64 {
        let cell_m = self.world.cell_m()[0];
        let cells = [east / cell_m, map.size[1] as f64 - north / cell_m];
        let [x, y] = [0, 1].map(|axis| (cells[axis] - 0.5).clamp(0.0, map.size[axis] as f64 - 1.001));
        let row = |y: usize| map.at([x as usize, y]) * (1.0 - x.fract()) + map.at([x as usize + 1, y]) * x.fract();
        row(y as usize) * (1.0 - y.fract()) + row(y as usize + 1) * y.fract()
    }

    /// The cells whose distance from `centre` is in `metres`.
    pub fn ring(&self, centre: [f64; 2], metres: std::ops::Range<f64>) -> Vec<usize> {
        (0..self.height.values.len()).filter(|&cell| metres.contains(&distance(self.place(cell), centre))).collect()
    }

    pub fn kind(&self, kind: &str) -> Vec<&Value> {
        self.features.iter().filter(|feature| feature["properties"]["kind"] == kind).collect()
    }

    pub fn named(&self, name: &str) -> Map {
        let Some(Samples::U8(weights)) = self.world.named_layer(name) else { panic!("no {name}") };
        Map { size: self.height.size, values: weights.iter().map(|&weight| weight.into()).collect() }
    }
}

pub fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn point(coordinates: &Value) -> [f64; 2] {
    [0, 1].map(|axis| coordinates[axis].as_f64().unwrap())
}

pub fn line(feature: &Value) -> Vec<[f64; 2]> {
    feature["geometry"]["coordinates"].as_array().unwrap().iter().map(point).collect()
}

/// From a place to the nearest of a line's.
fn gap(line: &[[f64; 2]], at: [f64; 2]) -> f64 {
    line.iter().map(|&own| distance(own, at)).fold(f64::MAX, f64::min)
}

/// A square of 1 km with `side` cells, whose heights are `metres` of east and north.
fn ground(side: u32, metres: impl Fn(f64, f64) -> f64) -> HeightMap {
    square(1000.0, side, metres)
}

/// The same, of any width.
pub fn square(side_m: f64, side: u32, metres: impl Fn(f64, f64) -> f64) -> HeightMap {
    let cell_m = side_m / f64::from(side);
    let heights =
        cells([side; 2], |x, y| metres((f64::from(x) + 0.5) * cell_m, side_m - (f64::from(y) + 0.5) * cell_m) as f32);
    HeightMap::from_metres([side; 2], cell_m, heights).unwrap()
}

/// A recipe for such ground, on which no rain falls.
pub fn dry(text: &str) -> Recipe {
    Recipe::from_toml(&format!("climate.wetness = 0\ngray_scott.steps = 4\ntowns.count = 0\n{text}")).unwrap()
}
