//! JPEG, colour encodings, and the terraces of 8 bits.

use landkiln::{Encoding, HeightMap, HeightUnit, Job, Layer, ReadOptions, Recipe};
use tiff::encoder::colortype::RGB8;

use super::{fixture, read, refused};
use crate::formats::{copy, open_with};
use crate::maps::{self, GPU, Tags};
use crate::worlds::{Map, recipe};

#[test]
fn jpeg_and_interlaced_png_give_the_ramp_that_was_saved() {
    for (name, full, [east, south, first], within) in [
        ("grey.jpg", 255.0, [3.0, 4.0, 20.0], 1.5),
        ("progressive.jpg", 255.0, [3.0, 4.0, 20.0], 1.5),
        ("interlaced.png", 65535.0, [300.0, 1000.0, 0.0], 0.01),
    ] {
        let map = HeightMap::open(fixture("readers").join(name), &ReadOptions::default()).unwrap();
        let ramp = maps::cells([40, 24], |x, y| first + east * x + south * y);
        assert_eq!(map.size(), [40, 24]);
        assert!(
            map.metres()
                .unwrap()
                .iter()
                .zip(ramp)
                .all(|(metres, sample)| (metres / 1000.0 * full - sample).abs() < within),
            "{name}"
        );
    }
}

#[test]
fn a_jpeg_that_is_coloured_cut_short_or_claims_too_much_is_refused() {
    let (usual, jpeg) = (ReadOptions::default(), |name: &str| std::fs::read(fixture("readers").join(name)).unwrap());
    refused("a.jpg", jpeg("colour.jpg"), &usual, "colour picture");
    for (name, marker) in [("grey.jpg", 0xc0), ("progressive.jpg", 0xc2)] {
        let mut bytes = jpeg(name);
        (3..bytes.len()).for_each(|length| refused(name, &bytes[..length], &usual, "truncated"));
        let frame = bytes.windows(2).position(|pair| pair == [0xff, marker]).unwrap();
        bytes[frame + 5..frame + 9].fill(0x3f);
        refused(name, &bytes, &usual, "claims 16191x16191");
        bytes[frame + 5..frame + 9].copy_from_slice(&[0, 48, 0, 40]);
        refused(name, &bytes, &usual, "truncated");
    }
}

#[test]
fn terrarium_and_terrain_rgb_follow_their_formulas_and_are_written_back() {
    for (name, other, pixels, expected) in [
        ("terrarium", "mapbox", [137, 219, 68, 127, 255, 128, 0, 0, 0], "[2523.2656, -0.5, NaN]"),
        ("Terrain-RGB", "terrarium", [1, 150, 136, 1, 134, 155, 0, 0, 0], "[407.2, -0.5, NaN]"),
    ] {
        let [options, wrong] = [name, other].map(|name| ReadOptions::default().encoding(name.parse().unwrap()));
        let png = maps::png([3, 1], &pixels, |png| png.set_color(png::ColorType::Rgb));
        assert_eq!(read("a.png", &png, &options), expected);
        assert_eq!(read("a.tif", maps::tiff::<RGB8>([3, 1], &pixels, Tags::default()), &options), expected);
        assert_eq!(read("a.png", &png, &options.clone().mask(true)), "[1.0, 0.0, NaN]");
        refused("a.png", &png, &ReadOptions::default(), "--encoding terrarium");
        refused("a.png", &png, &wrong, "the other --encoding");
        let (map, folder) = open_with("a.png", &png, &options).unwrap();
        copy(&map, &folder.path().join("b.png"));
        assert_eq!(read("b.png", std::fs::read(folder.path().join("b.png")).unwrap(), &options), expected);
    }
    let options = ReadOptions::default().encoding(Encoding::Terrarium);
    refused("a.png", maps::png([1, 1], &[9], |_| ()), &options, "does not apply");
    refused("a.r16", [0, 0], &options, "does not apply");
}

/// A slope of one level in 12 cells that rises out of a flat sea, with a rough patch. In levels.
fn ground(x: f32, y: f32) -> f32 {
    let rough = if (280.0..300.0).contains(&x) { 6.0 * (0.9 * x).sin() * (0.7 * y).sin() } else { 0.0 };
    ((x - 40.0) / 12.0 + (y / 30.0).sin()).max(0.0) + rough
}

#[test]
fn an_8_bit_map_loses_its_terraces_when_eroded_or_enlarged_and_only_then() {
    let (size, options) = ([320, 96], ReadOptions::default().range(0.0, 255.0).cell(50.0));
    let (exact, levels) = (maps::cells(size, ground), maps::cells(size, |x, y| ground(x, y).round() as u8));
    let (map, folder) = open_with("a.png", &maps::png(size, &levels, |_| ()), &options).unwrap();
    assert!(map.notes()[0].contains("terraces"));
    let eroded = |per_cell: f64, tile: u32| {
        let (mut recipe, file) = (Recipe::erosion(), folder.path().join("b.tif"));
        recipe.set("droplets.per_cell", per_cell).unwrap().set("droplets.capacity", 0).unwrap();
        Job::new(&recipe).tile(tile).force(true).erode(&GPU, &map, &file).unwrap();
        HeightMap::open(file, &ReadOptions::default()).unwrap().metres().unwrap()
    };
    let error = |metres: &[f32], columns: std::ops::Range<usize>| {
        let cells = (0..metres.len()).filter(|at| columns.contains(&(at % 320)));
        cells.map(|at| (metres[at] - exact[at]).abs()).sum::<f32>() / (96 * columns.len()) as f32
    };
    let (kept, smooth) = (eroded(0.0, 512), eroded(1.0, 512));
    assert!(kept.iter().zip(&levels).all(|(&metres, &level)| metres == f32::from(level)) && smooth == eroded(1.0, 256));
    assert!(
        smooth.iter().zip(&kept).all(|(smooth, kept)| (smooth - kept).abs() <= 0.5 && (*smooth > 0.0) == (*kept > 0.0))
    );
    assert!(error(&smooth, 70..260) < error(&kept, 70..260) / 4.0, "{}", error(&smooth, 70..260));
    assert!(error(&smooth, 282..298) < error(&kept, 282..298) * 1.1);

    let flats = |size: u32| {
        let settings = format!("size={size} world.grid=128 detail.gullies=0 detail.roughness=0 droplets.per_cell=0");
        let world = Job::new(&recipe("island", &settings)).from(&map).layers(&[Layer::Height]).generate(&GPU).unwrap();
        let height = Map::of(&world, Layer::Height);
        let land = height.values.windows(2).filter(|pair| pair[0] > 2.0);
        land.clone().filter(|pair| (pair[0] - pair[1]).abs() < 0.004).count() as f64 / land.count() as f64
    };
    assert!(flats(320) > 0.7 && flats(640) < 0.1, "{} {}", flats(320), flats(640));
}

#[test]
fn bmp_tga_and_pgm_give_their_samples_and_are_refused_when_cut() {
    let (in_metres, ramp) =
        (ReadOptions::default().unit(HeightUnit::Metre), maps::cells([40, 24], |x, y| 20.0 + 3.0 * x + 4.0 * y));
    let stored = |name: &'static str| (name, std::fs::read(fixture("readers").join(name)).unwrap());
    let words = ramp.iter().flat_map(|&sample| (sample as u16).to_be_bytes());
    let pgm = ("a.pgm", b"P5\n# metres\n40 24\n1000\n".iter().copied().chain(words).collect());
    for (name, bytes) in [stored("grey.bmp"), stored("run-lengths.tga"), pgm] {
        assert_eq!(read(name, &bytes, &in_metres), format!("{ramp:?}"), "{name}");
        refused(name, &bytes[..bytes.len() - 100], &in_metres, "truncated");
    }
    assert_eq!(read("a.pgm", "P2 2 1 4\n1 4\n", &ReadOptions::default()), "[250.0, 1000.0]");
    refused("a.pgm", "P5 9000 9000 255\n...", &in_metres, "claims 9000x9000");
}

#[test]
fn a_transparent_pixel_is_a_void() {
    let with_alpha = maps::png([2, 1], &[51, 0, 204, 1], |png| png.set_color(png::ColorType::GrayscaleAlpha));
    for bytes in [with_alpha, maps::png([2, 1], &[51, 204], |png| png.set_trns(&[0, 51][..]))] {
        assert_eq!(read("a.png", bytes, &ReadOptions::default()), "[NaN, 800.0]");
    }
}
