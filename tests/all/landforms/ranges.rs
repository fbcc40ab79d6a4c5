//! Bad keys are refused by name, and any others bake.

use landkiln::{Error, Job, Layer, Recipe, Samples};
use serde_json::Value;

use crate::maps::GPU;
use crate::ranges::key::Key;
use crate::ranges::sweep::{Settings, Subject, Sweep};
use crate::worlds::CACHE;

const KINDS: [&str; 6] = ["strata", "glacier", "volcano", "dunes", "meanders", "karst"];

fn with(world: &str, keys: &str) -> landkiln::Result<Recipe> {
    Recipe::from_toml(&format!("extends = 'level'\nworld.grid = 128\n{world}\nstage = [{{ name = 'own', {keys} }}]"))
}

/// One kind of stage, in a world with these keys.
struct Landform(&'static str, &'static str);

impl Landform {
    fn recipe(&self, settings: &Settings) -> landkiln::Result<Recipe> {
        let mut recipe = with(self.1, &format!("kind = '{}'", self.0))?;
        settings.iter().try_for_each(|(key, value)| recipe.set(key, value).map(drop)).map(|()| recipe)
    }
}

impl Subject for Landform {
    fn keys(&self) -> Vec<Key> {
        let schema: Value = serde_json::from_str(&Recipe::json_schema(None)).unwrap();
        let mut kinds = schema["properties"]["stage"]["items"]["allOf"].as_array().unwrap().iter();
        let keys =
            &kinds.find(|kind| kind["then"]["properties"]["kind"]["const"] == self.0).unwrap()["then"]["properties"];
        let numbers = keys.as_object().unwrap().iter().filter(|key| key.1["minimum"].is_number());
        numbers.map(|(name, key)| Key::of_schema((format!("own.{name}"), key.clone()))).collect()
    }

    fn check(&self, settings: &Settings) -> landkiln::Result<()> {
        Job::new(&self.recipe(settings)?).explain().map(drop)
    }

    fn bake(&self, settings: &Settings) -> bool {
        let layers = [Layer::Height, Layer::Ice, Layer::Water, Layer::Map];
        let world = match Job::new(&self.recipe(settings).unwrap()).layers(&layers).cache(&CACHE).generate(&GPU) {
            // Only the ground shows this.
            Err(Error::Input(cause)) if cause.contains("the ground there is already") => return true,
            world => world.unwrap(),
        };
        for layer in &layers[..3] {
            let Some(Samples::F32(metres)) = world.layer(*layer) else { panic!("{layer:?}") };
            assert!(metres.iter().all(|own| own.abs() < 20_000.0), "{layer:?}");
        }
        true
    }
}

#[test]
fn any_valid_landform_bakes_within_its_limits() {
    let caps = &[("width_m", 4000.0), ("bend_m", 4000.0), ("spacing_m", 4000.0), ("wavelength_m", 4000.0)];
    let sweep = Sweep { shares: &[], caps_alone: caps, mixes: 3, caps_in_mixes: caps };
    for kind in KINDS {
        sweep.run(&Landform(kind, "size = '144x72'\nrivers.inflow_km2 = 500\nstream_power.peak_m = 150"));
        sweep.run_mixes(&Landform(kind, "size = '32x2'\ncoast.outline = 'ising'\nworld.wrap = 'both'"));
    }
}

#[test]
fn what_cannot_be_is_refused_with_its_stage_and_key() {
    for (keys, cause) in [
        ("kind = 'strata', beds = [[3, 100]]", "`beds` has [3, 100], but each is a thickness"),
        ("kind = 'strata', colours = ['red']", "1 to 32 colours"),
        ("kind = 'glacier', snowline_m = 900, present_snowline_m = 800", "must not be under"),
        ("kind = 'glacier', width_m = 20", "`width_m` is 20, but the world grid holds none under 250 m"),
        ("kind = 'volcano', at = [5000, 10]", "off the map"),
        ("kind = 'volcano', at = [2000, 2000], height_m = 20", "the ground there is already"),
        ("kind = 'dunes', wavelength_m = 9000", "the map is only 4000 m long"),
        ("kind = 'dunes', before = 'climate'", "must come after"),
    ] {
        match with("size = 16", keys).and_then(|recipe| Job::new(&recipe).layers(&[Layer::Height]).generate(&GPU)) {
            Err(Error::Input(said)) => assert!(said.contains(cause) && said.contains("own"), "{keys}: {said}"),
            _ => panic!("{keys} is not refused as bad input"),
        }
    }
}
