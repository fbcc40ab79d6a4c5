//! Packs a tile's samples into blocks on the GPU, as memory or as files hold them, and brings those to the host.

use super::reading::{Form, Reading};
use crate::error::{Error, Result};
use crate::folder::block::Span;
use crate::formats::BLOCK;
use crate::gpu::{Delivery, Run, Staged, Texels, shader};
use crate::grid::{Grid, Region};
use crate::layer::AnyLayer;

/// An invocation takes four samples from each of this many rows. With more, lavapipe waits on memory.
const ROWS: u32 = 8;

/// What is made of samples.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    /// They stay as [`Samples`](crate::Samples) hold them.
    Plain,
    /// Floats go through TIFF's predictor, and the rest through PNG's Paeth filter.
    Encoded,
}

/// A tile's blocks of one layer, on their way to the host.
pub struct Packed {
    words: Staged,
    extremes: Staged,
    layer: AnyLayer,
    /// Columns and rows of blocks.
    blocks: [u32; 2],
}

/// The same on the host. Each block is padded to its full size.
pub struct Blocks<'a> {
    bytes: &'a [u8],
    /// Column by column, as the bytes are.
    ranges: Vec<[f32; 2]>,
    rows: u32,
}

impl Reading {
    /// Starts the readback of `tile`. An encoded PNG layer also reads the `margin` of cells to the west and north.
    pub fn pack(&self, run: &Run, layer: AnyLayer, tile: Region, margin: [u32; 2], packing: Packing) -> Result<Packed> {
        let (bands, cell_bytes) = (self.fields.len() as u32, layer.cell_bytes() as u32);
        let measurements = |signs: [i32; 2], factor: f32| {
            let kernel =
                run.kernel(shader!("pack/measurements")).constant("BANDS", bands).constant("GROUPS", BLOCK / 4 * bands);
            let kernel =
                kernel.read("first_band", &self.fields[0]).read("second_band", &self.fields[bands as usize - 1]);
            kernel
                .set("signs", signs)
                .set("factor", factor.to_bits())
                .set("verbatim", matches!(self.form, Form::Verbatim))
        };
        let fits_floats = layer.sample_bytes() == 4 && cell_bytes == 4 * bands;
        let kernel = match self.form {
            Form::Measured { signs, factor } if fits_floats => measurements(signs, factor),
            Form::Verbatim if fits_floats => measurements([0; 2], 1.0),
            Form::Whole { times, plus, shift } if layer.sample_bytes() < 4 => {
                let kernel = run.kernel(shader!("pack/pixels")).constant("CELL_BYTES", cell_bytes);
                let kernel = kernel.read("source", &self.fields[0]).set("margin", margin);
                kernel.set("times", times).set("plus", plus).set("shift", shift)
            }
            _ => return Err(Error::Gpu(format!("the samples of a tile do not fit the layer `{}`", layer.name()))),
        };
        let blocks = tile.size.map(|side| side.div_ceil(BLOCK));
        let whole = |size| Grid::new(size, tile.grid.edges).whole();
        let (groups, column) =
            ([blocks[0] * BLOCK / 4 * bands, blocks[1] * BLOCK / ROWS], [BLOCK / 4 * cell_bytes, blocks[1] * BLOCK]);
        let packed = run.field(whole([blocks[0] * column[0], column[1]]))?;
        let extremes = run.field(whole([2 * groups[0], groups[1]]))?;
        let kernel = kernel.constant("ROWS", ROWS).constant("ENCODED", packing == Packing::Encoded).cost(64 * ROWS);
        let kernel = kernel.set("corner", tile.origin).set("size", tile.size).set("range", self.range);
        kernel.write("packed", &packed).write("extremes", &extremes).run(whole(groups))?;
        let columns = |[width, height]: [u32; 2]| -> Vec<_> {
            (0..blocks[0]).map(|index| Texels { origin: [index * width, 0], size: [width, height] }).collect()
        };
        let extremes = run.stage(&extremes, &columns([2 * groups[0] / blocks[0], groups[1]]))?;
        Ok(Packed { words: run.stage(&packed, &columns(column))?, extremes, layer, blocks })
    }
}

impl Packed {
    /// Waits for the blocks, and lends them to `read`. What it makes of them may be kept only if this succeeds.
    pub fn read<T>(self, delivery: &Delivery, read: impl FnOnce(&Blocks) -> T) -> Result<T> {
        let Self { words, extremes, layer, blocks: [columns, rows] } = self;
        let range = |extremes: &[i32]| {
            let widen = |[least, most]: [i32; 2], own: &[i32; 2]| [least.min(own[0]), most.max(own[1])];
            let ranks = extremes.as_chunks().0.iter().fold([i32::MAX, i32::MIN], widen);
            match layer.sample_bytes() {
                1 => ranks.map(|rank| rank as f32),
                2 => [0.0, 1.0],
                _ if ranks[0] > ranks[1] => [f32::INFINITY, f32::NEG_INFINITY],
                _ => ranks.map(|rank| f32::from_bits(rank as u32 ^ ((rank >> 31) as u32 >> 1)) + 0.0),
            }
        };
        let each = |words: &[i32]| words.chunks(words.len() / (columns * rows) as usize).map(range).collect();
        let ranges = delivery.read(extremes, each)?;
        delivery.read(words, |words| read(&Blocks { bytes: bytemuck::cast_slice(words), ranges, rows }))
    }
}

impl Blocks<'_> {
    /// The bytes of the block that holds a `cell` of the tile, and its least and greatest sample other than NaN.
    pub fn at(&self, cell: [u32; 2]) -> (&[u8], [f32; 2]) {
        let index = (cell[0] / BLOCK * self.rows + cell[1] / BLOCK) as usize;
        let length = self.bytes.len() / self.ranges.len();
        (&self.bytes[index * length..][..length], self.ranges[index])
    }

    /// The range of all the blocks.
    pub fn span(&self) -> Span {
        self.ranges.iter().copied().map(Span).fold(Span::EMPTY, Span::join)
    }
}
