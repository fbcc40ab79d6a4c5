//! What a landscape on a sphere asks of its size and of its input map.

use crate::error::{Result, refuse};
use crate::formats::{Georef, HeightMap};

/// A map in degrees may stop this far short of a pole, or pass it.
const POLE_SLACK_DEGREES: f64 = 0.5;

/// Whether these sides are two to one, to a cell or two, as those of a map with cells on the poles are.
fn is_two_to_one([columns, rows]: [u32; 2]) -> bool {
    columns.abs_diff(2 * rows) <= 2
}

/// Refuses a map that is not of a whole globe.
fn check_input(map: &HeightMap) -> Result<()> {
    let (name, size @ [columns, rows]) = (map.path().display(), map.size());
    match map.georef().filter(|georef| georef.geographic || !georef.keys.is_empty()) {
        None if is_two_to_one(size) => Ok(()),
        None => refuse!(
            "{name} is {columns}x{rows}, but the map of a sphere is equirectangular, and twice as wide as high. \
             For a flat map, use `continents` or `island`"
        ),
        Some(georef) if !georef.geographic => {
            refuse!("{name} is projected, but a sphere needs a map of the whole globe in degrees, such as EPSG:4326")
        }
        Some(georef) => {
            let ([west, north], [east, south]) = (georef.corner, georef.place(size.map(f64::from)));
            let slack = POLE_SLACK_DEGREES.max(georef.step[1].abs());
            if map.circles_the_globe() && (north - 90.0).abs() <= slack && (south + 90.0).abs() <= slack {
                return Ok(());
            }
            refuse!(
                "{name} spans longitudes {west:.1} to {east:.1} and latitudes {south:.1} to {north:.1}, but a sphere \
                 needs the whole globe. For a part of one, use `continents` or `island`"
            )
        }
    }
}

/// Where the cells of a sphere's map lie. It starts at the input's longitude, and keeps the input's datum if that is
/// one of the Earth's.
pub fn georef(size: [u32; 2], radius_m: f64, input: Option<&HeightMap>) -> Result<Georef> {
    input.map(check_input).transpose()?;
    let [columns, rows] = size;
    if rows < 2 || columns.abs_diff(2 * rows) > 1 {
        refuse!(
            "the size is {columns}x{rows}, but a sphere's map is twice as wide as high, and at least 4x2. \
             Give its width alone, as in --size 2048"
        );
    }
    let own = Georef::sphere(size, radius_m);
    let Some((map, placed)) = input.and_then(|map| Some((map, map.georef().filter(|georef| georef.geographic)?)))
    else {
        return Ok(own);
    };
    // A map whose first and last columns are the same meridian is wider than the globe by one of them.
    let west = placed.corner[0] + (placed.step[0] * f64::from(map.size()[0]) - 360.0) / 2.0;
    let system = if placed.has_geographic_code() { placed } else { &own };
    Ok(Georef { corner: [(west * 1e6).round() / 1e6, 90.0], step: own.step, ..system.clone() })
}
