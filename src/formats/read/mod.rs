//! The readers. Each turns one format into a [`Raster`]; what its samples mean in metres is decided elsewhere.

mod archive;
pub mod asc;
mod bitmap;
mod crs;
mod dispatch;
mod envi;
mod exr;
mod foreign;
mod hdr;
mod header;
mod headerless;
pub mod hgt;
mod jpeg;
mod jpeg_scan;
mod mosaic;
mod pam;
mod picture;
mod placement;
mod png;
mod raster;
mod raw;
mod sample_type;
mod samples;
mod side_file;
mod sniff;
mod tiff;
mod tile;
mod tile_names;
mod transform;
mod wkt;
mod words;
mod world_file;
mod xyz;

pub use crs::check_degrees;
pub use crs::without_vertical_keys;
pub use dispatch::open;
pub use raster::Raster;
pub use raw::Raw;
pub use samples::{Number, SampleReader, Stated, bands};
pub use side_file::all_of as side_files;

use super::{Encoding, Format, Georef, ReadOptions, epsg};
use crate::grid::MAX_SIDE;

/// Why a file cannot be used, as the end of a sentence that names it.
pub type Fault = Box<dyn std::error::Error>;
/// What every step of reading returns.
pub type Outcome<T> = Result<T, Fault>;

/// Returns a [`Fault`] with a formatted message.
macro_rules! fault {
    ($($message:tt)*) => { return Err(format!($($message)*).into()) };
}
pub(crate) use fault;

const TRUNCATED: &str = "it ends too soon; the file is truncated";
/// Deflate cannot make more bytes than this from one.
const MAX_DEFLATE_RATIO: u64 = 1032;
/// The most that is decoded in one piece: a picture that cannot be streamed, or a strip or tile.
const MAX_DECODED_BYTES: u64 = 1 << 30;

/// Refuses a size before anything is allocated for it.
pub fn checked_size(columns: u64, rows: u64, options: &ReadOptions) -> Outcome<[u32; 2]> {
    if columns.min(rows) == 0 || columns.max(rows) > MAX_SIDE.into() {
        fault!("its size is {columns}x{rows}, but each side must be from 1 to {MAX_SIDE}");
    }
    if options.archive_cells.is_some_and(|most| columns * rows > most) {
        fault!("it claims {columns}x{rows} cells, far more than its archive could hold; if that is right, unpack it");
    }
    Ok([columns as u32, rows as u32])
}

/// A file's extension in lower case. Empty if it has none.
fn extension(path: &std::path::Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
