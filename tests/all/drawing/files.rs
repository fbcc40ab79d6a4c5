//! The files that entries read, and the worlds that are baked from them.

use std::fs;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::readers::fixture;
use crate::sandbox::Sandbox;
use crate::viewer::running::Running;

const LAYERS: &str = "--layers height,map,features,scatter,masks,materials";

fn with_drawn_recipe() -> Sandbox {
    let sandbox = Sandbox::new();
    ["drawn.toml", "cone.png"]
        .into_iter()
        .for_each(|name| sandbox.put(name, fs::read(fixture(&format!("format-2/{name}"))).unwrap()));
    sandbox
}

#[test]
fn tiles_shards_the_cache_and_the_stored_recipe_all_give_the_same_files() {
    let sandbox = with_drawn_recipe();
    sandbox.succeeds(&format!("generate drawn.toml {LAYERS} --cache cache -o whole"));
    for shard in 1..=2 {
        sandbox.succeeds(&format!(
            "generate drawn.toml {LAYERS} --cache cache --tile 256 --shard {shard}/2 -o part{shard}"
        ));
    }
    sandbox.succeeds("merge part1 part2 -o merged");
    sandbox.succeeds(&format!("generate whole {LAYERS} -o again"));
    sandbox.succeeds("verify whole");
    let whole = sandbox.files("whole");
    assert!(whole.contains_key(std::path::Path::new("mask-steep.png")) && whole.len() > 20);
    assert!(whole == sandbox.files("merged") && whole == sandbox.files("again"));
    // Files of the earlier world that the new one lacks go with it.
    sandbox.succeeds("generate drawn.toml --layers mask-steep --cache cache --force -o whole");
    assert_eq!(sandbox.files("whole").len(), 2);
    sandbox.fails("generate drawn.toml --layers mask-step -o other", 2, "Did you mean `mask-steep`");
}

#[test]
fn a_world_records_its_files_inlines_places_and_shaders_and_notices_a_change() {
    let sandbox = with_drawn_recipe();
    let feature = |name: &str, east: u32| json!({ "type": "Feature", "properties": { "name": name }, "geometry": { "type": "Point", "coordinates": [east, 700, 5] } });
    sandbox.put(
        "plan/places.geojson",
        json!({ "type": "FeatureCollection", "features": [feature("a", 500), feature("b", 900)] }).to_string(),
    );
    sandbox.put("plan/up.wgsl", "\u{feff}fn new_height() -> i32 {\r\n return height(0, 0) + METRE; }");
    let stages = "stage = [{ name = 's', kind = 'stamp', file = '../cone.png', at = 'places.geojson#b' }, { name = 'w', kind = 'wgsl', file = 'up.wgsl' }]";
    sandbox.put("plan/own.toml", format!("{}size = 64\n{stages}", super::LEVEL));
    sandbox.fails("generate plan/own.toml --set s.at=plan/places.geojson", 2, "it has 2 of type Point");
    sandbox.succeeds("generate plan/own.toml --layers height -o world");
    let stored = &serde_json::from_slice::<Value>(&sandbox.get("world/world.json")).unwrap()["recipe"]["stage"];
    let hash: String = Sha256::digest(sandbox.get("cone.png")).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!((&stored[0]["at"], &stored[0]["sha256"]), (&json!([900.0, 700.0]), &json!(hash)));

    fs::remove_dir_all(sandbox.path("plan")).unwrap();
    sandbox.succeeds("generate world --layers height -o again");
    assert!(sandbox.files("world") == sandbox.files("again"));
    sandbox.put("cone.png", crate::maps::png([2, 2], &[0, 9, 99, 200], |_| ()));
    sandbox.fails("generate world -o changed", 2, "cone.png has changed");
    sandbox.succeeds("generate world --set s.file=cone.png --layers height -o changed");
}

#[test]
fn the_editor_reads_no_file_that_a_request_names() {
    let sandbox = with_drawn_recipe();
    sandbox.put("secret.png", sandbox.get("cone.png"));
    let viewer = Running::start(&sandbox, "drawn.toml");
    for (key, file) in [
        ("masses.file", "secret.png"),
        ("every.file", "'secret.png'"),
        ("blur.file", "x.wgsl"),
        ("north.points", "x.geojson"),
    ] {
        let draft = json!({ "base": { "opened": "" }, "set": { key: file } });
        viewer.send("POST /api/preview", &json!({ "draft": draft, "side": 64 })).is_refusal(400, "cannot name a file");
    }
}

#[test]
fn the_recipes_and_the_shader_in_the_docs_are_sound() {
    let sandbox = Sandbox::without_driver();
    for page in [
        include_str!("../../../docs/tutorial.md"),
        include_str!("../../../docs/masks.md"),
        include_str!("../../../docs/wgsl.md"),
    ] {
        let blocks =
            |language: &str| page.split("```").filter_map(|block| block.strip_prefix(language)).collect::<String>();
        sandbox.put("page.toml", blocks("toml\n"));
        sandbox.put("sharpen.wgsl", blocks("wgsl\n"));
        let said = sandbox.succeeds("generate page.toml --explain").stdout;
        assert!(blocks("toml\n").len() > 50 && !said.contains("note:"), "{said}");
    }
}
