//! Rivers and lakes as GeoJSON, in the coordinates of the height map.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::lakes::Lake;
use super::river_line::Point;
use super::rivers::{Mouth, River};
use crate::formats::georef::{Georef, projected_crs};
use crate::grid::Grid;

/// The pieces of a line between wrapped sides, each brought onto the map.
fn pieces(points: &[Point], grid: Grid) -> Vec<Vec<Point>> {
    let side = grid.size.map(f64::from);
    let turns =
        |point: &Point| [0, 1].map(|axis| if grid.wraps()[axis] { (point.at[axis] / side[axis]).floor() } else { 0.0 });
    // A hair inside the map, so that a point on the seam still falls in a cell.
    let onto = |point: Point, turns: [f64; 2]| Point {
        at: [0, 1].map(|axis| (point.at[axis] - turns[axis] * side[axis]).clamp(1e-3, side[axis] - 1e-3)),
        ..point
    };
    let (mut pieces, mut piece) = (Vec::new(), vec![onto(points[0], turns(&points[0]))]);
    for pair in points.windows(2) {
        let (before, after) = (turns(&pair[0]), turns(&pair[1]));
        if let Some(axis) = (0..2).find(|&axis| before[axis] != after[axis]) {
            let seam = before[axis].max(after[axis]) * side[axis];
            let crossing = pair[0].toward(&pair[1], (seam - pair[0].at[axis]) / (pair[1].at[axis] - pair[0].at[axis]));
            piece.push(onto(crossing, before));
            pieces.push(std::mem::replace(&mut piece, vec![onto(crossing, after)]));
        }
        piece.push(onto(pair[1], after));
    }
    pieces.push(piece);
    pieces
}

/// The closed rings round cells that are joined by their sides: the outer one first, then the islands.
fn rings(cells: &BTreeSet<[i32; 2]>) -> Vec<Vec<[f64; 2]>> {
    const SIDES: [[i32; 2]; 4] = [[-1, 0], [0, 1], [1, 0], [0, -1]];
    let beside = |cell: [i32; 2], side: usize| [cell[0] + SIDES[side % 4][0], cell[1] + SIDES[side % 4][1]];
    let sides = cells.iter().flat_map(|&cell| (0..4).map(move |side| (cell, side)));
    let mut shore: BTreeSet<_> = sides.filter(|&(cell, side)| !cells.contains(&beside(cell, side))).collect();
    let mut rings = Vec::new();
    while let Some(&(mut cell, mut side)) = shore.first() {
        let mut ring = Vec::new();
        while shore.remove(&(cell, side)) {
            ring.push([0, 1].map(|axis| f64::from(cell[axis]) + 0.5 + 0.5 * f64::from(SIDES[side][axis])));
            let ahead = beside(cell, side + 1);
            (cell, side) = match (cells.contains(&ahead), cells.contains(&beside(ahead, side))) {
                (false, _) => (cell, (side + 1) % 4),
                (true, false) => (ahead, side),
                (true, true) => (beside(ahead, side), (side + 3) % 4),
            };
        }
        ring.push(ring[0]);
        rings.push(ring);
    }
    rings
}

/// A lake's cells in groups that are joined by their sides, and not across a seam. Stray cells are left out.
fn sheets(lake: &Lake, grid: Grid) -> Vec<BTreeSet<[i32; 2]>> {
    let mut left: BTreeSet<_> = lake.cells.iter().map(|&cell| grid.cell(cell)).collect();
    let mut sheets = Vec::new();
    while let Some(first) = left.pop_first() {
        let (mut sheet, mut open) = (BTreeSet::new(), vec![first]);
        while let Some([x, y]) = open.pop() {
            sheet.insert([x, y]);
            open.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]].into_iter().filter(|cell| left.remove(cell)));
        }
        sheets.push(sheet);
    }
    let largest = sheets.iter().map(BTreeSet::len).max().unwrap_or(0);
    sheets.retain(|sheet| sheet.len() >= largest.min(4));
    sheets
}

/// Values that fall just on a half all go up, whatever the last bit of the grid's step.
fn rounded(value: impl Into<f64>, digits: f64) -> f64 {
    let scale = libm::pow(10.0, digits);
    (value.into() * scale + 0.501).floor() / scale
}

/// The text of `features.geojson`. `georef` places the cells of `grid`, which the rivers and lakes lie on.
pub fn write(rivers: &[River], lakes: &[Lake], grid: Grid, georef: &Georef) -> String {
    let digits = (5.0 - libm::log10(georef.step[0].abs())).ceil().max(0.0);
    let place = |at: [f64; 2]| georef.place(at).map(|coordinate| rounded(coordinate, digits));
    let feature = |properties: Value, kind: &str, coordinates: Value| {
        json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})
            .to_string()
    };
    let mut features = Vec::new();
    for (number, river) in rivers.iter().enumerate() {
        let pieces = pieces(&river.points, grid);
        for (index, piece) in pieces.iter().enumerate() {
            let (ends, into) = match river.mouth {
                _ if index + 1 < pieces.len() => ("seam", Some(number)),
                Mouth::Sea => ("sea", None),
                Mouth::Edge => ("edge", None),
                Mouth::Lake(lake) => ("lake", Some(lake)),
                Mouth::River(trunk) => ("river", Some(trunk)),
            };
            let last = &piece[piece.len() - 1];
            let properties = json!({
                "kind": "river", "number": number, "ends": ends, "into": into,
                "width_m": rounded(last.width_m, 1.0), "flow_m3_per_s": rounded(last.flow, 3.0),
            });
            features.push(feature(
                properties,
                "LineString",
                piece.iter().map(|point| json!(place(point.at))).collect(),
            ));
        }
    }
    for (number, lake) in lakes.iter().enumerate() {
        let properties =
            json!({"kind": "lake", "number": number, "level_m": rounded(lake.level_m, 3.0), "closed": lake.closed});
        for sheet in sheets(lake, grid) {
            let rings =
                rings(&sheet).into_iter().map(|ring| ring.into_iter().map(|at| json!(place(at))).collect::<Value>());
            features.push(feature(properties.clone(), "Polygon", rings.collect()));
        }
    }
    format!("{{\"type\":\"FeatureCollection\",{}\"features\":[\n{}\n]}}\n", crs_member(georef), features.join(",\n"))
}

/// Names a projected system for GIS tools, which otherwise take GeoJSON to be in degrees.
fn crs_member(georef: &Georef) -> String {
    const USER_DEFINED: u16 = 32767;
    let code = projected_crs(&georef.keys).filter(|code| (1..USER_DEFINED).contains(code));
    code.map_or(String::new(), |code| {
        format!(r#""crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::{code}"}}}},"#)
    })
}
