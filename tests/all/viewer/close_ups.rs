use serde_json::json;

use super::running::{Running, draft};
use super::tiles::{floats, heights, whole_tile};
use crate::sandbox::Sandbox;

#[test]
fn a_close_up_comes_from_the_cache_with_trees_and_its_command_writes_the_same_heights() {
    let sandbox = Sandbox::new();
    let viewer = Running::start(&sandbox, "");
    let level = draft("level", json!({ "seed": "3", "world.grid": 128 }));
    let preview = || viewer.send("POST /api/preview", &json!({ "draft": level, "side": 64 })).json();
    let (first, whole) = (preview(), preview());
    let ran_stream_power = [&first, &whole].map(|world| !world["cached"].to_string().contains("stream_power"));
    assert_eq!((ran_stream_power, &whole["maxZoom"]), ([true, false], &json!(6)));

    let post = |id, route: &str, body| viewer.send(&format!("POST /api/worlds/{id}/{route}"), &body);
    let close_up = |zoom, window| post(&whole["id"], "close-ups", json!({ "zoom": zoom, "window": window }));
    close_up(7, [0, 0, 64, 64]).is_refusal(400, "at most 6");
    close_up(6, [0, 0, 2049, 64]).is_refusal(400, "from 1 to 2048");
    close_up(6, [u32::MAX, 0, 64, 64]).is_refusal(400, "has no cell");
    post(&whole["id"], "layers", json!("mask-../secret")).is_refusal(400, "has no `mask-../secret` layer");
    post(&whole["id"], "command", json!(["map; reboot"])).is_refusal(400, "has no `map; reboot` layer");

    let near = close_up(6, [2000, 2400, 96, 96]).json();
    let id = &near["id"];
    assert_eq!(near["cellM"][0], 4000.0 / 4096.0);
    assert!(viewer.get(&format!("/api/worlds/{id}/things")).text().contains("tree,"));
    assert!(post(id, "layers", json!("mask-rubble")).json()["layers"].to_string().contains("mask-rubble"));
    let command = post(id, "command", json!([])).json();
    sandbox.put(command["recipe"].as_str().unwrap(), viewer.get(&format!("/api/worlds/{id}/recipe")).body);
    let line = command["line"].as_str().unwrap();
    sandbox.succeeds(line.strip_prefix("landkiln ").unwrap());
    let baked = heights(&sandbox, line.rsplit(' ').next().unwrap());
    let shown = floats(&whole_tile(&viewer, &format!("{id}/tiles/height/0/0/0")));
    assert_eq!(baked.len(), 96 * 96);
    assert!(baked.chunks(96).zip(shown.chunks(260).skip(2)).all(|(baked, shown)| baked == &shown[2..98]));
}
