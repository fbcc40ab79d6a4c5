//! One layer over one square of the world, compressed: the unit that is resumed, shared out and merged.

use std::ops::Range;

use crate::formats::{BLOCK, tiff_writer};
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
        let scale = if most > least { 65535.0 / (most - least) } else { 0.0 };
        samples.iter().map(|&sample| ((f64::from(sample) - least) * scale + 0.5) as u16).collect()
    }
}

/// Whether a layer is drawn and kept in blocks, or else as one document. `height16` is made from `height`, and its
/// document is the range that all windows of a world share.
pub fn is_tiled(layer: AnyLayer) -> bool {
    layer.channels() > 0 && layer != Layer::Height16
}

/// Bytes in one sample of a raster layer.
pub fn sample_bytes(layer: impl Into<AnyLayer>) -> usize {
    let layer = layer.into();
    match layer.fixed() {
        Some(Layer::Height16 | Layer::Pattern) => 2,
        _ if layer.file().ends_with(".tif") => 4,
        _ => 1,
    }
}

/// Bytes in all the samples of one cell.
pub fn cell_bytes(layer: impl Into<AnyLayer>) -> usize {
    let layer = layer.into();
    layer.channels() * sample_bytes(layer)
}

/// Zeros for `cells` cells of `layer`.
pub fn blank(layer: impl Into<AnyLayer>, cells: usize) -> Samples {
    let layer = layer.into();
    let length = cells * layer.channels();
    match sample_bytes(layer) {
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

/// A compressed block. Floats are a finished TIFF tile; the rest is LZ4, as a PNG can only be made of whole rows.
pub struct Block {
    /// The compressed samples.
    pub packed: Vec<u8>,
    /// Their range.
    pub span: Span,
}

impl Block {
    /// The block whose first cell is at `corner` in `samples`, which cover `size` cells.
    pub fn cut(layer: AnyLayer, samples: &Samples, size: [u32; 2], corner: [u32; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| corner[axis] as usize..size[axis].min(corner[axis] + BLOCK) as usize);
        let part = |per_cell: usize| {
            let (columns, width) = (columns.clone(), size[0] as usize);
            rows.clone().map(move |row| -> Range<usize> {
                (row * width + columns.start) * per_cell..(row * width + columns.end) * per_cell
            })
        };
        if let Samples::F32(floats) = samples {
            let rows = || part(layer.channels()).map(|row| &floats[row]);
            let span = rows().map(Span::of).fold(Span::EMPTY, Span::join);
            return Self { packed: tiff_writer::pack_tile(rows(), layer.channels()), span };
        }
        let raw = part(cell_bytes(layer)).map(|row| &bytes(samples)[row]).collect::<Vec<_>>().concat();
        let (least, most) = raw.iter().fold((u8::MAX, 0), |(least, most), &byte| (least.min(byte), most.max(byte)));
        let span = if sample_bytes(layer) == 1 { Span([least.into(), most.into()]) } else { Span([0.0, 1.0]) };
        Self { packed: lz4_flex::compress(&raw), span }
    }

    /// A layer that is not a raster, whole.
    pub fn document(bytes: Vec<u8>) -> Self {
        Self { packed: bytes, span: Span::EMPTY }
    }

    /// Decompresses into `rows`, each of which is the memory of one row of this block.
    pub fn paste(&self, layer: AnyLayer, rows: &mut [&mut [u8]]) -> Option<()> {
        let row_bytes = rows.first()?.len();
        let (samples, stride) = if sample_bytes(layer) == 4 {
            let floats = tiff_writer::unpack_tile(&self.packed, layer.channels())?;
            (Samples::F32(floats), 4 * layer.channels() * BLOCK as usize)
        } else {
            let length = row_bytes * rows.len();
            let raw = lz4_flex::decompress(&self.packed, length).ok().filter(|raw| raw.len() == length)?;
            (Samples::U8(raw), row_bytes)
        };
        rows.iter_mut()
            .zip(bytes(&samples).chunks(stride))
            .for_each(|(row, from)| row.copy_from_slice(&from[..row_bytes]));
        Some(())
    }
}
