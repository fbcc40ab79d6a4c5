use landkiln::Recipe;
use serde_json::{Value as Json, json};

use super::running::{Running, draft};
use super::tiles::{floats, heights, whole_tile};
use crate::sandbox::Sandbox;

pub fn opened(set: Json, lists: Json) -> Json {
    json!({ "base": { "opened": "" }, "set": set, "lists": lists })
}

fn on_level(lists: Json) -> Json {
    json!({ "base": { "builtin": "level" }, "lists": lists })
}

/// Stores `draft` over whichever its base has.
pub fn keep(viewer: &Running, draft: &Json) -> Json {
    let revision = viewer.send("POST /api/drafts/open", &draft["base"]).json()["revision"].take();
    viewer.send("PUT /api/drafts", &json!({ "draft": draft, "revision": revision })).json()
}

#[track_caller]
pub fn is_refused(answer: &Json, cause: &str) {
    assert!(answer["refused"].as_str().is_some_and(|refusal| refusal.contains(cause)), "{}", answer["refused"]);
}

fn peak(name: &str) -> Json {
    json!({ "name": name, "keys": { "kind": "peak", "at": [2000, 2000] } })
}

#[test]
fn each_recipes_draft_outlives_the_server() {
    let sandbox = Sandbox::without_driver();
    let (level, island) = (json!({ "builtin": "level" }), json!({ "builtin": "island" }));
    let viewer = Running::start(&sandbox, "");
    viewer.send("POST /api/drafts/open", &level).json();
    assert!(sandbox.files("").is_empty());
    keep(&viewer, &on_level(json!({ "stage": [peak("top")] })));
    keep(&viewer, &draft("island", json!({ "seed": "9" })));
    drop(viewer);

    let viewer = Running::start(&sandbox, "");
    let open = |base| viewer.send("POST /api/drafts/open", base).json();
    assert_eq!(open(&level)["lists"]["stage"], json!([{ "name": "top", "kind": "peak", "at": [2000, 2000] }]));
    assert_eq!(open(&island)["values"]["seed"], "9");
    keep(&viewer, &draft("island", json!({})));
    assert_eq!(viewer.get("/api/start").json()["drafted"], json!(["level"]));

    sandbox.put(".landkiln-drafts/builtin-level.json", "{\"base\":");
    assert!(open(&level)["warning"].as_str().unwrap().contains("builtin-level.unused"));
    assert!(sandbox.files("").values().any(|bytes| bytes == b"{\"base\":"));
}

#[test]
fn a_draft_that_cannot_be_written_is_held_and_said_to_be() {
    let sandbox = Sandbox::without_driver();
    sandbox.put(".landkiln-drafts", "in the way");
    let viewer = Running::start(&sandbox, "");
    keep(&viewer, &draft("island", json!({ "seed": "9" })));
    let state = viewer.send("POST /api/drafts/open", &json!({ "builtin": "island" })).json();
    assert!(state["values"]["seed"] == "9" && state["warning"].as_str().unwrap().contains("until the viewer stops"));
}

#[test]
fn a_refused_or_overtaken_change_leaves_the_draft_as_it_was() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let kept = keep(&viewer, &draft("island", json!({ "seed": "9" })));
    assert_eq!(kept["limits"]["ising.land_fraction"], json!([0.02, 0.81]));
    let files = sandbox.files("");
    is_refused(&keep(&viewer, &draft("island", json!({ "ising.land_fraction": 0.82 }))), "from 0.02 to 0.81");
    let late = json!({ "draft": draft("island", json!({ "seed": "10" })), "revision": 0 });
    assert_eq!(viewer.send("PUT /api/drafts", &late).json(), json!({ "overtaken": true }));
    assert!(sandbox.files("") == files);
}

#[test]
fn the_order_is_that_which_explain_prints() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let town = json!({ "name": "home", "keys": { "kind": "town", "at": [900, 900] } });
    let bumps = json!({ "name": "bumps", "keys": { "kind": "noise", "after": "top" } });
    let draft = on_level(json!({ "stage": [town, bumps, peak("top")] }));
    let order = viewer.send("POST /api/drafts/order", &draft).json()["order"].take();
    let names = order.as_array().unwrap().iter().map(|stage| stage["name"].as_str().unwrap());
    sandbox.put("mine.toml", viewer.send("POST /api/drafts/recipe", &draft).json()["text"].as_str().unwrap());
    let explained = sandbox.succeeds("generate mine.toml --explain").stdout;
    let wanted = |name: &&str| ["stream_power", "top", "bumps", "rivers", "home", "towns"].contains(name);
    let printed = explained.lines().filter_map(|line| line.split_whitespace().next()).filter(wanted);
    assert_eq!(Vec::from_iter(names.filter(wanted)), Vec::from_iter(printed));
    assert_eq!(order.as_array().unwrap().iter().filter(|stage| wanted(&stage["name"].as_str().unwrap())).count(), 6);
}

#[test]
fn no_draft_can_name_a_file() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("mine.toml", "extends = \"level\"\n");
    sandbox.put("secret.json", "{}");
    let (viewer, files) = (Running::start(&sandbox, "mine.toml"), sandbox.files(""));
    let naming = [
        json!({ "mask": [{ "name": "m", "keys": { "file": "secret.png" } }] }),
        json!({ "mask": [{ "name": "m", "keys": { "polygon": "secret.json", "enabled": false } }] }),
        json!({ "stage": [{ "name": "s", "keys": { "kind": "wgsl", "file": "mine.toml" } }] }),
        json!({ "stage": [{ "name": "s", "keys": { "kind": "road", "points": "secret.json" } }] }),
    ];
    for draft in naming.map(|lists| opened(json!({}), lists)) {
        let forced = json!({ "draft": draft, "revision": 0, "force": true });
        is_refused(&viewer.send("PUT /api/drafts", &forced).json(), "cannot name a file");
        for route in ["order", "recipe", "save"] {
            is_refused(&viewer.send(&format!("POST /api/drafts/{route}"), &draft).json(), "cannot name a file");
        }
    }
    let outside = json!({ "draft": draft("../mine", json!({ "seed": "1" })), "revision": 0, "force": true });
    is_refused(&viewer.send("PUT /api/drafts", &outside).json(), "no recipe is named");
    is_refused(&viewer.send("POST /api/drafts/open", &json!({ "builtin": "mine.toml" })).json(), "no recipe is named");
    is_refused(&viewer.send("POST /api/drafts/save", &draft("level", json!({}))).json(), "only a recipe file");
    assert!(sandbox.files("") == files);
}

#[test]
fn every_built_in_has_a_picture_and_can_be_opened() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    for (name, _) in Recipe::builtins() {
        let picture = viewer.get(&format!("/editor/pictures/{name}.jpg"));
        assert!(picture.head.contains("image/jpeg") && picture.body.len() < 24 << 10, "{name}");
        let state = viewer.send("POST /api/drafts/open", &json!({ "builtin": name })).json();
        assert_eq!((&state["fault"], &state["changed"]), (&Json::Null, &json!(false)), "{name}");
    }
}

#[test]
fn a_world_made_from_a_map_is_edited_on_that_map_and_saved_with_its_flags() {
    let sandbox = Sandbox::new();
    let cone = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-2/cone.png")).unwrap();
    sandbox.put("cone.png", cone);
    let small = "--size 64 --set world.grid=128 --layers height";
    sandbox.succeeds(&format!("generate --from cone.png --cell 40 {small} -o kept"));
    sandbox.succeeds(&format!("generate --coast cone.png {small} -o grown"));
    sandbox.fails("view kept --from cone.png --cell 41", 2, "another --from map");
    let bumps = opened(json!({}), json!({ "stage": [{ "name": "bumps", "keys": { "kind": "noise" } }] }));
    let cases = [
        ("kept --from cone.png --cell 40", " --from cone.png --cell 40"),
        ("kept", " --from kept/height.tif"),
        ("grown", " --coast cone.png"),
    ];
    for (arguments, flags) in cases {
        let viewer = Running::start(&sandbox, arguments);
        let state = keep(&viewer, &bumps);
        assert_eq!(state["flags"], flags);
        assert_eq!(state["notes"].to_string().contains("stand in"), arguments == "kept");
        let id = &viewer.send("POST /api/preview", &json!({ "draft": bumps, "side": 64 })).json()["id"];
        let shown = floats(&whole_tile(&viewer, &format!("{id}/tiles/height/0/0/0")));
        sandbox.put("saved.toml", viewer.send("POST /api/drafts/recipe", &bumps).json()["text"].as_str().unwrap());
        sandbox.succeeds(&format!("generate saved.toml{flags} --layers height --force -o again"));
        let baked = heights(&sandbox, "again");
        assert!(baked.chunks(64).zip(shown.chunks(260).skip(2)).all(|(baked, shown)| baked == &shown[2..66]));
        assert!(baked != heights(&sandbox, arguments.split(' ').next().unwrap()));
    }
    std::fs::remove_file(sandbox.path("cone.png")).unwrap();
    let lost = Running::start(&sandbox, "grown").send("POST /api/drafts/open", &bumps["base"]).json();
    is_refused(&lost, "the same --coast");
}
