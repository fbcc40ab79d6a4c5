//! What the spool keeps of blocks that have reached their layer's file: where they lie there.

use super::block::Span;

/// A receipt's column when it stands for whole rows of a PNG.
pub const ALL_COLUMNS: u32 = u32::MAX >> 1;

/// What stands for a file of the world while it grows.
pub fn part_number(file: &str) -> u32 {
    crc32fast::hash(file.as_bytes())
}

/// The name that it has meanwhile.
pub fn part_name(number: u32) -> String {
    format!("{number:08x}.part")
}

/// Some bytes of a growing file.
#[derive(Clone, Copy)]
pub struct Extent {
    /// See [`part_number`].
    pub part: u32,
    /// The offset of the first.
    pub start: u64,
    /// How many there are.
    pub length: u32,
    /// Their checksum.
    pub crc: u32,
    /// In a PNG, the checksum of all its rows up to their end.
    pub adler: u32,
}

impl Extent {
    /// Its size in a band's file.
    pub const BYTES: usize = 24;

    /// As a band's file holds it.
    pub fn to_bytes(self) -> Vec<u8> {
        let Self { part, start, length, crc, adler } = self;
        [part, start as u32, (start >> 32) as u32, length, crc, adler].map(u32::to_le_bytes).concat()
    }

    /// The inverse of [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8; Self::BYTES]) -> Self {
        let [part, low, high, length, crc, adler] =
            std::array::from_fn(|word| u32::from_le_bytes(bytes.as_chunks().0[word]));
        Self { part, start: u64::from(high) << 32 | u64::from(low), length, crc, adler }
    }
}

/// Stands for a TIFF's tile, or for a band's rows of a PNG.
pub struct Receipt {
    /// Its layer's [`tag`](super::band::tag).
    pub tag: u32,
    /// The tile's place in the band, or [`ALL_COLUMNS`].
    pub column: u32,
    /// The range of the samples.
    pub span: Span,
    /// Where they lie.
    pub extent: Extent,
}
