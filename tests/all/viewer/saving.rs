use landkiln::Recipe;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use super::drafts::{is_refused, keep, opened};
use super::running::{Running, copy_world, draft};
use crate::sandbox::Sandbox;

const VALLEY: &str = "\
# The valley of chapter one
extends = \"level\"
seed = 3  # Anna likes this one

[world]
extent_m = 4000  # as the engine wants

# ---- Water ----

# To be dropped
[[stage]]
name = \"pond\"
kind = \"lake\"
at = [900, 900]
radius_m = 90

# Seen from the gate
[[stage]]
name = \"north\"
kind = \"ridge\"
points = [
    [300, 3400],  # by the mill
    [3700, 3300],
]
height_m = 900  # no higher
width_m = 1600

[[stage]]
name = \"ising\"
sweeps = 50  # enough

[[mask]]
name = \"cliff\"
slope_deg = [42, 90]
# The end
";

#[test]
fn a_saved_recipe_says_only_what_changed() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let text = |draft| viewer.send("POST /api/drafts/recipe", &draft).json()["text"].take();
    let mut level = draft("level", json!({ "seed": "3", "world.extent_m": 4000, "stream_power.peak_m": 500 }));
    let tarn = json!({ "kind": "lake", "radius_m": 400, "at": [2000, 2000], "level_m": 150 });
    level["lists"] = json!({
        "stage": [{ "name": "tarn", "keys": tarn }],
        "scatter": [{ "name": "boulder", "keys": { "density": 5 } }],
    });
    let wanted = "extends = \"level\"\nseed = 3\nstream_power.peak_m = 500\n\n\
        [[stage]]\nname = \"tarn\"\nkind = \"lake\"\nat = [2000, 2000]\nradius_m = 400\nlevel_m = 150\n\n\
        [[scatter]]\nname = \"boulder\"\ndensity = 5\n";
    assert_eq!(text(level), wanted);
    let lava = draft("planet", json!({ "planet.variant": "lava" }));
    assert_eq!(text(lava), "extends = \"planet\"\nplanet.variant = \"lava\"\n");
}

#[test]
fn a_stored_world_is_saved_as_a_few_changes_to_a_built_in() {
    let sandbox = Sandbox::without_driver();
    copy_world(&sandbox);
    let (viewer, draft) = (Running::start(&sandbox, "world"), opened(json!({ "size": "50" }), json!({})));
    let text = viewer.send("POST /api/drafts/recipe", &draft).json()["text"].as_str().unwrap().to_owned();
    assert!(text.starts_with("extends") && text.lines().count() < 20, "{text}");
    assert_eq!(Recipe::from_toml(&text).unwrap().to_toml(), viewer.send("POST /api/recipe", &draft).text());
}

#[test]
fn writing_back_keeps_comments_line_endings_and_encoding() {
    let north = json!({ "kind": "ridge", "points": [[300, 3500], [3700, 3300]], "height_m": 800, "width_m": 1600 });
    let stages = json!([
        { "name": "range", "keys": north },
        { "name": "ising" },
        { "name": "home", "keys": { "kind": "town", "at": [3100, 900] } },
        { "name": "north", "removed": true },
        { "name": "pond", "removed": true },
    ]);
    let draft = opened(json!({ "seed": "4", "world.grid": 256, "ising.sweeps": 55 }), json!({ "stage": stages }));
    let pond = &VALLEY[VALLEY.find("# To be").unwrap()..VALLEY.find("# Seen").unwrap()];
    let changes = [
        ("seed = 3", "seed = 4"),
        ("wants\n", "wants\ngrid = 256\n"),
        (pond, ""),
        ("\"north\"", "\"range\""),
        ("3400", "3500"),
        ("= 900", "= 800"),
        ("50  # enough\n", "55  # enough\n\n[[stage]]\nname = \"home\"\nkind = \"town\"\nat = [3100, 900]\n"),
    ];
    let wanted = changes.iter().fold(VALLEY.to_owned(), |text, (old, new)| text.replace(old, new));
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str| windows(text).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let encodings = |text: &str| -> [Vec<u8>; 3] { [text.into(), windows(text).into(), utf16(text)] };
    for (given, wanted) in encodings(VALLEY).into_iter().zip(encodings(&wanted)) {
        let sandbox = Sandbox::without_driver();
        sandbox.put("maps/valley.toml", given);
        let viewer = Running::start(&sandbox, "maps/valley.toml");
        assert_eq!(keep(&viewer, &draft)["changed"], true);
        assert_eq!(viewer.send("POST /api/drafts/save", &draft).json()["changed"], false);
        let saved = sandbox.get("maps/valley.toml");
        assert!(saved == wanted, "{}", String::from_utf8_lossy(&saved));
        assert_eq!(sandbox.files("maps").len(), 2, "more is left than the recipe and a .gitignore");
    }
}

#[test]
fn a_file_that_changed_on_disk_is_not_written_until_it_has_been_read_again() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("valley.toml", VALLEY);
    let viewer = Running::start(&sandbox, "valley.toml");
    let draft = opened(json!({}), json!({ "mask": [{ "name": "cliff", "keys": { "softness": 2 } }] }));
    keep(&viewer, &draft);
    let theirs = format!("{VALLEY}\n[[mask]]\nname = \"high\"\nheight_m = [500, 900]\n");
    sandbox.put("valley.toml", &theirs);
    viewer.send("POST /api/drafts/open", &draft["base"]).json();
    is_refused(&viewer.send("POST /api/drafts/save", &draft).json(), "changed on disk");
    assert_eq!(sandbox.get("valley.toml"), theirs.as_bytes());

    viewer.send("POST /api/drafts/reread", &draft["base"]).json();
    viewer.send("POST /api/drafts/save", &draft).json();
    assert_eq!(String::from_utf8(sandbox.get("valley.toml")).unwrap(), theirs.replace("90]\n", "90]\nsoftness = 2\n"));
}

#[cfg(unix)]
#[test]
fn writing_back_keeps_a_link_and_the_files_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::without_driver();
    sandbox.put("real.toml", VALLEY);
    symlink("real.toml", sandbox.path("link.toml")).unwrap();
    let allow = |mode| std::fs::set_permissions(sandbox.path("real.toml"), PermissionsExt::from_mode(mode)).unwrap();
    let viewer = Running::start(&sandbox, "link.toml");
    let save = || viewer.send("POST /api/drafts/save", &opened(json!({ "seed": "4" }), json!({}))).json();
    allow(0o444);
    is_refused(&save(), "read-only");
    allow(0o600);
    save();
    assert_eq!(sandbox.get("real.toml"), VALLEY.replace("seed = 3", "seed = 4").as_bytes());
    assert!(sandbox.path("link.toml").is_symlink());
    assert_eq!(sandbox.path("real.toml").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn any_draft_is_saved_as_the_recipe_that_it_previews() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("valley.toml", VALLEY);
    let viewer = Running::start(&sandbox, "valley.toml");
    let keys = [
        ("seed", json!("9223372036854775807")),
        ("size", json!("300x200")),
        ("rivers.width_m", json!(30)),
        ("rivers.channel_m", json!(14)),
        ("world.extent_m", json!(5000.5)),
        ("world.wrap", json!("east-west")),
        ("names.title", json!("'a \"b\" # c'")),
        ("names.list", json!(["Ærø", "12"])),
    ];
    let stages = [
        json!({ "name": "pond", "keys": { "at": null, "radius_m": null, "polygon": [[0, 0], [500, 0], [0, 500]] } }),
        json!({ "name": "north", "keys": { "points": [[1, 2], [3, 4], [5, 6.5]], "enabled": false } }),
        json!({ "name": "ising", "removed": true }),
        json!({ "name": "droplets", "keys": { "enabled": false } }),
        json!({ "name": "my own", "keys": { "kind": "wgsl", "enabled": false, "text": "a\n'''\"", "params.x": 2 } }),
    ];
    let set = proptest::sample::subsequence(keys.to_vec(), 0..=keys.len());
    let stages = proptest::sample::subsequence(stages.to_vec(), 0..=stages.len()).prop_shuffle();
    let config = Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(set, stages), |(set, stages)| {
        let draft = opened(set.into_iter().collect(), json!({ "stage": stages }));
        let answer = viewer.send("POST /api/drafts/recipe", &draft).json();
        let text = answer["text"].as_str().unwrap_or_else(|| panic!("{answer}"));
        prop_assert_eq!(Recipe::from_toml(text).unwrap().to_toml(), viewer.send("POST /api/recipe", &draft).text());
        for comment in ["chapter one", "Anna likes", "engine wants", "-- Water --", "by the mill", "The end"] {
            prop_assert!(text.contains(comment), "{text}");
        }
        Ok(())
    });
    outcome.unwrap();
}
