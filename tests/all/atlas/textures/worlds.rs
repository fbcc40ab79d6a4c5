//! The textures of a world's materials.

use landkiln::atlas::{Job, Recipe};
use landkiln::export::{Export, Target};
use serde_json::{Value, json};

use super::super::{Atlas, GPU};
use super::made::{Made, slope};
use super::mean;

const SIZE: [usize; 2] = [32, 32];
const NAMES: [&str; 4] = ["soil", "cliff", "atlas", "road"];

/// Its quarters, from the west, are soil that the map has red and blue, grey cliff, and a material of its own.
fn world() -> Made {
    let mut world = Made::new(SIZE, slope(SIZE, [0.0, 90.0]));
    let quarters = || (0..SIZE[0] * SIZE[1]).map(|cell| cell % SIZE[0] / 8);
    world.add("map", quarters().flat_map(|quarter| [[150, 90, 60], [20, 60, 140], [99; 3], [0; 3]][quarter]).collect());
    for (place, name) in NAMES.iter().enumerate() {
        world.add(
            &format!("material-{name}"),
            quarters().map(|quarter| 255 * u8::from(quarter.max(1) - 1 == place)).collect(),
        );
    }
    let dropped = ["grass", "forest_floor", "scree", "river_bed", "sand", "snow"]
        .map(|name| json!({"name": name, "enabled": false}));
    let own = json!({"name": "atlas", "mask": "damp", "colour": "#407050", "texture": "grass"});
    let materials: Vec<_> = dropped.into_iter().chain([own]).collect();
    world.with_recipe(
        json!({"model": "landscape", "seed": 5, "stage": [{"name": "beds", "kind": "strata"}], "material": materials}),
    )
}

fn textures_of(world: &Made) -> Atlas {
    let (mut recipe, scratch) = (Recipe::load(world.path("world")).unwrap(), tempfile::tempdir().unwrap());
    recipe.set("atlas.texture", 32).unwrap().set("atlas.sets", "unreal").unwrap();
    Atlas { baked: Job::new(&recipe).bake(&GPU, scratch.path()).unwrap(), scratch }
}

fn each(list: &Value, key: &str) -> Value {
    list["textures"].as_array().unwrap().iter().map(|texture| texture[key].clone()).collect()
}

#[test]
fn they_have_its_order_its_rock_and_the_colours_of_its_dry_land() {
    let atlas = textures_of(&world());
    let list = atlas.json("textures.json");
    assert_eq!(each(&list, "name"), json!(["soil", "cliff", "atlas-material", "road"]));
    assert_eq!(each(&list, "size_m"), json!([2.0, 4.0, 1.5, 2.5]), "soil, sandstone, grass and road");
    for (name, wanted) in [("soil", [150.0, 90.0, 60.0]), ("cliff", [99.0; 3]), ("atlas-material", [64.0, 112.0, 80.0])]
    {
        let pixels = atlas.map(name, "albedo").pixels;
        let own = [0, 1, 2].map(|channel| mean(pixels.iter().map(|pixel| pixel[channel].into())));
        assert!(own.iter().zip(wanted).all(|(own, wanted)| (own - wanted).abs() < 1.5), "{name}: {own:?}");
    }
}

#[test]
fn a_world_with_no_materials_gets_those_of_its_splat() {
    let list = textures_of(&Made::new(SIZE, slope(SIZE, [0.0, 90.0]))).json("textures.json");
    assert_eq!(each(&list, "name"), json!(["soil", "plants", "rock", "snow"]));
}

#[test]
fn each_engine_gets_them_in_its_own_packing() {
    let world = world();
    for (target, maps) in [
        (Target::Unreal, &["albedo", "height", "normal-dx", "orm"][..]),
        (Target::Unity, &["albedo", "mask", "normal"]),
        (Target::Godot, &["albedo-height", "normal-roughness"]),
    ] {
        let export = world.export(Export::new(target).texture_size(32));
        let list: Value = serde_json::from_slice(&export.bytes(export.json["textures"].as_str().unwrap())).unwrap();
        assert_eq!((&export.json["materials"], each(&list, "pixels")), (&json!(NAMES), json!([32, 32, 32, 32])));
        let files = list["textures"][1]["png"].as_object().unwrap();
        assert!(files.keys().eq(maps) && files.values().all(|file| export.png(file.as_str().unwrap()).size == [32; 2]));
        if target == Target::Unreal {
            let file = "textures/cliff-albedo.png";
            assert!(export.bytes(file) == std::fs::read(textures_of(&world).path(file)).unwrap());
        }
    }
    assert!(world.export(Export::new(Target::Unity).texture_size(0)).json.get("textures").is_none());
}
