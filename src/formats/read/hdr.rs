//! BIL, BIP, BSQ and FLT: raw samples, which an ESRI or ENVI `.hdr` file beside them describes.

use std::fs::File;

use super::header::{Header, interleaved, raster};
use super::raw::Layout;
use super::sample_type::SampleType;
use super::transform::Transform;
use super::{Number, Outcome, Raster, ReadOptions, envi, fault, side_file};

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
