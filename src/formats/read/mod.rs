//! The readers. Each turns one format into a [`Raster`]; what its samples mean in metres is decided elsewhere.

pub mod asc;
mod exr;
mod geo_tags;
mod headerless;
pub mod hgt;
mod jpeg;
mod jpeg_scan;
mod picture;
mod png;
mod prj;
mod raw;
mod tiff;
mod words;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub use geo_tags::without_vertical_keys;
pub use raw::Raw;

use super::{Encoding, Format, Georef, ReadOptions};
use crate::grid::{MAX_SIDE, Region};

/// Why a file cannot be used, as the end of a sentence that names it.
pub type Fault = Box<dyn std::error::Error>;
/// What every step of reading returns.
pub type Outcome<T> = Result<T, Fault>;

/// Returns a [`Fault`] with a formatted message.
macro_rules! fault {
    ($($message:tt)*) => { return Err(format!($($message)*).into()) };
}
pub(crate) use fault;

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
const TRUNCATED: &str = "it ends too soon; the file is truncated";

/// Samples that can be read a rectangle at a time.
pub trait Source: Send {
    /// The samples of `region`, which does not wrap, row by row. A void is NaN.
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>>;
}

/// Reads samples, and takes those that no height could be for voids. Tools write the lowest float for one, untagged.
struct Finite<S>(S);

impl<S: Source> Source for Finite<S> {
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        let mut samples = self.0.read(region)?;
        samples.iter_mut().for_each(|sample| *sample = if sample.abs() < 1e30 { *sample } else { f32::NAN });
        Ok(samples)
    }
}

/// The kind of number that a file stores.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    /// Whole numbers from 0 to this one.
    Unsigned(u32),
    /// Whole numbers of either sign.
    Signed,
    /// Floats.
    Float,
}

/// What a file states about its heights: they are `sample * scale + offset`, in a unit of `unit_m` metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stated {
    /// Units for each sample.
    pub scale: f64,
    /// The height of sample 0.
    pub offset: f64,
    /// Metres for each unit.
    pub unit_m: f64,
}

impl Stated {
    /// Samples that are metres as they stand.
    pub const METRES: Self = Self { scale: 1.0, offset: 0.0, unit_m: 1.0 };

    /// GDAL's name for the unit, unless that is the metre.
    pub fn unit_name(self) -> Option<&'static str> {
        geo_tags::UNITS.iter().skip(1).find(|unit| unit.metres == self.unit_m).map(|unit| unit.names[0])
    }
}

/// An open file.
pub struct Raster {
    /// Columns and rows.
    pub size: [u32; 2],
    /// Its samples.
    pub source: Box<dyn Source>,
    /// Its format, if that is one that is also written.
    pub format: Option<Format>,
    /// Whether it is an EXR with red, green and blue, which some engines insist on.
    pub rgb: bool,
    /// What its samples were stored as.
    pub number: Number,
    /// Their scale and unit, if the file gives either.
    pub stated: Option<Stated>,
    /// The sample that marks a void in the file.
    pub nodata: Option<f64>,
    /// Where it lies.
    pub georef: Option<Georef>,
    /// The width of its cells in metres, east and south.
    pub cell_m: Option<[f64; 2]>,
    /// What the reader assumed.
    pub notes: Vec<String>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

impl Raster {
    /// Samples about which the file says nothing more.
    pub fn bare(size: [u32; 2], number: Number, source: impl Source + 'static) -> Self {
        let source = Box::new(Finite(source));
        Self {
            size,
            source,
            format: None,
            rgb: false,
            number,
            stated: None,
            nodata: None,
            georef: None,
            cell_m: None,
            notes: Vec::new(),
            files: Vec::new(),
        }
    }
}

/// Refuses a size before anything is allocated for it.
pub fn checked_size(columns: u64, rows: u64) -> Outcome<[u32; 2]> {
    if columns.min(rows) == 0 || columns.max(rows) > MAX_SIDE.into() {
        fault!("its size is {columns}x{rows}, but each side must be from 1 to {MAX_SIDE}");
    }
    Ok([columns as u32, rows as u32])
}

/// Files that people mistake for height maps, by their first bytes.
const OTHERS: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a ZIP archive; unpack it"),
    (b"\x1f\x8b\x08", "packed with gzip; unpack it"),
    (b"version https://git-lfs", "a Git LFS pointer; `git lfs pull` fetches the file"),
    (b"RIFF", "a WebP picture or another RIFF file; save it as a PNG"),
    (b"GIF8", "a GIF picture; save it as a PNG"),
    (b"8BPS", "a Photoshop document; export a 16-bit grey PNG"),
    (b"\x89HDF", "an HDF5 or NetCDF file; `gdal_translate` makes a GeoTIFF of it"),
    (b"CDF\x01", "a NetCDF file; `gdal_translate` makes a GeoTIFF of it"),
    (b"EHFA_HEADER", "an ERDAS file; `gdal_translate` makes a GeoTIFF of it"),
];

fn in_format(format: Format, raster: Outcome<Raster>) -> Outcome<Raster> {
    raster.map(|raster| Raster { format: raster.format.or(Some(format)), ..raster })
}

/// Opens a file that says what it is in its first bytes, `head`. None if it does not.
fn by_content(head: &[u8], file: File, path: &Path, options: &ReadOptions) -> Option<Outcome<Raster>> {
    Some(match head {
        _ if head.starts_with(PNG) => in_format(Format::Png, png::open(file, options)),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            in_format(Format::Tiff, tiff::open(file, options))
        }
        [0x76, 0x2f, 0x31, 0x01, ..] => in_format(Format::Exr, exr::open(file, options)),
        [0xff, 0xd8, 0xff, ..] => jpeg::open(file, options),
        _ if asc::begins(head) => in_format(Format::Asc, asc::open(file, path, options)),
        _ => Err(format!("it is {}", OTHERS.iter().find(|other| head.starts_with(other.0))?.1).into()),
    })
}

/// Opens `path` by its first bytes or, for a format with no header, by its extension.
pub fn open(path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    if !std::fs::metadata(path)?.is_file() {
        fault!("it is not a file");
    }
    let (file, mut head) = (|| File::open(path), Vec::new());
    file()?.take(256).read_to_end(&mut head)?;
    let named = match Format::named(path) {
        _ if head.is_empty() => fault!("it is empty"),
        _ if head.starts_with(PNG) => None,
        Some(format @ (Format::R16 | Format::R32)) => Some(in_format(format, headerless::open(file()?, path, options))),
        Some(Format::Hgt) => Some(in_format(Format::Hgt, hgt::open(file()?, path, options))),
        _ => None,
    };
    // The first heights of a headerless file can spell any signature shorter than PNG's, so its name comes first.
    let opened = match named {
        Some(Ok(raster)) => Some(Ok(raster)),
        named => by_content(&head, file()?, path, options).or(named),
    };
    let Some(mut raster) = opened.transpose()? else {
        if Format::named(path) == Some(Format::Asc) {
            fault!("it does not begin with the header of an ESRI ASCII grid, such as `ncols 76`");
        }
        fault!(
            "it is not a GeoTIFF, PNG, JPEG, EXR or ASCII grid, and its name does not end in .hgt, .r16, .raw or .r32"
        );
    };
    raster.files.insert(0, path.to_owned());
    encoded(raster, options)
}

/// Refuses an encoding that the format cannot have, and gives a colour encoding's scale.
fn encoded(raster: Raster, options: &ReadOptions) -> Outcome<Raster> {
    match (options.encoding.map(Encoding::colours), raster.format, raster.number) {
        (None, ..) | (Some(None), Some(Format::R16 | Format::R32), _) => Ok(raster),
        (Some(None), ..) => fault!("it has its own byte order; that --encoding is for .r16, .raw and .r32 files"),
        (Some(stated), Some(Format::Png | Format::Tiff), Number::Unsigned(255)) => {
            Ok(Raster { stated, number: Number::Unsigned(0xff_ffff), nodata: None, ..raster })
        }
        _ => fault!("{}", picture::NOT_ENCODED),
    }
}
