//! The landscape on a sphere.

mod geometry;
mod inputs;
mod plates;
mod promises;

use std::f64::consts::{PI, TAU};

use landkiln::{HeightMap, Job, Layer, World};

use crate::maps::{self, GPU};
use crate::worlds::{Map, recipe};

pub const RADIUS_M: f64 = 6_371_000.0;

/// The longitude and latitude of a cell of a whole map, in radians.
pub fn place([columns, rows]: [usize; 2], cell: usize) -> [f64; 2] {
    let [x, y] = [cell % columns, cell / columns].map(|at| at as f64 + 0.5);
    [TAU * (x / columns as f64 - 0.5), PI * (0.5 - y / rows as f64)]
}

/// The angle between two places.
pub fn arc([east, north]: [f64; 2], [other_east, other_north]: [f64; 2]) -> f64 {
    (north.sin() * other_north.sin() + north.cos() * other_north.cos() * (east - other_east).cos())
        .clamp(-1.0, 1.0)
        .acos()
}

/// A global map with these heights at each place.
pub fn global(columns: u32, metres: impl Fn([f64; 2]) -> f64) -> HeightMap {
    let size = [columns as usize, columns as usize / 2];
    let heights =
        maps::cells([columns, columns / 2], |x, y| metres(place(size, y as usize * size[0] + x as usize)) as f32);
    HeightMap::from_metres([columns, columns / 2], 1000.0, heights).unwrap()
}

pub fn baked(keys: &str, layers: &[Layer]) -> World {
    Job::new(&recipe("terra", keys)).layers(layers).generate(&GPU).unwrap()
}

pub fn heights(keys: &str) -> Map {
    Map::of(&baked(keys, &[Layer::Height]), Layer::Height)
}

/// The share of the sphere whose cells pass `test`.
pub fn share(map: &Map, test: impl Fn(usize) -> bool) -> f64 {
    let area = |cell: usize| place(map.size, cell)[1].cos();
    (0..map.values.len()).filter(|&cell| test(cell)).map(area).sum::<f64>()
        / (0..map.values.len()).map(area).sum::<f64>()
}
