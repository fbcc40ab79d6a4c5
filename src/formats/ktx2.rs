//! KTX 2.0 textures with mips: flat, as an array or as a cube, plain or in BC blocks.

use std::io::{self, Write};

use block_compression::encode::compress_rgba8;
use block_compression::{BC7Settings, CompressionVariant};
use ktx2::{Format, Header, Index, LevelIndex, dfd};

use crate::progress::Cancel;
use crate::workers;

/// Rows that one worker compresses at a time.
const BAND_ROWS: usize = 32;

/// How texels are stored. Those with fewer than four channels keep the first ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// Colour with straight alpha.
    Rgba8Srgb,
    /// Data, such as normals.
    Rgba8,
    R8,
    Bc7Srgb,
    /// The same blocks with no colour space, for Godot, which takes that from a texture's use.
    Bc7,
    /// Two channels, for normals.
    Bc5,
    /// One channel.
    Bc4,
}

/// What the images of a level are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// There is one.
    Flat,
    /// The layers of an array.
    Array,
    /// Six faces: +X, -X, +Y, -Y, +Z, -Z.
    Cube,
}

/// A texture to write.
pub struct Texture {
    pub encoding: Encoding,
    pub shape: Shape,
    /// Columns and rows of the largest level. Each further one has half as many, rounded down, and at least 1.
    pub size: [u32; 2],
    /// The images of each level, largest level first, as RGBA bytes with the top row first.
    pub levels: Vec<Vec<Vec<u8>>>,
}

impl Encoding {
    fn format(self) -> Format {
        match self {
            Self::Rgba8Srgb => Format::R8G8B8A8_SRGB,
            Self::Rgba8 => Format::R8G8B8A8_UNORM,
            Self::R8 => Format::R8_UNORM,
            Self::Bc7Srgb => Format::BC7_SRGB_BLOCK,
            Self::Bc7 => Format::BC7_UNORM_BLOCK,
            Self::Bc5 => Format::BC5_UNORM_BLOCK,
            Self::Bc4 => Format::BC4_UNORM_BLOCK,
        }
    }

    /// A level starts at a multiple of this: of 4, and of the bytes in a block.
    fn alignment(self) -> usize {
        match self {
            Self::Rgba8Srgb | Self::Rgba8 | Self::R8 => 4,
            Self::Bc4 => 8,
            Self::Bc7Srgb | Self::Bc7 | Self::Bc5 => 16,
        }
    }

    /// Some rows of an image, as they are stored.
    fn encode(self, rgba: &[u8], columns: usize) -> Vec<u8> {
        let texels = rgba.as_chunks::<4>().0;
        let variant = match self {
            Self::Rgba8Srgb | Self::Rgba8 => return rgba.to_vec(),
            Self::R8 => return texels.iter().map(|texel| texel[0]).collect(),
            Self::Bc7Srgb | Self::Bc7 if texels.iter().all(|texel| texel[3] == u8::MAX) => {
                CompressionVariant::BC7(BC7Settings::opaque_ultra_fast())
            }
            Self::Bc7Srgb | Self::Bc7 => CompressionVariant::BC7(BC7Settings::alpha_ultrafast()),
            Self::Bc5 => CompressionVariant::BC5,
            Self::Bc4 => CompressionVariant::BC4,
        };
        // The last column and row are repeated to fill their blocks.
        let rows = texels.len() / columns;
        let [width, height] = [columns, rows].map(|side| side.next_multiple_of(4));
        let mut whole = Vec::with_capacity(width * height);
        for y in 0..height {
            let row = &texels[y.min(rows - 1) * columns..][..columns];
            whole.extend_from_slice(row);
            whole.resize((y + 1) * width, row[columns - 1]);
        }
        let [width, height] = [width as u32, height as u32];
        let mut blocks = vec![0; variant.blocks_byte_size(width, height)];
        compress_rgba8(variant, whole.as_flattened(), &mut blocks, width, height, 4 * width);
        blocks
    }
}

impl Texture {
    /// Encodes on every core, and writes the whole file.
    pub fn write(&self, mut sink: impl Write, cancel: &Cancel) -> io::Result<()> {
        let levels = (0..self.levels.len()).map(|level| self.encode(level, cancel)).collect::<io::Result<Vec<_>>>()?;
        let (descriptor, type_size) = dfd::Basic::from_format(self.encoding.format()).map_err(io::Error::other)?;
        let descriptor = counted(dfd::Block::Basic(descriptor).to_vec(), 4);
        let pairs = counted(b"KTXwriter\0landkiln\0".to_vec(), 0);
        let start = Header::LENGTH + levels.len() * LevelIndex::LENGTH;
        let mut end = start + descriptor.len() + pairs.len();
        // The smallest level lies first.
        let mut offsets = vec![0; levels.len()];
        for (offset, level) in offsets.iter_mut().zip(&levels).rev() {
            *offset = end.next_multiple_of(self.encoding.alignment());
            end = *offset + level.len();
        }
        let header = Header {
            format: Some(self.encoding.format()),
            type_size,
            pixel_width: self.size[0],
            pixel_height: self.size[1],
            pixel_depth: 0,
            layer_count: if self.shape == Shape::Array { self.images() as u32 } else { 0 },
            face_count: if self.shape == Shape::Cube { 6 } else { 1 },
            level_count: levels.len() as u32,
            supercompression_scheme: None,
            index: Index {
                dfd_byte_offset: start as u32,
                dfd_byte_length: descriptor.len() as u32,
                kvd_byte_offset: (start + descriptor.len()) as u32,
                kvd_byte_length: pairs.len() as u32,
                sgd_byte_offset: 0,
                sgd_byte_length: 0,
            },
        };
        let mut head = header.as_bytes().to_vec();
        for (&offset, level) in offsets.iter().zip(&levels) {
            let (byte_offset, byte_length) = (offset as u64, level.len() as u64);
            head.extend(LevelIndex { byte_offset, byte_length, uncompressed_byte_length: byte_length }.as_bytes());
        }
        head.extend(descriptor.iter().chain(&pairs));
        sink.write_all(&head)?;
        let mut written = head.len();
        for (&offset, level) in offsets.iter().zip(&levels).rev() {
            sink.write_all(&vec![0; offset - written])?;
            sink.write_all(level)?;
            written = offset + level.len();
        }
        Ok(())
    }

    fn images(&self) -> usize {
        match self.shape {
            Shape::Flat => 1,
            Shape::Array => self.levels.first().map_or(0, Vec::len),
            Shape::Cube => 6,
        }
    }

    fn encode(&self, level: usize, cancel: &Cancel) -> io::Result<Vec<u8>> {
        let ([columns, rows], images) = (self.size.map(|side| (side as usize >> level).max(1)), &self.levels[level]);
        if images.len() != self.images() || images.iter().any(|image| image.len() != 4 * columns * rows) {
            return Err(io::Error::other(format!("the images of level {level} do not fit the texture")));
        }
        let bands = workers::map(images.iter().flat_map(|image| image.chunks(4 * columns * BAND_ROWS)), |band| {
            cancel.check().map_err(io::Error::other)?;
            io::Result::Ok(self.encoding.encode(band, columns))
        })?;
        Ok(bands.concat())
    }
}

/// `bytes` after their length plus `more`, padded to a multiple of 4.
fn counted(bytes: Vec<u8>, more: usize) -> Vec<u8> {
    let mut whole = [&((bytes.len() + more) as u32).to_le_bytes()[..], &bytes].concat();
    whole.resize(whole.len().next_multiple_of(4), 0);
    whole
}
