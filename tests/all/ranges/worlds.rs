//! Every model of a world, and erosion.

use std::ops::RangeInclusive;

use landkiln::{HeightMap, Job, Layer, ReadOptions, Recipe, Samples};

use super::key::{Key, schema_keys};
use super::sweep::{Settings, Subject, Sweep};
use crate::maps::{self, GPU};
use crate::worlds::{CACHE, recipe};

const USUAL: Sweep = Sweep {
    shares: &[],
    caps_alone: &[("steps", 200.0), ("sweeps", 100.0)],
    mixes: 4,
    caps_in_mixes: &[
        ("steps", 40.0),
        ("sweeps", 20.0),
        ("per_cell", 4.0),
        ("world.grid", 128.0),
        ("trees.count", 300.0),
        ("trees.cover", 0.1),
        ("towns.count", 12.0),
        ("zones.least", 8.0),
        ("zones.most", 8.0),
    ],
};
const WIDE: Sweep = Sweep {
    shares: &[0.001, 0.03, 0.3, 0.6],
    caps_alone: &[("sweeps", 5000.0)],
    mixes: 100,
    caps_in_mixes: &[("steps", 300.0), ("sweeps", 60.0), ("per_cell", 16.0), ("world.grid", 256.0)],
};

/// Under the keys that are tried.
const QUICK: &str = "ising.sweeps=4 ising.refine_sweeps=2 ising.freeze_sweeps=1 gray_scott.steps=8";
/// Pictures that take longer than all other layers together. They are baked in mixes, and for keys of their own.
const SLOW_LAYERS: [Layer; 3] = [Layer::Fantasy, Layer::FantasySvg, Layer::Globe];
const TABLES_OF_SLOW_LAYERS: [&str; 6] = ["size", "fantasy.", "names.", "peaks.", "globe.", "shade."];

/// A sum that overflowed would land anywhere within half a million.
const BOUNDS: [(Layer, RangeInclusive<f32>); 9] = [
    (Layer::Population, 0.0..=30_000.0),
    (Layer::Height, -32_000.0..=32_000.0),
    (Layer::Water, 0.0..=32_000.0),
    (Layer::Wear, 0.0..=32_000.0),
    (Layer::Deposit, 0.0..=32_000.0),
    (Layer::Flow, 0.0..=f32::MAX),
    (Layer::Temperature, -750.0..=80.0),
    (Layer::Rain, 0.0..=100_000.0),
    (Layer::Wind, -200.0..=200.0),
];
const SEASONAL_BOUNDS: [(Layer, RangeInclusive<f32>); 10] = [
    (Layer::TemperatureJanuary, -850.0..=250.0),
    (Layer::TemperatureJuly, -850.0..=250.0),
    (Layer::RainJanuary, 0.0..=20_000.0),
    (Layer::RainJuly, 0.0..=20_000.0),
    (Layer::PressureJanuary, 700.0..=1300.0),
    (Layer::PressureJuly, 700.0..=1300.0),
    (Layer::WindJanuary, -200.0..=200.0),
    (Layer::WindJuly, -200.0..=200.0),
    (Layer::Current, -20.0..=20.0),
    (Layer::SeaIce, 0.0..=1.0),
];

fn assert_within(layer: Layer, samples: &[f32]) {
    let (_, bounds) = BOUNDS.iter().chain(&SEASONAL_BOUNDS).find(|bounds| bounds.0 == layer).unwrap();
    assert_eq!(samples.iter().find(|sample| !bounds.contains(sample)), None, "{layer:?}");
}

fn keys_of(recipe: &Recipe) -> Vec<Key> {
    let schema = serde_json::from_str(&Recipe::json_schema(Some(recipe))).unwrap();
    schema_keys(&schema).into_iter().map(Key::of_schema).collect()
}

fn changed(recipe: &Recipe, settings: &Settings) -> Recipe {
    let mut recipe = recipe.clone();
    for (key, value) in settings {
        recipe.set(key, value).unwrap();
    }
    recipe
}

type Giving = for<'a> fn(Job<'a>, &'a HeightMap) -> Job<'a>;

struct Worlds {
    base: Recipe,
    sizes: &'static [&'static str],
    /// All that the model has.
    layers: Vec<Layer>,
    /// Only the keys that start so are tried.
    prefix: &'static str,
    /// The user's own land, and how a job is given it.
    input: Option<(HeightMap, Giving)>,
    scratch: tempfile::TempDir,
}

impl Worlds {
    /// A built-in at the first of `sizes`.
    fn new(name: &str, settings: &str, sizes: &'static [&'static str]) -> Self {
        let base = recipe(name, &format!("{QUICK} {settings} size={}", sizes[0]));
        let scratch = tempfile::tempdir().unwrap();
        let has = |layer: &Layer| Job::new(&base).layers(&[*layer]).check(scratch.path()).is_ok();
        Self { layers: Layer::ALL.iter().copied().filter(has).collect(), base, sizes, prefix: "", input: None, scratch }
    }

    fn job(&self, recipe: &Recipe) -> Job<'_> {
        self.input.iter().fold(Job::new(recipe), |job, (map, give)| give(job, map))
    }
}

impl Subject for Worlds {
    fn keys(&self) -> Vec<Key> {
        let keys = [Key::choice("size", self.sizes)].into_iter().chain(keys_of(&self.base));
        keys.filter(|key| key.name.starts_with(self.prefix)).collect()
    }

    fn check(&self, settings: &Settings) -> landkiln::Result<()> {
        self.job(&changed(&self.base, settings)).layers(Layer::ALL).check(self.scratch.path().join("world"))
    }

    fn bake(&self, settings: &Settings) -> bool {
        let recipe = changed(&self.base, settings);
        assert_eq!(Recipe::from_toml(&recipe.to_toml()).unwrap().to_toml(), recipe.to_toml());
        let is_slow = settings.len() > 2 || TABLES_OF_SLOW_LAYERS.iter().any(|table| settings[0].0.starts_with(table));
        let layers: Vec<_> =
            self.layers.iter().copied().filter(|layer| is_slow || !SLOW_LAYERS.contains(layer)).collect();
        let world = self.job(&recipe).layers(&layers).cache(&CACHE).generate(&GPU).unwrap();
        for (layer, _) in BOUNDS {
            if let Some(Samples::F32(samples)) = world.layer(layer) {
                assert_within(layer, samples);
            }
        }
        for layer in [Layer::Features, Layer::FantasySvg, Layer::Scatter] {
            let text = str::from_utf8(world.document(layer).unwrap_or_default()).unwrap();
            let mut words = text.split(|letter: char| !letter.is_alphabetic());
            assert_eq!(words.find(|word| ["NaN", "inf"].contains(word)), None, "{layer:?}");
        }
        let Some(Samples::F32(heights)) = world.layer(Layer::Height) else { panic!("there are no heights") };
        heights.iter().any(|&metres| metres != heights[0])
    }
}

/// The first size of each has a detail rung, being over a tenth longer than the world grid.
fn landscapes() -> [Worlds; 2] {
    const SIZES: &[&str] = &["144x14", "2x2", "3x48", "31x150", "141x9"];
    let island = Worlds::new("island", "world.grid=128", SIZES);
    [island, Worlds { prefix: "plates.", ..Worlds::new("island", "world.grid=128 coast.outline=plates", SIZES) }]
}

/// Landscapes from a map or in a mask, with cells from the least width to the greatest.
fn on_own_land() -> [Worlds; 4] {
    let (from, coast): (Giving, Giving) = (|job, map| job.from(map), |job, map| job.coast(map));
    [(0.001, from), (30.0, from), (1e6, from), (30.0, coast)].map(|(cell_m, give)| {
        let input = Some((hills([60, 20], cell_m), give));
        Worlds { input, ..Worlds::new("island", "world.grid=128", &["144", "60", "6", "9x70"]) }
    })
}

/// Hills that dip below the sea.
fn hills(size: [u32; 2], cell_m: f64) -> HeightMap {
    HeightMap::from_metres(size, cell_m, maps::hills(size).iter().map(|share| 300.0 * share - 60.0).collect()).unwrap()
}

fn lattices() -> [Worlds; 3] {
    ["four-equations", "ising-map", "dungeon"].map(|name| Worlds::new(name, "", &["32x24", "2x2", "2x300", "67x3"]))
}

fn planets() -> Worlds {
    Worlds::new("planet", "craters.density=0.3 cracks.depth_m=500", &["32", "4", "5", "67"])
}

/// A map long enough to be eroded on two rungs.
struct Erosions(HeightMap, tempfile::TempDir);

impl Erosions {
    fn new() -> Self {
        Self(hills([258, 9], 5.0), tempfile::tempdir().unwrap())
    }

    fn job(settings: &Settings) -> Job<'static> {
        Job::new(&changed(&Recipe::erosion(), settings)).force(true)
    }
}

impl Subject for Erosions {
    fn keys(&self) -> Vec<Key> {
        keys_of(&Recipe::erosion())
    }

    fn check(&self, settings: &Settings) -> landkiln::Result<()> {
        Self::job(settings).check_erode(&self.0, self.1.path().join("eroded.tif"))
    }

    fn bake(&self, settings: &Settings) -> bool {
        let file = self.1.path().join("eroded.tif");
        Self::job(settings).erode(&GPU, &self.0, &file).unwrap();
        let eroded = HeightMap::open(file, &ReadOptions::default()).unwrap().metres().unwrap();
        assert_within(Layer::Height, &eroded);
        eroded != self.0.metres().unwrap()
    }
}

#[test]
fn any_valid_landscape_bakes_within_its_limits() {
    landscapes().iter().for_each(|subject| USUAL.run(subject));
}

#[test]
fn any_valid_landscape_on_the_users_own_land_bakes_within_its_limits() {
    on_own_land().iter().for_each(|subject| Sweep { mixes: 1, ..USUAL }.run_mixes(subject));
}

#[test]
fn any_valid_lattice_bakes_within_its_limits() {
    lattices().iter().for_each(|subject| USUAL.run(subject));
}

#[test]
fn any_valid_planet_bakes_within_its_limits() {
    USUAL.run(&planets());
}

#[test]
fn any_valid_erosion_stays_within_its_limits() {
    USUAL.run(&Erosions::new());
}

#[test]
#[ignore = "takes a long time"]
fn a_wide_sweep_of_landscapes_bakes() {
    landscapes().iter().for_each(|subject| WIDE.run(subject));
}

#[test]
#[ignore = "takes a long time"]
fn a_wide_sweep_on_the_users_own_land_bakes() {
    on_own_land().iter().for_each(|subject| Sweep { mixes: 40, ..WIDE }.run_mixes(subject));
}

#[test]
#[ignore = "takes a long time"]
fn a_wide_sweep_of_lattices_bakes() {
    lattices().iter().for_each(|subject| WIDE.run(subject));
}

#[test]
#[ignore = "takes a long time"]
fn a_wide_sweep_of_planets_and_erosions_bakes() {
    WIDE.run(&planets());
    WIDE.run(&Erosions::new());
}

#[test]
#[should_panic(expected = "Some(NaN)")]
fn the_bounds_notice_one_sample_that_is_no_number() {
    assert_within(Layer::Height, &[0.0, f32::NAN]);
}

#[test]
fn droplets_whose_halo_no_tile_can_hold_are_refused_before_any_work() {
    let scratch = tempfile::tempdir().unwrap();
    let check = |settings| Job::new(&recipe("island", settings)).layers(&[Layer::Land]).check(scratch.path());
    let refusal = check("size=16384 droplets.per_cell=24");
    assert!(matches!(&refusal, Err(landkiln::Error::Input(cause)) if cause.contains("per_cell")), "{refusal:?}");
    check("size=8192 droplets.per_cell=4").unwrap();
    check("size=4096 droplets.per_cell=64").unwrap();
}
