//! Reading and writing height maps.

use std::path::Path;

use landkiln::{Error, HeightMap, Job, ReadOptions, Recipe};
use proptest::prelude::*;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::encoder::colortype::{Gray16, Gray32Float, GrayI16, RGB8};
use tiff::tags::Tag;

use crate::maps::{self, GPU, Tags, UTM};

pub fn open_with(name: &str, bytes: &[u8], options: &ReadOptions) -> landkiln::Result<(HeightMap, tempfile::TempDir)> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Ok((HeightMap::open(folder.path().join(name), options)?, folder))
}

pub fn open(name: &str, bytes: &[u8]) -> (HeightMap, tempfile::TempDir) {
    open_with(name, bytes, &ReadOptions::default()).unwrap()
}

/// Writes `map` with no erosion.
pub fn copy(map: &HeightMap, file: &Path) {
    Job::new(Recipe::erosion().set("droplets.per_cell", 0).unwrap()).erode(&GPU, map, file).unwrap();
}

fn decoder(file: &Path) -> Decoder<std::fs::File> {
    Decoder::new(std::fs::File::open(file).unwrap()).unwrap()
}

/// One small file of each format.
fn samples() -> [(&'static str, Vec<u8>); 4] {
    let (size, hills) = ([24, 24], maps::hills([24, 24]));
    [
        ("a.png", maps::png16(size, &maps::words(&hills))),
        ("a.tif", maps::tiff::<Gray32Float>(size, &hills, Tags { nodata: Some("-9999"), ..UTM })),
        ("a.exr", maps::exr(size, &hills)),
        ("a.r16", maps::r16(&maps::words(&hills))),
    ]
}

#[test]
fn all_65536_values_survive_every_pair_of_formats() {
    let (size, ramp): (_, Vec<u16>) = ([256, 256], (0..=u16::MAX).collect());
    let shares: Vec<_> = ramp.iter().map(|&sample| f32::from(sample) / 65535.0).collect();
    let options = &ReadOptions::default().range(-400.0, 3000.0);
    for (name, bytes) in [
        ("a.png", maps::png16(size, &ramp)),
        ("a.R16", maps::r16(&ramp)),
        ("a.tif", maps::tiff::<Gray16>(size, &ramp, Tags::default())),
        ("a.tiff", maps::tiff::<Gray32Float>(size, &shares, Tags::default())),
        ("a.exr", maps::exr(size, &shares)),
        ("a.r32", maps::r32(&shares)),
    ] {
        let (map, folder) = open_with(name, &bytes, options).unwrap();
        for between in ["b.png", "b.r16", "b.TIF", "b.exr", "b.r32", "b.asc"] {
            let [file, last] = [between, &format!("{between}.r16")].map(|name| folder.path().join(name));
            copy(&map, &file);
            let again = HeightMap::open(&file, options).unwrap();
            let exact = shares.iter().map(|share| -400.0 + 3400.0 * share);
            assert!(again.metres().unwrap().iter().zip(exact).all(|(a, b)| (a - b).abs() < 0.001), "{name} {between}");
            copy(&again, &last);
            assert!(std::fs::read(last).unwrap() == maps::r16(&ramp), "{name} through {between}");
        }
    }
}

#[test]
fn grey_is_read_from_every_colour_type_and_gamma_is_ignored() {
    use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
    let mut files = vec![maps::tiff::<RGB8>([2, 1], &[51, 51, 51, 204, 204, 204], Tags::default())];
    for (colour, data) in [
        (Grayscale, &[51, 204][..]),
        (GrayscaleAlpha, &[51, 1, 204, 255]),
        (Rgb, &[51, 51, 51, 204, 204, 204]),
        (Rgba, &[51, 51, 51, 9, 204, 204, 204, 255]),
        (Indexed, &[1, 0]),
    ] {
        files.push(maps::png([2, 1], data, |encoder| {
            encoder.set_color(colour);
            encoder.set_source_gamma(png::ScaledFloat::new(0.3));
            if colour == Indexed {
                encoder.set_palette(&[204, 204, 204, 51, 51, 51][..]);
            }
        }));
    }
    for bytes in files {
        assert_eq!(open("misnamed.jpg", &bytes).0.metres().unwrap(), [200.0, 800.0]);
    }
}

#[test]
fn each_assumption_is_noted_with_the_flag_that_changes_it() {
    let bytes = maps::png16([4, 2], &[0; 8]);
    let (guessed, _folder) = open("a.png", &bytes);
    assert_eq!(guessed.cell_m(), [1250.0; 2]);
    let [range, cell] = guessed.notes() else { panic!("{:?}", guessed.notes()) };
    assert!(range.contains("0 to 1000 m; --range") && cell.contains("1250.00 m a cell; --cell"));
    let (told, _folder) = open_with("a.png", &bytes, &ReadOptions::default().range(-5.0, 5.0).cell(2.0)).unwrap();
    assert_eq!((told.notes().len(), told.cell_m(), told.metres().unwrap()[0]), (0, [2.0; 2], -5.0));
}

#[test]
fn floats_from_0_to_1_are_shares_unless_they_are_georeferenced_and_larger_ones_are_metres() {
    assert_eq!(open("a.exr", &maps::exr([2, 1], &[0.25, 1.125])).0.metres().unwrap(), [250.0, 1125.0]);
    assert_eq!(open("a.exr", &maps::exr([2, 1], &[0.25, 80.0])).0.metres().unwrap(), [0.25, 80.0]);
    assert_eq!(open("a.tif", &maps::tiff::<Gray32Float>([2, 1], &[0.25, 1.0], UTM)).0.metres().unwrap(), [0.25, 1.0]);
}

#[test]
fn degrees_and_feet_become_metres() {
    let cell_m = |place, keys| {
        open("a.tif", &maps::tiff::<GrayI16>([2, 2], &[0; 4], Tags { place: Some(place), keys, ..UTM })).0.cell_m()
    };
    // A minute of latitude is a nautical mile, and at 60 degrees one of longitude is half that.
    let [east, south] = cell_m([10.0, 60.0 + 1.0 / 60.0, 1.0 / 60.0, 1.0 / 60.0], &[[1024, 2], [2048, 4326]]);
    assert!((east - 926.0).abs() < 1.0 && (south - 1852.0).abs() < 2.0, "{east} {south}");
    assert_eq!(cell_m([0.0, 0.0, 10.0, 20.0], &[[1024, 1], [3076, 9002]]), [3.048, 6.096]);
}

#[test]
fn scale_offset_and_unit_are_applied_and_the_unit_is_written_back() {
    let metadata = r#"<GDALMetadata><Item name="OFFSET" sample="0" role="offset">100</Item>
        <Item name="SCALE" sample="0" role="scale">0.5</Item>
        <Item name="UNITTYPE" sample="0" role="unittype">ft</Item></GDALMetadata>"#;
    let tags = Tags { metadata: Some(metadata), nodata: Some("0"), ..UTM };
    let (map, folder) = open("a.tif", &maps::tiff::<GrayI16>([3, 1], &[-200, 1800, 0], tags));
    let file = folder.path().join("b.tif");
    copy(&map, &file);
    for map in [map, HeightMap::open(&file, &ReadOptions::default()).unwrap()] {
        assert_eq!(format!("{:?}", map.metres().unwrap()), "[0.0, 304.8, NaN]");
    }
    assert!(matches!(decoder(&file).read_image().unwrap(), DecodingResult::F32(feet) if feet[1] == 1000.0));
}

#[test]
fn a_geotiff_keeps_its_tags_and_its_voids() {
    let heights = [1.5e-7, -9999.0, 2000.0123, -30.0];
    let (map, folder) =
        open("a.tif", &maps::tiff::<Gray32Float>([2, 2], &heights, Tags { nodata: Some("-9999"), ..UTM }));
    assert!(map.notes()[0].contains("1 void"));
    copy(&map, &folder.path().join("b.tif"));
    let [mut before, mut after] = ["a.tif", "b.tif"].map(|name| decoder(&folder.path().join(name)));
    for tag in [Tag::ModelTiepointTag, Tag::ModelPixelScaleTag, Tag::GeoKeyDirectoryTag] {
        assert_eq!(before.get_tag(tag).unwrap(), after.get_tag(tag).unwrap());
    }
    assert_eq!(after.get_tag_ascii_string(Tag::GdalNodata).unwrap().parse(), Ok(-9999.0));
    assert!(matches!(after.read_image().unwrap(), DecodingResult::F32(written) if written == heights));
}

#[test]
fn a_16_bit_tiff_with_no_unit_stays_one() {
    let tags = Tags { nodata: Some("0"), ..Tags::default() };
    let (map, folder) = open("a.tif", &maps::tiff::<Gray16>([3, 1], &[1, 0, 65535], tags));
    copy(&map, &folder.path().join("b.tif"));
    let mut written = decoder(&folder.path().join("b.tif"));
    assert!(matches!(written.read_image().unwrap(), DecodingResult::U16(samples) if samples == [1, 0, 65535]));
    assert_eq!(written.get_tag_ascii_string(Tag::GdalNodata).unwrap().parse(), Ok(0.0));
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for (name, bytes) in samples() {
        let options = ReadOptions::default().raw_size([24, 24]);
        assert!(open_with(name, &bytes, &options).is_ok());
        for length in (0..bytes.len() - 4).step_by(13) {
            let opened = open_with(name, &bytes[..length], &options);
            assert!(matches!(opened, Err(Error::Input(_))), "{name} cut to {length} of {}", bytes.len());
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_heights_within_the_limit() {
    let samples = samples();
    let damage = prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4);
    proptest!(ProptestConfig { cases: 600, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() },
        |(format in 0..3usize, damage in damage)| {
        let (name, mut bytes) = samples[format].clone();
        for (at, byte) in damage {
            // Headers and directories lie at either end.
            let at = (at.index(700) + 2 * bytes.len() - 350) % bytes.len();
            bytes[at] = byte;
        }
        match open_with(name, &bytes, &ReadOptions::default()) {
            Ok((map, _folder)) => prop_assert!(!map.metres().unwrap().iter().any(|height| height.abs() > 32_000.0)),
            Err(error) => prop_assert!(matches!(error, Error::Input(_))),
        }
    });
}
