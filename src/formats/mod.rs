//! One file for each format, in and out. No GPU.

mod bits;
pub mod cog;
pub mod deflate;
mod encoding;
mod epsg;
mod format;
pub mod georef;
pub mod glb;
mod height_map;
mod huffman;
pub mod inflate;
mod interpret;
pub mod ktx2;
#[cfg(target_arch = "x86_64")]
mod narrow;
pub mod output;
pub mod png_writer;
mod read;
mod read_options;
pub mod renaming;
mod scale;
mod statistics;
mod survey;
mod terraces;
pub mod tiff_writer;
mod untagged;
mod voids;
mod write;
#[cfg(test)]
pub mod writer_tests;

pub use self::tiff_writer::TiffWriter;
pub use encoding::Encoding;
pub use format::Format;
pub use georef::Georef;
pub use height_map::HeightMap;
pub use output::Output;
pub use png_writer::PngWriter;
pub use read::side_files;
pub use read_options::{HeightUnit, ReadOptions, Voids};
pub use write::exr::write as write_exr;
pub use write::{Changed, check_writable};

/// The side of a block, in cells: a tile of a TIFF, and the unit of resuming and sharding.
pub const BLOCK: u32 = 256;

/// Two digits for each byte.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
