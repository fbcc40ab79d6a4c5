use std::sync::Mutex;

use landkiln::{Event, HeightMap, Job, Layer, Recipe, World};

use super::{json, landscape};
use crate::maps::GPU;
use crate::tiles::checksums;
use crate::worlds::{Map, recipe};

/// The rasters in which `part` is not the cells of `whole` from `origin`.
fn differing(whole: &World, part: &World, origin: [u32; 2]) -> Vec<Layer> {
    let differs = |layer: &Layer| {
        (0..layer.channels()).any(|channel| {
            let [whole, part] = [whole, part].map(|world| Map::channel(world, *layer, channel));
            let place = |at: usize| [origin[0] as usize + at % part.size[0], origin[1] as usize + at / part.size[0]];
            part.values.iter().enumerate().any(|(at, value)| *value != whole.at(place(at)))
        })
    };
    let rasters = Layer::ALL.iter().copied().filter(|layer| *layer != Layer::Height16 && whole.layer(*layer).is_some());
    rasters.filter(differs).collect()
}

/// Each window has the samples of the whole, and all have one range for `height16`, which holds the whole's heights.
#[track_caller]
fn assert_windows_are_parts<'a>(job: impl Fn() -> Job<'a>, windows: &[[u32; 4]]) {
    let bake = |job: Job| job.layers(Layer::ALL).generate(&GPU).unwrap();
    let (whole, mut ranges) = (bake(job()), Vec::new());
    for &window @ [x, y, columns, rows] in windows {
        let part = bake(job().window(window));
        assert_eq!((part.size(), part.cell_m()), ([columns, rows], whole.cell_m()));
        assert_eq!(differing(&whole, &part, [x, y]), [], "{window:?}");
        let range @ [low, high] = part.height16_range_m().unwrap();
        let (step, [words, metres]) =
            ((high - low) / 65535.0, [Layer::Height16, Layer::Height].map(|layer| Map::of(&part, layer)));
        assert!(
            words
                .values
                .iter()
                .zip(&metres.values)
                .all(|(word, metres)| (low + word * step - metres).abs() < 0.51 * step)
        );
        ranges.push(range);
    }
    let ([lowest, highest], [low, high]) = (whole.height16_range_m().unwrap(), ranges[0]);
    assert!(ranges.iter().all(|range| *range == ranges[0]), "{ranges:?}");
    assert!(low <= lowest && lowest < highest && highest <= high, "{lowest} to {highest} is not in {low} to {high}");
}

#[test]
fn the_comparison_notices_a_window_that_is_one_cell_off() {
    let recipe = recipe("four-equations", "size=64 gray_scott.steps=10");
    let job = || Job::new(&recipe).layers(&[Layer::Height]);
    let [whole, part] = [job(), job().window([9, 9, 30, 30])].map(|job| job.generate(&GPU).unwrap());
    assert_eq!(differing(&whole, &part, [9, 10]), [Layer::Height]);
}

#[test]
fn windows_of_an_island_are_parts_of_it() {
    let recipe = landscape("island", "size=421x333");
    assert_windows_are_parts(|| Job::new(&recipe).tile(256), &[[101, 77, 263, 131], [420, 332, 1, 1]]);
}

#[test]
fn windows_of_a_wrapped_world_are_parts_of_it_up_to_the_seam() {
    let recipe = landscape("continents", "size=301x151 world.wrap=both");
    assert_windows_are_parts(|| Job::new(&recipe), &[[3, 0, 298, 37], [0, 90, 301, 61]]);
}

#[test]
fn windows_of_the_users_land_are_parts_of_it() {
    let hill = |at: u32| 200.0 - 4.0 * ((at % 150) as f32 - 75.0).hypot((at / 150) as f32 - 45.0) + (at % 7) as f32;
    let map = HeightMap::from_metres([150, 100], 30.0, (0..150 * 100).map(hill).collect()).unwrap();
    for size in ["size=140", "size=150", "size=271"] {
        let recipe = landscape("island", size);
        assert_windows_are_parts(|| Job::new(&recipe).from(&map), &[[37, 21, 101, 59]]);
    }
    let recipe = landscape("island", "size=200");
    assert_windows_are_parts(|| Job::new(&recipe).coast(&map), &[[37, 21, 101, 59]]);
}

#[test]
fn windows_of_lattices_and_planets_are_parts_of_them() {
    for name in ["four-equations", "ising-map", "dungeon"] {
        let recipe = recipe(name, "size=120x90 world.wrap=both gray_scott.steps=50");
        assert_windows_are_parts(|| Job::new(&recipe), &[[13, 7, 107, 41], [0, 61, 9, 29]]);
    }
    for name in ["planet", "planet-moon"] {
        let recipe = recipe(name, "size=200");
        assert_windows_are_parts(|| Job::new(&recipe), &[[0, 0, 77, 13], [131, 45, 69, 55]]);
    }
}

#[test]
fn a_window_is_the_same_saved_sharded_resumed_or_baked_again() {
    let (scratch, recipe) = (tempfile::tempdir().unwrap(), recipe("planet", "size=2000"));
    let (path, job) = (|name: &str| scratch.path().join(name), || Job::new(&recipe).window([701, 333, 300, 270]));
    job().bake(&GPU, path("baked")).unwrap();
    landkiln::verify(path("baked")).unwrap();
    let world = json(path("baked/world.json"));
    let stated = serde_json::json!([world["format"], world["size"], world["window"], world["recipe"]["size"]]);
    assert_eq!(stated.to_string(), "[2,[300,270],[701,333,300,270],[2000,1000]]");
    assert_eq!(world["layers"]["height16"]["range"], world["shared_range_m"]);
    assert!(!path("baked/globe.png").exists());
    assert!(job().is_baked(path("baked")) && !job().window([702, 333, 300, 270]).is_baked(path("baked")));

    job().generate(&GPU).unwrap().save(path("saved")).unwrap();
    Job::new(&Recipe::load(path("baked")).unwrap()).bake(&GPU, path("again")).unwrap();
    let parts = [1, 2].map(|index| path(&format!("part-{index}")));
    (1..).zip(&parts).for_each(|(index, part)| drop(job().shard(index, 2).bake(&GPU, part).unwrap()));
    landkiln::merge(&parts, path("merged"), false).unwrap();
    let cancel = landkiln::Cancel::new();
    let stopping = job().tile(256).cancel(cancel.clone()).on_event(|event| {
        if matches!(event, Event::Progress { stage: "writing", .. }) {
            cancel.cancel();
        }
    });
    stopping.bake(&GPU, path("resumed")).unwrap_err();
    assert!(job().tile(256).bake(&GPU, path("resumed")).unwrap().tiles < 4);
    for name in ["saved", "again", "merged", "resumed"] {
        assert_eq!(checksums(&path(name)), checksums(&path("baked")), "{name}");
    }

    job().window([0, 0, 300, 270]).shard(2, 2).force(true).bake(&GPU, &parts[1]).unwrap();
    let refusal = landkiln::merge(&parts, path("mixed"), false).unwrap_err().to_string();
    assert!(refusal.contains("it is of the window 0,0,300,270, not of the window 701,333,300,270"), "{refusal}");
}

#[test]
fn a_stored_window_is_the_same_ground_at_another_size_and_a_window_of_everything_is_the_whole() {
    let (scratch, notes) = (tempfile::tempdir().unwrap(), Mutex::new(String::new()));
    let path = |name: &str| scratch.path().join(name);
    Job::new(&recipe("planet", "size=64")).window([8, 4, 20, 10]).bake(&GPU, path("small")).unwrap();
    let mut stored = Recipe::load(path("small")).unwrap();
    Job::new(&stored).window([0, 0, 64, 32]).bake(&GPU, path("all")).unwrap();
    Job::new(&recipe("planet", "size=64")).bake(&GPU, path("whole")).unwrap();
    assert_eq!(checksums(&path("all")), checksums(&path("whole")));
    let larger = Job::new(stored.set("size", 192).unwrap()).on_event(|event| {
        if let Event::Note(note) = event {
            notes.lock().unwrap().push_str(note);
        }
    });
    assert_eq!(larger.generate(&GPU).unwrap().size(), [60, 30]);
    assert!(notes.lock().unwrap().contains("--size 192x96 --window 24,12,60,30"));
}

#[test]
fn a_window_of_the_largest_world_costs_its_own_area() {
    let (scratch, recipe) = (tempfile::tempdir().unwrap(), landscape("island", "size=131072"));
    let job = Job::new(&recipe).window([65_001, 64_999, 97, 83]).layers(Layer::ALL).memory(64 << 20);
    assert_eq!(job.bake(&GPU, scratch.path()).unwrap().tiles, 1);
    crate::worlds::assert_has_relief(scratch.path());
}

#[test]
fn the_shared_range_holds_the_highest_crest_of_every_planet() {
    for name in ["planet", "planet-lava", "planet-desert", "planet-ice"] {
        let recipe = recipe(name, "size=512");
        let range = |job: Job| job.layers(&[Layer::Height16]).generate(&GPU).unwrap().height16_range_m().unwrap();
        let [own, shared] = [Job::new(&recipe), Job::new(&recipe).window([0, 0, 1, 1])].map(range);
        assert!(shared[0] <= own[0] && own[1] <= shared[1], "{name}: {own:?} is not in {shared:?}");
    }
}
