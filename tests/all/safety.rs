//! No command loses an input or an output, and one that cannot write says so before any work.

use std::fs;

use crate::maps;
use crate::sandbox::Sandbox;

const DUNGEON: &str = "generate dungeon --size 32";
const ISLAND: &str = "generate --size 32 --set world.grid=128 --set gray_scott.steps=5";
const ATLAS: &str = "atlas.tile = 16\n[[entry]]\nname = 'n'\nkind = 'noise'\n";

fn with_map(sandbox: Sandbox) -> Sandbox {
    sandbox.put("map.png", maps::png16([32, 32], &maps::words(&maps::hills([32, 32]))));
    sandbox
}

/// Without the sandbox's comparison of all files, which cannot read a link that leads nowhere.
#[cfg(unix)]
#[track_caller]
fn refused(sandbox: &Sandbox, line: &str, cause: &str) {
    let ran = sandbox.run(line);
    assert!(ran.status == 2 && ran.stderr.contains(cause), "{line}: status {}: {}", ran.status, ran.stderr);
}

#[test]
fn a_report_cannot_take_the_name_of_an_output_however_it_is_spelled() {
    let sandbox = with_map(Sandbox::without_driver());
    for line in [
        "atlas -o at --report at/atlas.json",
        "atlas -o at --report at/atlas-1.json",
        "atlas -o at --report at/atlas-normal.ktx2",
        "atlas -o at --report at/landkiln.json",
        "generate -o r --report r/../r/world.json",
        "generate -o x/../r --report ./r/height.tif",
        "generate -o r --report r/World.json",
        "generate -o r --report r/map.png/report.json",
        "generate -o r --report r/.landkiln-partial/report.json",
        "generate -o r/deep --report r",
        "generate -o r --shard 1/2 --report r/band-0000.blocks",
        "generate -o r --frames f --report f/erosion-0000.png",
        "generate -o r --frames f --report f",
        "generate --seed 1..3 -o s --report s/seed-2/world.json",
        "generate --seed 1..3 -o s --report s/seed-2",
        "generate --seed 1..3 -o s --report s/contact-sheet.png",
        "generate --seed 1..3 -o s --frames f --report f/seed-3/pattern-0001.png",
        "erode map.png -o e/a.tif --report e/../e/a.tif",
        "erode map.png -o e/a.tif --report e",
        "erode map.png -o a.tif --report a.tif/report.json",
        "erode map.png -o a.tif --layers wear --report x/../a.wear.tif",
    ] {
        sandbox.fails(line, 2, "belongs to the output");
    }
    for line in ["atlas -o at --report at/atlas-report.json", "generate --seed 1..3 -o s --report s/seed-2/time.json"] {
        sandbox.fails(line, 3, "adapter");
    }
}

#[test]
fn a_report_replaces_no_input_and_no_other_json() {
    let sandbox = Sandbox::without_driver();
    sandbox.put("empty.toml", "");
    sandbox.put("atlas.toml", format!("extends = 'empty.toml'\n{ATLAS}"));
    sandbox.put("mine.json", "{\n  \"adapter\": \"mine\"\n}");
    sandbox.fails("generate empty.toml --report ./empty.toml", 2, "it is an input");
    sandbox.fails("atlas atlas.toml --report empty.toml", 2, "it is an input");
    sandbox.fails("generate --report absent/../mine.json", 2, "not an earlier report");
}

#[cfg(unix)]
#[test]
fn links_are_followed_to_outputs_and_inputs() {
    let sandbox = with_map(Sandbox::without_driver());
    for (link, target) in [("to-w", "w"), ("to-manifest", "to-w/world.json"), ("to-map.png", "map.png"), ("here", ".")]
    {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    fs::hard_link(sandbox.path("map.png"), sandbox.path("twin.png")).unwrap();
    for (line, cause) in [
        ("generate -o w --report to-w/world.json", "belongs to the output"),
        ("generate -o here/w --report to-manifest", "belongs to the output"),
        ("generate -o w --frames to-w/frames", "a folder beside it"),
        ("generate -o to-w", "is not a folder"),
        ("erode map.png -o a.png --report here/a.png", "belongs to the output"),
        ("erode to-map.png -o here/map.png --force", "is the input"),
        ("erode map.png -o twin.png --force", "is the input"),
    ] {
        refused(&sandbox, line, cause);
    }
}

#[cfg(unix)]
#[test]
fn a_report_can_go_to_standard_output() {
    let ran = Sandbox::new().succeeds(&format!("{DUNGEON} --report /dev/stdout"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&ran.stdout).unwrap()["tiles"], 1);
}

#[test]
fn no_command_removes_or_replaces_its_own_input() {
    let sandbox = with_map(Sandbox::new());
    sandbox.succeeds(&format!("{ISLAND} --layers height,land,map --seed 1..2 -o s"));
    sandbox.put("atlas.toml", ATLAS);
    sandbox.succeeds("atlas atlas.toml -o at");
    sandbox.put("again.toml", "[[entry]]\nname = 'i'\nkind = 'image'\nfrom = 'at/atlas-height.png'");
    sandbox.put("child.toml", "extends = 's/seed-1'");
    sandbox.put("erosion.asc", "extends = 'erosion'");
    sandbox.put("a.wear.tif", sandbox.get("s/seed-1/height.tif"));
    for line in [
        "generate --from s/seed-1/height.tif --layers map -o s/seed-1 --force",
        "generate --from s/seed-1/height.tif -o absent/../s/seed-1 --force",
        "generate --from s/seed-1/height.tif -o s/seed-1 --shard 1/2 --force",
        "generate --coast s/seed-2/land.png --seed 1..2 -o s --force",
        "generate --coast s/contact-sheet.png --seed 1..2 -o s --force",
        "generate child.toml -o s/seed-1 --force",
        "generate s/seed-1 -o s/seed-1 --shard 1/2 --force",
        "atlas again.toml -o at --force",
        "erode map.png --recipe erosion.asc -o erosion.asc --force",
        "erode map.png -o absent/../map.png --force",
        "erode a.wear.tif -o a.tif --layers wear --force",
    ] {
        sandbox.fails(line, 2, "is the input");
    }
    sandbox.fails("export s/seed-1 --to r16 -o absent/../s/seed-1 --force", 2, "holds a world");
    sandbox.put("at/.landkiln-partial/new/atlas.toml", ATLAS);
    sandbox.fails("atlas at/.landkiln-partial/new/atlas.toml -o at --force", 2, "working folder");
}

#[test]
fn a_world_in_memory_is_not_saved_over_its_input() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{ISLAND} --layers height"));
    let map = landkiln::HeightMap::open(sandbox.path("world/height.tif"), &Default::default()).unwrap();
    let job = landkiln::Job::new(&landkiln::Recipe::default()).from(&map).layers(&[landkiln::Layer::Land]).force(true);
    let refusal = job.generate(&maps::GPU).unwrap().save(sandbox.path("world")).unwrap_err();
    assert!(refusal.to_string().contains("is the input"), "{refusal}");
    sandbox.succeeds("verify world");
}

#[test]
fn a_world_is_baked_again_in_place_from_its_own_recipe() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(&format!("{DUNGEON} --seed 4 -o w"));
    let before = sandbox.files("");
    for recipe in ["w", "w/world.json"] {
        sandbox.succeeds(&format!("generate {recipe} -o w --force"));
        assert!(sandbox.files("") == before);
    }
}

/// Leaves `dir` as a job does that is killed while it puts the files of `newer` there: with the first `moved` of the
/// earlier files out, or with all of them out and some new ones in.
fn cut_swap_short(sandbox: &Sandbox, dir: &str, newer: &str, moved: usize) {
    let is_manifest = |name: &String| name == "world.json" || name == "landkiln.json";
    let [mut earlier, mut later] = [dir, newer]
        .map(|folder| sandbox.files(folder).into_keys().map(|name| name.display().to_string()).collect::<Vec<_>>());
    earlier.sort_by_key(|name| !is_manifest(name));
    later.sort_by_key(is_manifest);
    let work = format!("{dir}/.landkiln-partial");
    let aside = format!("{work}/{}", if moved < earlier.len() { "old" } else { "replaced" });
    for name in earlier.iter().take(moved) {
        sandbox.put(&format!("{aside}/{name}"), sandbox.get(&format!("{dir}/{name}")));
        fs::remove_file(sandbox.path(&format!("{dir}/{name}"))).unwrap();
    }
    for (index, name) in later.iter().enumerate() {
        let place = if earlier.len() + index < moved { dir } else { &format!("{work}/new") };
        sandbox.put(&format!("{place}/{name}"), sandbox.get(&format!("{newer}/{name}")));
    }
}

#[test]
fn after_a_kill_at_any_step_of_a_swap_the_next_command_finds_the_old_output_or_the_new() {
    let sandbox = Sandbox::new();
    for (seed, name) in [(1, "earlier"), (2, "later")] {
        sandbox.succeeds(&format!("{DUNGEON} --layers height,map --seed {seed} -o {name}"));
        sandbox.succeeds(&format!("export {name} --to png16 --tile 16 -o {name}-tiles"));
    }
    for (kind, line, status) in [
        ("", "verify out/world.json", 0),
        ("", "recipes out", 0),
        ("", "export out --to r16 --force", 0),
        ("", "merge out -o merged", 2),
        ("", "generate dungeon -o out", 2),
        ("-tiles", "verify out", 0),
        ("-tiles", "export later --to png16 -o out", 2),
    ] {
        let [earlier, later] = ["earlier", "later"].map(|name| sandbox.files(&format!("{name}{kind}")));
        for moved in 1..earlier.len() + later.len() {
            earlier.iter().for_each(|(name, bytes)| sandbox.put(&format!("out/{}", name.display()), bytes));
            cut_swap_short(&sandbox, "out", &format!("later{kind}"), moved);
            assert_eq!(sandbox.run(line).status, status, "{line}, after {moved} files");
            let expected = if moved < earlier.len() { &earlier } else { &later };
            assert!(sandbox.files("out") == *expected, "{line}, after {moved} files");
            fs::remove_dir_all(sandbox.path("out")).unwrap();
        }
    }
}

#[test]
fn a_name_that_the_disk_cannot_take_is_refused_before_any_work() {
    let (sandbox, long) = (with_map(Sandbox::without_driver()), "n".repeat(256));
    for line in [
        format!("generate -o {long}"),
        format!("generate -o new/{long}/world"),
        format!("generate --seed 1..2 -o {long}"),
        format!("generate --report new/{long}"),
        format!("generate --frames new/{long}"),
        format!("atlas -o {long}"),
        format!("erode map.png -o {long}.png"),
        format!("erode map.png -o {}.png --layers deposit", &long[..250]),
    ] {
        sandbox.fails(&line, 2, "too long");
    }
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    sandbox.fails(&format!("generate -o {}", &long[..255]), 3, "adapter");
}

/// Not even root can make a file in `/proc`.
#[cfg(target_os = "linux")]
#[test]
fn a_read_only_place_is_refused_before_any_work() {
    let sandbox = with_map(Sandbox::without_driver());
    for start in ["generate -o", "generate --report", "generate --frames", "atlas --report", "erode map.png -o"] {
        sandbox.fails(&format!("{start} /proc/new/a.tif"), 2, "/proc takes no new file");
    }
}

#[test]
fn verify_fails_a_manifest_that_does_not_describe_its_files() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(DUNGEON);
    let sound: serde_json::Value = serde_json::from_slice(&sandbox.get("world/world.json")).unwrap();
    for (member, value, cause) in [
        ("/size", "[0, 0]", "`size`"),
        ("/size", "[32, 31]", "height.tif is not a `height` layer of 32x31"),
        ("/cell_m", "[-1, 0]", "`cell_m`"),
        ("/layers", "{}", "lists no file"),
        ("/layers/height16/range", "[5, 1]", "runs downward"),
    ] {
        let mut manifest = sound.clone();
        *manifest.pointer_mut(member).unwrap() = serde_json::from_str(value).unwrap();
        sandbox.put("world/world.json", manifest.to_string());
        sandbox.fails("verify world", 1, cause);
    }
}

#[test]
fn too_little_memory_is_refused_first_with_a_figure_that_is_enough_and_not_far_above_the_need() {
    let (sandbox, few_steps) = (Sandbox::new(), "--set gray_scott.steps=4 --set ising.sweeps=2");
    sandbox.put("map.png", maps::png16([600, 600], &maps::words(&maps::hills([600, 600]))));
    for job in [
        "generate --set world.grid=256 --size 64",
        "generate --set world.grid=128 --size 600 --layers map,wear",
        "generate --set world.grid=256 --size 64 --coast map.png",
        "generate --set world.grid=128 --from map.png",
        "generate four-equations --size 520",
        "generate four-equations --size 32 --frames frames",
        "generate planet --size 600",
        "generate --set world.grid=128 --size 16 --layers wind,map",
        "erode map.png --set droplets.per_cell=0.1",
    ] {
        let line = format!("{job} {few_steps} -o out-{}.tif --force --report report.json --memory", &job[..1]);
        sandbox.fails(&format!("{line} 1MiB"), 2, "give --memory");
        let refusal = sandbox.run(&format!("{line} 1MiB")).stderr;
        let enough: u64 = refusal.split(' ').find_map(|word| word.strip_suffix("MiB")).unwrap().parse().unwrap();
        sandbox.succeeds(&format!("{line} {enough}MiB"));
        let report: serde_json::Value = serde_json::from_slice(&sandbox.get("report.json")).unwrap();
        assert!(2 * report["peak_gpu_bytes"].as_u64().unwrap() > enough << 20, "{job}: {enough} MiB, {report}");
    }
}

#[test]
fn a_side_file_that_would_misplace_an_eroded_map_is_named_and_kept() {
    let sandbox = Sandbox::new();
    sandbox.put("map.png", maps::png16([40, 40], &maps::words(&maps::hills([40, 40]))));
    assert!(!sandbox.succeeds("erode map.png -o out.tif").stderr.contains("was there before"));
    sandbox.put("out.tif.aux.xml", "<PAMDataset/>");
    assert!(sandbox.succeeds("erode map.png -o out.tif --force").stderr.contains("out.tif.aux.xml was there before"));
    assert_eq!(sandbox.get("out.tif.aux.xml"), b"<PAMDataset/>");
}
