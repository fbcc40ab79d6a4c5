//! What the user can say of a map: `--voids`, `--sea-level`, `--unit` and `--nodata`. And maps of the whole globe.

use landkiln::{HeightMap, Job, Layer, ReadOptions, Voids};
use tiff::encoder::colortype::Gray32Float;

use crate::formats::open_with;
use crate::maps::{self, GPU, Tags, UTM};
use crate::sandbox::Sandbox;
use crate::worlds::{Map, recipe};

const SIZE: [u32; 2] = [64, 64];

/// Above 0 within 20 cells of the middle.
fn cone(x: f32, y: f32) -> f32 {
    10.0 * (20.0 - (x - 31.5).hypot(y - 31.5))
}

fn geotiff(height: impl Fn(f32, f32) -> f32) -> Vec<u8> {
    maps::tiff::<Gray32Float>(SIZE, &maps::cells(SIZE, height), UTM)
}

/// The heights of the world of a file, whether each cell is land, and the file's notes.
fn baked(file: &[u8], options: &ReadOptions) -> (Vec<f64>, Vec<bool>, String) {
    let (map, _folder) = open_with("a.tif", file, options).unwrap();
    let job = Job::new(&recipe("island", "world.grid=128")).from(&map).layers(&[Layer::Height, Layer::Land]);
    let world = job.generate(&GPU).unwrap();
    let land = Map::of(&world, Layer::Land).values.into_iter().map(|value| value > 0.0).collect();
    (Map::of(&world, Layer::Height).values, land, map.notes().concat())
}

#[test]
fn voids_as_sea_give_an_island_its_coast() {
    let island = geotiff(|x, y| if cone(x, y) > 0.0 { 5.0 + cone(x, y) } else { f32::NAN });
    let (_, land, notes) = baked(&island, &ReadOptions::default());
    assert!(land.iter().all(|land| *land) && notes.contains("--voids sea"));
    let (heights, land, _) = baked(&island, &ReadOptions::default().voids(Voids::Sea));
    assert!(land == maps::cells(SIZE, |x, y| cone(x, y) > 0.0));
    assert!(heights == maps::cells(SIZE, |x, y| f64::from(if cone(x, y) > 0.0 { 5.0 + cone(x, y) } else { -10.0 })));
}

#[test]
fn a_sea_level_leaves_low_land_dry() {
    let sunken = geotiff(|x, y| cone(x, y).round() - 400.5);
    let (_, land, notes) = baked(&sunken, &ReadOptions::default());
    assert!(!land.contains(&true) && notes.contains("--sea-level"));
    let (heights, land, _) = baked(&sunken, &ReadOptions::default().sea_level(-400.0));
    assert!(land == maps::cells(SIZE, |x, y| cone(x, y).round() > 0.0));
    assert!(heights == maps::cells(SIZE, |x, y| f64::from(cone(x, y).round()) - 0.5));
    let (mask, _folder) = open_with("a.tif", &sunken, &ReadOptions::default().sea_level(-400.0).mask(true)).unwrap();
    assert!(mask.metres().unwrap().into_iter().map(|value| value > 0.0).eq(land));
}

#[test]
fn the_command_takes_each_flag_and_a_stored_world_insists_on_them() {
    let sandbox = Sandbox::new();
    sandbox.put("a.tif", geotiff(|x, _| if x < 8.0 { -7.0 } else { 1000.0 }));
    let flags = "--nodata -7 --unit ft --voids sea --sea-level -100";
    let ends = |name: &str| {
        let metres = HeightMap::open(sandbox.path(name), &ReadOptions::default()).unwrap().metres().unwrap();
        format!("{:.1?}", [metres[0], metres[63]])
    };
    sandbox.succeeds(&format!("erode a.tif -o b.tif --set droplets.per_cell=0 {flags}"));
    sandbox.succeeds(&format!("generate --from a.tif --set world.grid=128 --layers height -o w {flags}"));
    assert_eq!([ends("b.tif"), ends("w/height.tif")], ["[NaN, 304.8]", "[-10.0, 404.8]"]);
    for other in [flags.replace("sea --", "fill --"), flags.replace("-100", "-99"), flags.replace("ft", "us-ft")] {
        sandbox.fails(&format!("generate w/world.json --from a.tif -o again {other}"), 2, "other options");
    }
    sandbox.fails("generate --voids sea", 2, "--from or --coast");
    sandbox.fails("erode a.tif -o c.tif --unit yard", 2, "m, ft or us-ft");
    sandbox.fails("erode a.tif -o c.tif --sea-level nan", 2, "--sea-level is NaN");
}

#[test]
fn a_grid_from_180_west_to_180_east_wraps_and_one_that_falls_short_does_not() {
    let sandbox = Sandbox::new();
    for (columns, wrap) in [(73, "east-west"), (72, "east-west"), (71, "none")] {
        let heights = maps::cells([columns, 37], |x, _| 500.0 * (5.0 * x).to_radians().cos());
        let tags = Tags { place: Some([-180.0, 90.0, 5.0, 5.0]), keys: &[[1024, 2], [1025, 2], [2048, 4326]], ..UTM };
        sandbox.put("a.tif", maps::tiff::<Gray32Float>([columns, 37], &heights, tags));
        sandbox.succeeds("generate --from a.tif --set world.grid=128 --layers height --force");
        let world: serde_json::Value = serde_json::from_slice(&sandbox.get("world/world.json")).unwrap();
        assert_eq!(world["recipe"]["world"]["wrap"], wrap);
    }
}
