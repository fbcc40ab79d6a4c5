use super::json;
use crate::sandbox::Sandbox;
use crate::viewer::running::Running;

#[test]
fn a_window_or_region_that_cannot_be_is_refused_with_its_numbers_and_no_gpu() {
    let sandbox = Sandbox::without_driver();
    for (flags, cause) in [
        ("--size 100 --window 90,0,11,5", "needs a grid of 101x5, but the size is 100x100"),
        ("--window 4294967295,0,2,2", "needs a grid of 4294967297x2"),
        ("--window 5,5,0,9", "5,5,0,9 is empty"),
        ("--window -1,0,5,5", "none negative"),
        ("--window 1,2,3", "give X,Y,W,H"),
        ("--window 1,2,3,4 --region 5,6,7,8", "--window 1,2,3,4 and --region 5,6,7,8"),
        ("--region 59000,0,2000,2000", "leaves the world, which is 60000 by 60000 m"),
        ("--region -1,0,2000,2000", "leaves the world"),
        ("--region nan,0,2000,2000", "leaves the world"),
        ("--region 0,0,inf,2000", "leaves the world"),
        ("--region 0,0,0,2000 --size 4x4", "is empty"),
        ("--region 0,0,2000,1 --size 100", "thinner than a cell of 20 m"),
        ("--region 0,0,100,100 --size 1000", "the finest for this world are 0.458 m"),
        ("--region 0,0,100,100 --size 219", "give --size 218 or less"),
        ("--region 0,0,2000,1000 --size 200x200", "give 200x100"),
        ("dungeon --region 0,0,10,10", "use --window"),
        ("planet --region 0,0,10,10", "use --window"),
    ] {
        sandbox.fails(&format!("generate {flags}"), 2, cause);
    }
}

#[test]
fn a_region_keeps_the_shape_of_its_world_and_needs_only_its_own_disk() {
    let sandbox = Sandbox::without_driver();
    let told = sandbox.succeeds("generate --region 29000,29000,2000,1000 --size 2000x1000 --explain").stdout;
    assert!(told.contains("2000x1000 cells of 1.00 m, from column 29000 and row 30000 of 60000x60000"), "{told}");
    assert!(!told.contains("another world") && !told.contains("GiB"), "{told}");
}

#[test]
fn a_range_of_seeds_has_a_window_of_each_which_the_viewer_shows_flat() {
    let sandbox = Sandbox::new();
    let line = "generate planet --size 256 --window 31,17,90,50 --seed 1..2 -o seeds";
    sandbox.succeeds(line);
    std::fs::remove_file(sandbox.path("seeds/contact-sheet.png")).unwrap();
    assert!(sandbox.succeeds(line).stderr.contains("2 of the seeds are baked already"));
    let world = Running::start(&sandbox, "seeds/seed-2").get("/api/start").json()["world"].take();
    assert_eq!((&world["globe"], world["size"].to_string()), (&false.into(), "[90,50]".into()));

    let mut manifest = json(sandbox.path("seeds/seed-2/world.json"));
    manifest["window"][0] = 200.into();
    sandbox.put("seeds/seed-2/world.json", manifest.to_string());
    for (command, status) in [("verify", 1), ("generate", 2), ("export --to png16", 2)] {
        sandbox.fails(&format!("{command} seeds/seed-2"), status, "its `window`, [200, 17, 90, 50], is not inside");
    }
}
