//! Minecraft saves. `.ci/checks/minecraft.py` has outside readers look at their water, plants and roads.

use std::fs;
use std::path::Path;
use std::sync::mpsc;

use fastnbt::Value;
use landkiln::Event;
use landkiln::export::{Export, Target};
use serde_json::json;

use super::made::{Made, slope};

fn export() -> Export<'static> {
    Export::new(Target::MinecraftWorld)
}

fn member<'a>(tag: &'a Value, name: &str) -> &'a Value {
    let Value::Compound(members) = tag else { panic!("{name} is sought in {tag:?}") };
    &members[name]
}

/// The names of a column's blocks, from y = -64 up.
fn column(save: &Path, [x, z]: [i32; 2]) -> Vec<String> {
    let bytes = fs::read(save.join(format!("region/r.{}.{}.mca", x >> 9, z >> 9))).unwrap();
    let mut region = mca::RegionReader::new(&bytes).unwrap();
    let chunk = region.chunk((x >> 4 & 31) as u8, (z >> 4 & 31) as u8).unwrap().unwrap().to_vec();
    let chunk: Value = fastnbt::from_bytes(&chunk).unwrap();
    let Value::List(sections) = member(&chunk, "sections") else { panic!("the sections are no list") };
    let block = |y: usize| {
        let states = member(&sections[y / 16], "block_states");
        let Value::List(palette) = member(states, "palette") else { panic!("the palette is no list") };
        let (bits, at) = (
            palette.len().next_power_of_two().ilog2().max(4) as usize,
            y % 16 * 256 + ((z & 15) * 16 + (x & 15)) as usize,
        );
        let index = match (palette.len() > 1).then(|| member(states, "data")) {
            Some(Value::LongArray(longs)) => (longs[at / (64 / bits)] >> (at % (64 / bits) * bits)) & ((1 << bits) - 1),
            _ => 0,
        };
        member(&palette[index as usize], "Name").as_str().unwrap().replace("minecraft:", "")
    };
    (0..384).map(block).collect()
}

/// The y of the highest block that is one of `names`.
fn top(column: &[String], names: &[&str]) -> Option<f64> {
    column.iter().rposition(|name| names.contains(&name.as_str())).map(|index| index as f64 - 64.0)
}

/// Exports to `save`, and gives `export.json` and the notes.
fn write(world: &Made, export: Export<'static>) -> (serde_json::Value, String) {
    let (sender, notes) = mpsc::channel();
    let export = export.force(true).on_event(move |event| {
        if let Event::Note(note) = event {
            sender.send(note.clone()).unwrap();
        }
    });
    let told = export.write(world.path("world"), world.path("save")).unwrap().json();

    (serde_json::from_str(&told).unwrap(), notes.try_iter().collect())
}

#[test]
fn a_plane_has_its_heights_and_its_sea_on_both_sides_of_a_region_border() {
    let plane = slope([520, 8], [-100.0, 300.0]);
    let world = Made::new([520, 8], |[x, _]| plane([x, 7.0]));
    let (told, _) = write(&world, export().size(520).block(2.0));
    assert_eq!((&told["size"], &told["zero_y"]), (&json!([520, 8]), &json!(62)));
    for x in [0, 200, 360, 400, 511, 512, 519] {
        let (blocks, expected) = (column(&world.path("save"), [x, 4]), 62.0 + plane([x.into(), 7.0]) / 2.0);
        let ground = top(&blocks, &["snow_block", "sand", "gravel", "clay", "coarse_dirt", "dirt"]).unwrap();
        assert!((ground - expected).abs() <= 0.51, "at {x}: {ground}, not {expected}");
        assert_eq!((blocks[0].as_str(), top(&blocks, &["water"])), ("bedrock", (expected < 62.0).then_some(62.0)));
    }
}

#[test]
fn a_world_too_tall_and_too_coarse_is_fitted_with_a_note() {
    let world = Made::new([16, 16], slope([16, 16], [5000.0, 9000.0]));
    let (told, notes) = write(&world, export());
    assert!(notes.contains("a block is 2.5 m across") && notes.contains("at 15.6 m up a block"), "{notes}");
    let peak = top(&column(&world.path("save"), [63, 0]), &["snow_block", "gravel"]).unwrap();
    assert!((296.0..=300.0).contains(&peak) && told["size"] == json!([64, 64]), "{peak}");
    assert!(write(&world, export().size(16).block(1.0)).1.contains("is cut off at y = 300"));
}

#[test]
fn a_world_with_nowhere_to_walk_is_refused() {
    let sea = Made::new([16, 16], slope([16, 16], [-50.0, -10.0]));
    let dungeon = Made::new([16, 16], slope([16, 16], [-1.0, 1.0])).with_recipe(json!({"model": "dungeon"}));
    for (world, cause) in [(sea, "no dry land"), (dungeon, "rooms and walls")] {
        let refusal = export().write(world.path("world"), world.path("save")).unwrap_err().to_string();
        assert!(refusal.contains(cause) && !world.path("save").exists(), "{refusal}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_save_repeats_its_bytes_and_is_never_replaced_once_played() {
    let (sandbox, line) = (super::command::sandbox(), "export w --to minecraft-world --size 32 --force -o");
    sandbox.succeeds(&format!("{line} save"));
    let first = sandbox.files("save");
    assert!(sandbox.command(&format!("{line} save")).env("RAYON_NUM_THREADS", "1").output().unwrap().status.success());
    assert!(sandbox.files("save") == first);

    for file in ["level.dat", "region/r.0.0.mca"] {
        let (path, bytes) = (format!("save/{file}"), sandbox.get(&format!("save/{file}")));
        sandbox.put(&path, [&bytes[..], &[0]].concat());
        sandbox.fails(&format!("{line} save"), 2, &format!("played or edited ({file} has changed)"));
        sandbox.put(&path, bytes);
    }
    sandbox.put("save/session.lock", "");
    sandbox.fails(&format!("{line} save"), 2, "it has session.lock");
    sandbox.fails("export w --to exr --force -o save", 2, "it has session.lock");
    sandbox.put("other/level.dat", "the game's own");
    sandbox.fails(&format!("{line} other"), 2, "level.dat, which Landkiln has no record of");
}
