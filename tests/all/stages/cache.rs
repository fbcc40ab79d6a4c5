//! The cache saves work, and nothing that happens to it changes a byte.

use std::fs;
use std::path::{Path, PathBuf};

use landkiln::{Cache, HeightMap, Job, Layer, Samples};

use crate::maps::{GPU, hills};
use crate::worlds::recipe;

type Contents = Vec<(Option<Samples>, Option<Vec<u8>>)>;

/// Every layer, and the stages that did not run.
fn made(job: Job, cache: Option<&Cache>) -> (Contents, Vec<String>) {
    let world = cache.into_iter().fold(job, Job::cache).layers(Layer::ALL).generate(&GPU).unwrap();
    let contents = Layer::ALL.iter().map(|&layer| (world.layer(layer).cloned(), world.document(layer).map(Vec::from)));
    (contents.collect(), world.report().cached.clone())
}

fn island(settings: &str, cache: Option<&Cache>) -> (Contents, Vec<String>) {
    made(Job::new(&recipe("island", &format!("world.grid=128 size=64 gray_scott.steps=40 {settings}"))), cache)
}

fn files(dir: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn an_edit_runs_only_the_stages_that_it_reaches() {
    let cache = Cache::in_memory(64 << 20);
    let (first, spared) = island("", Some(&cache));
    assert!(spared.is_empty() && first == island("", None).0);
    for (edit, kept, run) in [
        ("shade.azimuth=90", "towns", "sun"),
        ("towns.count=5", "sun", "towns"),
        ("climate.wetness=2", "lakes", "rivers"),
        ("coast.depth_m=90", "stream_power", "droplets"),
        ("size=160 detail.gullies=2", "towns", "river_tables"),
        ("seed=1", "", "ising"),
        ("world.wrap=east-west", "", "ising"),
    ] {
        let (edited, spared) = island(edit, Some(&cache));
        assert!(edited != first && edited == island(edit, None).0, "{edit}");
        assert!(
            !spared.contains(&run.into()) && (spared.contains(&kept.into()) || kept.is_empty()),
            "{edit}: {spared:?}"
        );
    }
}

#[test]
fn the_contents_of_an_input_map_are_part_of_the_key() {
    let (cache, recipe) = (Cache::in_memory(64 << 20), recipe("island", "gray_scott.steps=40"));
    let map = |scale: f32| {
        HeightMap::from_metres([48, 40], 30.0, hills([48, 40]).iter().map(|share| scale * share).collect())
    };
    let spared = [300.0, 301.0, 300.0].map(|scale| made(Job::new(&recipe).from(&map(scale).unwrap()), Some(&cache)).1);
    // Only the edge of the map does not follow from its heights.
    assert!(spared[0].is_empty() && spared[1].iter().eq(["map_edge"]) && spared[2].len() > 5, "{spared:?}");
}

#[test]
fn damage_on_disk_and_two_writers_change_nothing() {
    let (folder, expected) = (tempfile::tempdir().unwrap(), island("", None).0);
    let bake = || island("", Some(&Cache::on_disk(folder.path().join("cache"), 1 << 30)));
    std::thread::scope(|scope| {
        [scope.spawn(bake), scope.spawn(bake)].map(|bake| assert!(bake.join().unwrap().0 == expected))
    });
    let (again, spared) = bake();
    assert!(again == expected && spared.contains(&"towns".into()));

    let stored = files(&folder.path().join("cache"));
    let sound: Vec<_> = stored.iter().map(|file| fs::read(file).unwrap()).collect();
    for (index, (file, bytes)) in stored.iter().zip(&sound).enumerate() {
        let mut flipped = bytes.clone();
        flipped[bytes.len() / 2] ^= 4;
        let other = &sound[(index + 1) % sound.len()];
        fs::write(file, [&flipped[..], &bytes[..bytes.len() / 2], &[], other][index % 4]).unwrap();
    }
    let (mended, spared) = bake();
    assert!(mended == expected && spared.is_empty(), "{spared:?}");
    assert!(bake().1.contains(&"towns".into()));
}

#[test]
fn a_cache_keeps_within_its_size_and_spares_other_files() {
    let (folder, limit) = (tempfile::tempdir().unwrap(), 4 << 20);
    fs::write(folder.path().join("mine.txt"), "notes").unwrap();
    for cache in [Cache::on_disk(folder.path(), limit), Cache::in_memory(limit)] {
        let spared = ["seed=1", "seed=2", "seed=3", "seed=3", "seed=1"].map(|seed| island(seed, Some(&cache)).1.len());
        assert!(spared[3] > 10 && spared[4] == 0, "{spared:?}");
    }
    let used: u64 = files(folder.path()).iter().map(|file| file.metadata().unwrap().len()).sum();
    assert!(used <= limit + 5 && folder.path().join("mine.txt").exists());
}

#[cfg(feature = "cli")]
#[test]
fn the_command_caches_explains_and_refuses_a_folder_that_cannot_be_one() {
    let (sandbox, small) = (crate::sandbox::Sandbox::new(), "generate --size 48 --set world.grid=128 --layers height");
    sandbox.put("file", "");
    sandbox.fails(&format!("{small} --cache file"), 2, "not a folder");
    sandbox.fails(&format!("{small} --cache world/cache"), 2, "beside it");
    let (explain, before) = (|| sandbox.succeeds(&format!("{small} --cache c --explain")).stdout, sandbox.files(""));
    assert!(!explain().contains("cached") && sandbox.files("") == before);
    assert!(
        sandbox.succeeds(&format!("{small} --cache tiny --cache-size 1KiB -o a")).stderr.contains("limit is too low")
    );
    sandbox.succeeds(&format!("{small} --cache c -o b"));
    assert!(explain().contains("cached") && sandbox.files("a") == sandbox.files("b"));
    sandbox.fails(&format!("{small} --cache d --report d"), 2, "report");
    sandbox.succeeds(&format!("{small} --cache c --cache-size 100KiB -o e"));
    assert!(sandbox.files("c").values().map(Vec::len).sum::<usize>() <= 100 << 10);
}
