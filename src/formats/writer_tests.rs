//! The streaming writers, read back by the `png` and `tiff` crates.

use std::io::Cursor;

use ::tiff_writer::TiffVariant;
use proptest::prelude::*;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use super::{Georef, PngWriter, TiffWriter, tiff_writer};
use crate::layer::Samples;
use crate::progress::Cancel;

/// The samples of a PNG, with its checksums checked.
pub fn decode_png(file: &[u8]) -> Samples {
    let mut options = png::DecodeOptions::default();
    options.set_ignore_adler32(false);
    let mut reader = png::Decoder::new_with_options(Cursor::new(file), options).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let depth = reader.next_frame(&mut bytes).unwrap().bit_depth;
    reader.finish().unwrap();
    match depth {
        png::BitDepth::Sixteen => Samples::U16(bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()),
        _ => Samples::U8(bytes),
    }
}

/// The samples of a float TIFF.
pub fn decode_tiff(file: &[u8]) -> Vec<f32> {
    match Decoder::new(Cursor::new(file)).unwrap().read_image().unwrap() {
        DecodingResult::F32(samples) => samples,
        _ => panic!("not floats"),
    }
}

/// The same `cases` in every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Noise of `bits` bits, in runs of up to `run` equal words.
fn words(length: usize, bits: u32, run: u32, seed: u32) -> impl Iterator<Item = u32> {
    let hash = move |at: u32| crc32fast::hash(&(at ^ seed).wrapping_mul(0x9e37_79b9).to_le_bytes());
    (0..).flat_map(move |at| std::iter::repeat_n(hash(at) >> (32 - bits), (1 + hash(!at) % run) as usize)).take(length)
}

fn tiff(variant: TiffVariant, size: [u32; 2], bands: usize, georef: &Georef, samples: &[f32]) -> Vec<u8> {
    let mut writer =
        TiffWriter::of_variant(variant, Cursor::new(Vec::new()), size, bands, georef, Some(-9999.0)).unwrap();
    writer.write_rows(samples, &Cancel::new()).unwrap();
    writer.finish().unwrap().into_inner()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_png_holds_its_samples_however_its_rows_arrive(
        columns in prop_oneof![Just(1u32), 1u32..700],
        rows in prop_oneof![Just(1u32), 1u32..600],
        (channels, depth) in prop::sample::select(&[(1usize, 8u8), (1, 16), (3, 8), (4, 8)][..]),
        bits in 1u32..=16,
        run in prop::sample::select(&[1u32, 5, 900][..]),
    ) {
        let stride = columns as usize * channels;
        let words: Vec<_> = words(stride * rows as usize, bits, run, columns).collect();
        let samples = |words: &[u32]| match depth {
            8 => Samples::U8(words.iter().map(|word| *word as u8).collect()),
            _ => Samples::U16(words.iter().map(|word| *word as u16).collect()),
        };
        let [banded, whole] = [256, 1024].map(|band| {
            let mut writer = PngWriter::new(Vec::new(), [columns, rows], channels, depth).unwrap();
            words.chunks(band * stride).for_each(|rows| writer.write_rows(&samples(rows), &Cancel::new()).unwrap());
            writer.finish().unwrap()
        });
        prop_assert!(banded == whole && decode_png(&whole) == samples(&words));
    }

    #[test]
    fn a_tiff_holds_every_bit_of_its_floats(
        columns in prop_oneof![Just(1u32), 1u32..600],
        rows in prop_oneof![Just(1u32), 1u32..300],
        bands in 1usize..=2,
        run in prop::sample::select(&[1u32, 5, 900][..]),
        variant in prop::sample::select(&[TiffVariant::Auto, TiffVariant::BigTiff][..]),
    ) {
        let words: Vec<_> = words((columns * rows) as usize * bands, 32, run, columns).collect();
        let file = tiff(variant, [columns, rows], bands, &Georef::local([columns, rows], [1.0; 2]), bytemuck::cast_slice(&words));
        prop_assert_eq!(file[2], if variant == TiffVariant::Auto { 42 } else { 43 });
        prop_assert!(bytemuck::cast_slice::<_, u32>(&decode_tiff(&file)) == words);
    }
}

#[test]
fn a_packed_tile_unpacks() {
    for bands in [1, 2] {
        let samples: Vec<f32> = words(256 * 256 * bands, 20, 3, 0).map(|word| word as f32 - 5000.0).collect();
        let packed = tiff_writer::pack_tile(samples.chunks(256 * bands), bands);
        assert!(tiff_writer::unpack_tile(&packed, bands) == Some(samples));
    }
}

#[test]
fn the_tie_point_is_a_cell_centre_only_when_the_keys_say_so() {
    for (raster_type, expected) in [(1, [100.0, 900.0]), (2, [105.0, 890.0])] {
        let keys = vec![1, 1, 0, 1, 1025, 0, 1, raster_type];
        let georef = Georef { corner: [100.0, 900.0], step: [10.0, -20.0], keys, ..Georef::default() };
        let mut decoder = Decoder::new(Cursor::new(tiff(TiffVariant::Auto, [1, 1], 1, &georef, &[0.0]))).unwrap();
        assert_eq!(decoder.get_tag_f64_vec(Tag::ModelTiepointTag).unwrap()[3..5], expected);
        assert_eq!(decoder.get_tag_f64_vec(Tag::ModelPixelScaleTag).unwrap(), [10.0, 20.0, 0.0]);
        assert_eq!(decoder.get_tag_ascii_string(Tag::GdalNodata).unwrap(), "-9999.0");
    }
}

#[test]
fn an_image_that_lacks_rows_cannot_be_finished() {
    assert!(PngWriter::new(Vec::new(), [4, 4], 1, 8).unwrap().finish().is_err());
    assert!(TiffWriter::new(Cursor::new(Vec::new()), [4, 4], 1, &Georef::default(), None).unwrap().finish().is_err());
}

/// With `KEEP_BIGTIFF` set, the file is left at that path for other readers.
#[cfg(unix)]
#[test]
fn a_file_past_4_gib_becomes_a_bigtiff() {
    let scratch = tempfile::tempdir().unwrap();
    let path = std::env::var_os("KEEP_BIGTIFF").map_or(scratch.path().join("big.tif"), Into::into);
    let (file, samples): (_, Vec<f32>) =
        (std::fs::File::create_new(&path).unwrap(), (0..300 * 300).map(|at| at as f32).collect());
    let mut writer = TiffWriter::new(&file, [300, 300], 1, &Georef::local([300, 300], [2.0; 2]), None).unwrap();
    writer.write_rows(&samples[..300 * 256], &Cancel::new()).unwrap();
    // A hole takes no disk, and the next tile goes after it.
    file.set_len(5 << 30).unwrap();
    writer.write_rows(&samples[300 * 256..], &Cancel::new()).unwrap();
    writer.finish().unwrap();
    let mut decoder = Decoder::new(std::fs::File::open(&path).unwrap()).unwrap();
    assert_eq!(decoder.get_tag_u64_vec(Tag::TileOffsets).unwrap()[2], 5 << 30);
    assert!(matches!(decoder.read_image().unwrap(), DecodingResult::F32(read) if read == samples));
}
