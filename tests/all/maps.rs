//! Height maps for tests, written by encoders that are not ours.

use std::io::Cursor;
use std::sync::LazyLock;

use landkiln::Gpu;
use tiff::encoder::{TiffEncoder, TiffValue, colortype::ColorType};
use tiff::tags::Tag;

pub static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::open().unwrap());

pub fn cells<T>([columns, rows]: [u32; 2], value: impl Fn(f32, f32) -> T) -> Vec<T> {
    (0..columns * rows).map(|at| value((at % columns) as f32, (at / columns) as f32)).collect()
}

/// Hills from 0 to 1, some forty cells wide.
pub fn hills(size: [u32; 2]) -> Vec<f32> {
    cells(size, |x, y| 0.5 + 0.25 * (0.11 * x + 0.04 * y).sin() + 0.25 * (0.13 * y - 0.05 * x).sin())
}

pub fn words(shares: &[f32]) -> Vec<u16> {
    shares.iter().map(|share| (share * 65535.0) as u16).collect()
}

pub fn r16(samples: &[u16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

/// As in `.hgt` and `.bil` files.
pub fn big_endian(samples: &[i16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_be_bytes()).collect()
}

pub fn r32(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

/// A text as UTF-16, after whatever `unit` does to each unit.
pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub fn png(size: [u32; 2], data: &[u8], set_up: impl FnOnce(&mut png::Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    set_up(&mut encoder);
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

pub fn decode_png(bytes: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap(), pixels)
}

/// With a gamma chunk, which must not be applied.
pub fn png16(size: [u32; 2], samples: &[u16]) -> Vec<u8> {
    png(size, &samples.iter().flat_map(|sample| sample.to_be_bytes()).collect::<Vec<_>>(), |encoder| {
        encoder.set_depth(png::BitDepth::Sixteen);
        encoder.set_source_gamma(png::ScaledFloat::new(1.0 / 2.2));
    })
}

/// What a TIFF says besides its samples.
#[derive(Default, Clone, Copy)]
pub struct Tags<'a> {
    /// The tie point's x and y, and the cell's width and height.
    pub place: Option<[f64; 4]>,
    /// Each GeoTIFF key with its value.
    pub keys: &'a [[u16; 2]],
    pub nodata: Option<&'a str>,
    pub metadata: Option<&'a str>,
}

/// UTM zone 12 north, on 30 m cells whose tie point is a centre.
pub const UTM: Tags = Tags {
    place: Some([280_000.0, 4_878_000.0, 30.0, 30.0]),
    keys: &[[1024, 1], [1025, 2], [3072, 32612]],
    nodata: None,
    metadata: None,
};

/// In LZW strips of 7 rows.
pub fn tiff<C: ColorType>(size: [u32; 2], samples: &[C::Inner], tags: Tags) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(tiff::encoder::Compression::Lzw);
    let mut image = encoder.new_image::<C>(size[0], size[1]).unwrap();
    image.rows_per_strip(7).unwrap();
    if let Some([x, y, width, height]) = tags.place {
        image.encoder().write_tag(Tag::ModelTiepointTag, [0.0, 0.0, 0.0, x, y, 0.0]).unwrap();
        image.encoder().write_tag(Tag::ModelPixelScaleTag, [width, height, 0.0]).unwrap();
        let mut keys = vec![1, 1, 0, tags.keys.len() as u16];
        keys.extend(tags.keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]));
        image.encoder().write_tag::<&[u16]>(Tag::GeoKeyDirectoryTag, &keys).unwrap();
    }
    for (tag, text) in [(Tag::GdalNodata, tags.nodata), (Tag::Unknown(42112), tags.metadata)] {
        text.into_iter().for_each(|text| image.encoder().write_tag(tag, text).unwrap());
    }
    image.write_data(samples).unwrap();
    bytes.into_inner()
}

/// The same value in red, green and blue.
pub fn exr(size: [u32; 2], samples: &[f32]) -> Vec<u8> {
    use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage};
    let [columns, rows] = size.map(|side| side as usize);
    let channels =
        SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| <(f32, f32, f32)>::from([samples[y * columns + x]; 3]));
    let mut bytes = Cursor::new(Vec::new());
    Image::from_channels((columns, rows), channels).write().non_parallel().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}
