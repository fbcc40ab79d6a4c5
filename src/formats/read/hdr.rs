//! BIL, BIP, BSQ and FLT: raw samples, which an ESRI or ENVI `.hdr` file beside them describes.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::placement::Transform;
use super::raw::Layout;
use super::sample_type::SampleType;
use super::{Number, Outcome, Raster, Raw, ReadOptions, checked_size, envi, extension, fault, side_file};

/// The extensions of files that are nothing without a header.
pub const EXTENSIONS: &[&str] = &["bil", "bip", "bsq", "flt", "dem"];
/// An ENVI header may list the name of each band.
const MAX_BYTES: u64 = 1 << 20;
/// The most bytes in a row, with all its bands.
const MAX_ROW_BYTES: u64 = 64 << 20;

/// The keys of a header, in lower case, with their values.
pub struct Header {
    file: PathBuf,
    /// The extension of the file of samples.
    extension: String,
    is_envi: bool,
    values: BTreeMap<String, String>,
}

impl Header {
    pub fn text(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    pub fn number(&self, key: &str) -> Outcome<Option<f64>> {
        let parse = |text| side_file::number(text).ok_or_else(|| format!("`{key}` is `{text:.40}`, and not a number"));
        Ok(self.text(key).map(parse).transpose()?)
    }

    pub fn count(&self, key: &str) -> Outcome<Option<u64>> {
        match self.number(key)? {
            Some(count) if count.fract() != 0.0 || !(0.0..=u32::MAX.into()).contains(&count) => {
                fault!("`{key}` is {count:e}, but must be a whole number from 0 to {}", u32::MAX)
            }
            count => Ok(count.map(|count| count as u64)),
        }
    }

    /// The size that these two keys give.
    pub fn size(&self, keys: [&str; 2], options: &ReadOptions) -> Outcome<[u32; 2]> {
        let side = |key: &str| self.count(key)?.ok_or_else(|| super::Fault::from(format!("there is no `{key}`")));
        checked_size(side(keys[0])?, side(keys[1])?, options)
    }

    /// The first letter of a value, as a capital.
    fn initial(&self, key: &str) -> Option<char> {
        Some(self.text(key)?.chars().next()?.to_ascii_uppercase())
    }
}

/// The header of the samples in `path`, if there is one.
pub fn beside(path: &Path) -> Option<Header> {
    let extension = extension(path);
    // `a.hdr` belongs to `a.bil`, and not to an `a.r16` that was made from it.
    let is_taken = || {
        let mut owners = EXTENSIONS.iter().chain(&["dat", "img"]).filter(|other| **other != extension);
        !EXTENSIONS.contains(&extension.as_str()) && owners.any(|other| side_file::replaced(path, other).is_some())
    };
    let file = side_file::appended(path, "hdr").or_else(|| side_file::replaced(path, "hdr").filter(|_| !is_taken()))?;
    let text = side_file::text(&file, MAX_BYTES).ok()?.replace('\r', "\n");
    let is_envi = text.trim_start().get(..4).is_some_and(|word| word.eq_ignore_ascii_case("ENVI"));
    let entry = |line: &str| {
        let mut words = line.split(|letter: char| letter.is_whitespace() || letter == '=').filter(|it| !it.is_empty());
        Some((words.next()?.to_lowercase(), words.next()?.to_owned()))
    };
    let values: BTreeMap<_, _> = if is_envi { envi::values(&text) } else { text.lines().filter_map(entry).collect() };
    let is_header = is_envi || values.contains_key("ncols") || values.contains_key("nrows");
    is_header.then_some(Header { file, extension, is_envi, values })
}

/// Where the first band lies, when `bands` are interleaved by pixel, by line or not at all.
pub fn interleaved(dense: Layout, interleave: &str, bands: u64) -> Outcome<Layout> {
    let row_bytes = dense.row_bytes * bands;
    if bands == 0 || row_bytes > MAX_ROW_BYTES {
        fault!("there are {bands} bands, which cannot be right");
    }
    Ok(match interleave.to_lowercase().as_str() {
        "bsq" => dense,
        "bil" => Layout { row_bytes, ..dense },
        "bip" => Layout { row_bytes, channels: bands as usize, ..dense },
        other => fault!("the layout is `{other:.40}`, but must be BIL, BIP or BSQ"),
    })
}

/// The raster of `file`, if that is long enough for it.
pub fn raster(file: File, size: [u32; 2], layout: Layout, bands: u64) -> Outcome<Raster> {
    let last_row = u64::from(size[0]) * layout.cell_bytes() as u64;
    let (bytes, needed) =
        (file.metadata()?.len(), layout.offset + layout.row_bytes * u64::from(size[1] - 1) + last_row);
    let [columns, rows] = size;
    let claim = format!("{columns}x{rows} samples of {} bits are claimed", 8 * layout.sample.bytes());
    if bytes < needed {
        fault!("{claim}, which need {needed} bytes. The file of heights has {bytes}, so it may be truncated");
    }
    let mut raster = Raster::bare(size, layout.sample.number(), Raw::new(file, layout));
    raster.note_bands(bands);
    if bands == 1 && bytes >= 2 * needed {
        raster.notes.push(format!("has {bytes} bytes, of which its header describes only {needed}"));
    }
    Ok(raster)
}

fn sample_type(header: &Header, bits_in_file: u64, nodata: Option<f64>) -> Outcome<SampleType> {
    let is_flt = header.extension == "flt";
    let given = header.count("nbits")?;
    let bits = given.unwrap_or(if is_flt { 32 } else { bits_in_file });
    let number = match header.initial("pixeltype") {
        Some('F') => Number::Float,
        Some('S') => Number::Signed,
        None if bits == 32 && (is_flt || given.is_none()) => Number::Float,
        None if nodata.is_some_and(|nodata| nodata < 0.0) => Number::Signed,
        _ => Number::Unsigned(0),
    };
    match SampleType::of(number, bits) {
        Some(sample) => Ok(sample),
        None if given.is_none() => fault!("there is no `nbits`, and the length of the file of heights gives none"),
        None => fault!("`nbits` is {bits}, but must be 8, 16, 32 or 64; `gdal_translate` makes a GeoTIFF of the map"),
    }
}

fn transform(header: &Header, rows: u32) -> Outcome<Option<Transform>> {
    let cell = header.number("cellsize")?;
    let [width, height] = [header.number("xdim")?.or(cell), header.number("ydim")?.or(cell)];
    let given = width.or(height).is_some();
    let [width, height] = [width, height].map(|side| side.unwrap_or(1.0));
    let west_centre = header.number("ulxmap")?.or(header.number("xllcenter")?);
    let west = header.number("xllcorner")?.or(west_centre.map(|centre| centre - width / 2.0));
    let south = header.number("yllcorner")?.or(header.number("yllcenter")?.map(|centre| centre - height / 2.0));
    let north_centre = header.number("ulymap")?;
    let north = south.map(|south| south + f64::from(rows) * height).or(north_centre.map(|it| it + height / 2.0));
    // With no place, the middle of the first cell is at 0.5, 0.5, as in GDAL.
    let corner = [west.unwrap_or(0.5 - width / 2.0), north.unwrap_or(0.5 + height / 2.0)];
    let is_placed = (given || west.or(north).is_some()) && (corner, [width, height]) != ([0.0, 1.0], [1.0; 2]);
    is_placed.then(|| Transform::new(corner, [width, -height])).transpose()
}

fn open_esri(file: File, header: &Header, options: &ReadOptions) -> Outcome<Raster> {
    let size @ [columns, rows] = header.size(["ncols", "nrows"], options)?;
    let (bands, offset) = (header.count("nbands")?.unwrap_or(1), header.count("skipbytes")?.unwrap_or(0));
    let nodata = header.number("nodata")?.or(header.number("nodata_value")?);
    let bytes_a_cell = file.metadata()?.len().saturating_sub(offset) / u64::from(columns) / u64::from(rows);
    let sample = sample_type(header, 8 * (bytes_a_cell / bands.max(1)), nodata)?;
    let big_endian = !matches!(header.initial("byteorder"), Some('I' | 'L'));
    let dense = Layout { offset, ..Layout::dense(sample, big_endian, columns) };
    let interleave = header.text("layout").unwrap_or("bil");
    let mut layout = interleaved(dense, interleave, bands)?;
    let padded = header.count(if interleave.eq_ignore_ascii_case("bsq") { "bandrowbytes" } else { "totalrowbytes" })?;
    layout.row_bytes = layout.row_bytes.max(padded.unwrap_or(0));
    let mut raster = Raster { transform: transform(header, rows)?, ..raster(file, size, layout, bands)? };
    if header.text("byteorder").is_none() && sample.bytes() > 1 {
        raster.notes.push("is read high byte first, as its header has no BYTEORDER; `BYTEORDER I` changes that".into());
    }
    Ok(raster.with_nodata(nodata))
}

pub fn open(file: File, header: &Header, options: &ReadOptions) -> Outcome<Raster> {
    let opened = if header.is_envi { envi::open(file, header, options) } else { open_esri(file, header, options) };
    Ok(Raster { files: vec![header.file.clone()], ..opened.map_err(side_file::blame(&header.file))? })
}
