use std::fs;

use crate::sandbox::Sandbox;

/// A small world as `w`, where no adapter can be opened.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::without_driver();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1/world")).unwrap().flatten()
    {
        sandbox.put(&format!("w/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
    }
    sandbox
}

#[test]
fn converting_needs_no_adapter_and_prints_what_it_saves() {
    let sandbox = sandbox();
    for target in ["unity", "unreal", "godot", "minecraft", "gltf", "xyz", "cog", "png16", "r16", "exr"] {
        let ran = sandbox.succeeds(&format!("export w --to {target}"));
        assert_eq!(ran.stdout.as_bytes(), sandbox.get(&format!("{target}/import.txt")));
        let mut alone = sandbox.command(&format!("export w/world.json --to {target} -o alone --force --quiet"));
        assert!(alone.env("RAYON_NUM_THREADS", "1").output().unwrap().stderr.is_empty());
        assert!(sandbox.files(target) == sandbox.files("alone"), "{target} differs on one thread, or left stale files");
    }
    assert_eq!(fs::read_dir(sandbox.path("alone")).unwrap().count(), 4, "folders of earlier exports are left");
}

#[test]
fn godot_gets_a_project_with_no_adapter_unless_one_was_named() {
    let sandbox = sandbox();
    assert!(sandbox.succeeds("export w --to godot").stderr.contains("no adapter"));
    assert!(sandbox.path("godot/project.godot").exists() && !sandbox.path("godot/textures.json").exists());
    sandbox.fails("export w --to godot -o other --adapter radeon", 3, "adapter");
}

#[test]
fn a_damaged_world_is_refused_by_the_name_of_the_file() {
    let sandbox = sandbox();
    let heights = sandbox.get("w/height.tif");
    sandbox.put("w/height.tif", &heights[..heights.len() / 2]);
    sandbox.fails("export w --to unity", 2, "height.tif has been altered");
    sandbox.put("w/height.tif", heights);
    let manifest = String::from_utf8(sandbox.get("w/world.json")).unwrap();
    sandbox.put("w/world.json", manifest.replacen("48", "49", 1));
    sandbox.fails("export w --to gltf", 2, "map.png is damaged");
    sandbox.fails("export w --to exr", 2, "height.tif is damaged");
    sandbox.put("w/world.json", &manifest[..99]);
    sandbox.fails("export w --to exr", 2, "world.json");
    sandbox.put("w/world.json", manifest);
    fs::remove_file(sandbox.path("w/splat.png")).unwrap();
    sandbox.fails("export w --to unreal", 2, "splat.png is missing");
}

#[test]
fn bad_arguments_are_refused_by_name() {
    let sandbox = sandbox();
    for (line, cause) in [
        ("nowhere --to unity", "nowhere"),
        (". --to unity", "no world.json"),
        ("w --to unit", "`unity`"),
        ("w --to cube", "not a planet"),
        ("w --to unity --error 2", "--error does not apply to unity"),
        ("w --to gltf --bare", "--bare does not apply to gltf"),
        ("w --to unity --texture-size 5000", "must be 0, or from 8 to 4096"),
        ("w --to gltf --texture-size 64", "--texture-size does not apply to gltf"),
        ("w --to unity --trees", "--trees does not apply to unity"),
        ("w --to gltf --trees many", "nodes"),
        ("w --to cog --size 20", "--size does not apply to cog"),
        ("w --to unity --tile 20", "at least 33"),
        ("w --to r16 --size 0", "--size"),
        ("w --to r16 --range 5:5", "--range"),
        ("w --to gltf --error NaN", "--error"),
        ("w --to xyz --centre 0,89", "runs off the web map"),
        ("w --to xyz --centre NaN,0", "runs off the web map"),
        ("w --to xyz --encoding png", "terrarium"),
        ("w --to unity -o w --force", "holds a world"),
        ("w --to unity -o w/map.png", "not a folder"),
    ] {
        sandbox.fails(&format!("export {line}"), 2, cause);
    }
}

#[test]
fn force_replaces_only_what_an_export_wrote() {
    let sandbox = sandbox();
    sandbox.succeeds("export w --to xyz -o out");
    sandbox.fails("export w --to xyz -o out", 2, "already holds an export; --force");
    sandbox.put("out/0/0/0.png", "painted over");
    sandbox.put("out/1/notes.txt", "mine");
    assert!(sandbox.run("verify out").stderr.contains("0/0/0.png has been altered"));
    assert!(sandbox.succeeds("export w --to xyz -o out --force").stderr.contains("kept as 0.kept.png"));
    assert_eq!(
        (sandbox.get("out/0/0/0.kept.png"), sandbox.get("out/1/notes.txt")),
        ("painted over".into(), "mine".into())
    );
    sandbox.succeeds("verify out");
    sandbox.put("out/splat.png", "mine");
    sandbox.fails("export w --to unity -o out --force", 2, "splat.png");
    sandbox.put("other/map", "a file where a folder must go");
    sandbox.fails("export w --to xyz -o other --force", 2, "holds map");
}

#[test]
fn an_edited_list_cannot_claim_a_file_outside_its_folder() {
    let sandbox = sandbox();
    sandbox.succeeds("export w --to r16");
    let list = String::from_utf8(sandbox.get("r16/landkiln.json")).unwrap();
    sandbox.put("r16/landkiln.json", list.replace("height.r16", "../w/map.png"));
    sandbox.fails("export w --to r16 --force", 2, "not a name in its folder");
}
