//! The real command, stopped by signals and by a full disk, and shared out in shards.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use crate::tiles::checksums;

const LANDKILN: &str = env!("CARGO_BIN_EXE_landkiln");
const WORLD: &str = "generate --size 1000x520 --tile 256 --set world.grid=128 --layers height,height16,map,features";
const TILES: u64 = 12;

static UNDISTURBED: LazyLock<BTreeMap<String, u32>> = LazyLock::new(|| {
    let scratch = tempfile::tempdir().unwrap();
    succeed(scratch.path(), &format!("{WORLD} -o ."));
    crate::worlds::assert_has_relief(scratch.path());
    checksums(scratch.path())
});

fn command(dir: &Path, arguments: &str) -> Command {
    let mut command = Command::new(LANDKILN);
    command.current_dir(dir).args(arguments.split(' ')).stderr(Stdio::piped());
    command
}

fn told(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[track_caller]
fn succeed(dir: &Path, arguments: &str) -> String {
    let output = command(dir, arguments).output().unwrap();
    assert!(output.status.success(), "{}", told(&output));
    told(&output)
}

/// Starts the bake, and returns once its first row of tiles is on disk.
fn start(dir: &Path) -> Child {
    let mut child = command(dir, &format!("{WORLD} -o world")).spawn().unwrap();
    while !dir.read_dir().unwrap().any(|entry| entry.unwrap().path().join("spool/band-0001.blocks").exists()) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before it could be stopped");
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

fn assert_resumes(dir: &Path) {
    assert!(!dir.join("world").exists());
    assert!(succeed(dir, &format!("{WORLD} -o world --report report.json")).contains("resuming"));
    let report: serde_json::Value = serde_json::from_slice(&std::fs::read(dir.join("report.json")).unwrap()).unwrap();
    assert!(report["tiles"].as_u64().unwrap() <= TILES - 4);
    assert_eq!((&checksums(&dir.join("world")), dir.read_dir().unwrap().count()), (&*UNDISTURBED, 2));
}

#[test]
fn a_killed_bake_resumes_to_the_same_bytes() {
    let scratch = tempfile::tempdir().unwrap();
    let mut child = start(scratch.path());
    child.kill().unwrap();
    child.wait().unwrap();
    assert_resumes(scratch.path());
}

/// Each run is killed a moment after it has added to the spool, so with tiles at every stage of the loop.
#[test]
fn a_bake_killed_again_and_again_ends_with_the_same_bytes() {
    let (scratch, line) = (tempfile::tempdir().unwrap(), format!("{WORLD} --cache cache -o world"));
    let spooled = || {
        let bands = scratch.path().read_dir().unwrap().flatten().flat_map(|own| own.path().join("spool").read_dir());
        bands.flatten().flatten().flat_map(|band| band.metadata()).map(|band| band.len()).sum::<u64>() >> 12
    };
    for micros in [0, 200, 1000, 4000, 12000, 30000] {
        let (before, mut child) = (spooled(), command(scratch.path(), &line).spawn().unwrap());
        while spooled() <= before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(300));
        }
        std::thread::sleep(Duration::from_micros(micros));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(micros > 0 || !scratch.path().join("world").exists());
    }
    if !scratch.path().join("world").exists() {
        succeed(scratch.path(), &line);
    }
    assert_eq!(checksums(&scratch.path().join("world")), *UNDISTURBED);
}

/// A tall world's first bands leave the spool for its growing files. Each run is killed just as one more has.
#[test]
fn a_bake_killed_as_bands_leave_the_spool_ends_with_the_same_bytes() {
    let (scratch, tall) = (tempfile::tempdir().unwrap(), WORLD.replace("1000x520", "300x3300") + " --cache cache");
    for band in [0, 2, 4] {
        let receipts = format!("spool/written/band-000{band}.blocks");
        let mut child = command(scratch.path(), &format!("{tall} -o world")).spawn().unwrap();
        while !scratch.path().read_dir().unwrap().flatten().any(|own| own.path().join(&receipts).exists()) {
            assert_eq!(child.try_wait().unwrap(), None, "it ended before it could be stopped");
            std::thread::sleep(Duration::from_micros(300));
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(succeed(scratch.path(), &format!("{tall} -o world")).contains("resuming"));
    succeed(scratch.path(), &format!("{tall} -o undisturbed"));
    assert_eq!(checksums(&scratch.path().join("world")), checksums(&scratch.path().join("undisturbed")));
}

/// In tiles of the default size, blocks wait in memory, and only receipts reach the spool.
#[test]
fn a_bake_killed_while_blocks_are_held_goes_on_from_its_finished_rows() {
    let scratch = tempfile::tempdir().unwrap();
    let tall = WORLD.replace("1000x520 --tile 256", "400x6200") + " --cache cache";
    let mut child = command(scratch.path(), &format!("{tall} -o world")).spawn().unwrap();
    let has_receipts = |folder: std::fs::DirEntry| folder.path().join("spool/written/band-0003.blocks").exists();
    while !scratch.path().read_dir().unwrap().flatten().any(has_receipts) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before it could be stopped");
        std::thread::sleep(Duration::from_micros(300));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(succeed(scratch.path(), &format!("{tall} -o world")).contains("resuming"));
    succeed(scratch.path(), &format!("{tall} --tile 1024 -o undisturbed"));
    assert_eq!(checksums(&scratch.path().join("world")), checksums(&scratch.path().join("undisturbed")));
}

#[cfg(unix)]
#[test]
fn ctrl_c_exits_130_and_the_bake_resumes_to_the_same_bytes() {
    let scratch = tempfile::tempdir().unwrap();
    let child = start(scratch.path());
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    assert_resumes(scratch.path());
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_a_clear_error_and_leaves_the_earlier_world_whole() {
    let scratch = tempfile::tempdir().unwrap();
    succeed(scratch.path(), "generate dungeon -o world");
    let before = checksums(&scratch.path().join("world"));
    let script = format!("ulimit -f 400; exec \"$0\" {WORLD} -o world --force");
    let output = Command::new("sh").current_dir(&scratch).args(["-c", &script, LANDKILN]).output().unwrap();
    assert!(output.status.code() == Some(1) && told(&output).contains("cannot write world"), "{}", told(&output));
    assert_eq!(checksums(&scratch.path().join("world")), before);
    succeed(scratch.path(), &format!("{WORLD} -o world --force"));
    assert_eq!(checksums(&scratch.path().join("world")), *UNDISTURBED);
}

#[cfg(unix)]
#[test]
fn the_smallest_limit_on_a_file_is_a_message_in_every_command() {
    let scratch = tempfile::tempdir().unwrap();
    succeed(scratch.path(), "generate dungeon -o world");
    for line in ["generate dungeon -o other", "export world --to r16", "galaxy 5"] {
        let script = format!("ulimit -f 1; exec \"$0\" {line}");
        let output = Command::new("sh").current_dir(&scratch).args(["-c", &script, LANDKILN]).output().unwrap();
        assert!(output.status.code() == Some(1) && told(&output).contains("cannot write"), "{line}: {}", told(&output));
    }
}

/// A merge has no forecast, so it makes `height16` on the host.
#[test]
fn a_large_worlds_range_is_forecast_and_its_height16_is_that_of_a_merge() {
    let (scratch, large) =
        (tempfile::tempdir().unwrap(), "generate --size 2900 --seed 7 --layers height,height16 --cache cache");
    let second_pass = |arguments: &str| {
        let output = command(scratch.path(), arguments).env("RUST_LOG", "landkiln::folder=debug").output().unwrap();
        assert!(output.status.success(), "{}", told(&output));
        told(&output).contains("takes a second pass")
    };
    succeed(scratch.path(), &format!("{large} --shard 1/1 -o shard"));
    assert!(second_pass("merge shard -o merged") && !second_pass(&format!("{large} -o world")));
    assert_eq!(checksums(&scratch.path().join("world")), checksums(&scratch.path().join("merged")));
}

#[test]
fn shards_merge_to_the_same_bytes_with_no_adapter() {
    let scratch = tempfile::tempdir().unwrap();
    succeed(scratch.path(), &format!("{WORLD} --shard 1/2 -o a"));
    succeed(scratch.path(), &format!("{WORLD} --shard 2/2 -o b --tile 512"));
    let merge = |arguments| command(scratch.path(), arguments).env("WGPU_BACKEND", "noop").output().unwrap();
    let lacking = merge("merge b -o world");
    assert!(lacking.status.code() == Some(2) && told(&lacking).contains("shard 1/2 is missing"), "{}", told(&lacking));
    assert!(merge("merge b a -o world").status.success());
    assert_eq!(checksums(&scratch.path().join("world")), *UNDISTURBED);
}
