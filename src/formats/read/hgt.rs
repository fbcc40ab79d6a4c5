//! SRTM tiles: big-endian 16-bit metres over one degree, whose south-west corner is in the file's name.
//! The outer samples lie on the tile's edges.

use std::fs::File;
use std::path::Path;

use super::raw::Layout;
use super::sample_type::SampleType;
use super::{Georef, Number, Outcome, Raster, Raw, ReadOptions, crs, fault, headerless};

/// The sample that marks a void.
pub const VOID: i16 = i16::MIN;
/// North of 50 degrees, some tiles of one arc second keep every other column.
const NARROW: [u32; 2] = [1801, 3601];

/// The longitude and latitude in a name such as `N42E001.hgt`, wherever in it they stand.
pub fn corner(path: &Path) -> Option<[f64; 2]> {
    let name = path.file_name()?.to_string_lossy().to_ascii_uppercase();
    let angle = |part: &[u8], signs: &[u8; 2], most: i32| {
        let sign = [1, -1][signs.iter().position(|sign| *sign == part[0])?];
        let digits = part[1..].iter().map(|&digit| char::from(digit).to_digit(10));
        let degrees = sign * digits.into_iter().try_fold(0, |sum, digit| Some(10 * sum + digit? as i32))?;
        (-most..most).contains(&degrees).then_some(f64::from(degrees))
    };
    name.as_bytes().windows(7).find_map(|at| Some([angle(&at[3..], b"EW", 180)?, angle(&at[..3], b"NS", 90)?]))
}

pub fn open(file: File, path: &Path, options: &ReadOptions) -> Outcome<Raster> {
    let bytes = file.metadata()?.len();
    let narrow = (bytes == 2 * u64::from(NARROW[0] * NARROW[1])).then_some(NARROW);
    let size = headerless::size_of(bytes, 2, options.size.or(narrow), options)?;
    if size.contains(&1) {
        fault!("it has one row or column, so it is not an SRTM tile");
    }
    let mut raster = Raster::bare(size, Number::Signed, Raw::new(file, Layout::dense(SampleType::I16, true, size[0])));
    raster.state(None, None, Some(1.0));
    let [west, south] = corner(path).unwrap_or([0.0, -0.5]);
    let step = [1.0 / f64::from(size[0] - 1), -1.0 / f64::from(size[1] - 1)];
    let georef = Georef::wgs84([west - step[0] / 2.0, south + 1.0 - step[1] / 2.0], step, true);
    let cell_m = crs::cell_m(&georef, size);
    if corner(path).is_some() {
        raster.georef = Some(georef);
    } else if options.cell_m.is_none() {
        raster.notes.push(format!(
            "is not named for its corner, like N42E001.hgt, so its cells are taken as {:.1} m, as on the equator; \
             --cell METRES changes that",
            cell_m[1]
        ));
    }
    Ok(Raster { cell_m: Some(cell_m), ..raster }.with_nodata(Some(VOID.into())))
}
