use std::sync::mpsc;

use landkiln::Recipe;
use landkiln::viewer::{Galaxy, Planet};
use proptest::prelude::*;
use serde_json::json;

use super::running::{Running, USUAL, fixture, new_planet};
use crate::sandbox::Sandbox;

fn all(galaxy: &Galaxy) -> Vec<Planet> {
    (0..galaxy.count().unwrap()).step_by(50).flat_map(|skip| galaxy.search("", skip).unwrap()).collect()
}

fn apart(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn filling_is_seeded_keeps_what_is_there_and_leaves_room() {
    let sandbox = Sandbox::without_driver();
    for line in ["200", "100", "300 -o once.sqlite", "300 -o other.sqlite --seed 1"] {
        sandbox.succeeds(&format!("galaxy {line}"));
    }
    assert_eq!(sandbox.files("").len(), 3);
    let open = |name| Galaxy::open(&sandbox.path(name)).unwrap();
    let [twice, once, other] = ["galaxy.sqlite", "once.sqlite", "other.sqlite"].map(|name| all(&open(name)));
    assert!(twice.len() == 300 && twice == once && once != other);
    assert!(once.iter().all(|a| once.iter().all(|b| a.id == b.id || apart(a.at, b.at) > a.radius + b.radius)));
    assert!(once.iter().all(|a| once.iter().all(|b| a.id == b.id || a.name != b.name)));
    let recipes: String = (1..=100).map(|id| open("once.sqlite").recipe(id).unwrap().to_toml()).collect();
    assert!(
        ["earthlike", "desert", "ice", "lava", "moon"]
            .iter()
            .all(|name| recipes.contains(&format!("variant = \"{name}\"")))
    );
}

#[test]
fn the_tree_finds_what_a_look_at_every_planet_finds() {
    let sandbox = Sandbox::new();
    let mut galaxy = Galaxy::open(&sandbox.path("galaxy.sqlite")).unwrap();
    galaxy.fill(500, 3).unwrap();
    for planet in &all(&galaxy)[..3] {
        galaxy.change(planet.id, &Planet { at: [0.1, 0.2, planet.id as f64 - 500.0], ..planet.clone() }, None).unwrap();
        galaxy.remove(planet.id - 490).unwrap();
    }
    let planets = all(&galaxy);
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let agrees = |(at, reach): ([f64; 3], f64)| {
        let mut expected: Vec<_> = planets.iter().filter(|planet| apart(planet.at, at) <= reach).cloned().collect();
        expected.sort_by(|a, b| apart(a.at, at).total_cmp(&apart(b.at, at)));
        prop_assert_eq!(galaxy.near(at, reach).unwrap(), expected);
        Ok(())
    };
    runner.run(&([-700.0..700.0, -50.0..50.0, -700.0..700.0], 0.0..500.0), agrees).unwrap();
}

#[test]
fn names_are_text_and_bad_planets_are_refused() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let add = |body: &serde_json::Value| viewer.send("POST /api/planets", body);
    for name in ["", " ", "two\nlines", &"x".repeat(81)] {
        add(&new_planet(name, [0.0; 3])).is_refusal(400, "name");
    }
    add(&new_planet("Far", [1e300, 0.0, 0.0])).is_refusal(400, "x, y and z");
    let mut flat = new_planet("Flat", [0.0; 3]);
    flat["draft"]["base"]["builtin"] = "island".into();
    add(&flat).is_refusal(400, "only a planet's recipe");
    assert!(sandbox.files("").is_empty());

    let names = ["Rob'); DROP TABLE planets;--", "100% <b>bold</b>", "a_b", "Ærø 星", "Rob"];
    names.iter().for_each(|name| drop(add(&new_planet(name, [0.0; 3])).json()));
    for (text, matches) in [("rob", &[4, 0][..]), ("%", &[1]), ("_", &[2]), ("星", &[3]), ("nothing", &[])] {
        let found = viewer.send("POST /api/galaxy/search", &json!([text, 0])).json();
        let found: Vec<_> = found.as_array().unwrap().iter().map(|planet| planet["name"].as_str().unwrap()).collect();
        assert_eq!(found, matches.iter().map(|at| names[*at]).collect::<Vec<_>>());
    }
    viewer.send("DELETE /api/planets/5", &json!(null)).json();
    viewer.send("PUT /api/planets/5", &new_planet("Gone", [0.0; 3])).is_refusal(400, "no planet 5");
    assert_eq!(add(&new_planet("Next", [0.0; 3])).json(), 6);
}

#[test]
fn search_ignores_case_in_every_script_and_pages_through_its_matches() {
    let sandbox = Sandbox::new();
    let mut galaxy = Galaxy::open(&sandbox.path("galaxy.sqlite")).unwrap();
    galaxy.fill(300, 1).unwrap();
    let names = ["Éden", "МОСКВА", "Straße", "ΟΔΥΣΣΕΥΣ", "İzmir", "Новая Москва"];
    for (planet, name) in all(&galaxy).into_iter().zip(names) {
        galaxy.change(planet.id, &Planet { name: name.into(), ..planet }, None).unwrap();
    }
    let found = |text: &str, skip| galaxy.search(text, skip).unwrap().into_iter().map(|planet| planet.name);
    for (text, matches) in
        [("éden", &[0][..]), ("москва", &[1, 5]), ("STRASSE", &[2]), ("οδυσσευς", &[3]), ("izmir", &[4])]
    {
        assert_eq!(found(text, 0).collect::<Vec<_>>(), matches.iter().map(|at| names[*at]).collect::<Vec<_>>());
    }
    let paged: Vec<_> = (0..300).step_by(50).flat_map(|skip| found("R", skip)).collect();
    let places: Vec<_> = paged.iter().map(|name| name.chars().position(|it| "rR".contains(it)).unwrap()).collect();
    assert!(paged.len() > 100 && places.is_sorted());
    assert_eq!(paged.len(), all(&galaxy).iter().filter(|planet| planet.name.contains(['r', 'R'])).count());
}

#[test]
fn a_patch_changes_only_the_members_that_it_names() {
    let sandbox = Sandbox::without_driver();
    let viewer = Running::start(&sandbox, "");
    let patch = |body: serde_json::Value| viewer.send("PATCH /api/planets/1", &body);
    assert!(viewer.get("/api/planets/1").json().is_null());
    patch(json!({ "name": "None" })).is_refusal(400, "no planet 1");
    viewer.send("POST /api/planets", &new_planet("Old", [0.0; 3])).json();
    let mut expected = viewer.get("/api/planets/1").json();
    for (member, value) in
        [("name", json!("New")), ("at", json!([900.5, 2.0, 3.0])), ("radius", json!(2.5)), ("tint", json!([9, 8, 7]))]
    {
        expected[member] = value.clone();
        assert_eq!(patch(json!({ member: value })).json(), expected);
    }
    let recipe = || Galaxy::open(&sandbox.path("galaxy.sqlite")).unwrap().recipe(1).unwrap().to_toml();
    assert!(recipe().contains("variant = \"moon\""));
    assert_eq!(patch(json!({ "draft": { "base": { "builtin": "planet-ice" }, "set": {} } })).json(), expected);
    assert!(recipe().contains("variant = \"ice\""));
    for (body, cause) in [
        (json!({ "name": " ", "radius": 1 }), "name must be"),
        (json!({ "name": "Far", "at": [0, 2e6, 0] }), "x, y and z"),
        (json!({ "radius": 11 }), "radius must be"),
        (json!({ "nmae": "Slip" }), "nmae"),
        (json!({ "name": "Flat", "draft": { "base": { "builtin": "island" }, "set": {} } }), "only a planet's recipe"),
    ] {
        patch(body).is_refusal(400, cause);
    }
    assert_eq!(viewer.send("POST /api/galaxy/near", &json!([[900, 2, 3], 1])).json(), json!([expected]));
}

#[test]
fn every_confirmed_planet_survives_being_killed_among_saves() {
    let (sandbox, mut confirmed) = (Sandbox::without_driver(), Vec::new());
    for round in 0..6 {
        let (viewer, (tell, told)) = (Running::start(&sandbox, ""), mpsc::channel());
        let port = viewer.port;
        let saver = std::thread::spawn(move || {
            for name in (0..).map(|index| format!("{round}/{index}")) {
                match Running::exchange(
                    port,
                    "POST /api/planets",
                    USUAL,
                    new_planet(&name, [1.0; 3]).to_string().as_bytes(),
                ) {
                    Some(reply) if reply.status == 200 => tell.send(name).unwrap(),
                    _ => return,
                }
            }
        });
        confirmed.extend(told.iter().take(2));
        std::thread::sleep(std::time::Duration::from_micros(900 * round));
        drop(viewer);
        saver.join().unwrap();
        confirmed.extend(told);
    }
    let galaxy = Galaxy::open(&sandbox.path("galaxy.sqlite")).unwrap();
    let found = galaxy.near([1.0; 3], 1.0).unwrap();
    assert!(confirmed.len() >= 12 && confirmed.iter().all(|name| found.iter().any(|planet| planet.name == *name)));
    let mut moon = Recipe::builtin("planet-moon").unwrap();
    moon.set("seed", i64::MAX).unwrap().set("size", "2048x1024").unwrap();
    assert!(found.iter().all(|planet| galaxy.recipe(planet.id).unwrap().to_toml() == moon.to_toml()));
}

#[test]
fn a_galaxy_of_format_1_opens_and_a_later_one_is_left_alone() {
    let (sandbox, mut bytes) = (Sandbox::new(), std::fs::read(fixture("galaxy.sqlite")).unwrap());
    sandbox.put("old.sqlite", &bytes);
    let viewer = Running::start(&sandbox, "old.sqlite");
    assert_eq!(viewer.get("/api/start").json()["galaxy"], true);
    assert_eq!(viewer.get("/api/galaxy").json()["count"], 5);
    let first = &viewer.send("POST /api/galaxy/near", &json!([[4.09, 2.22, 9.71], 0.5])).json()[0];
    assert_eq!((&first["id"], &first["name"]), (&json!(1), &json!("Aninara V")));
    for id in 1..=5 {
        assert_eq!(viewer.send(&format!("POST /api/planets/{id}/bake"), &json!(32)).json()["size"], json!([32, 16]));
    }
    assert!(sandbox.get("old.sqlite") == bytes);
    assert_eq!(viewer.send("POST /api/planets", &new_planet("New", [0.0; 3])).json(), 6);

    // SQLite's header has the user version at byte 60 and the application id at byte 68.
    for (at, cause) in [(63, "has format 2"), (71, "not a galaxy")] {
        bytes[at] += 1;
        sandbox.put("other.sqlite", &bytes);
        sandbox.fails("galaxy 1 -o other.sqlite", 2, cause);
        sandbox.fails("view other.sqlite", 2, cause);
    }
}
