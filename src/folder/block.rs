//! One layer over one square of the world, compressed: the unit that is resumed, shared out and merged.

use bytes::Bytes;
use multiversion::multiversion;

use super::sparse;
use crate::formats::{BLOCK, deflate, png_writer, tiff_writer};
use crate::layer::{AnyLayer, Layer, Samples};

/// The least and greatest of some samples, leaving out NaN.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span(pub [f32; 2]);

impl Span {
    /// Of no samples.
    pub const EMPTY: Self = Self([f32::INFINITY, f32::NEG_INFINITY]);

    /// Of `samples`.
    pub fn of(samples: &[f32]) -> Self {
        // Eight at a time and by plain comparisons, so that it vectorises.
        let (mut least, mut most) = ([f32::INFINITY; 8], [f32::NEG_INFINITY; 8]);
        let (eights, rest) = samples.as_chunks::<8>();
        for eight in eights {
            least = std::array::from_fn(|lane| if eight[lane] < least[lane] { eight[lane] } else { least[lane] });
            most = std::array::from_fn(|lane| if eight[lane] > most[lane] { eight[lane] } else { most[lane] });
        }
        let lanes = least.into_iter().zip(most).map(<[f32; 2]>::from);
        lanes.chain(rest.iter().map(|&sample| [sample; 2])).map(Self).fold(Self::EMPTY, Self::join)
    }

    /// Of the samples of both.
    pub fn join(self, other: Self) -> Self {
        // Adding zero turns -0 into 0, which `min` and `max` would choose between freely.
        Self([self.0[0].min(other.0[0]) + 0.0, self.0[1].max(other.0[1]) + 0.0])
    }

    /// The document that a window keeps for `height16`.
    pub fn to_bytes(self) -> Vec<u8> {
        self.0.map(f32::to_le_bytes).concat()
    }

    /// The inverse of [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        <[[u8; 4]; 2]>::try_from(bytes.as_chunks().0).ok().map(|ends| Self(ends.map(f32::from_le_bytes)))
    }

    /// `samples` on the scale where the least is 0 and the greatest 65535. Any outside it are clamped.
    pub fn quantise(self, samples: &[f32]) -> Vec<u16> {
        let [least, most] = self.0.map(f64::from);
        rounded(samples, least, if most > least { 65535.0 / (most - least) } else { 0.0 })
    }
}

/// Each sample's distance above `least`, times `scale`, as the nearest 16-bit number.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn rounded(samples: &[f32], least: f64, scale: f64) -> Vec<u16> {
    // As a cast, but in vector instructions: the sum leaves a whole number in the low bits.
    const SHIFT: f64 = (1u64 << 52) as f64;
    let mut levels = vec![0; samples.len()];
    for (level, &sample) in levels.iter_mut().zip(samples) {
        let value = (f64::from(sample) - least) * scale + 0.5;
        let value = if value > 0.0 { value } else { 0.0 };
        let value = if value < 65535.0 { value } else { 65535.0 };
        *level = ((value + SHIFT).to_bits() - u64::from(value + SHIFT - SHIFT > value)) as u16;
    }
    levels
}

/// Whether a layer is drawn and kept in blocks, or else as one document. `height16` is made from `height`, and its
/// document is the range that all windows of a world share.
pub fn is_tiled(layer: AnyLayer) -> bool {
    layer.channels() > 0 && layer != Layer::Height16
}

/// Zeros for `cells` cells of `layer`.
pub fn blank(layer: impl Into<AnyLayer>, cells: usize) -> Samples {
    let layer = layer.into();
    let length = cells * layer.channels();
    match layer.sample_bytes() {
        4 => Samples::F32(vec![0.0; length]),
        2 => Samples::U16(vec![0; length]),
        _ => Samples::U8(vec![0; length]),
    }
}

/// The memory of `samples`.
pub fn bytes(samples: &Samples) -> &[u8] {
    match samples {
        Samples::F32(samples) => bytemuck::cast_slice(samples),
        Samples::U16(samples) => bytemuck::cast_slice(samples),
        Samples::U8(samples) => samples,
    }
}

/// The memory of `samples`.
pub fn bytes_mut(samples: &mut Samples) -> &mut [u8] {
    match samples {
        Samples::F32(samples) => bytemuck::cast_slice_mut(samples),
        Samples::U16(samples) => bytemuck::cast_slice_mut(samples),
        Samples::U8(samples) => samples,
    }
}

/// A compressed block. Floats are a finished TIFF tile. A PNG can only be made of whole rows, so the rest are filtered
/// and [`sparse`].
#[derive(Clone)]
pub struct Block {
    /// The compressed samples.
    pub packed: Bytes,
    /// Their range.
    pub span: Span,
}

/// A block, with its layer's [`tag`](super::band::tag), and its column and band.
#[derive(Clone)]
pub struct Placed {
    pub tag: u32,
    pub at: [u32; 2],
    pub block: Block,
}

impl Block {
    /// From all [`BLOCK`] rows of `encoded` samples, predicted or filtered, of which `size` cells lie in the world.
    pub fn of_encoded(layer: AnyLayer, encoded: &[u8], size: [u32; 2], span: Span) -> Self {
        let (stride, length) = (BLOCK as usize * layer.cell_bytes(), size[0] as usize * layer.cell_bytes());
        let rows = encoded.chunks(stride).take(size[1] as usize).map(|row| &row[..length]);
        let packed = if layer.sample_bytes() == 4 { deflate::zlib(encoded) } else { sparse::pack(rows) };
        Self { packed: packed.into(), span }
    }

    /// The same without a GPU: the block whose first cell is at `corner` in `samples`, which cover a world of `size`.
    pub fn cut(layer: AnyLayer, samples: &Samples, size: [u32; 2], corner: [u32; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| corner[axis] as usize..size[axis].min(corner[axis] + BLOCK) as usize);
        let part = |row: usize, first: usize, per_cell: usize| {
            (row * size[0] as usize + first) * per_cell..(row * size[0] as usize + columns.end) * per_cell
        };
        if let Samples::F32(floats) = samples {
            let rows = || rows.clone().map(|row| &floats[part(row, columns.start, layer.channels())]);
            let span = rows().map(Span::of).fold(Span::EMPTY, Span::join);
            return Self { packed: tiff_writer::pack_tile(rows(), layer.channels()).into(), span };
        }
        // The filter reads one cell to the west and north.
        let (west, pixel) = (columns.start.saturating_sub(1), layer.cell_bytes());
        let row = |row| png_writer::big_endian(samples, part(row, west, layer.channels()));
        let filter = |index: usize| {
            let mut filtered = vec![0; (columns.end - west) * pixel];
            let above = index.checked_sub(1).map_or_else(|| filtered.clone().into(), row);
            png_writer::filter(&row(index), &above, pixel, &mut filtered);
            filtered.split_off((columns.start - west) * pixel)
        };
        let own = rows.clone().flat_map(|row| &bytes(samples)[part(row, columns.start, pixel)]);
        let (least, most) = own.fold((u8::MAX, 0), |(least, most), &byte| (least.min(byte), most.max(byte)));
        let span = if layer.sample_bytes() == 1 { Span([least.into(), most.into()]) } else { Span([0.0, 1.0]) };
        Self {
            packed: sparse::pack(rows.clone().map(filter).collect::<Vec<_>>().iter().map(Vec::as_slice)).into(),
            span,
        }
    }

    /// A layer that is not a raster, whole.
    pub fn document(bytes: Vec<u8>) -> Self {
        Self { packed: bytes.into(), span: Span::EMPTY }
    }
}
