//! ENVI's `.hdr`: lines of `key = value`, where a value in braces is a list and may run over several.

use std::fs::File;

use super::crs::Crs;
use super::header::{self, Header};
use super::raw::Layout;
use super::sample_type::SampleType;
use super::transform::Transform;
use super::{Outcome, Raster, ReadOptions, epsg, fault, side_file};

/// The EPSG code of a UTM zone on WGS 84 is its number more than these.
const UTM_NORTH: u16 = 32600;
const UTM_SOUTH: u16 = 32700;

fn sample_type(header: &Header) -> Outcome<SampleType> {
    Ok(match header.count("data type")?.unwrap_or(1) {
        1 => SampleType::U8,
        2 => SampleType::I16,
        3 => SampleType::I32,
        4 => SampleType::F32,
        5 => SampleType::F64,
        12 => SampleType::U16,
        13 => SampleType::U32,
        14 => SampleType::I64,
        15 => SampleType::U64,
        other => fault!("`data type` is {other}, which is not a type of real numbers"),
    })
}

/// From `map info`: the projection, a cell counted from 1 and its coordinates, the cell size, and then more.
fn place(info: &str) -> Outcome<(Transform, Option<Crs>)> {
    let items: Vec<_> = info.split(',').map(|item| item.trim().to_lowercase()).collect();
    let named = |name: &str| items.iter().find_map(|item| item.strip_prefix(name)?.trim().strip_prefix('='));
    let numbers: Vec<_> = items.iter().skip(1).map_while(|item| side_file::number(item)).collect();
    let [column, row, x, y, width, height, ref zone @ ..] = numbers[..] else {
        fault!("`map info` does not give a corner and a cell size");
    };
    // GDAL writes a grid that is stored from the south as turned by half a circle.
    let (height, turn) = match named("rotation").and_then(side_file::number).unwrap_or(0.0) {
        degrees if degrees.abs() == 180.0 => (-height, 0.0),
        degrees => (height, degrees.to_radians() * width),
    };
    let corner = [x - (column - 1.0) * width, y + (row - 1.0) * height];
    let transform = Transform::from_affine([corner[0], width, turn, corner[1], turn, -height])?;
    let has = |word: &str| items.iter().any(|item| item == word);
    let crs = match (named("units").and_then(|name| epsg::named_unit_m(name.trim())), zone) {
        _ if items[0].starts_with("geographic") => Some(Crs::near_wgs84(info)),
        (Some(unit_m), _) if unit_m != 1.0 => Some(Crs::local(unit_m)),
        (_, &[zone @ 1.0..=60.0]) if has("utm") && has("wgs-84") => {
            Some(Crs::projected(if has("south") { UTM_SOUTH } else { UTM_NORTH } + zone as u16))
        }
        _ => None,
    };
    Ok((transform, crs))
}

pub fn open(file: File, header: &Header, options: &ReadOptions) -> Outcome<Raster> {
    let (size, bands) = (header.size(["samples", "lines"], options)?, header.count("bands")?.unwrap_or(1));
    if header.count("file compression")?.is_some_and(|compression| compression != 0) {
        fault!("the samples are said to be compressed; `gdal_translate` makes a GeoTIFF of the map");
    }
    let dense = Layout::dense(sample_type(header)?, header.count("byte order")? == Some(1), size[0]);
    let dense = Layout { offset: header.count("header offset")?.unwrap_or(0), ..dense };
    let layout = header::interleaved(dense, header.text("interleave").unwrap_or("bsq"), bands)?;
    let mut raster = header::raster(file, size, layout, bands)?;
    let first = |key: &str| side_file::number(header.text(key)?.split(',').next()?);
    raster.state(first("data gain values"), first("data offset values"), None);
    if let Some((transform, crs)) = header.text("map info").map(place).transpose()? {
        let described = header.text("coordinate system string").map(|wkt| Crs::from_text(wkt, true)).transpose()?;
        (raster.transform, raster.crs) = (Some(transform), described.or(crs));
    }
    Ok(raster.with_nodata(header.number("data ignore value")?))
}
