use crate::gpu::tests::run;
use crate::layer::{Layer, Samples};
use crate::recipe::Recipe;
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
    let (plan, run) = (Plan::new(recipe, Default::default()).unwrap(), run());
    let plain: Vec<_> = layers(&plan).into_iter().filter(|layer| *layer < Layer::Zones).map(Into::into).collect();
    super::scene(&plan, &run, &Default::default(), &|_, _| ()).unwrap().tile(&run, plan.grid.whole(), &plain).unwrap()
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
        let (plan, run) = (Plan::new(&recipe(name, &[]), Default::default()).unwrap(), run());
        let monitor = Default::default();
        let scene = super::scene(&plan, &run, &monitor, &|_, _| ()).unwrap();
        let rows = |rows: std::ops::Range<i64>, layer| match scene
            .tile(&run, plan.grid.region([0, rows.start], [130, rows.end]), &[layer])
            .unwrap()
            .remove(0)
        {
            Samples::F32(samples) => bytemuck::cast_slice(&samples).to_vec(),
            Samples::U16(samples) => bytemuck::cast_slice(&samples).to_vec(),
            Samples::U8(samples) => samples,
        };
        for layer in layers(&plan) {
            let whole = rows(0..98, layer.into());
            assert!(whole.iter().any(|&byte| byte != whole[0]), "{name} {layer:?} is blank");
            assert!([rows(0..37, layer.into()), rows(37..98, layer.into())].concat() == whole, "{name} {layer:?}");
        }
    }
}

#[test]
fn the_published_four_equations_never_pass_half_height_and_ours_do() {
    let highest = |settings: &[(&str, &str)]| {
        let recipe = recipe("four-equations", &[&[("lattice.height_m", "1000"), ("size", "384")], settings].concat());
        heights_and_land(&recipe).0.into_iter().fold(f32::MIN, f32::max) / 1000.0 + 0.22
    };
    assert!((0.45..=0.505).contains(&highest(&[("lattice.low", "0"), ("lattice.high", "1")])));
    assert!(highest(&[]) > 0.85);
}

#[test]
fn an_ising_map_is_as_high_as_it_is_far_from_the_coast() {
    let (heights, land) = heights_and_land(&recipe("ising-map", &[("lattice.height_m", "100")]));
    let place = |cell: usize| [(cell % 130) as f32, (cell / 130) as f32];
    let (dry, sea): (Vec<_>, Vec<_>) = (0..land.len()).partition(|&cell| land[cell] > 0);
    let from_shore = |&cell: &usize| {
        let gaps = sea.iter().map(|&other| [0, 1].map(|axis| place(cell)[axis] - place(other)[axis]));
        gaps.map(|[x, y]| x * x + y * y).fold(f32::MAX, f32::min).sqrt() - 0.5
    };
    let distances: Vec<_> = dry.iter().map(from_shore).collect();
    let furthest = distances.iter().copied().fold(0.0, f32::max);
    assert!(furthest > 5.0);
    assert!(
        dry.iter().zip(distances).all(|(&cell, distance)| (heights[cell] - 100.0 * distance / furthest).abs() < 0.1)
    );
}

#[test]
fn the_ising_recipes_meet_their_land_fraction_on_every_seed() {
    for (name, size, wanted) in [("ising-map", "500", 0.38), ("dungeon", "128", 0.52)] {
        for seed in 0..8 {
            let (_, land) = heights_and_land(&recipe(name, &[("size", size), ("seed", &seed.to_string())]));
            let share = land.iter().filter(|cell| **cell > 0).count() as f64 / land.len() as f64;
            assert!((share - wanted).abs() <= 0.03, "{name}, seed {seed}: {share}");
        }
    }
}
