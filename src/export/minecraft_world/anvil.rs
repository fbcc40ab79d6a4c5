//! Chunks as NBT, and region files of them.
//!
//! A chunk has no light and no height maps. The game works both out when it loads one that lacks them.

use std::io::{self, Write};

use fastnbt::LongArray;
use flate2::write::ZlibEncoder;
use glam::IVec2;
use mca::write::PackedChunk;
use mca::{Compression, RegionWriter};
use serde::Serialize;

use super::blocks::{Block, DATA_VERSION};
use super::chunk::Chunk;
use super::fit::{END_Y, MIN_Y};
use super::plot::CHUNK;

/// The chunks along a region.
pub const REGION_CHUNKS: i32 = mca::REGION_SIZE as i32;
const SECTION_BLOCKS: usize = (CHUNK * CHUNK * CHUNK) as usize;
/// The levels of biomes in a section.
const BIOME_LEVELS: usize = 4;
/// The fewest bits of an index into a palette of blocks.
const MIN_BLOCK_BITS: u32 = 4;
const ZLIB_LEVEL: u32 = 3;
/// A day in June 2023, as the time of writing would change the bytes and readers doubt a date before the game.
const TIMESTAMP: u32 = 1_686_528_000;

#[derive(Serialize)]
struct Nothing {}

#[derive(Serialize)]
struct Stored<'a> {
    #[serde(rename = "DataVersion")]
    data_version: i32,
    #[serde(rename = "xPos")]
    x: i32,
    #[serde(rename = "yPos")]
    y: i32,
    #[serde(rename = "zPos")]
    z: i32,
    #[serde(rename = "Status")]
    status: &'static str,
    #[serde(rename = "LastUpdate")]
    last_update: i64,
    #[serde(rename = "InhabitedTime")]
    inhabited_time: i64,
    #[serde(rename = "isLightOn")]
    is_lit: bool,
    #[serde(rename = "Heightmaps")]
    height_maps: Nothing,
    sections: Vec<Section<'a>>,
    block_entities: [Nothing; 0],
    block_ticks: [Nothing; 0],
    fluid_ticks: [Nothing; 0],
    structures: Structures,
}

#[derive(Serialize)]
struct Structures {
    #[serde(rename = "References")]
    references: Nothing,
    starts: Nothing,
}

#[derive(Serialize)]
struct Section<'a> {
    #[serde(rename = "Y")]
    y: i8,
    block_states: Paletted<Block>,
    biomes: &'a Paletted<&'static str>,
}

#[derive(Serialize)]
struct Paletted<T> {
    palette: Vec<T>,
    /// None if the palette has one entry.
    data: Option<LongArray>,
}

impl<T: Copy + PartialEq> Paletted<T> {
    /// Indices fill each long from its lowest bit, and none lies across two.
    fn new(values: &[T], min_bits: u32) -> Self {
        let (mut palette, mut indices, mut index) = (vec![values[0]], vec![0u8; values.len()], 0);
        for at in 1..values.len() {
            if values[at] != values[at - 1] {
                index = palette.iter().position(|known| *known == values[at]).unwrap_or_else(|| {
                    palette.push(values[at]);
                    palette.len() - 1
                });
            }
            indices[at] = index as u8;
        }
        let bits = palette.len().next_power_of_two().ilog2().max(min_bits);
        let long = |indices: &[u8]| indices.iter().rfold(0, |long: i64, &index| long << bits | i64::from(index));
        let data = || LongArray::new(indices.chunks((i64::BITS / bits) as usize).map(long).collect());
        Self { data: (palette.len() > 1).then(data), palette }
    }
}

/// A chunk as a region file holds it.
pub fn pack(chunk: &Chunk) -> io::Result<PackedChunk<'static>> {
    let (number, biomes) = (chunk.area.start / CHUNK, Paletted::new(&chunk.biomes.repeat(BIOME_LEVELS), 1));
    let section = |(blocks, y)| Section { y, block_states: Paletted::new(blocks, MIN_BLOCK_BITS), biomes: &biomes };
    let sections = chunk.blocks.chunks(SECTION_BLOCKS).chain(std::iter::repeat(&[Block::Air][..]));
    let stored = Stored {
        data_version: DATA_VERSION,
        x: number.x,
        y: MIN_Y / CHUNK,
        z: number.y,
        status: "minecraft:full",
        last_update: 0,
        inhabited_time: 0,
        is_lit: false,
        height_maps: Nothing {},
        sections: sections.zip((MIN_Y / CHUNK) as i8..(END_Y / CHUNK) as i8).map(section).collect(),
        block_entities: [],
        block_ticks: [],
        fluid_ticks: [],
        structures: Structures { references: Nothing {}, starts: Nothing {} },
    };
    let mut zlib = ZlibEncoder::new(Vec::new(), flate2::Compression::new(ZLIB_LEVEL));
    zlib.write_all(&fastnbt::to_bytes(&stored).map_err(io::Error::other)?)?;
    let (bytes, slot) = (zlib.finish()?, number.rem_euclid(IVec2::splat(REGION_CHUNKS)));
    Ok(PackedChunk {
        sector_size: RegionWriter::sector_size(bytes.len(), &Compression::ZLib),
        compressed: bytes.into(),
        compression: Compression::ZLib,
        chunk: (slot.x as u8, slot.y as u8),
        timestamp: Some(TIMESTAMP),
    })
}

pub fn write_region(file: &mut impl Write, chunks: Vec<PackedChunk>) -> io::Result<()> {
    RegionWriter::write_packed(file, chunks).map(drop).map_err(io::Error::other)
}
