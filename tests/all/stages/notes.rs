//! A recipe that does not give what it asks for says so.

use landkiln::{Event, HeightMap, Job, Layer, Recipe};

use crate::maps::{GPU, hills};
use crate::worlds::{Map, recipe};

/// The notes of a job, one to a line, and its highest ground.
fn notes(job: Job, layers: &[Layer]) -> (String, f64) {
    let notes = std::sync::Arc::new(std::sync::Mutex::new(String::new()));
    let heard = notes.clone();
    let job = job.layers(&[layers, &[Layer::Height]].concat()).on_event(move |event| {
        if let Event::Note(note) = event {
            *heard.lock().unwrap() += &format!("{note}\n");
        }
    });
    let summit = Map::of(&job.generate(&GPU).unwrap(), Layer::Height).values.into_iter().fold(f64::MIN, f64::max);
    (notes.lock().unwrap().clone(), summit)
}

fn small(settings: &str) -> Job<'static> {
    Job::new(&recipe("island", &format!("world.grid=128 size=128 {settings}")))
}

#[test]
fn a_world_with_no_land_names_the_key() {
    let (said, summit) = notes(small("seed=1 ising.steer=false"), &[]);
    assert!(summit <= 0.0 && said.contains("no land") && said.contains("ising.steer"), "{said}");
    let (said, summit) = notes(Job::new(&recipe("four-equations", "size=64 heat.suppression=1")), &[]);
    assert!(summit <= 0.0 && said.contains("no land") && said.contains("heat.suppression"), "{said}");
    assert_eq!(notes(small("seed=1"), &[Layer::Features]).0, "");
}

#[test]
fn a_summit_or_a_count_that_falls_short_is_told() {
    let (said, summit) =
        notes(small("stream_power.peak_m=9000 trees.count=2000000 towns.count=400"), &[Layer::Features]);
    for part in [&format!("reaches {summit:.0} m"), "max_slope", "trees fit, not the 2000000", "towns fit, not the 400"]
    {
        assert!(said.contains(part), "{said}");
    }
    let (said, _) = notes(small("stream_power.peak_m=800 trees.count=50 towns.count=3"), &[Layer::Features]);
    assert!(!said.contains("max_slope") && !said.contains(" fit"), "{said}");
}

#[test]
fn each_key_that_cannot_act_is_named_and_no_other() {
    let map = HeightMap::from_metres([40, 40], 30.0, hills([40, 40])).unwrap();
    let idle = |text: &str, input: &str| {
        let job = Job::new(&Recipe::from_toml(text).unwrap());
        let job = match input {
            "from" => job.from(&map),
            "coast" => job.coast(&map),
            _ => job,
        };
        let text = job.explain().unwrap();
        text.lines().filter_map(|line| line.strip_prefix("note: ")?.split('`').nth(1)).collect::<Vec<_>>().join(" ")
    };
    let keys = "stream_power.peak_m = 900\nising.land_fraction = 0.3\nplates.count = 9\nclimate.wetness = 2\n\
        detail.gullies = 2\nworld.extent_m = 9000\nplanet.ocean = 0.1\nfantasy.scale = 2\nrivers.meander = 2\n";
    assert_eq!(idle(keys, ""), "planet.ocean detail.gullies plates.count");
    assert_eq!(idle(&format!("{keys}size = 2048"), "coast"), "planet.ocean ising.land_fraction plates.count");
    assert_eq!(
        idle(&format!("{keys}size = 80"), "from"),
        "planet.ocean ising.land_fraction plates.count stream_power.peak_m world.extent_m"
    );
    assert_eq!(idle("[[stage]]\nname = 'x'\nkind = 'heat'\nphase = 'rung'", ""), "x");
    assert_eq!(idle("[[stage]]\nname = 'heat'\nkind = 'heat'\nsteps = 50", ""), "heat");
    for (anchor, named) in [("lakes", ""), ("towns", "x"), ("normals", "x")] {
        assert_eq!(idle(&format!("[[stage]]\nname = 'x'\nkind = 'heat'\nafter = '{anchor}'"), ""), named);
    }
    assert_eq!(idle(&Recipe::default().to_toml(), "from"), "");
}

#[test]
fn another_revision_is_told_when_baked_again_and_not_joined_in_a_merge() {
    let folder = tempfile::tempdir().unwrap();
    let (dungeon, path) = (recipe("dungeon", "size=32"), |name: &str| folder.path().join(name));
    // No revision has changed this layer.
    let job = || Job::new(&dungeon).layers(&[Layer::Land]);
    job().bake(&GPU, path("world")).unwrap();
    let told = || Job::new(&Recipe::load(path("world")).unwrap()).explain().unwrap().contains("revision 9999");
    let mut manifest: serde_json::Value =
        serde_json::from_slice(&std::fs::read(path("world/world.json")).unwrap()).unwrap();
    assert!(manifest["revision"].as_u64() > Some(0) && !told());
    for (revision, differs) in [(0, false), (9999, true)] {
        manifest["revision"] = revision.into();
        std::fs::write(path("world/world.json"), manifest.to_string()).unwrap();
        assert_eq!([told(), job().is_baked(path("world"))], [differs, !differs]);
    }

    job().shard(2, 2).bake(&GPU, path("new")).unwrap();
    let refusal = landkiln::merge(&[crate::readers::fixture("format-1/shard"), path("new")], path("merged"), false);
    assert!(refusal.unwrap_err().to_string().contains("(revision 0)"));
}
