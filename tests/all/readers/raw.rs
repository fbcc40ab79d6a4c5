//! Files with no header.

use landkiln::{Encoding, HeightMap, HeightUnit, ReadOptions};

use super::{read, refused};
use crate::formats::{copy, open, open_with};
use crate::maps;
use crate::sandbox::Sandbox;

#[test]
fn an_srtm_tile_is_placed_by_its_name_and_keeps_its_voids() {
    let bytes = maps::big_endian(&[-400, i16::MIN, 8848, 0, 1, 2, 3, 4, 5]);
    let (map, folder) = open("s61w070.SRTMGL1.HGT", &bytes);
    assert_eq!(format!("{:?}", &map.metres().unwrap()[..3]), "[-400.0, NaN, 8848.0]");
    let [east, south] = map.cell_m();
    assert!((east / south - 60.5f64.to_radians().cos()).abs() < 1e-9 && (south - 55_597.5).abs() < 0.1);
    let [tile, grid] = ["S61W070.hgt", "a.asc"].map(|name| folder.path().join(name));
    copy(&map, &tile);
    copy(&map, &grid);
    assert_eq!(std::fs::read(tile).unwrap(), bytes);
    assert!(std::fs::read_to_string(grid).unwrap().contains("xllcorner -70.25\nyllcorner -61.25\ncellsize 0.5"));
    assert!(open("tile.hgt", &bytes).0.notes()[0].contains("--cell"));
    refused("N00E000.hgt", &bytes[..16], &ReadOptions::default(), "truncated");
}

#[test]
fn erode_fills_voids_for_the_droplets_and_writes_them_back() {
    let (sandbox, mut metres) =
        (Sandbox::new(), maps::hills([64, 64]).iter().map(|share| (share * 900.0) as i16 - 300).collect::<Vec<_>>());
    metres[1000..1010].fill(i16::MIN);
    sandbox.put("N10E010.hgt", maps::big_endian(&metres));
    for name in ["a.tif", "a.asc", "a.r32", "a.exr", "out/N10E010.hgt"] {
        assert!(sandbox.succeeds(&format!("erode N10E010.hgt --cell 30 -o {name}")).stderr.contains("10 voids"));
        let after = HeightMap::open(sandbox.path(name), &ReadOptions::default()).unwrap().metres().unwrap();
        assert!(after.iter().zip(&metres).all(|(after, &before)| after.is_nan() == (before == i16::MIN)), "{name}");
        assert!(after.iter().zip(&metres).any(|(after, &before)| (after - f32::from(before)).abs() > 2.0), "{name}");
    }
    sandbox.fails("erode a.tif -o b.hgt", 2, "SRTM");
}

#[test]
fn a_raw_file_is_floats_only_if_its_length_and_its_content_say_so() {
    let (usual, shares) = (ReadOptions::default(), maps::hills([32, 32]));
    let metres: Vec<_> = shares.iter().map(|share| share * 900.0 - 50.0).collect();
    let expected = format!("{metres:?}");
    assert_eq!(read("a.R32", maps::r32(&metres), &usual), expected);
    assert_eq!(read("a.raw", maps::r32(&metres), &usual), expected);
    assert_eq!(read("a.raw", maps::r32(&metres), &usual.clone().raw_size([64, 16])), expected);
    assert!(open("a.raw", &maps::r32(&metres)).0.notes()[0].contains("32x32 32-bit floats"));
    // These have the same length, and each pair of them is a likely float.
    let oblong: Vec<_> = maps::hills([64, 32]).iter().map(|share| 15_000 + (share * 2000.0) as u16).collect();
    refused("a.raw", maps::r16(&oblong), &usual, "--raw-size");
    refused("a.r32", &maps::r32(&metres)[4..], &usual, "not a square of 32-bit samples");
}

#[test]
fn the_other_byte_order_is_noticed_and_read_when_it_is_named() {
    let (usual, shares) = (ReadOptions::default(), maps::hills([32, 32]));
    let gentle = maps::r16(&Vec::from_iter(shares.iter().map(|share| 1760 + (60.0 * share) as u16)));
    for (name, width, bytes) in
        [("a.r16", 2, gentle), ("a.raw", 2, maps::r16(&maps::words(&shares))), ("a.r32", 4, maps::r32(&shares))]
    {
        let swapped: Vec<_> = bytes.chunks(width).flat_map(|sample| sample.iter().rev().copied()).collect();
        refused(name, &swapped, &usual, "--encoding big-endian");
        assert_eq!(read(name, &swapped, &usual.clone().encoding(Encoding::BigEndian)), read(name, bytes, &usual));
    }
    let shifted: Vec<_> = maps::words(&shares).iter().map(|word| word & 0xff00).collect();
    assert_eq!(open("a.r16", &maps::r16(&shifted)).0.size(), [32, 32]);
    refused("a.exr", maps::exr([1, 1], &[0.0]), &usual.encoding(Encoding::BigEndian), "its own byte order");
}

#[test]
fn a_file_with_a_header_is_read_by_it_under_a_raw_name() {
    assert_eq!(read("a.raw", maps::exr([2, 1], &[5.0, 80.0]), &ReadOptions::default()), "[5.0, 80.0]");
}

#[test]
fn other_samples_than_16_unsigned_bits_are_noticed_and_read() {
    for (size, options) in [([64, 64], ReadOptions::default()), ([96, 40], ReadOptions::default().raw_size([96, 40]))] {
        let (shares, options) = (maps::hills(size), options.unit(HeightUnit::Metre));
        let check = |what: &str, [low, high]: [f32; 2], cell: &dyn Fn(f32) -> Vec<u8>| {
            let heights: Vec<_> = shares.iter().map(|share| (low + share * (high - low)).round()).collect();
            let (map, _folder) =
                open_with("a.raw", &Vec::from_iter(heights.iter().copied().flat_map(cell)), &options).unwrap();
            assert!(map.metres().unwrap() == heights && map.notes()[0].contains(what), "{what}: {:?}", map.notes());
        };
        for range in [[-300.0, 900.0], [-200.0, 200.0]] {
            check("16-bit signed", range, &|height| (height as i16).to_le_bytes().into());
            check("32-bit signed", range, &|height| (height as i32).to_le_bytes().into());
        }
        check("32-bit floats", [0.0, 250.0], &|height| height.to_le_bytes().into());
        check("64-bit floats", [-300.0, 900.0], &|height| f64::from(height).to_le_bytes().into());
        check("8-bit samples", [0.0, 255.0], &|height| vec![height as u8]);
        check("8-bit grey and alpha", [0.0, 255.0], &|height| vec![height as u8, 255]);
        check("8-bit RGB", [0.0, 255.0], &|height| vec![height as u8; 3]);
        check("8-bit RGBA", [0.0, 255.0], &|height| vec![height as u8, height as u8, height as u8, 255]);
        check("16-bit RGBA", [0.0, 9000.0], &|height| maps::r16(&[height as u16, height as u16, height as u16, 65535]));
        check("16-bit RGBA", [9.0, 9000.0], &|height| maps::r16(&[height as u16; 4]));
    }
}

#[test]
fn sixteen_unsigned_bits_that_resemble_something_else_are_read_as_they_are() {
    let hills = maps::words(&maps::hills([64, 64]));
    let changed = |change: &dyn Fn(usize) -> u16| (0..hills.len()).map(change).collect::<Vec<_>>();
    for (what, words) in [
        ("a mask", changed(&|at| if hills[at] > 30_000 { 65535 } else { 0 })),
        ("a mesa", changed(&|at| hills[at].saturating_sub(30_000).saturating_mul(40))),
        ("widened bytes", changed(&|at| (hills[at] >> 8) * 257 + u16::from(at == 9))),
        ("an enlargement", changed(&|at| hills[at / 256 * 64 + at % 64 / 4])),
        ("a slope to the south", changed(&|at| (at / 64 * 1000) as u16)),
        ("a slope to the east", changed(&|at| (at % 64 * 1040) as u16)),
    ] {
        let metres = open("a.raw", &maps::r16(&words)).0.metres().unwrap();
        assert!(metres.iter().map(|metres| (metres * 65.535).round() as u16).eq(words), "{what}");
    }
}

#[test]
fn a_size_whose_rows_do_not_match_up_is_refused_with_the_one_whose_do() {
    for size @ [columns, rows] in [[96, 40], [40, 96], [32, 64], [64, 32], [65, 64]] {
        let bytes = maps::r16(&maps::words(&maps::hills(size)));
        let swapped = ReadOptions::default().raw_size([rows, columns]);
        refused("a.r16", &bytes, &swapped, &format!("Give --raw-size {columns}x{rows}"));
        assert!(open_with("a.r16", &bytes, &ReadOptions::default().raw_size(size)).is_ok());
        assert!(open_with("a.r16", &bytes, &swapped.encoding(Encoding::LittleEndian)).is_ok());
    }
    let levels: Vec<_> = maps::hills([64, 32]).iter().map(|share| (share * 255.0) as u8).collect();
    refused("a.raw", levels, &ReadOptions::default(), "8-bit samples");
    refused("a.r16", maps::r16(&maps::words(&maps::hills([128, 32]))), &ReadOptions::default(), "--raw-size 128x32");
}
