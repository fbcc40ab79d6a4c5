//! Where a raster lies, from its own header and its side files, in the order in which GDAL believes them.

use std::path::Path;

use super::crs::{self, Crs};
use super::pam::Pam;
use super::transform::Transform;
use super::{Format, Georef, Outcome, Raster, ReadOptions, side_file, world_file};

/// The transform that counts.
fn transform(raster: &mut Raster, path: &Path, pam: &Pam) -> Outcome<Option<Transform>> {
    let is_tiff = raster.format == Some(Format::Tiff);
    if let Some(own) = raster.transform {
        return Ok(Some(pam.transform.filter(|other| is_tiff && !own.agrees(*other, raster.size)).unwrap_or(own)));
    }
    let is_headerless = matches!(raster.format, Some(Format::R16 | Format::R32 | Format::Hgt));
    let mut found = pam.transform;
    if let Some(file) = world_file::beside(path).filter(|_| !is_headerless) {
        if found.is_none() {
            found = Some(world_file::read(&file).map_err(side_file::blame(&file))?);
        }
        raster.files.push(file);
    }
    raster.placed_by_side_file = found.is_some();
    Ok(found)
}

/// The coordinate system that counts, if anything gives one.
fn system(raster: &mut Raster, path: &Path, pam: &Pam) -> Outcome<Option<Crs>> {
    let own = raster.crs.take();
    if let Some(own) = own.as_ref().filter(|own| own.is_named()) {
        let other = pam.wkt.as_ref().and_then(|wkt| Crs::from_text(wkt, true).ok());
        return Ok(Some(other.filter(|other| other.is_named() && other.contradicts(own)).unwrap_or(own.clone())));
    }
    let mut text = pam.wkt.clone().unwrap_or_default();
    // An ASCII grid's fingerprint holds the text of its .prj file, where other formats take its EPSG code.
    let is_asc = raster.format == Some(Format::Asc);
    if let Some(file) = side_file::replaced(path, "prj") {
        if is_asc || text.is_empty() {
            text = side_file::text(&file, crs::MAX_TEXT_BYTES)?;
        }
        raster.files.push(file);
    }
    if text.trim().is_empty() { Ok(own) } else { Crs::from_text(&text, !is_asc).map(Some) }
}

/// Turns a raster that is stored from the south or from the east.
fn north_up(raster: Raster, stored: Transform) -> (Raster, Transform) {
    let (backward, far) = ([stored.step[0] < 0.0, stored.step[1] > 0.0], stored.far_corner(raster.size));
    if backward == [false; 2] {
        return (raster, stored);
    }
    let corner = [0, 1].map(|axis| if backward[axis] { far[axis] } else { stored.corner[axis] });
    (raster.mirrored(backward), Transform { corner, step: [stored.step[0].abs(), -stored.step[1].abs()] })
}

/// Gives the raster at `path` its georeference and its cell size, if anything says what they are.
pub fn place(mut raster: Raster, path: &Path, pam: Pam, options: &ReadOptions) -> Outcome<Raster> {
    if raster.georef.is_some() {
        return Ok(raster);
    }
    let Some(stored) = transform(&mut raster, path, &pam)? else { return Ok(raster) };
    let (mut raster, transform) = north_up(raster, stored);
    let crs = match system(&mut raster, path, &pam)? {
        Some(crs) => crs,
        None if options.cell_m.is_none() && transform.looks_like_degrees(raster.size) => {
            let note = "has no .prj file; from its small cells, its coordinates are taken as degrees on WGS 84";
            Crs::wgs84().noting(note)
        }
        None => Crs::default(),
    };
    if !raster.has_unit {
        raster.state(None, None, crs.height_unit_m.filter(|&metres| metres != 1.0));
        raster.has_unit = crs.height_unit_m.is_some();
    }
    raster.notes.extend(crs.note.map(str::to_owned));
    let georef = Georef { corner: transform.corner, step: transform.step, ..crs.georef };
    Ok(Raster { cell_m: Some(crs::cell_m(&georef, raster.size)), georef: Some(georef), ..raster })
}
