//! Writes a tiled float32 GeoTIFF, with deflate and the floating-point predictor. BigTIFF when it passes 4 GiB.

use std::io::{self, Seek, Write};

use multiversion::multiversion;
use tiff_core::{Compression, ExtraSample, Predictor, Tag, TagValue};
use tiff_writer::{ImageBuilder, ImageHandle, TiffVariant, WriteOptions};

use super::georef::{GDAL_METADATA, tie_inset};
use super::{BLOCK, Georef, deflate};
use crate::progress::Cancel;
use crate::workers;

const SIDE: usize = BLOCK as usize;
/// The bytes of one band of a tile.
pub const TILE_BYTES: usize = 4 * SIDE * SIDE;
const LOW_BYTES: u32 = 0x00ff_00ff;
const PIXEL_SCALE: u16 = 33550;
const TIE_POINT: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const GEO_KEYS: u16 = 34735;
const GEO_DOUBLES: u16 = 34736;
const GEO_TEXT: u16 = 34737;
pub(super) const NO_DATA: u16 = 42113;

/// An image whose tiles arrive row by row from the north-west.
pub struct TiffWriter<W: Write + Seek> {
    writer: tiff_writer::TiffWriter<W>,
    image: ImageHandle,
    columns: usize,
    bands: usize,
    written: usize,
}

impl<W: Write + Seek> TiffWriter<W> {
    /// Starts an image with `bands` samples a cell. `no_data` is the value that marks a void.
    pub fn new(sink: W, size: [u32; 2], bands: usize, georef: &Georef, no_data: Option<f32>) -> io::Result<Self> {
        Self::of_variant(TiffVariant::Auto, sink, size, bands, georef, no_data)
    }

    pub(super) fn of_variant(
        variant: TiffVariant,
        sink: W,
        size: [u32; 2],
        bands: usize,
        georef: &Georef,
        no_data: Option<f32>,
    ) -> io::Result<Self> {
        Self::with_tags(variant, sink, size, bands, geo_tags(georef), no_data)
    }

    /// Starts an image of one band, whose `unit` GDAL will report.
    pub fn in_unit(
        sink: W,
        size: [u32; 2],
        georef: &Georef,
        no_data: Option<f32>,
        unit: Option<&str>,
    ) -> io::Result<Self> {
        let item = |unit| format!(r#"<Item name="UNITTYPE" sample="0" role="unittype">{unit}</Item>"#);
        let metadata = unit.map(|unit| format!("<GDALMetadata>{}</GDALMetadata>", item(unit)));
        let tags =
            geo_tags(georef).into_iter().chain(metadata.map(|text| Tag::new(GDAL_METADATA, TagValue::Ascii(text))));
        Self::with_tags(TiffVariant::Auto, sink, size, 1, tags.collect(), no_data)
    }

    fn with_tags(
        variant: TiffVariant,
        sink: W,
        size: [u32; 2],
        bands: usize,
        tags: Vec<Tag>,
        no_data: Option<f32>,
    ) -> io::Result<Self> {
        let no_data = no_data.map(|value| Tag::new(NO_DATA, TagValue::Ascii(no_data_text(value))));
        let image = tags.into_iter().chain(no_data).fold(float_image(size, bands), ImageBuilder::tag);
        let options = WriteOptions { variant, ..WriteOptions::default() };
        let mut writer = tiff_writer::TiffWriter::new(sink, options).map_err(as_io)?;
        let image = writer.add_image(image).map_err(as_io)?;
        Ok(Self { writer, image, columns: size[0] as usize, bands, written: 0 })
    }

    /// Adds the next tile, as [`pack_tile`] made it.
    pub fn write_tile(&mut self, packed: &[u8]) -> io::Result<()> {
        // The directory that follows the last tile must start on an even byte.
        let padding = &[0][..packed.len() % 2];
        self.writer.write_block_raw_segmented(&self.image, self.written, &[], packed, padding).map_err(as_io)?;
        self.written += 1;
        Ok(())
    }

    /// Adds whole rows: a multiple of [`BLOCK`], or all that are left.
    pub fn write_rows(&mut self, rows: &[f32], cancel: &Cancel) -> io::Result<()> {
        let (bands, stride) = (self.bands, self.columns * self.bands);
        for band in rows.chunks(stride * SIDE) {
            pack_band(band, stride, bands, cancel)?.iter().try_for_each(|tile| self.write_tile(tile))?;
        }
        Ok(())
    }

    /// Writes the directory and gives the sink back.
    pub fn finish(self) -> io::Result<W> {
        self.writer.finish().map_err(as_io)
    }
}

/// A tiled image of floats, as [`pack_tile`] compresses them.
pub(super) fn float_image(size: [u32; 2], bands: usize) -> ImageBuilder {
    ImageBuilder::new(size[0], size[1])
        .sample_type::<f32>()
        .samples_per_pixel(bands as u16)
        .extra_samples(vec![ExtraSample::Unspecified; bands - 1])
        .compression(Compression::Deflate)
        .predictor(Predictor::FloatingPoint)
        .tiles(BLOCK, BLOCK)
}

/// The tiles of up to [`BLOCK`] whole rows, each of `stride` samples.
pub(super) fn pack_band(band: &[f32], stride: usize, bands: usize, cancel: &Cancel) -> io::Result<Vec<Vec<u8>>> {
    workers::map((0..stride).step_by(SIDE * bands), |start| {
        cancel.check().map_err(io::Error::other)?;
        Ok(pack_tile(band.chunks(stride).map(|row| &row[start..stride.min(start + SIDE * bands)]), bands))
    })
}

pub(super) fn as_io(error: tiff_writer::Error) -> io::Error {
    match error {
        tiff_writer::Error::Io(cause) => cause,
        other => io::Error::other(other),
    }
}

fn no_data_text(value: f32) -> String {
    if value.is_nan() { "nan".into() } else { format!("{:?}", f64::from(value)) }
}

pub(super) fn geo_tags(georef: &Georef) -> Vec<Tag> {
    let ([x, y], [east, south]) = (georef.place([tie_inset(&georef.keys); 2]), georef.step);
    let doubles = |code, values: &[f64]| Tag::new(code, TagValue::Double(values.to_vec()));
    let mut tags = if east > 0.0 && south < 0.0 {
        vec![doubles(PIXEL_SCALE, &[east, -south, 0.0]), doubles(TIE_POINT, &[0.0, 0.0, 0.0, x, y, 0.0])]
    } else {
        let matrix = [[east, 0.0, 0.0, x], [0.0, south, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
        vec![doubles(TRANSFORMATION, matrix.as_flattened())]
    };
    if !georef.keys.is_empty() {
        tags.push(Tag::new(GEO_KEYS, TagValue::Short(georef.keys.clone())));
    }
    if !georef.doubles.is_empty() {
        tags.push(doubles(GEO_DOUBLES, &georef.doubles));
    }
    if !georef.text.is_empty() {
        // Keys point into this text by byte, so each byte that TIFF forbids is replaced by one that it allows.
        let allowed = |byte: u8| if byte.is_ascii() && byte != 0 { char::from(byte) } else { '?' };
        tags.push(Tag::new(
            GEO_TEXT,
            TagValue::Ascii(georef.text.trim_end_matches('\0').bytes().map(allowed).collect()),
        ));
    }
    tags
}

/// Compresses up to [`BLOCK`] rows of up to [`BLOCK`] cells. The rest of the tile is zeros.
pub fn pack_tile<'a>(rows: impl Iterator<Item = &'a [f32]>, bands: usize) -> Vec<u8> {
    let plane = SIDE * bands;
    let (mut predicted, mut planes) = (vec![0; 4 * plane * SIDE], vec![0; 4 * plane]);
    for (row, out) in rows.zip(predicted.chunks_mut(4 * plane)) {
        for (bytes, shift) in planes.chunks_mut(plane).zip([24, 16, 8, 0]) {
            bytes.iter_mut().zip(row).for_each(|(byte, sample)| *byte = (sample.to_bits() >> shift) as u8);
        }
        out[..bands].copy_from_slice(&planes[..bands]);
        for ((out, here), before) in out[bands..].iter_mut().zip(&planes[bands..]).zip(&planes) {
            *out = here.wrapping_sub(*before);
        }
    }
    deflate::zlib(&predicted)
}

/// The [`BLOCK`] by [`BLOCK`] cells of a tile that [`pack_tile`] made.
pub fn unpack_tile(packed: &[u8], bands: usize) -> Option<Vec<f32>> {
    deflate::inflate(packed, TILE_BYTES * bands).map(|predicted| unpredicted(&predicted, bands))
}

/// The samples of a tile, from its bytes as the predictor left them.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub fn unpredicted(predicted: &[u8], bands: usize) -> Vec<f32> {
    let plane = SIDE * bands;
    // The four bytes of a sample are summed side by side in 16 bits each, which a row cannot overflow.
    let (mut samples, mut sums) = (Vec::with_capacity(plane * SIDE), vec![0; plane]);
    for row in predicted.chunks(4 * plane) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| &row[index * plane..][..plane]);
        for (sum, (((&a, &b), &c), &d)) in sums.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
            *sum = u64::from(a) << 48 | u64::from(c) << 32 | u64::from(b) << 16 | u64::from(d);
        }
        for band in 0..bands {
            let add = |total: u64, sum: &mut u64| {
                *sum += total;
                *sum
            };
            let total = match bands {
                1 => sums.iter_mut().fold(0, add),
                _ => sums[band..].iter_mut().step_by(bands).fold(0, add),
            };
            // Each plane goes on from where those before it ended.
            let [a, c, b] = [48, 32, 16].map(|shift| total >> shift & 255);
            let start = ((a + b) & 255) << 32 | a << 16 | (a + b + c) & 255;
            match bands {
                1 => sums.iter_mut().for_each(|sum| *sum += start),
                _ => sums[band..].iter_mut().step_by(bands).for_each(|sum| *sum += start),
            }
        }
        let sample = |sum: &u64| ((sum >> 32) as u32 & LOW_BYTES) << 8 | *sum as u32 & LOW_BYTES;
        samples.extend(sums.iter().map(sample).map(f32::from_bits));
    }
    samples
}
