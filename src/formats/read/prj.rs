//! What the coordinates of an ASCII grid mean: from the `.prj` file beside it, or else from their size.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::geo_tags::UNITS;
use super::{Georef, Outcome, ReadOptions, fault};

/// Far above any real description, and within what a GeoTIFF key can hold.
const MOST_BYTES: u64 = 16 << 10;

/// The `.prj` file beside `path`.
pub fn file(path: &Path) -> Option<PathBuf> {
    ["prj", "PRJ"].into_iter().map(|extension| path.with_extension(extension)).find(|file| file.is_file())
}

fn beside(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(file(path)?).ok()?.take(MOST_BYTES).read_to_end(&mut bytes).ok()?;
    // This leaves the ASCII of UTF-16 too. A bar would end the text of a GeoTIFF key.
    Some(bytes.into_iter().filter(|byte| (32..127).contains(byte) && *byte != b'|').map(char::from).collect())
}

/// Whether cells this small, at coordinates this near zero, are more likely degrees than metres.
fn looks_like_degrees([[west, north], step]: [[f64; 2]; 2], size: [u32; 2]) -> bool {
    let [east, south] = [west + step[0] * f64::from(size[0]), north + step[1] * f64::from(size[1])];
    let on_earth = west >= -181.0 && east <= 361.0 && south >= -91.0 && north <= 91.0;
    let from_origin = west.abs() <= step[0] && south.abs() <= step[0];
    on_earth && (step[0] < 0.01 || (!from_origin && (step[0] < 0.25 || (east - west - 360.0).abs() < 1.5)))
}

/// A projected system as GDAL and ArcGIS keep one in a GeoTIFF: its whole text, with the unit also as a key.
fn projected(local: Georef, wkt: &str) -> Outcome<Georef> {
    let unit = wkt.split("VERTCS").next().and_then(|flat| flat.rsplit_once("UNIT["));
    let metres = unit.and_then(|unit| unit.1.split([',', ']']).nth(1)?.trim().parse::<f64>().ok()).unwrap_or(1.0);
    let Some(unit) = UNITS.iter().find(|unit| (unit.metres / metres - 1.0).abs() < 1e-7) else {
        fault!(
            "its .prj file gives a unit of {metres} m, which is not known; `gdal_translate` makes a GeoTIFF of both"
        );
    };
    let text = format!("ESRI PE String = {wkt}|");
    let keys = [
        [1, 1, 0, 4],
        [1024, 0, 1, 32767],
        [1025, 0, 1, 1],
        [3073, 34737, text.len() as u16, 0],
        [3076, 0, 1, unit.code],
    ];
    Ok(Georef { keys: keys.concat(), text, ..local })
}

/// The place of the grid in `path`, whose corner and step are `transform`.
pub fn georef(
    path: &Path,
    transform @ [corner, step]: [[f64; 2]; 2],
    size: [u32; 2],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Outcome<Georef> {
    let (local, text) = (Georef { corner, step, ..Georef::default() }, beside(path).unwrap_or_default());
    let says = |words: &[&str]| words.iter().any(|word| text.to_uppercase().contains(word));
    if says(&["PROJCS[", "PROJCRS["]) {
        return projected(local, text.trim());
    }
    let guessed = text.is_empty() && options.cell_m.is_none() && looks_like_degrees(transform, size);
    if guessed {
        notes.push("has no .prj file; from its small cells, its coordinates are taken as degrees on WGS 84".into());
    } else if !says(&["GEOGCS[", "GEOGCRS[", "GEOGRAPHIC"]) {
        if !text.is_empty() {
            notes.push(
                "has a .prj file that is not WKT, so its cells are taken as metres; --cell METRES changes that".into(),
            );
        }
        return Ok(local);
    } else if !says(&["WGS"]) {
        notes.push("is on another datum than WGS 84, which takes its place".into());
    }
    Ok(Georef::wgs84(corner, step, false))
}
