use landkiln::export::Target;
use landkiln::{Job, Layer};
use serde_json::{Value, json};

use super::landscape;
use crate::export::made::untextured;
use crate::maps::GPU;

fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap()
}

#[test]
fn neighbours_lie_side_by_side_and_share_their_heights_in_every_target() {
    // Cells of 10 m, in a world that wraps.
    let (scratch, recipe) =
        (tempfile::tempdir().unwrap(), landscape("island", "size=1024 world.extent_m=10240 world.wrap=both"));
    let path = |name: &str| scratch.path().join(name);
    for (name, x) in [("west", 256), ("east", 512)] {
        Job::new(&recipe).window([x, 256, 256, 256]).layers(&[Layer::Height]).bake(&GPU, path(name)).unwrap();
    }
    let export = |target: Target| {
        ["west", "east"].map(|name| {
            let output = path(&format!("{name}-{}", target.name()));
            untextured(target).write(path(name), &output).unwrap();
            super::json(output.join("export.json"))
        })
    };
    let [west, east] = export(Target::Unity);
    let y = &west["position"][1];
    assert_eq!([&west["position"], &east["position"]], [&json!([2560.0, y, 5120.0]), &json!([5120.0, y, 5120.0])]);
    assert!(
        west["terrain_size"] == east["terrain_size"] && west["terrain_size"][0] == 2550.0,
        "a window does not wrap"
    );
    assert_eq!(east["corner_m"], json!([5120.0, 5120.0]));
    let [west, east] = export(Target::Unreal);
    let z = &west["location"][2];
    assert_eq!([&west["location"], &east["location"]], [&json!([-128e3, -128e3, z]), &json!([128e3, -128e3, z])]);
    assert_eq!(west["scale"], east["scale"]);
    let [west, east] = export(Target::Godot);
    assert_eq!([&west["position"], &east["position"]], [&json!([-256, -256]), &json!([0, -256])]);
    let [west, east] = export(Target::Minecraft);
    assert_eq!([&west["offset"], &east["offset"]], [&json!([256, 256]), &json!([512, 256])]);
    assert_eq!(west["block_height_m"], east["block_height_m"]);
    for target in [Target::Png16, Target::R16] {
        let [west, east] = export(target);
        assert!(
            west["range_m"] == east["range_m"]
                && east["range_m"] == super::json(path("east/world.json"))["shared_range_m"]
        );
    }
    let [west, east] = export(Target::Xyz).map(|found| numbers(&found["bounds"]));
    assert!(west[0] < 0.0 && west[2] == 0.0 && east[0] == 0.0 && east[1] == 0.0 && east[3] == west[3]);
    export(Target::Gltf);
    let first_x = |name: &str| {
        let bytes = std::fs::read(path(name).join("terrain.glb")).unwrap();
        let scene: Value = serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap();
        let ground = scene["meshes"][0]["primitives"][0]["attributes"]["POSITION"].as_u64().unwrap();
        numbers(&scene["accessors"][ground as usize]["min"])[0]
    };
    assert_eq!(["west-gltf", "east-gltf"].map(first_x), [-2555.0, 5.0]);
}

#[test]
fn a_window_of_a_planet_is_a_flat_map_at_its_own_longitudes() {
    let (scratch, recipe) = (tempfile::tempdir().unwrap(), crate::worlds::recipe("planet", "size=720"));
    let path = |name: &str| scratch.path().join(name);
    let export = |target: Target, world: &str| untextured(target).write(path(world), path(target.name()));
    for (name, window) in [("part", [400, 100, 60, 40]), ("pole", [0, 0, 60, 4])] {
        Job::new(&recipe).window(window).layers(&[Layer::Height16]).bake(&GPU, path(name)).unwrap();
    }
    assert!(export(Target::Xyz, "pole").unwrap_err().to_string().contains("where the web map ends"));
    assert!(export(Target::Xyz, "part").unwrap().to_string().contains("20, 20, 50, 40"));
    assert!(export(Target::Gltf, "part").unwrap().to_string().contains("Triangles of ground"));
    assert!(export(Target::Cube, "part").unwrap_err().to_string().contains("is a window"));
}

#[test]
fn a_window_of_one_cell_fills_a_region_of_godot() {
    let (scratch, recipe) = (tempfile::tempdir().unwrap(), crate::worlds::recipe("planet", "size=64"));
    let [world, output] = ["world", "godot"].map(|name| scratch.path().join(name));
    Job::new(&recipe).window([3, 3, 1, 1]).layers(&[Layer::Height]).bake(&GPU, &world).unwrap();
    untextured(Target::Godot).write(&world, &output).unwrap();
    assert_eq!(super::json(output.join("export.json"))["size"], json!([256, 256]));
}
