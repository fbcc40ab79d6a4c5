//! XYZ text.

use landkiln::ReadOptions;

use super::{placed, refused};
use crate::maps::utf16;

const POINTS: &str = "505 715 1.5\n525 715 -3\n505 705 4\n515 705 5\n525 705 6\n";

#[test]
fn every_way_of_saving_points_gives_the_same_grid() {
    let texts = [
        POINTS.into(),
        POINTS.lines().rev().collect::<Vec<_>>().join("\r"),
        format!("\u{feff}X,Y,Z\r\n{}", POINTS.replace(' ', ",").replace('\n', "\r\n")),
        format!("Survey of 2020\n\n{}515, 715,\n", POINTS.replace(' ', ", ")),
        POINTS.replace(' ', ";").replace('.', ","),
        POINTS.replace(' ', "\t").replace('.', ","),
        format!("# made up\n{POINTS}515 715 -9999\n"),
        "id,elevation,lat,lon\n1,1.5,715,505\n2,-3,715,525\n3,4,705,505\n4,5,705,515\n5,6,705,525".into(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16(POINTS, u16::to_le_bytes)]) {
        assert_eq!(
            placed("a.txt", &[("a.txt", &bytes)]),
            "3 2 500 700 10 : 1.5 void -3 4 5 6",
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn points_that_are_no_grid_get_their_cause() {
    for (from, to, cause) in [
        ("515 705", "513.5 705", "gdal_grid"),
        ("525 705", "900005 705", "gdal_grid"),
        ("705 5", "705 five", "line 4 is `515 705 five`"),
        ("705", "715", "one row or column"),
        ("1.5", "1 2 3 4 5 6 7", "one point a line"),
    ] {
        refused("a.xyz", POINTS.replace(from, to), &ReadOptions::default(), cause);
    }
}
