use std::path::Path;

use serde_json::json;

use super::running::{Running, USUAL, copy_world, draft, new_planet};
use crate::sandbox::Sandbox;

#[test]
fn another_host_origin_or_type_is_refused_and_changes_nothing() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let (body, port) = (new_planet("Ada", [0.0; 3]).to_string(), viewer.port);
    let post = |headers: &[&str]| Running::exchange(port, "POST /api/planets", headers, body.as_bytes()).unwrap();
    let (host, kind) = (&format!("Host: localhost:{port}"), USUAL[1]);
    for other in
        ["Host: example.test", "Host: localhost.example.test", "Host: 127.0.0.1:80.example.test", "Accept: */*"]
    {
        post(&[other, kind]).is_refusal(403, "Host");
        Running::exchange(port, "GET /", &[other], &[]).unwrap().is_refusal(403, "Host");
    }
    for other in ["Origin: http://example.test", "Origin: null", "Origin: http://localhost:1"] {
        post(&[host, other, kind]).is_refusal(403, "Origin");
    }
    post(&[host, "Content-Type: text/plain"]).is_refusal(415, "application/json");
    assert!(sandbox.files("").is_empty());
    assert_eq!(post(&[host, &format!("Origin: http://localhost:{port}"), kind]).json(), 1);
}

#[test]
fn every_route_is_behind_the_guards() {
    let sandbox = Sandbox::without_driver();
    copy_world(&sandbox);
    let (viewer, files) = (Running::start(&sandbox, "world"), sandbox.files(""));
    let body = json!({ "draft": draft("island", json!({ "seed": "1" })), "revision": 0 }).to_string();
    let docs = ["viewer", "galaxy"].map(|page| format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR")));
    let docs = docs.map(|page| std::fs::read_to_string(page).unwrap()).concat();
    let routes = docs.lines().filter_map(|line| line.strip_prefix("| `")?.split_once('`')?.0.split_once(' '));
    let routes = Vec::from_iter(routes.filter(|route| ["GET", "POST", "PUT", "PATCH", "DELETE"].contains(&route.0)));
    assert!(routes.len() >= 30, "the docs list {routes:?}");
    for (method, path) in routes {
        let path =
            ["ID", "LEVEL", "X", "Y"].iter().fold(path.replace("LAYER", "map"), |path, word| path.replace(word, "0"));
        let line = format!("{method} /api/{path}");
        let send = |headers: &[&str], body: &[u8]| Running::exchange(viewer.port, &line, headers, body).unwrap();
        assert_ne!(send(USUAL, b"no JSON").status, 404, "{line}");
        send(&["Host: example.test", USUAL[1]], body.as_bytes()).is_refusal(403, "Host");
        send(&[USUAL, &["Origin: http://example.test"]].concat(), body.as_bytes()).is_refusal(403, "Origin");
        if method != "GET" {
            send(&[USUAL[0], "Content-Type: text/plain"], body.as_bytes()).is_refusal(415, "application/json");
            send(USUAL, &vec![b' '; 66_000]).is_refusal(413, "65536 bytes");
        }
    }
    assert!(sandbox.files("") == files);
}

#[test]
fn it_serves_every_file_of_its_page_and_no_other() {
    fn check(viewer: &Running, folder: &Path, url: &str) {
        for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let url = format!("{url}/{}", entry.file_name().display());
            match std::fs::read(entry.path()) {
                Ok(bytes) => assert!(viewer.get(&url).body == bytes, "{url}"),
                Err(_) => check(viewer, &entry.path(), &url),
            }
        }
    }
    let sandbox = Sandbox::without_driver();
    copy_world(&sandbox);
    sandbox.put("mine.toml", "seed = 5");
    let viewer = Running::start(&sandbox, "world");
    check(&viewer, &Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/viewer"), "");
    assert!(viewer.get("/").head.contains("content-security-policy: default-src 'self'"));
    for path in ["/mine.toml", "/../mine.toml", "/%2e%2e/mine.toml", "/world.json", "/world/map.png", "/api/"] {
        viewer.get(path).is_refusal(404, "nothing");
    }
    viewer.send("POST /api/recipe", &draft("mine.toml", json!({}))).is_refusal(400, "no recipe is named");
    viewer.send("POST /api/recipe", &draft("island", json!({ "extends": "mine.toml" }))).is_refusal(400, "unknown key");
}

#[test]
fn bodies_and_previews_have_a_limit() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    viewer.send("POST /api/galaxy/search", &json!(["a".repeat(66_000), 0])).is_refusal(413, "65536 bytes");
    viewer.send("POST /api/preview", &json!("x")).is_refusal(400, "cannot be read");
    let preview = |draft, side| viewer.send("POST /api/preview", &json!({ "draft": draft, "side": side }));
    preview(draft("island", json!({})), 2049).is_refusal(400, "from 16 to 2048");
    preview(draft("dungeon", json!({ "size": 4096 })), 256).is_refusal(400, "no preview above 2048");
    preview(draft("island", json!({ "noise.octaves": 99 })), 256).is_refusal(400, "`noise.octaves` is 99");
    preview(draft("island", json!({})), 256).is_refusal(500, "mesa-vulkan-drivers");
}

#[test]
fn what_cannot_be_shown_is_refused_at_the_start() {
    let sandbox = Sandbox::without_driver();
    copy_world(&sandbox);
    sandbox
        .put("empty/notes.txt", "These are notes, and long enough that they could have been the start of a database.");
    sandbox.fails("view empty", 2, "world.json");
    sandbox.fails("view nowhere", 2, "nowhere");
    sandbox.fails("view --galaxy empty/notes.txt", 2, "not a galaxy");
    sandbox.fails("galaxy 5 -o empty/notes.txt", 2, "not a galaxy");
    sandbox.fails("galaxy 5 -o no/such/folder.sqlite", 2, "cannot open or make");
    sandbox.fails("galaxy 0", 2, "1..=1000000");
    let first = Running::start(&sandbox, "");
    sandbox.fails(&format!("view --port {}", first.port), 2, "--port");

    let manifest = String::from_utf8(sandbox.get("world/world.json")).unwrap();
    sandbox.put("world/world.json", manifest.replace("\"map.png\"", "\"../empty/notes.txt\""));
    sandbox.fails("view world", 2, "notes.txt");
    sandbox.put("world/world.json", manifest);
    sandbox.put("world/map.png", "no picture");
    sandbox.fails("view world", 2, "map.png is damaged");
}
