//! A first look at a large GeoTIFF: one cell of each tile, which takes a 256th of the work of reading them all.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use tiff::tags::Tag;

use crate::formats::BLOCK;

/// Tiles are skipped so that a sketch has at most this many samples a side.
const MAX_SIDE: usize = 96;

/// Samples on a coarse grid, from the north-west cell on.
pub struct Sketch {
    samples: Vec<f32>,
    size: [usize; 2],
    cells_apart: f32,
}

impl Sketch {
    /// Of a layer of one band, as `pack_tile` wrote it. None if it cannot be read; a full reading will say why.
    pub fn of(path: &Path, cells: [u32; 2]) -> Option<Self> {
        let mut file = File::open(path).ok()?;
        let offsets =
            tiff::decoder::Decoder::new(BufReader::new(&file)).ok()?.get_tag_u64_vec(Tag::TileOffsets).ok()?;
        let [across, down] = cells.map(|side| side.div_ceil(BLOCK) as usize);
        let step = across.max(down).div_ceil(MAX_SIDE);
        let tiles = (0..down).step_by(step).flat_map(|y| (0..across).step_by(step).map(move |x| y * across + x));
        let samples = tiles.map(|tile| first_cell(&mut file, *offsets.get(tile)?)).collect::<Option<_>>()?;
        let size = [across, down].map(|tiles| tiles.div_ceil(step));
        Some(Self { samples, size, cells_apart: (step * BLOCK as usize) as f32 })
    }

    /// The bilinear value at a column and row of the layer.
    pub fn at(&self, cell: [f32; 2]) -> f32 {
        let [(west, east, across), (north, south, down)] = [0, 1].map(|axis| {
            let (place, last) = (cell[axis] / self.cells_apart, self.size[axis] - 1);
            ((place as usize).min(last), (place as usize + 1).min(last), place.fract())
        });
        let row = |y: usize| {
            let row = &self.samples[y * self.size[0]..];
            row[west] + (row[east] - row[west]) * across
        };
        row(north) + (row(south) - row(north)) * down
    }
}

/// A tile's row holds the highest byte of every cell, then the next, each as a difference from the byte before.
fn first_cell(file: &mut File, offset: u64) -> Option<f32> {
    const PLANE: usize = BLOCK as usize;
    let mut row = [0; 3 * PLANE + 1];
    file.seek(SeekFrom::Start(offset)).ok()?;
    flate2::bufread::ZlibDecoder::new(BufReader::with_capacity(1024, file)).read_exact(&mut row).ok()?;
    let byte = |plane: usize| row[..=plane * PLANE].iter().fold(0u8, |sum, step| sum.wrapping_add(*step));
    Some(f32::from_be_bytes(std::array::from_fn(byte)))
}
