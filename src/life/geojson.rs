//! A GeoJSON feature collection, in the coordinates of the height map.

use std::fmt::Write;

use glam::DVec2;
use serde_json::{Value, json};

use crate::formats::georef::{Georef, projected_crs};
use crate::grid::Grid;
use crate::line::between;

/// `value` to some decimal `digits`. Values that fall just on a half all go up, whatever the last bit of the grid's step.
pub fn rounded(value: impl Into<f64>, digits: i32) -> f64 {
    let scale = libm::pow(10.0, digits.into());
    (value.into() * scale + 0.501).floor() / scale
}

/// Takes places on a grid to the map's coordinates.
pub struct Projection {
    grid: Grid,
    georef: Georef,
    digits: i32,
}

impl Projection {
    /// `georef` places the cells of `grid`.
    pub fn new(grid: Grid, georef: Georef) -> Self {
        Self { grid, digits: (5.0 - libm::log10(georef.step[0].abs())).ceil().max(0.0) as i32, georef }
    }

    /// How many times a place has gone round each wrapped axis.
    fn turns(&self, at: DVec2) -> DVec2 {
        self.grid.where_wrapped((at / self.grid.extent()).floor())
    }

    /// A hair inside the map, so that a point on the seam still falls in a cell.
    fn onto(&self, at: DVec2, turns: DVec2) -> DVec2 {
        let size = self.grid.extent();
        self.corner((at - turns * size).clamp(DVec2::splat(1e-3), size - 1e-3))
    }

    /// The coordinates of a place as it is given.
    pub fn corner(&self, at: DVec2) -> DVec2 {
        DVec2::from(self.georef.place(at.into())).map(|coordinate| rounded(coordinate, self.digits))
    }

    /// The coordinates of a place, brought onto the map.
    pub fn point(&self, at: DVec2) -> DVec2 {
        self.onto(at, self.turns(at))
    }

    /// The pieces of a line between wrapped sides, each with the index of the last place that it reaches.
    pub fn pieces(&self, line: &[DVec2]) -> Vec<(Vec<DVec2>, usize)> {
        let (mut pieces, mut piece) = (Vec::new(), vec![self.point(line[0])]);
        for (index, pair) in line.windows(2).enumerate() {
            let (before, after) = (self.turns(pair[0]), self.turns(pair[1]));
            if let Some(axis) = (0..2).find(|&axis| before[axis] != after[axis]) {
                let seam = before[axis].max(after[axis]) * f64::from(self.grid.size[axis]);
                let crossing = between(pair[0], pair[1], (seam - pair[0][axis]) / (pair[1][axis] - pair[0][axis]));
                piece.push(self.onto(crossing, before));
                pieces.push((std::mem::replace(&mut piece, vec![self.onto(crossing, after)]), index));
            }
            piece.push(self.onto(pair[1], after));
        }
        pieces.push((piece, line.len() - 1));
        pieces
    }
}

/// Features, one to a line.
pub struct Collection {
    text: String,
}

impl Collection {
    /// An empty one. A projected system is named, as GIS tools otherwise take GeoJSON to be in degrees.
    pub fn new(projection: &Projection) -> Self {
        const USER_DEFINED: u16 = 32767;
        let code = projected_crs(&projection.georef.keys).filter(|code| (1..USER_DEFINED).contains(code));
        let crs = code.map_or(String::new(), |code| {
            format!(r#""crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::{code}"}}}},"#)
        });
        Self { text: format!(r#"{{"type":"FeatureCollection",{crs}"features":["#) }
    }

    /// Adds a feature with a geometry of type `shape`.
    pub fn add(&mut self, properties: &Value, shape: &str, coordinates: impl serde::Serialize) {
        self.add_written(properties, shape, json!(coordinates));
    }

    /// The same, from parts that print as JSON.
    pub fn add_written(
        &mut self,
        properties: impl std::fmt::Display,
        shape: &str,
        coordinates: impl std::fmt::Display,
    ) {
        let comma = if self.text.ends_with('[') { "" } else { "," };
        let geometry = format_args!(r#"{{"coordinates":{coordinates},"type":"{shape}"}}"#);
        let _ =
            write!(self.text, "{comma}\n{{\"geometry\":{geometry},\"properties\":{properties},\"type\":\"Feature\"}}");
    }

    /// The whole file.
    pub fn finish(self) -> Vec<u8> {
        (self.text + "\n]}\n").into_bytes()
    }
}
