//! Finds and reads the small files that lie beside a raster and describe it.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Fault, Outcome};

fn in_either_case(extension: &str, name: impl Fn(String) -> PathBuf) -> Option<PathBuf> {
    [extension.to_lowercase(), extension.to_uppercase()].map(name).into_iter().find(|file| file.is_file())
}

/// The file with this extension in place of the raster's own, as `a.prj` is to `a.asc`.
pub fn replaced(path: &Path, extension: &str) -> Option<PathBuf> {
    in_either_case(extension, |extension| path.with_extension(extension)).filter(|file| file != path)
}

/// The file with this extension after the raster's own, as `a.tif.msk` is to `a.tif`.
pub fn appended(path: &Path, extension: &str) -> Option<PathBuf> {
    in_either_case(extension, |extension| path.with_added_extension(extension))
}

/// The ASCII in the first `max_bytes` of a file. This also reads UTF-16, and drops a byte order mark.
pub fn text(file: &Path, max_bytes: u64) -> Outcome<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(file).and_then(|it| it.take(max_bytes).read_to_end(&mut bytes)).map_err(blame(file))?;
    let readable = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    Ok(bytes.into_iter().filter(readable).map(char::from).collect())
}

/// A number, whose decimal point may be a comma, as GIS programs write it in many countries.
pub fn number(word: &str) -> Option<f64> {
    let word = word.trim();
    word.parse().ok().or_else(|| word.replacen(',', ".", 1).parse().ok())
}

/// For `map_err`: says which of a map's files is at fault.
pub fn blame<E: std::fmt::Display>(file: &Path) -> impl Fn(E) -> Fault {
    move |cause| format!("in {}, {cause}", file.file_name().unwrap_or_default().display()).into()
}

/// The files beside `path` that a reader would take to describe a raster of that name.
pub fn all_of(path: &Path) -> Vec<PathBuf> {
    let appended = ["aux.xml", "msk", "ovr"].map(|extension| appended(path, extension));
    let replaced = ["prj", "hdr", "wld", "tfw", "tifw", "pgw", "pngw"].map(|extension| replaced(path, extension));
    appended.into_iter().chain(replaced).flatten().collect()
}
