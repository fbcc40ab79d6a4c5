//! Worlds tall enough that the spool gives up its first bands once the files hold them.

use std::path::PathBuf;

use super::*;
use crate::error::Error;

/// Twelve bands of two blocks, of which four bands are retired.
const TILES: u64 = 24;

fn tall<'a>(layers: &[Layer]) -> Job<'a> {
    Job::new(&recipe("300x3000", 0)).layers(layers).tile(256)
}

/// By way of a shard, which no receipt takes part in.
fn expected(layers: &[Layer]) -> BTreeMap<String, u32> {
    let scratch = tempfile::tempdir().unwrap();
    let [shard, world] = ["shard", "world"].map(|name| scratch.path().join(name));
    bake(&tall(layers).shard(1, 1), &shard).unwrap();
    crate::merge(&[shard], &world, false).unwrap();
    contents(&world)
}

fn spool(parent: &Path) -> PathBuf {
    parent.join(&names(parent)[0]).join("spool")
}

/// Bakes five bands and fails. The fourth waits for the first one's file, so that it is written over that.
fn interrupt(layers: &[Layer], parent: &Path) -> PathBuf {
    let hook = |tile: Region| {
        let band = (tile.origin[1] + 1) / 256;
        while band == 3 && tile.origin[0] == 0 && !spool(parent).join("written/band-0000.blocks").exists() {
            std::thread::yield_now();
        }
        if band < 5 { Ok(()) } else { Err(Error::DeviceLost("staged".into())) }
    };
    assert!(matches!(bake_with(&tall(layers), &parent.join("world"), &hook), Err(Error::DeviceLost(_))));
    spool(parent)
}

/// Bakes it all, but a stranger's file keeps it from its place.
fn obstruct(layers: &[Layer], parent: &Path) {
    let (dir, foreign) = (parent.join("world"), parent.join("world/map.png"));
    let hook = |_| fs::create_dir_all(&dir).and_then(|()| fs::write(&foreign, "mine")).map_err(Error::writing(&dir));
    assert_fails(bake_with(&tall(layers), &dir, &hook), &["map.png", "no record"]);
    fs::remove_dir_all(&dir).unwrap();
}

/// Gives the number of tiles that it took.
fn finish(layers: &[Layer], parent: &Path) -> u64 {
    let tiles = bake(&tall(layers), &parent.join("world")).unwrap().tiles;
    assert_eq!((contents(&parent.join("world")), names(parent)), (expected(layers), vec!["world".into()]));
    tiles
}

#[test]
fn bands_that_left_the_spool_are_not_baked_again() {
    for layers in [LAYERS, &[Layer::Map]] {
        let scratch = tempfile::tempdir().unwrap();
        let blocks = names(&interrupt(layers, scratch.path())).into_iter().filter(|name| name.ends_with(".blocks"));
        assert_eq!(Vec::from_iter(blocks), ["band-0004.blocks"]);
        assert_eq!(finish(layers, scratch.path()), TILES - 10);
    }
}

#[test]
fn heights_with_no_file_of_their_own_stay_in_the_spool() {
    let (scratch, layers) = (tempfile::tempdir().unwrap(), &[Layer::Height16, Layer::Map]);
    obstruct(layers, scratch.path());
    let bands = |folder: &Path| names(folder).into_iter().filter(|name| name.starts_with("band-")).count();
    assert_eq!([spool(scratch.path()), spool(scratch.path()).join("written")].map(|folder| bands(&folder)), [12, 0]);
    assert_eq!(finish(layers, scratch.path()), 0);
}

#[test]
fn what_is_damaged_in_a_growing_file_or_a_receipt_is_redone() {
    let part = |file: &str| format!("{:08x}.part", crc32fast::hash(file.as_bytes()));
    let append = |path: &Path| fs::write(path, [fs::read(path).unwrap(), vec![7; 9 << 20]].concat()).unwrap();
    type Fault<'a> = &'a dyn Fn(&Path);
    let faults: [(Fault, u64); 6] = [
        (&|written| flip(&written.join(part("height.tif")), 100), 1),
        (&|written| flip(&written.join(part("map.png")), 100), 2),
        (&|written| fs::remove_file(written.join(part("land.png"))).unwrap(), 8),
        (&|written| flip(&written.join("band-0001.blocks"), 30), 1),
        (&|written| fs::remove_dir_all(written).unwrap(), 8),
        (&|written| ["height.tif", "map.png"].into_iter().for_each(|file| append(&written.join(part(file)))), 0),
    ];
    for (index, (fault, redone)) in faults.into_iter().enumerate() {
        let scratch = tempfile::tempdir().unwrap();
        fault(&interrupt(LAYERS, scratch.path()).join("written"));
        assert_eq!(finish(LAYERS, scratch.path()), TILES - 10 + redone, "fault {index}");
    }
}

#[test]
fn finished_files_that_could_not_be_put_in_place_are_not_baked_again() {
    let scratch = tempfile::tempdir().unwrap();
    obstruct(LAYERS, scratch.path());
    assert_eq!(finish(LAYERS, scratch.path()), 0);
}

#[test]
fn a_shard_takes_nothing_from_the_files_of_a_whole_world() {
    let scratch = tempfile::tempdir().unwrap();
    interrupt(LAYERS, scratch.path());
    let shard = tall(LAYERS).shard(1, 1);
    bake(&shard, &scratch.path().join("world")).unwrap();
    assert_eq!(contents(&scratch.path().join("world")), plain(&shard));
}
