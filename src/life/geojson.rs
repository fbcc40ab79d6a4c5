//! A GeoJSON feature collection, in the coordinates of the height map.

use std::fmt::Write;

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use serde_json::{Value, json};

use super::clip::{Clip, Polygon, Vertex};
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
    /// What a window keeps.
    clip: Option<Clip>,
}

/// A stretch of a line, in the map's coordinates.
pub struct Piece {
    pub line: Vec<DVec2>,
    /// The index of the last of the line's places that it reaches.
    pub last: usize,
    /// What cuts it short, if anything: `seam` or `window`.
    pub cut: Option<&'static str>,
}

impl Projection {
    /// `georef` places the cells of `grid`.
    pub fn new(grid: Grid, georef: Georef) -> Self {
        Self { grid, digits: (5.0 - libm::log10(georef.step[0].abs())).ceil().max(0.0) as i32, georef, clip: None }
    }

    /// Keeps only what lies between two opposite `corners`, in the map's coordinates, if there are any.
    pub fn clipped(self, corners: Option<[[f64; 2]; 2]>) -> Self {
        Self { clip: corners.map(|corners| Clip::new(corners.map(DVec2::from), self.digits)), ..self }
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
    fn corner(&self, at: DVec2) -> DVec2 {
        DVec2::from(self.georef.place(at.into())).map(|coordinate| rounded(coordinate, self.digits))
    }

    /// The coordinates of a place, brought onto the map. None outside the window.
    pub fn point(&self, at: DVec2) -> Option<DVec2> {
        Some(self.onto(at, self.turns(at))).filter(|at| self.clip.as_ref().is_none_or(|clip| clip.holds(*at)))
    }

    /// The parts of a polygon that are in the window. It must not cross a wrapped side.
    pub fn polygons(&self, mut polygon: Polygon) -> Vec<Polygon> {
        polygon.iter_mut().flatten().for_each(|at| *at = self.corner(*at));
        match &self.clip {
            Some(clip) => clip.polygon(polygon),
            None => vec![polygon],
        }
    }

    /// The polygons in the window that lie inside both sets of closed rings. The first set must lie on the map.
    pub fn overlap(&self, rings: [&[Vec<DVec2>]; 2]) -> Vec<Polygon> {
        let placed = |ring: &Vec<DVec2>| ring.iter().map(|&at| self.corner(at)).collect();
        let [own, other]: [Vec<_>; 2] = rings.map(|rings| rings.iter().map(placed).collect());
        let whole = Clip::new([DVec2::ZERO, self.grid.extent()].map(|at| self.corner(at)), self.digits);
        let polygons = whole.overlap(&own, &other, FillRule::NonZero);
        match &self.clip {
            Some(clip) => polygons.into_iter().flat_map(|polygon| clip.polygon(polygon)).collect(),
            None => polygons,
        }
    }

    /// The pieces of a line between wrapped sides.
    fn between_seams(&self, line: &[DVec2]) -> Vec<Vec<Vertex>> {
        let (mut pieces, mut piece) = (Vec::new(), vec![(self.onto(line[0], self.turns(line[0])), 0)]);
        for (index, pair) in line.windows(2).enumerate() {
            let (before, after) = (self.turns(pair[0]), self.turns(pair[1]));
            if let Some(axis) = (0..2).find(|&axis| before[axis] != after[axis]) {
                let seam = before[axis].max(after[axis]) * f64::from(self.grid.size[axis]);
                let crossing = between(pair[0], pair[1], (seam - pair[0][axis]) / (pair[1][axis] - pair[0][axis]));
                piece.push((self.onto(crossing, before), index));
                pieces.push(std::mem::replace(&mut piece, vec![(self.onto(crossing, after), index)]));
            }
            piece.push((self.onto(pair[1], after), index + 1));
        }
        pieces.push(piece);
        pieces
    }

    /// The pieces of a line that lie between wrapped sides and in the window.
    pub fn pieces(&self, line: &[DVec2]) -> Vec<Piece> {
        let clipped = |vertices: Vec<Vertex>| match &self.clip {
            Some(clip) => clip.line(&vertices),
            None => vec![(vertices, false)],
        };
        let piece = |(vertices, leaves): (Vec<Vertex>, bool)| {
            let last = vertices[vertices.len() - 1].1;
            let cut = if leaves { Some("window") } else { (last + 1 < line.len()).then_some("seam") };
            Piece { line: vertices.into_iter().map(|vertex| vertex.0).collect(), last, cut }
        };
        self.between_seams(line).into_iter().flat_map(clipped).map(piece).collect()
    }
}

/// Features, one to a line.
pub struct Collection {
    text: String,
}

impl Collection {
    /// An empty one. Any system but degrees is named, as GIS tools otherwise take GeoJSON to be in those.
    pub fn new(projection: &Projection) -> Self {
        const USER_DEFINED: u16 = 32767;
        let Georef { keys, geographic, .. } = &projection.georef;
        let code = projected_crs(keys).filter(|code| (1..USER_DEFINED).contains(code));
        let unit = if keys.is_empty() { "metre" } else { "unknown" };
        let local = (!geographic).then(|| format!(r#"LOCAL_CS["height.tif",UNIT["{unit}",1]]"#));
        let name = code.map(|code| format!("urn:ogc:def:crs:EPSG::{code}")).or(local);
        let crs = name.map_or(String::new(), |name| {
            format!(r#""crs":{{"type":"name","properties":{{"name":{}}}}},"#, json!(name))
        });
        Self { text: format!(r#"{{"type":"FeatureCollection",{crs}"features":["#) }
    }

    /// Adds a feature with a geometry of type `shape`.
    pub fn add(&mut self, properties: &Value, shape: &str, coordinates: impl serde::Serialize) {
        self.add_written(properties, shape, json!(coordinates));
    }

    /// Adds a point, if it is on the map.
    pub fn add_point(&mut self, properties: &Value, at: Option<DVec2>) {
        at.into_iter().for_each(|at| self.add(properties, "Point", at));
    }

    /// Adds a feature from parts that print as JSON.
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
