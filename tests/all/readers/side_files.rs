//! World files, `.prj`, `.aux.xml` and `.msk`.

use tiff::encoder::colortype::{Gray8, Gray16};

use super::{among, placed, refused_among};
use crate::maps::{self, Tags, UTM};

const WORLD: &[u8] = b"10\n0\n0\n-10\n505\n715\n";

fn picture() -> Vec<u8> {
    maps::png16([2, 2], &[1, 2, 3, 4])
}

#[test]
fn a_world_file_of_any_name_places_a_picture() {
    for name in ["a.pgw", "a.PGW", "a.pngw", "a.wld"] {
        assert_eq!(placed("a.png", &[("a.png", &picture()), (name, WORLD)]), "2 2 500 700 10 : 1 2 3 4");
    }
    let (tiff, from_south) =
        (maps::tiff::<Gray16>([2, 2], &[1, 2, 3, 4], Tags::default()), b"10,0\r\n0\r\n0\r\n10,0\r\n505\r\n705");
    assert_eq!(placed("a.tif", &[("a.tif", &tiff), ("a.tfw", from_south)]), "2 2 500 700 10 : 3 4 1 2");
    refused_among("a.png", &[("a.png", &picture()), ("a.pgw", b"10 1 1 -10 505 715")], "in a.pgw, the grid is rotated");
    refused_among("a.png", &[("a.png", &picture()), ("a.pgw", b"10 0 0")], "six numbers");
}

#[test]
fn a_geotiffs_own_place_counts_before_a_world_file() {
    let tiff = maps::tiff::<Gray16>([1, 1], &[7], UTM);
    assert_eq!(placed("a.tif", &[("a.tif", &tiff), ("a.tfw", WORLD)]), "1 1 279985 4877985 30 : 7");
}

#[test]
fn a_placed_picture_of_full_scale_is_still_shares_of_a_range() {
    let (map, _folder) = among("a.png", &[("a.png", &maps::png16([2, 1], &[0, 65535])), ("a.pgw", WORLD)]).unwrap();
    assert_eq!((map.metres().unwrap(), map.cell_m()), (vec![0.0, 1000.0], [10.0; 2]));
}

#[test]
fn every_form_of_prj_file_gives_both_units() {
    for (text, expected) in [
        (
            r#"PROJCS["a",GEOGCS["b",UNIT["Degree",0.017]],UNIT["Foot",0.3048]],VERTCS["c",UNIT["Meter",1.0]]"#,
            (3.048, 4.0),
        ),
        (r#"COMPD_CS["a",PROJCS["b",UNIT["metre",1]],VERT_CS["c",UNIT["foot",0.3048]]]"#, (10.0, 1.2192)),
        ("PROJCRS[\"a\",\n CS[Cartesian,2],\n AXIS[\"(E)\",east,LENGTHUNIT[\"foot\",0.3048]]]", (3.048, 4.0)),
        ("Projection STATEPLANE\nZunits NO\nUnits FEET\n", (3.048006, 4.0)),
    ] {
        let files = [("a.png", &picture()[..]), ("a.pgw", WORLD), ("a.prj", text.as_bytes())];
        let (map, _folder) = among("a.png", &files).unwrap();
        assert_eq!((map.cell_m()[0] as f32, map.metres().unwrap()[3]), expected, "{text}");
    }
}

#[test]
fn gdals_side_files_give_place_scale_and_voids_and_are_listed_as_inputs() {
    let xml = br#"<PAMDataset><GeoTransform> 5.0e+02, 10, 0, 720, 0, -10</GeoTransform>
        <PAMRasterBand band="2"><Scale>9</Scale></PAMRasterBand>
        <PAMRasterBand band="1"><NoDataValue>2</NoDataValue><Scale>100</Scale><Offset>50</Offset>
        <UnitType>cm</UnitType></PAMRasterBand></PAMDataset>"#;
    let mask = maps::tiff::<Gray8>([2, 2], &[255, 255, 0, 255], Tags::default());
    let files = [("a.png", &picture()[..]), ("a.png.msk", &mask), ("a.png.aux.xml", xml)];
    assert_eq!(placed("a.png", &files), "2 2 500 700 10 : 1.5 void void 4.5");
    let (map, sandbox) = among("a.png", &files).unwrap();
    assert_eq!(map.files(), files.map(|file| sandbox.path(file.0)));
    refused_among("a.png", &[files[0], ("a.png.aux.xml", &xml[..80])], "in a.png.aux.xml, the XML is damaged");
    refused_among("a.png", &[("a.png", &maps::png16([1, 1], &[1])), files[1]], "the mask is 2x2");
}
