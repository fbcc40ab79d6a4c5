//! The command, used well.

#[cfg(unix)]
use std::process::Stdio;

use serde_json::Value;

use crate::maps::{self, decode_png};
use crate::sandbox::Sandbox;
use crate::worlds::assert_has_relief;

const SMALL: &str = "generate ising-map --size 64";

fn json(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.get(name)).unwrap()
}

#[test]
fn a_headless_bake_says_only_what_matters_and_nothing_when_quiet() {
    let sandbox = Sandbox::new();
    let software = sandbox.succeeds("adapters").stdout.lines().next().unwrap().contains("software");
    let ran = sandbox.succeeds(&format!("{SMALL} --set rivers.meander=0 --report out/report.json"));
    let lines: Vec<_> = ran.stderr.lines().collect();
    assert!(lines[usize::from(software)].contains("does not read `rivers.meander`") && ran.stdout.is_empty());
    assert_eq!(
        (lines.len(), lines[0].contains("software adapter")),
        (2 + usize::from(software), software),
        "{lines:?}"
    );
    let report = json(&sandbox, "out/report.json");
    assert!(report["adapter"].is_string() && report["peak_gpu_bytes"].as_u64() > Some(64 * 64 * 4));
    assert!(report["passes"].as_array().unwrap().iter().any(|pass| pass["name"] == "ising"));
    assert_eq!(sandbox.succeeds(&format!("{SMALL} --force --quiet --report out/report.json")).stderr, "");
    sandbox.fails(&format!("{SMALL} -o other --adapter abacus"), 3, "no adapter matches `abacus`");
}

#[test]
fn replacing_needs_force_and_verify_names_an_altered_file() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(SMALL);
    sandbox.put("world/notes.txt", "mine");
    sandbox.fails(&format!("{SMALL} --seed 2"), 2, "--force");
    sandbox.succeeds(&format!("{SMALL} --seed 2 --force"));
    assert_eq!(
        (&json(&sandbox, "world/world.json")["recipe"]["seed"], &sandbox.get("world/notes.txt")[..]),
        (&2.into(), &b"mine"[..])
    );
    sandbox.succeeds("verify world");
    sandbox.put("world/land.png", "altered");
    sandbox.fails("verify world", 1, "land.png");
}

#[test]
fn a_printed_recipe_a_world_json_and_a_random_seed_all_give_the_world_again() {
    let sandbox = Sandbox::new();
    let said = sandbox.succeeds(&format!("{SMALL} --seed random --set ising.land_fraction=0.6 -q")).stderr;
    assert_has_relief(&sandbox.path("world"));
    let seed = said.strip_prefix("seed ").unwrap();
    sandbox.put("full.toml", sandbox.succeeds("recipes world/world.json").stdout);
    sandbox.put("recipes/base.toml", "extends = 'ising-map'\nsize = 64\nseed = 1");
    sandbox.put("recipes/mine.toml", "\u{feff}extends = 'base.toml'\r\nising.land_fraction = 0.6\r\n");
    for recipe in ["full.toml", "world/world.json", &format!("recipes/mine.toml --seed {seed}")] {
        sandbox.succeeds(&format!("generate {recipe} -o again --force"));
        assert!(sandbox.files("again") == sandbox.files("world"), "{recipe}");
    }
}

#[test]
fn every_listed_recipe_prints_as_toml_that_reads_back() {
    let sandbox = Sandbox::without_driver();
    let listed = sandbox.succeeds("recipes").stdout;
    assert!(listed.starts_with("island "));
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()).chain(["erosion"]) {
        let text = sandbox.succeeds(&format!("recipes {name}")).stdout;
        sandbox.put("copy.toml", &text);
        assert!(
            sandbox
                .succeeds("recipes copy.toml")
                .stdout
                .lines()
                .eq(text.lines().filter(|line| !line.contains("\"WxH\"")))
        );
    }
}

#[test]
fn shards_merge_into_the_world_of_one_run() {
    let (sandbox, bake) = (Sandbox::new(), "generate four-equations --size 300 --layers height,height16,land");
    for rest in ["-o whole", "-o a --shard 1/2 --tile 256", "-o b --shard 2/2 --memory 1.5GiB"] {
        sandbox.succeeds(&format!("{bake} {rest}"));
    }
    sandbox.succeeds("merge b a -o merged");
    assert_has_relief(&sandbox.path("whole"));
    assert!(sandbox.files("merged") == sandbox.files("whole"));
}

#[test]
fn thread_counts_change_no_byte() {
    let outputs = [["0", "1"], ["1", "2"], ["2", "5"]].map(|[driver, host]| {
        let sandbox = Sandbox::with(&[("LP_NUM_THREADS", driver), ("RAYON_NUM_THREADS", host)]);
        sandbox.succeeds("generate --seed 7 --size 257x129 --set world.grid=128");
        assert_has_relief(&sandbox.path("world"));
        sandbox.succeeds("erode world/height16.png -o eroded.exr --layers wear,deposit --range -100:900");
        sandbox.files("")
    });
    assert!(outputs[0].len() > 10 && outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

#[test]
fn the_smallest_world_bakes() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("generate --size 2x2 --set world.grid=128");
    let (info, _) = decode_png(&sandbox.get("world/map.png"));
    assert_eq!((info.width, info.height), (2, 2));
}

#[test]
fn a_row_of_16_bit_samples_is_eroded_on_its_own_scale() {
    let (sandbox, before) = (Sandbox::new(), maps::words(&maps::hills([200, 1])));
    sandbox.put("row.r16", maps::r16(&before));
    let line = "erode row.r16 --raw-size 200x1 --range -300:100 --cell 30 -o out/row.png --force";
    let [first, second] = [1, 2].map(|seed| {
        sandbox.succeeds(&format!("{line} --seed {seed}"));
        let (info, bytes) = decode_png(&sandbox.get("out/row.png"));
        assert_eq!((info.width, info.height, info.bit_depth), (200, 1, png::BitDepth::Sixteen));
        bytes.as_chunks().0.iter().map(|&sample| u16::from_be_bytes(sample)).collect::<Vec<_>>()
    });
    let most = first.iter().zip(&before).map(|(after, before)| after.abs_diff(*before)).max().unwrap();
    assert!(first != second && (200..15_000).contains(&most), "{most}");
}

#[test]
fn a_range_of_seeds_gives_each_world_and_a_sheet_and_goes_on_where_it_stopped() {
    let (sandbox, range) = (Sandbox::new(), format!("{SMALL} --seed 3..5 -o seeds --report report.json"));
    sandbox.succeeds(&range);
    sandbox.succeeds(&format!("{SMALL} --seed 5"));
    assert!(sandbox.files("seeds/seed-5") == sandbox.files("world"));
    assert!(sandbox.get("seeds/seed-3/map.png") != sandbox.get("world/map.png"));

    // Seed 3 is drawn first, six pixels to a cell, inside a margin of 8 and above its label.
    let ((info, sheet), (_, map)) =
        (decode_png(&sandbox.get("seeds/contact-sheet.png")), decode_png(&sandbox.get("seeds/seed-3/map.png")));
    let drawn = |x: usize, y: usize| &sheet[(8 + y) * info.line_size + 3 * (8 + x)..][..3];
    assert!((0..384 * 384).all(|at| drawn(at % 384, at / 384) == &map[3 * (at / 384 / 6 * 64 + at % 384 / 6)..][..3]));
    assert!((0..50 * 20).filter(|at| drawn(at % 50, 384 + at / 50)[0] > 128).count() > 40);

    // With no report to write, seeds are baked two at a time.
    let whole = sandbox.files("seeds");
    sandbox.succeeds(&format!("{SMALL} --seed 3..5 -o pairs"));
    assert!(sandbox.files("pairs") == whole);

    sandbox.fails(&range, 2, "--force");
    std::fs::remove_file(sandbox.path("seeds/contact-sheet.png")).unwrap();
    std::fs::remove_dir_all(sandbox.path("seeds/seed-5")).unwrap();
    sandbox.fails(&format!("{range} --set ising.land_fraction=0.7"), 2, "seed-3 already holds");
    sandbox.succeeds(&range);
    assert!(json(&sandbox, "report.json")["tiles"] == 1 && sandbox.files("seeds") == whole);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    for (line, status) in [("recipes island", 0), ("--help", 0), (SMALL, 0), ("generate nowhere", 2)] {
        let (_, closed) = std::io::pipe().unwrap();
        let ended = sandbox.command(line).stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_job_with_130_and_no_output() {
    use std::io::BufRead;
    let sandbox = Sandbox::new();
    sandbox.put("map.r16", maps::r16(&maps::words(&maps::hills([1024, 1024]))));
    for (signal, line) in [
        ("INT", "generate four-equations --size 2048 --set gray_scott.steps=1000000 --seed random -o out"),
        ("TERM", "erode map.r16 --set droplets.per_cell=64 --seed random -o out.tif"),
    ] {
        let mut child = sandbox.command(line).stderr(Stdio::piped()).spawn().unwrap();
        // The seed is printed once signals are being watched.
        std::io::BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(300));
        std::process::Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert!(!sandbox.path("out").exists() && !sandbox.path("out.tif").exists());
    }
}
