//! The files that people have: height maps, recipes, and the folders of earlier versions.

mod archives;
mod asc;
mod faults;
mod flags;
mod format_1;
mod format_2;
mod geotiff;
mod hdr;
mod mosaics;
mod pictures;
mod properties;
mod raw;
mod recipes;
mod side_files;
mod xyz;

use std::path::{Path, PathBuf};

use landkiln::{Error, HeightMap, ReadOptions};

use crate::formats::{copy, open_with};
use crate::sandbox::Sandbox;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// The heights of a file, as text, so that voids compare equal.
#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    format!("{:?}", open_with(name, bytes.as_ref(), options).unwrap().0.metres().unwrap())
}

#[track_caller]
fn refused(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions, cause: &str) {
    match open_with(name, bytes.as_ref(), options) {
        Err(Error::Input(message)) => assert!(message.contains(cause), "{message}"),
        other => panic!("{name} gave {other:?}, and not `{cause}`"),
    }
}

/// Opens `name` in a folder that holds `files`.
fn among(name: &str, files: &[(&str, &[u8])]) -> Result<(HeightMap, Sandbox), String> {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, bytes)| sandbox.put(name, bytes));
    let map = HeightMap::open(sandbox.path(name), &ReadOptions::default()).map_err(|error| error.to_string())?;
    Ok((map, sandbox))
}

/// The map that [`among`] opens, as one line: columns, rows, west, south, cell size, and the heights.
#[track_caller]
fn placed(name: &str, files: &[(&str, &[u8])]) -> String {
    let (map, sandbox) = among(name, files).unwrap();
    copy(&map, &sandbox.path("copy/of.asc"));
    let grid = String::from_utf8(sandbox.get("copy/of.asc")).unwrap().replace("NODATA_value -9999", ":");
    let numbers = grid.split_whitespace().filter(|word| !word.starts_with(char::is_alphabetic));
    numbers.collect::<Vec<_>>().join(" ").replace("-9999", "void")
}

#[track_caller]
fn refused_among(name: &str, files: &[(&str, &[u8])], cause: &str) {
    let message = among(name, files).err().unwrap_or_default();
    assert!(message.contains(cause), "{name} gave `{message}`, and not `{cause}`");
}

#[test]
#[should_panic(expected = "and not `truncated`")]
fn a_file_that_is_read_among_others_does_not_pass_for_one_that_is_refused() {
    refused_among("a.r16", &[("a.r16", &[0; 8])], "truncated");
}

#[test]
#[should_panic(expected = "and not `truncated`")]
fn a_file_that_is_read_does_not_pass_for_one_that_is_refused() {
    refused("a.r16", [0; 8], &ReadOptions::default(), "truncated");
}

fn seeded(cases: u32) -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(8);
    proptest::prelude::ProptestConfig {
        cases,
        rng_seed,
        max_shrink_iters: 20,
        failure_persistence: None,
        ..Default::default()
    }
}

#[test]
fn a_file_that_is_something_else_is_named_for_what_it_is() {
    for (name, bytes, cause) in [
        ("N42E001.hgt", &b"PK\x03\x04 and so on"[..], "ZIP archive"),
        ("a.tif", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("a.png", b"RIFF\0\0\0\0WEBPVP8L", "WebP"),
        ("a.vrt", b"<VRTDataset rasterXSize=", "(VRT); `gdal_translate "),
        ("a.dt1", b"UHL10010000E", "DTED file; `gdal_translate "),
        ("a.dem", b"   MACKAY, ID      1   1", "USGS DEM; `gdal_translate "),
        ("a.ter", b"TERRAGENTERRAIN SIZE", "Terragen file; `gdal_translate "),
        ("a.bt", b"binterr1.3", "(BT) file; `gdal_translate "),
        ("a.hf2", b"HF2\0\0\0", "HF2 file; `gdal_translate "),
        ("a.gpkg", b"SQLite format 3\0", "GeoPackage"),
        ("a.bil", b"\0\0\0\0", "a.hdr, which is missing"),
        ("a.asc", b"1.0 2.0 3.0\n", "`ncols 76`"),
    ] {
        refused(name, bytes, &ReadOptions::default(), cause);
    }
}
