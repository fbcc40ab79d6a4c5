//! ZIP and gzip.

use std::io::{Cursor, Write};

use landkiln::ReadOptions;

use super::{among, placed, refused};

const TILE: &[u8] = &[0, 1, 0, 2, 128, 0, 0, 4];
const EXPECTED: &str = "2 2 0.5 41.5 1 : 1 2 void 4";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_packed_map_is_read_with_its_name_and_its_side_files() {
    assert_eq!(placed("N42E001.hgt.gz", &[("N42E001.hgt.gz", &gzip(TILE))]), EXPECTED);
    let tile = zip(&[("readme.txt", b"SRTM"), ("K31/N42E001.hgt", TILE), ("__MACOSX/K31/._N42E001.hgt", b"junk")]);
    assert_eq!(placed("a.hgt.zip", &[("a.hgt.zip", &tile)]), EXPECTED);
    let header = b"nrows 2\nncols 2\nnbits 16\nnodata -32768\nxllcorner 0.5\nyllcorner 41.5\ncellsize 1";
    let files = [("a.zip", &zip(&[("a.bil", TILE), ("a.hdr", header)])[..])];
    assert_eq!(placed("a.zip", &files), EXPECTED);
    let (map, sandbox) = among("a.zip", &files).unwrap();
    assert_eq!(map.files(), [sandbox.path("a.zip")]);
}

#[test]
fn an_archive_that_is_cut_nested_empty_or_a_bomb_is_refused() {
    let usual = ReadOptions::default();
    for (name, bytes) in [("N42E001.hgt.gz", gzip(TILE)), ("a.zip", zip(&[("N42E001.hgt", TILE)]))] {
        (4..bytes.len()).for_each(|length| refused(name, &bytes[..length], &usual, "truncated"));
    }
    refused("a.hgt.gz.gz", gzip(&gzip(TILE)), &usual, "within an archive");
    refused("a.zip", zip(&[("readme.txt", b"SRTM")]), &usual, "no height map");
    refused("a.hgt.gz", gzip(&vec![0; 1 << 20]).repeat(1000), &usual, "200 times its size");
}
