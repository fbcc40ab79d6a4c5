use super::*;
use crate::error::Error;
use crate::folder::verify;

fn small<'a>(seed: u32) -> Job<'a> {
    Job::new(&recipe("40", seed)).layers(&[Layer::Height, Layer::Land, Layer::Map])
}

fn baked() -> tempfile::TempDir {
    let scratch = tempfile::tempdir().unwrap();
    bake(&small(0), scratch.path()).unwrap();
    scratch
}

fn text(path: std::path::PathBuf) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn replacing_needs_force_and_removes_only_stale_layers() {
    let scratch = baked();
    let dir = scratch.path();
    fs::write(dir.join("notes.txt"), "mine").unwrap();
    fs::write(dir.join("rain.tif"), "mine").unwrap();
    fs::create_dir(dir.join("textures")).unwrap();
    assert_fails(bake(&small(1), dir), &["already holds a world", "--force"]);
    bake(&small(1).layers(&[Layer::Land]).force(true), dir).unwrap();
    assert_eq!(names(dir), ["land.png", "notes.txt", "rain.tif", "textures", "world.json"]);
    assert_eq!(contents(dir)["land.png"], plain(&small(1))["land.png"]);
    verify(dir).unwrap();
}

#[test]
fn force_refuses_to_replace_a_foreign_file() {
    for (name, content) in [("map.png", "mine"), ("world.json", "mine"), ("world.json", r#"{"format": 1, "maps": []}"#)]
    {
        let scratch = tempfile::tempdir().unwrap();
        fs::write(scratch.path().join(name), content).unwrap();
        assert_fails(bake(&small(0).force(true), scratch.path()), &[name, "Even --force"]);
        assert_eq!((names(scratch.path()), text(scratch.path().join(name))), (vec![name.into()], content.into()));
    }
}

#[test]
fn a_foreign_file_that_arrives_during_the_bake_survives() {
    let scratch = tempfile::tempdir().unwrap();
    let map = scratch.path().join("map.png");
    let outcome = bake_with(&small(0), scratch.path(), &|_| fs::write(&map, "mine").map_err(Error::writing(&map)));
    assert_fails(outcome, &["map.png"]);
    assert_eq!(text(map), "mine");
}

#[test]
fn force_keeps_a_layer_that_the_user_edited() {
    let (scratch, mut notes) = (baked(), Vec::new());
    let dir = scratch.path();
    for name in ["map.png", "map.kept.png", "land.png"] {
        fs::write(dir.join(name), name).unwrap();
    }
    bake(&small(1).layers(&[Layer::Map]).force(true).on_event(keep_notes(&mut notes)), dir).unwrap();
    assert_eq!(
        ["map.kept-2.png", "map.kept.png", "land.png"].map(|name| text(dir.join(name))),
        ["map.png", "map.kept.png", "land.png"]
    );
    assert!(notes.len() == 2 && notes[1].ends_with("kept as map.kept-2.png"), "{notes:?}");
    verify(dir).unwrap();
}

#[test]
fn an_edited_manifest_cannot_claim_another_file() {
    let scratch = baked();
    let (dir, manifest) = (scratch.path(), text(scratch.path().join("world.json")));
    fs::write(dir.join("world.json"), manifest.replace("map.png", "../map.png")).unwrap();
    assert_fails(bake(&small(1).force(true), dir), &["../map.png"]);
    fs::rename(dir.join("map.png"), dir.join("poster.png")).unwrap();
    fs::write(dir.join("world.json"), manifest.replace("map.png", "poster.png")).unwrap();
    bake(&small(1).force(true), dir).unwrap();
    assert!(dir.join("poster.png").exists());
}

#[test]
fn a_failed_bake_leaves_the_earlier_world_whole() {
    let scratch = baked();
    let before = contents(scratch.path());
    let outcome = bake_with(&small(1).force(true), scratch.path(), &|_| Err(Error::DeviceLost("staged".into())));
    assert_fails(outcome, &["device was lost"]);
    assert_eq!(contents(scratch.path()), before);
}

#[test]
fn a_swap_that_was_cut_short_is_undone_or_completed() {
    for (aside, moved, survivor) in [
        ("old", &["world.json", "map.png"][..], 0),
        ("replaced", &["world.json", "map.png", "land.png", "height.tif"], 1),
    ] {
        let scratch = baked();
        let (dir, work) = (scratch.path(), scratch.path().join(".landkiln-partial"));
        bake(&small(1), &work.join("new")).unwrap();
        fs::create_dir(work.join(aside)).unwrap();
        moved.iter().for_each(|name| fs::rename(dir.join(name), work.join(aside).join(name)).unwrap());
        assert_fails(small(1).check(dir), &["already holds a world"]);
        verify(dir).unwrap();
        assert_eq!(contents(dir)["world.json"], plain(&small(survivor))["world.json"]);
        bake(&small(2).force(true), dir).unwrap();
        assert_eq!(contents(dir), plain(&small(2)));
    }
}

#[test]
fn a_second_job_may_not_write_the_same_folder_at_once() {
    let scratch = tempfile::tempdir().unwrap();
    for dir in [scratch.path(), &scratch.path().join("world")] {
        let rival = |_| {
            assert_fails(bake(&small(1).force(true), dir), &["another job"]);
            Ok(())
        };
        bake_with(&small(0), dir, &rival).unwrap();
        assert_eq!(contents(dir), plain(&small(0)));
    }
}

#[test]
fn a_path_that_cannot_be_a_folder_is_refused() {
    let scratch = baked();
    assert_fails(small(0).force(true).check(scratch.path().join("map.png")), &["is not a folder"]);
    assert_fails(small(0).check(scratch.path().join("map.png/world")), &["map.png is not a folder"]);
    assert_fails(small(0).check(""), &["output folder"]);
    bake(&small(0), &scratch.path().join("deep/er/world/")).unwrap();
    assert_eq!(names(&scratch.path().join("deep/er")), ["world"]);
}

#[cfg(unix)]
#[test]
fn links_are_kept_and_permissions_are_the_usual_ones() {
    use std::os::unix::fs::symlink;
    let (scratch, real) = (tempfile::tempdir().unwrap(), baked());
    let [link, mine, fresh] = ["link", "mine", "fresh"].map(|name| scratch.path().join(name));
    symlink(real.path(), &link).unwrap();
    fs::write(&mine, "mine").unwrap();
    fs::remove_file(link.join("map.png")).unwrap();
    symlink(&mine, link.join("map.png")).unwrap();
    bake(&small(1).force(true), &link).unwrap();
    assert!(link.is_symlink() && link.join("map.kept.png").is_symlink() && text(mine.clone()) == "mine");
    verify(real.path()).unwrap();

    bake(&small(0), &fresh.join("world")).unwrap();
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions();
    assert_eq!((mode(&fresh.join("world")), mode(&fresh.join("world/map.png"))), (mode(&fresh), mode(&mine)));
}

#[test]
fn verify_names_each_file_that_is_altered_or_missing() {
    let scratch = baked();
    let dir = scratch.path();
    verify(dir.join("world.json")).unwrap();
    flip(&dir.join("height.tif"), 40);
    fs::remove_file(dir.join("land.png")).unwrap();
    assert!(
        matches!(verify(dir), Err(Error::Damaged(message)) if message.ends_with("height.tif has been altered; land.png is missing"))
    );
    assert_fails(verify(dir.join("absent")), &["cannot read"]);
    assert_fails(verify(tempfile::tempdir().unwrap()), &["no world.json"]);
}

#[test]
fn a_newer_format_is_named_as_such() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("world.json"), r#"{"format": 3}"#).unwrap();
    assert_fails(verify(scratch.path()), &["format 3", "upgrade"]);
    assert_fails(Recipe::load(scratch.path()), &["format 3", "upgrade"]);
}
