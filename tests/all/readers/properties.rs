//! What holds for any recipe and any height map.

use landkiln::{Error, HeightMap, Layer, ReadOptions};
use proptest::prelude::*;

use super::{fixture, seeded};
use crate::formats::{copy, open_with};
use crate::maps;
use crate::worlds::{Map, world};

#[test]
fn lattice_heights_at_the_ends_of_their_ranges_scale_as_doubles_do() {
    let strongest = "noise.amplitude=1 noise.gain=1 noise.octaves=12 noise.warp=1 lattice.low=0 lattice.high=0.05";
    for (name, settings) in
        [("four-equations", strongest), ("four-equations", "lattice.water=1"), ("ising-map", ""), ("dungeon", "")]
    {
        let [unit, most] = [1, 10_000].map(|metres| {
            Map::of(&world(name, &format!("size=48 {settings} lattice.height_m={metres}")), Layer::Height).values
        });
        assert!(unit.iter().zip(&most).all(|(unit, most)| (10_000.0 * unit - most).abs() < 5.0), "{name} {settings}");
        assert!(most.iter().any(|metres| metres.abs() > 1000.0));
    }
}

#[test]
fn any_heights_and_voids_come_back_from_every_format_that_holds_them() {
    let height = prop_oneof![8 => -32_000f32..32_000.0, 1 => Just(f32::NAN), 1 => -1e-3f32..1e-3];
    let map = (1..40u32, 1..40u32).prop_flat_map(|(columns, rows)| {
        (Just([columns, rows]), prop::collection::vec(height.clone(), (columns * rows) as usize))
    });
    proptest!(seeded(16), |((size, mut metres) in map)| {
        metres[0] = -8000.0;
        let (map, folder) = (HeightMap::from_metres(size, 2.5, metres.clone()).unwrap(), tempfile::tempdir().unwrap());
        for (name, within) in [("a.tif", 0.0), ("a.exr", 0.0), ("a.asc", 0.0), ("a.r32", 0.0), ("a.png", 0.5), ("a.r16", 0.5)] {
            copy(&map, &folder.path().join(name));
            let [low, high] = [f32::min, f32::max].map(|end| metres.iter().copied().fold(f32::NAN, end));
            let options = ReadOptions::default().raw_size(size).range(low.floor().into(), high.ceil().max(low + 1.0).into());
            let again = HeightMap::open(folder.path().join(name), &options).unwrap();
            let same = |(a, b): (&f32, &f32)| (a - b).abs() <= within || (b.is_nan() && (a.is_nan() || within > 0.0));
            prop_assert!(again.size() == size && again.metres().unwrap().iter().zip(&metres).all(same), "{}", name);
        }
    });
}

#[test]
fn a_damaged_grid_or_jpeg_is_refused_or_gives_heights_within_the_limit() {
    let grid =
        b"ncols 3\nnrows 2\nxllcorner 5\nyllcenter 7\ncellsize 0.1\nNODATA_value -9\n1.5 -9 -3\n4 5 6e2\n".to_vec();
    let [grey, progressive] =
        ["grey.jpg", "progressive.jpg"].map(|name| std::fs::read(fixture("readers").join(name)).unwrap());
    let files = [("a.asc", grid), ("a.jpg", grey), ("a.jpg", progressive), ("N10E010.hgt", maps::r16(&[1; 9]))];
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"0123456789e-., \n"[..])];
    proptest!(seeded(800), |(file in 0..files.len(), damage in prop::collection::vec((any::<prop::sample::Index>(), byte), 1..4))| {
        let (name, mut bytes) = files[file].clone();
        damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        match open_with(name, &bytes, &ReadOptions::default()) {
            Ok((map, _folder)) => prop_assert!(!map.metres().unwrap().iter().any(|height| height.abs() > 32_000.0)),
            Err(error) => prop_assert!(matches!(error, Error::Input(_))),
        }
    });
}

#[test]
fn a_damaged_seed_of_the_fuzzer_is_refused_with_a_cause_or_gives_heights_within_the_limit() {
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds/height_map");
    // Each is a byte of options, a file, and perhaps a side file.
    let files = [
        ("zstd", ["a.tif", ""]),
        ("lzw", ["a.tif", ""]),
        ("packbits", ["a.tif", ""]),
        ("mask", ["a.tif", ""]),
        ("msk", ["a.tif", "a.tif.msk"]),
        ("bmp", ["a.bmp", ""]),
        ("pgm", ["a.pgm", ""]),
        ("tga", ["a.tga", "a.wld"]),
        ("pam", ["a.png", "a.png.aux.xml"]),
        ("gzip", ["N42E001.hgt.gz", ""]),
        ("zip", ["a.zip", ""]),
        ("tiles", ["a.zip", ""]),
        ("xyz", ["a.xyz", ""]),
        ("esri", ["a.bil", "a.hdr"]),
        ("envi", ["a.bil", "a.hdr"]),
        ("raw", ["a.raw", ""]),
    ];
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"\x00\x01\xff0123456789e-., \n"[..])];
    let damage = prop::collection::vec((any::<prop::sample::Index>(), byte), 0..4);
    proptest!(seeded(3000), |(file in 0..files.len(), damage in damage)| {
        let (seed, [name, side_name]) = files[file];
        let mut bytes = std::fs::read(seeds.join(seed)).unwrap().split_off(1);
        let side = bytes.windows(4).position(|word| word == b"SIDE");
        damage.iter().for_each(|&(at, byte)| *at.get_mut(&mut bytes) = byte);
        let mut parts = vec![(name, &bytes[..side.unwrap_or(bytes.len())])];
        parts.extend(side.map(|at| (side_name, &bytes[at + 4..])));
        match super::among(name, &parts) {
            Ok((map, _folder)) => prop_assert!(!map.metres().unwrap().iter().any(|height| height.abs() > 32_000.0)),
            // The shortest message is that of a caught panic.
            Err(message) => prop_assert!(!damage.is_empty() && !message.ends_with(": it is damaged"), "{}: {}", seed, message),
        }
    });
}
