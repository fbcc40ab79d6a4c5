//! An ESRI or ENVI `.hdr` file, and the raw samples that it describes.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::raw::Layout;
use super::{Outcome, Raster, Raw, ReadOptions, checked_size, extension, fault, side_file};

/// The extensions of files that are nothing without a header.
pub const EXTENSIONS: &[&str] = &["bil", "bip", "bsq", "flt", "dem"];
/// An ENVI header may list the name of each band.
const MAX_BYTES: u64 = 1 << 20;

/// The most bytes in a row, with all its bands.
const MAX_ROW_BYTES: u64 = 64 << 20;

/// The keys of a header, in lower case, with their values.
pub struct Header {
    pub file: PathBuf,
    /// The extension of the file of samples.
    pub extension: String,
    pub is_envi: bool,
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
    pub fn initial(&self, key: &str) -> Option<char> {
        Some(self.text(key)?.chars().next()?.to_ascii_uppercase())
    }
}

/// The keys of a header, in lower case, with their values.
fn envi_values(mut text: &str) -> BTreeMap<String, String> {
    let mut values = BTreeMap::new();
    while let Some((before, rest)) = text.split_once('=') {
        let rest = rest.trim_start_matches([' ', '\t']);
        let (rest, end) = rest.strip_prefix('{').map_or((rest, '\n'), |list| (list, '}'));
        let value;
        (value, text) = rest.split_once(end).unwrap_or((rest, ""));
        values.insert(before.lines().last().unwrap_or_default().trim().to_lowercase(), value.trim().to_owned());
    }
    values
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
    let values: BTreeMap<_, _> = if is_envi { envi_values(&text) } else { text.lines().filter_map(entry).collect() };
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
