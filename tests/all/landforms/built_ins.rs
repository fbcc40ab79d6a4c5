//! The built-ins that landforms make, and the promises that they keep.

use landkiln::{Job, Layer, Recipe};

use crate::drawing::Baked;
use crate::maps::GPU;
use crate::readers::fixture;
use crate::worlds::{Map, recipe};

pub const BUILT_INS: [&str; 8] = ["canyon", "badlands", "alps", "fjords", "volcano", "dunes", "lowland", "karst"];

fn heights(recipe: &Recipe) -> Map {
    Map::of(&Job::new(recipe).layers(&[Layer::Height]).generate(&GPU).unwrap(), Layer::Height)
}

#[test]
fn a_preview_is_the_world_and_another_seed_is_another() {
    for name in BUILT_INS {
        let baked = |keys: &str| heights(&recipe(name, &format!("world.grid=256 {keys}")));
        let (preview, large) = (baked("seed=1 size=128"), baked("seed=1 size=512").reduced(4));
        let ([overlap, alike], [_, other]) = (preview.likeness(&large), preview.likeness(&baked("seed=2 size=128")));
        assert!(overlap > 0.98 && alike > 0.99 && other < 0.7, "{name}: {overlap} {alike} {other}");
    }
}

#[test]
fn deserts_have_no_lakes() {
    for name in ["canyon", "badlands", "dunes"] {
        assert!(Baked::of(Job::new(&recipe(name, "world.grid=256 size=64"))).kind("lake").is_empty(), "{name}");
    }
}

#[test]
fn tiles_and_windows_of_all_landforms_have_the_samples_of_the_whole() {
    let mut recipe = Recipe::load(fixture("format-2/landforms.toml")).unwrap();
    recipe.set("size", 1536).unwrap();
    let layers = [Layer::Height, Layer::Map, Layer::Ice, Layer::Soil, Layer::Water];
    let baked = |window, tile| Job::new(&recipe).layers(&layers).window(window).tile(tile).generate(&GPU).unwrap();
    let (whole, part) = (baked([0, 0, 1024, 768], 1024), baked([301, 199, 400, 300], 256));
    for layer in layers {
        let [whole, part] = [&whole, &part].map(|world| Map::of(world, layer));
        assert!(
            !part.is_flat() && (0..400 * 300).all(|at| part.values[at] == whole.at([301 + at % 400, 199 + at / 400])),
            "{layer:?}"
        );
    }
}

#[test]
fn they_join_up_round_a_wrapped_world() {
    let mut recipe = Recipe::load(fixture("format-2/landforms.toml")).unwrap();
    for (key, value) in [
        ("world.wrap", "east-west"),
        ("cone.at", "[100, 5000]"),
        ("spot.at", "[11500, 4000]"),
        ("clays.enabled", "false"),
    ] {
        recipe.set(key, value).unwrap();
    }
    assert!(heights(&recipe).seam_ratio() < 1.3, "{}", heights(&recipe).seam_ratio());
}

#[test]
fn a_mask_keeps_each_to_its_own_ground() {
    let head = "extends = 'level'\nsize = 128\nworld.grid = 128\ntowns.count = 0\nmask = [{ name = 'spot', at = [1000, 1000], radius_m = 900 }]";
    let plain = heights(&Recipe::from_toml(head).unwrap());
    for kind in ["'strata'", "'karst'", "'volcano', width_m = 2000", "'glacier', width_m = 600", "'dunes', sand = 1"] {
        let own = heights(
            &Recipe::from_toml(&format!("{head}\nstage = [{{ name = 'own', mask = 'spot', kind = {kind} }}]")).unwrap(),
        );
        let changed: Vec<_> =
            (0..128 * 128).filter(|&cell| (own.values[cell] - plain.values[cell]).abs() > 1.0).collect();
        let far = changed.iter().filter(|&&cell| cell % 128 > 70 || cell / 128 < 58).count();
        assert!(changed.len() > 20 && far * 20 <= changed.len(), "{kind}: {far} of {}", changed.len());
    }
}

#[test]
fn the_example_is_a_recipe_with_four_landforms() {
    let recipe = Recipe::load(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/four-landforms.toml")).unwrap();
    let text = Job::new(&recipe).explain().unwrap();
    assert!([" strata ", " glacier ", " volcano ", " dunes "].iter().all(|kind| text.contains(kind)), "{text}");
}
