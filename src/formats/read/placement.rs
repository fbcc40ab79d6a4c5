//! Where a raster lies, from its own header and its side files, in the order in which GDAL believes them.

use std::path::Path;

use super::crs::{self, Crs};
use super::pam::Pam;
use super::{Format, Georef, Outcome, Raster, ReadOptions, fault, side_file, world_file};

/// A grid that is turned by less than this, in radians, is north up: its far corner moves by a hundredth of a cell.
const MAX_TURN: f64 = 1e-7;
/// Two places are the same if no corner differs by this share of a cell.
const SAME_PLACE: f64 = 1e-3;

/// The coordinates of a grid, whatever they mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// The outer corner of the first cell.
    pub corner: [f64; 2],
    /// From one column to the next, and from one row to the next.
    pub step: [f64; 2],
}

impl Transform {
    pub fn new(corner: [f64; 2], step: [f64; 2]) -> Outcome<Self> {
        if !corner.iter().all(|at| at.is_finite()) || !step.iter().all(|step| step.is_normal()) {
            fault!("the georeference is damaged: the corner is {corner:?} and the cell size {step:?}");
        }
        Ok(Self { corner, step })
    }

    /// From the six terms of GDAL's geotransform.
    pub fn from_affine([x, width, turn_x, y, turn_y, height]: [f64; 6]) -> Outcome<Self> {
        if turn_x.abs() > MAX_TURN * width.abs() || turn_y.abs() > MAX_TURN * height.abs() {
            fault!("the grid is rotated against its coordinates; `gdalwarp` turns it north up");
        }
        Self::new([x, y], [width, height])
    }

    /// The outer corner of the last cell.
    fn far_corner(self, size: [u32; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.step[axis] * f64::from(size[axis]))
    }

    fn agrees(self, other: Self, size: [u32; 2]) -> bool {
        let near =
            |a: [f64; 2], b: [f64; 2]| (0..2).all(|axis| ((a[axis] - b[axis]) / self.step[axis]).abs() < SAME_PLACE);
        near(self.corner, other.corner) && near(self.far_corner(size), other.far_corner(size))
    }

    /// Whether cells this small, at coordinates this near zero, are more likely degrees than metres.
    fn looks_like_degrees(self, size: [u32; 2]) -> bool {
        let ([west, north], [east, south], cell) = (self.corner, self.far_corner(size), self.step[0]);
        let on_earth = west >= -181.0 - cell / 2.0
            && east <= 361.0 + cell / 2.0
            && south.abs().max(north.abs()) <= 91.0 + cell / 2.0;
        let from_origin = west.abs() <= cell && south.abs() <= cell;
        let circles = (east - west - 360.0).abs() < 1.5 + cell;
        on_earth && (cell < 0.01 || (!from_origin && (cell < 0.25 || circles)))
    }
}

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
