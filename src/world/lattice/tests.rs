use crate::folder::block;
use crate::gpu::tests::gpu;
use crate::layer::{Layer, Samples};
use crate::recipe::Recipe;
use crate::world::Job;
use crate::world::plan::Plan;

const MODELS: [&str; 3] = ["four-equations", "ising-map", "dungeon"];

fn recipe(name: &str, settings: &[(&str, &str)]) -> Recipe {
    let mut recipe = Recipe::builtin(name).unwrap();
    for (key, value) in [("size", "130x98"), ("gray_scott.steps", "40")].iter().chain(settings) {
        recipe.set(key, value).unwrap();
    }
    recipe
}

/// Height, land, then the model's other layers.
fn layers(plan: &Plan) -> Vec<Layer> {
    plan.available().iter().copied().filter(|layer| *layer != Layer::Height16 && layer.channels() > 0).collect()
}

fn bake(recipe: &Recipe) -> Vec<Samples> {
    let mut plain = layers(&Plan::new(recipe, Default::default()).unwrap());
    plain.retain(|layer| *layer < Layer::Zones);
    samples(Job::new(recipe), &plain)
}

fn samples(job: Job, layers: &[Layer]) -> Vec<Samples> {
    let world = job.layers(layers).generate(gpu()).unwrap();
    layers.iter().map(|layer| world.layer(*layer).unwrap().clone()).collect()
}

fn heights_and_land(recipe: &Recipe) -> (Vec<f32>, Vec<u8>) {
    match &bake(recipe)[..] {
        [Samples::F32(heights), Samples::U8(land), ..] => (heights.clone(), land.clone()),
        _ => panic!("the first layers are height and land"),
    }
}

#[test]
fn every_key_that_a_model_claims_changes_its_world() {
    for name in MODELS {
        let usual = recipe(name, &[]);
        let before = bake(&usual);
        for (table, keys) in usual.resolved([2, 2]).iter().filter_map(|(name, keys)| Some((name, keys.as_table()?))) {
            for (key, value) in keys {
                let key = format!("{table}.{key}");
                if crate::recipe::model::uses_of_life(usual.model, &key).is_some() {
                    // Those of life have a test of their own.
                    continue;
                }
                let other = match (key.as_str(), value) {
                    ("world.wrap", _) => "both".into(),
                    ("gray_scott.start", _) => "published".into(),
                    ("ising.coarsest", _) => "16".into(),
                    ("ising.border", _) => "0.1".into(),
                    (_, toml::Value::Boolean(value)) => (!value).to_string(),
                    (_, toml::Value::Integer(value)) => (value - 1).to_string(),
                    (_, toml::Value::Float(value)) => if *value == 0.0 { 0.3 } else { 0.9 * value }.to_string(),
                    _ => panic!("no other value is known for {key}"),
                };
                // Refining needs a coarser lattice to start from.
                let coarse = [("ising.coarsest", "16")];
                let needs = if key == "ising.refine_sweeps" { &coarse[..] } else { &[] };
                let before = if needs.is_empty() { &before } else { &bake(&recipe(name, needs)) };
                let after = bake(&recipe(name, &[needs, &[(&key, &other)]].concat()));
                assert!(after != *before, "{key} = {other} does nothing in {name}");
            }
        }
    }
}

#[test]
fn land_is_what_stands_above_zero_at_every_size() {
    for name in MODELS {
        for (size, cells) in [("2x2", 4), ("257x129", 257 * 129)] {
            let (heights, land) = heights_and_land(&recipe(name, &[("size", size)]));
            assert_eq!(heights.len(), cells);
            assert!(heights.iter().zip(&land).all(|(height, land)| *land == if *height > 0.0 { 255 } else { 0 }));
            assert!(cells == 4 || land.contains(&0) && land.contains(&255));
        }
    }
}

#[test]
fn a_tile_is_the_same_part_of_the_whole() {
    for name in MODELS {
        let recipe = recipe(name, &[]);
        let layers = layers(&Plan::new(&recipe, Default::default()).unwrap());
        let [whole, north, south] = [[0, 98], [0, 37], [37, 61]]
            .map(|[first, rows]| samples(Job::new(&recipe).window([0, first, 130, rows]), &layers));
        for (index, layer) in layers.iter().enumerate() {
            let [whole, north, south] = [&whole, &north, &south].map(|own| block::bytes(&own[index]));
            assert!(whole.iter().any(|&byte| byte != whole[0]), "{name} {layer:?} is blank");
            assert!([north, south].concat() == whole, "{name} {layer:?}");
        }
    }
}
