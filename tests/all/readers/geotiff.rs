//! TIFFs as GDAL writes them. The fixtures hold the ramp `20 + 3 x + 4 y` on 40x24 cells.

use landkiln::{HeightMap, HeightUnit, ReadOptions};
use tiff::encoder::colortype::{Gray16, Gray32Float, GrayI16};

use super::{fixture, placed, read, refused};
use crate::formats::{open, open_with};
use crate::maps::{self, Tags, UTM};

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture("readers").join(name)).unwrap()
}

/// With voids in so many columns.
fn ramp(voids: f32) -> String {
    format!("{:?}", maps::cells([40, 24], |x, y| if x < voids { f32::NAN } else { 20.0 + 3.0 * x + 4.0 * y }))
}

#[test]
fn every_codec_predictor_and_depth_gives_the_ramp() {
    for name in ["zstd-float-predictor.tif", "lzw-big-endian.tif", "packbits-12-bits.tif"] {
        assert_eq!(read(name, bytes(name), &ReadOptions::default()), ramp(0.0), "{name}");
    }
    refused("a.tif", bytes("lerc.tif"), &ReadOptions::default(), "compressed with LERC; `gdal_translate ");
}

#[test]
fn lzw_tiles_that_overhang_the_edge_are_whole() {
    let map = HeightMap::open(fixture("readers/lzw-ragged-tiles.tif"), &ReadOptions::default()).unwrap();
    assert!(map.metres().unwrap() == maps::cells([20, 128], |x, y| ((x + y * y) / 7.0).floor() % 900.0));
}

#[test]
fn an_internal_mask_or_an_alpha_band_marks_voids() {
    for name in ["mask.tif", "alpha.tif"] {
        assert_eq!(read(name, bytes(name), &ReadOptions::default()), ramp(5.0), "{name}");
    }
}

#[test]
fn a_map_stored_from_the_south_is_turned_in_its_place() {
    let [turned, upright] = ["south-first.tif", "lzw-big-endian.tif"].map(|name| placed(name, &[(name, &bytes(name))]));
    assert!(turned == upright && turned.starts_with("40 24 600 180 30 : 20 23 26"), "{turned}");
}

#[test]
fn units_come_from_epsg_codes_and_a_missing_one_is_noted() {
    let file = |keys| maps::tiff::<GrayI16>([1, 1], &[3937], Tags { keys, ..UTM });
    let found = |keys, options: ReadOptions| {
        let (map, _folder) = open_with("a.tif", &file(keys), &options).unwrap();
        (map.cell_m()[0] as f32, map.metres().unwrap()[0], map.notes().concat().contains("--unit"))
    };
    let (usual, cell_m) = (ReadOptions::default, (30.0 * 1200.0 / 3937.0f64) as f32);
    assert_eq!(found(&[[1024, 1], [3072, 2927], [4096, 6360]], usual()), (cell_m, 1200.0, false));
    assert_eq!(found(&[[1024, 1], [3072, 2927], [4096, 5703]], usual()), (cell_m, 3937.0, false));
    assert_eq!(found(&[[1024, 1], [3072, 2992]], usual()), (9.144, 3937.0, true));
    assert_eq!(found(&[[1024, 1], [3072, 2927]], usual().unit(HeightUnit::UsSurveyFoot)), (cell_m, 1200.0, false));
    assert_eq!(
        found(&[[1024, 1], [3072, 32612], [4096, 8228]], usual().unit(HeightUnit::Metre)),
        (30.0, 3937.0, false)
    );
}

#[test]
fn a_well_known_mark_far_from_the_ground_is_a_void() {
    let (usual, file) = (ReadOptions::default(), |heights: &[f32]| maps::tiff::<Gray32Float>([3, 1], heights, UTM));
    let marked = file(&[5.0, -9999.0, -32768.0]);
    assert_eq!(read("a.tif", &marked, &usual), "[5.0, NaN, NaN]");
    assert!(open("a.tif", &marked).0.notes()[0].contains("-32768 and -9999, far from all its ground"));
    assert_eq!(read("a.tif", &marked, &usual.clone().nodata(-32768.0)), "[5.0, -9999.0, NaN]");
    assert_eq!(read("a.tif", file(&[-9800.0, -9999.0, 5.0]), &usual), "[-9800.0, -9999.0, 5.0]", "a trench");
    assert_eq!(read("a.tif", maps::tiff::<Gray16>([2, 1], &[0, 65535], Tags::default()), &usual), "[0.0, 1000.0]");
    assert_eq!(HeightMap::from_metres([2, 1], 1.0, vec![5.0, -9999.0]).unwrap().metres().unwrap(), [5.0, -9999.0]);
}

#[test]
fn longitudes_in_grads_are_refused_with_the_way_out() {
    let keys: [&[[u16; 2]]; 2] = [&[[1024, 2], [2048, 4807]], &[[1024, 2], [2048, 32767], [2054, 9105]]];
    for keys in keys {
        let tags = Tags { place: Some([1.0, 50.0, 0.001, 0.001]), keys, ..Tags::default() };
        let file = maps::tiff::<Gray32Float>([8, 8], &maps::hills([8, 8]), tags);
        refused("a.tif", file, &ReadOptions::default(), "not in degrees; `gdalwarp");
    }
}
