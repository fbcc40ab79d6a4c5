//! Folders of tiles.

use super::{among, placed, refused_among};
use crate::maps;

fn tile([west, south]: [u32; 2], cell: u32, heights: &str) -> Vec<u8> {
    format!("ncols 2\nnrows 1\nxllcorner {west}\nyllcorner {south}\ncellsize {cell}\n{heights}").into_bytes()
}

#[test]
fn tiles_lie_where_they_say_with_voids_between_and_the_last_on_top() {
    let tiles = [
        tile([520, 700], 10, "1 2"),
        tile([500, 710], 10, "3 4"),
        tile([510, 710], 10, "5 6"),
        tile([520, 710], 10, "-9999 7"),
    ];
    let mut files: Vec<_> =
        ["t/a.asc", "t/b.asc", "t/c.asc", "t/d.ASC"].into_iter().zip(tiles.iter().map(Vec::as_slice)).collect();
    let (map, sandbox) = among("t", &files).unwrap();
    assert_eq!(map.files(), files.iter().map(|file| sandbox.path(file.0)).collect::<Vec<_>>());
    files.extend([("t/readme.txt", &b"Four tiles"[..]), ("t/._a.asc", b"junk"), ("t/preview.jpg", b"junk")]);
    assert_eq!(placed("t", &files), "4 2 500 700 10 : 3 5 6 7 void void 1 2");
}

#[test]
fn files_that_are_not_tiles_of_one_map_get_their_cause() {
    for (other, cause) in [
        (tile([520, 700], 20, "1 2"), "cells of different sizes"),
        (tile([525, 700], 10, "1 2"), "do not line up"),
        (tile([500, 700], 10, "1 2"), "covers all the ground of b.asc"),
        (tile([900_000, 900_000], 10, "1 2"), "do not adjoin"),
        (tile([520, 700], 10, "1 two"), "in b.asc, line 6"),
        (maps::png16([2, 1], &[1, 2]), "nothing says where b.asc lies"),
    ] {
        refused_among("t", &[("t/a.asc", &tile([500, 700], 10, "1 2")), ("t/b.asc", &other)], cause);
    }
    let [a, b] = [500, 520].map(|west| tile([west, 700], 10, "1 2"));
    let feet = br#"PROJCS["a",UNIT["Foot",0.3048]]"#;
    refused_among("t", &[("t/a.asc", &a), ("t/b.asc", &b), ("t/b.prj", feet)], "different coordinate systems");
}

#[test]
fn numbered_tiles_are_joined_whichever_way_they_count_and_overlap() {
    for (side, stride, from_south) in [(8, 8, false), (9, 8, false), (9, 9, true), (9, 8, true)] {
        let height = |x: f32, y: f32| 100.0 + x + 7.0 * y;
        let tiles = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, y]: [u32; 2]| {
            let heights =
                maps::cells([side; 2], |across, down| height(across + (x * stride) as f32, down + (y * stride) as f32));
            (format!("t/Height_X{x}_Y{}.r32", y ^ u32::from(from_south)), maps::r32(&heights))
        });
        let files = tiles.each_ref().map(|(name, bytes)| (name.as_str(), bytes.as_slice()));
        assert_eq!(among("t", &files).unwrap().0.metres().unwrap(), maps::cells([side + stride; 2], height));
    }
}
