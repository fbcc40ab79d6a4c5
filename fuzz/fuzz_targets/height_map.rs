//! Any bytes are refused as input, or give as many heights as their size says, all within the limit.
//! The first byte picks the file's name and the options. What follows `SIDE`, if that is there, is its side file.
//! Folders of tiles are reached through ZIP archives.
#![no_main]

use landkiln::{Encoding, Error, HeightMap, HeightUnit, ReadOptions, Voids};

const NAMES: [[&str; 2]; 8] = [
    ["a.asc", "a.prj"],
    ["N42E001.hgt", "N42E001.hgt.aux.xml"],
    ["a.raw", "a.hdr"],
    ["a.r32", "a.hdr"],
    ["a.bil", "a.hdr"],
    ["a.tga", "a.wld"],
    ["a.png", "a.png.aux.xml"],
    ["a.tif", "a.tif.msk"],
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, data @ ..] = data else { return };
    let folder = tempfile::tempdir().unwrap();
    let [path, side_path] = NAMES[usize::from(choice & 3 | choice >> 3 & 4)].map(|name| folder.path().join(name));
    let (file, side) = data.split_at(data.windows(4).position(|word| word == b"SIDE").unwrap_or(data.len()));
    std::fs::write(&path, file).unwrap();
    if let Some(side) = side.strip_prefix(b"SIDE") {
        std::fs::write(side_path, side).unwrap();
    }
    let options = match choice >> 2 & 7 {
        1 => ReadOptions::default().raw_size([4, 2]),
        2 => ReadOptions::default().encoding(Encoding::Terrarium),
        3 => ReadOptions::default().encoding(Encoding::BigEndian),
        4 => ReadOptions::default().range(-5.0, 5.0).cell(1.0),
        5 => ReadOptions::default().voids(Voids::Sea).sea_level(-400.0),
        6 => ReadOptions::default().unit(HeightUnit::Foot).nodata(0.0),
        _ => ReadOptions::default(),
    };
    match HeightMap::open(&path, &options) {
        Ok(map) => {
            let (metres, [columns, rows]) = (map.metres().unwrap(), map.size());
            assert_eq!(metres.len(), columns as usize * rows as usize);
            assert!(!metres.iter().any(|height| height.abs() > 32_000.0));
            assert!(map.cell_m().iter().all(|width| width.is_normal() && *width > 0.0));
        }
        Err(error) => assert!(matches!(error, Error::Input(_))),
    }
});
