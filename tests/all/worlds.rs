//! Landscapes in memory, and ways to look at them.

use std::path::Path;
use std::sync::LazyLock;

use landkiln::{Cache, HeightMap, Job, Layer, ReadOptions, Recipe, Samples, World};

use crate::maps::GPU;

/// For tests that bake many worlds which start alike.
pub static CACHE: LazyLock<Cache> = LazyLock::new(|| Cache::in_memory(512 << 20));

/// A built-in with `settings`, such as "seed=3 size=256", applied.
pub fn recipe(name: &str, settings: &str) -> Recipe {
    let mut recipe = Recipe::load(name).unwrap();
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        recipe.set(key, value).unwrap();
    }
    recipe
}

/// Every layer of a built-in.
pub fn world(name: &str, settings: &str) -> World {
    Job::new(&recipe(name, settings)).layers(Layer::ALL).generate(&GPU).unwrap()
}

/// Fails if the world in `folder` has one height everywhere. Any two such would compare equal.
#[track_caller]
pub fn assert_has_relief(folder: &Path) {
    let heights = HeightMap::open(folder.join("height.tif"), &ReadOptions::default()).unwrap().metres().unwrap();
    assert!(heights.iter().any(|&metres| metres != heights[0]), "{} is flat", folder.display());
}

/// One channel of a layer.
pub struct Map {
    pub size: [usize; 2],
    pub values: Vec<f64>,
}

impl Map {
    pub fn of(world: &World, layer: Layer) -> Self {
        Self::channel(world, layer, 0)
    }

    pub fn channel(world: &World, layer: Layer, channel: usize) -> Self {
        let all: Vec<f64> = match world.layer(layer).unwrap() {
            Samples::F32(samples) => samples.iter().map(|&sample| sample.into()).collect(),
            Samples::U16(samples) => samples.iter().map(|&sample| sample.into()).collect(),
            Samples::U8(samples) => samples.iter().map(|&sample| sample.into()).collect(),
            other => panic!("{other:?}"),
        };
        let values = all.into_iter().skip(channel).step_by(layer.channels()).collect();
        Self { size: world.size().map(|side| side as usize), values }
    }

    pub fn at(&self, [x, y]: [usize; 2]) -> f64 {
        self.values[y * self.size[0] + x]
    }

    pub fn is_flat(&self) -> bool {
        self.values.iter().all(|&value| value == self.values[0])
    }

    /// The mean over a block of columns and rows.
    pub fn mean(&self, columns: std::ops::Range<usize>, rows: std::ops::Range<usize>) -> f64 {
        let count = columns.len() * rows.len();
        rows.flat_map(|y| columns.clone().map(move |x| self.at([x, y]))).sum::<f64>() / count as f64
    }

    /// The means of squares `by` cells wide.
    pub fn reduced(&self, by: usize) -> Self {
        let size = self.size.map(|side| side / by);
        let square = |at: usize| at * by..(at + 1) * by;
        let values = (0..size[0] * size[1]).map(|at| self.mean(square(at % size[0]), square(at / size[0])));
        Self { size, values: values.collect() }
    }

    /// How alike two maps' land is: intersection over union, and the correlation of heights where both have land.
    pub fn likeness(&self, other: &Self) -> [f64; 2] {
        let pairs = || self.values.iter().zip(&other.values).map(|(&own, &others)| [own, others]);
        let both: Vec<_> = pairs().filter(|pair| pair[0].min(pair[1]) > 0.0).collect();
        let either = pairs().filter(|pair| pair[0].max(pair[1]) > 0.0).count();
        let means = [0, 1].map(|side| both.iter().map(|pair| pair[side]).sum::<f64>() / both.len() as f64);
        let moment =
            |a: usize, b: usize| both.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f64>();
        [both.len() as f64 / either as f64, moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()]
    }

    /// The mean step across the east-west seam, over the largest of those between other columns near it.
    pub fn seam_ratio(&self) -> f64 {
        let [columns, rows] = self.size;
        let step = |x: usize| (0..rows).map(|y| (self.at([x, y]) - self.at([(x + 1) % columns, y])).abs()).sum::<f64>();
        let others = (0..16).chain(columns - 17..columns - 1).map(step).fold(1e-9, f64::max);
        step(columns - 1) / others
    }
}

#[test]
fn the_measures_notice_a_moved_island_a_seam_and_a_flat_map() {
    let cone = |east: f32| crate::maps::cells([64, 64], |x, y| f64::from(20.0 - (x - east).hypot(y - 32.0)));
    let [here, moved, cut] = [32.0, 36.0, 0.0].map(|east| Map { size: [64, 64], values: cone(east) });
    assert_eq!(here.likeness(&here), [1.0; 2]);
    assert!(here.likeness(&moved).iter().all(|&alike| alike < 0.9));
    assert!(here.seam_ratio() < 1.1 && cut.seam_ratio() > 10.0);
    assert!(!here.is_flat() && Map { size: [2, 1], values: vec![0.0; 2] }.is_flat());
}
