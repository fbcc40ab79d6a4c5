use std::path::PathBuf;

use proptest::prelude::*;

use super::*;
use crate::error::Error;
use crate::folder::shard::Shard;
use crate::folder::{merge, verify};
use crate::formats::BLOCK;
use crate::grid::{Edges, Grid};

fn shards(parent: &Path, count: u32) -> Vec<PathBuf> {
    let shard = |index: u32| {
        let dir = parent.join(format!("part{index}"));
        bake(&job(0).shard(index, count).tile(256 * index), &dir).unwrap();
        verify(&dir).unwrap();
        dir
    };
    (1..=count).rev().map(shard).collect()
}

#[test]
fn merged_shards_are_the_bytes_of_one_run_even_when_some_are_empty() {
    let whole = plain(&job(0));
    for count in [1, 2, 3, 12] {
        let scratch = tempfile::tempdir().unwrap();
        merge(&shards(scratch.path(), count), scratch.path().join("world"), false).unwrap();
        assert_eq!(contents(&scratch.path().join("world")), whole, "{count} shards");
    }
}

#[test]
fn a_shard_does_not_depend_on_the_tile_size() {
    let shard =
        |tile| plain(&Job::new(&recipe("1024", 0)).layers(&[Layer::Height, Layer::Land]).shard(2, 2).tile(tile));
    assert_eq!(shard(256), shard(1024));
}

#[test]
fn merge_names_each_shard_that_is_wrong_and_writes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let [third, second, first] = &shards(scratch.path(), 3)[..] else { panic!() };
    let out = scratch.path().join("world");
    let odd = |name: &str, job: Job| {
        let dir = scratch.path().join(name);
        bake(&job, &dir).unwrap();
        merge(&[&dir, second, third], &out, false)
    };
    assert_fails(merge(&[second], &out, false), &["shard 1/3 is missing", "shard 3/3 is missing"]);
    assert_fails(merge(&[first, second, second, third], &out, false), &["shard 2/3 is given twice"]);
    assert_fails(
        odd("reseeded", job(1).shard(1, 3)),
        &["reseeded does not belong", "`seed` is 1, not 0", "1/3 is missing"],
    );
    assert_fails(odd("thin", job(0).layers(&[Layer::Land]).shard(1, 3)), &["thin does not belong", "layers are land"]);
    assert_fails(odd("half", job(0).shard(1, 2)), &["half does not belong", "one of 2 shards"]);
    assert_fails(odd("whole", job(0)), &["whole is a whole world"]);
    assert_fails(merge(&[first, second, &scratch.path().join("absent")], &out, false), &["absent is not a folder"]);
    assert_fails(merge(&[first, second, third], first, true), &["one of the shards"]);
    assert_fails(merge(&[""; 0], &out, false), &["no shards"]);

    flip(&first.join("band-0000.blocks"), 500);
    let listing = fs::read_to_string(third.join("shard.json")).unwrap();
    fs::write(third.join("shard.json"), listing.replace("\"geographic\": false", "\"geographic\": true")).unwrap();
    assert!(matches!(verify(first), Err(Error::Damaged(_))));
    let words = ["part1 is damaged: band-0000.blocks", "part3 is damaged: shard.json"];
    assert_fails(merge(&[first, second, third], &out, false), &words);
    assert!(names(scratch.path()).iter().all(|name| !name.contains("world")));
}

#[test]
fn merge_replaces_a_world_only_when_forced() {
    let scratch = tempfile::tempdir().unwrap();
    let (parts, out) = (shards(scratch.path(), 2), scratch.path().join("world"));
    bake(&job(1), &out).unwrap();
    assert_fails(merge(&parts, &out, false), &["--force"]);
    merge(&parts, &out, true).unwrap();
    assert_eq!(contents(&out), plain(&job(0)));
    assert_fails(job(0).shard(1, 2).check(&parts[0]), &["already holds shard 2/2"]);
}

proptest! {
    #![proptest_config(crate::formats::writer_tests::seeded(256))]

    #[test]
    fn shares_cover_every_block_once_and_are_even(columns in 2u32..20_000, rows in 2u32..20_000, count in 1u32..40) {
        let grid = Grid::new([columns, rows], Edges::Clamp);
        let mut blocks = Vec::new();
        for index in 1..=count {
            let share = Shard { index, count }.regions(grid);
            let (cells, fair) = (share.iter().map(|region| region.cells()).sum::<usize>(), grid.cells() / count as usize);
            prop_assert!(cells.abs_diff(fair) <= (fair / 4).max(1 << 16) + 1, "{cells} against {fair}");
            blocks.extend(share.iter().flat_map(|region| region.squares(BLOCK)));
        }
        blocks.sort_by_key(|block| [block.origin[1], block.origin[0]]);
        prop_assert!(blocks.into_iter().eq(grid.whole().squares(BLOCK)));
    }
}
