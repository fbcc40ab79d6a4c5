//! The outlines of a lake, as polygons that a GIS tool takes to be valid.

use std::collections::BTreeSet;

use glam::{DVec2, IVec2};

use super::lakes::Lake;
use crate::grid::Grid;

/// The closed rings round cells that are joined by their sides: the outer one first, then the islands.
fn rings(cells: &BTreeSet<[i32; 2]>) -> Vec<Vec<DVec2>> {
    const SIDES: [[i32; 2]; 4] = [[-1, 0], [0, 1], [1, 0], [0, -1]];
    let beside = |cell: [i32; 2], side: usize| [cell[0] + SIDES[side % 4][0], cell[1] + SIDES[side % 4][1]];
    let sides = cells.iter().flat_map(|&cell| (0..4).map(move |side| (cell, side)));
    let mut shore: BTreeSet<_> = sides.filter(|&(cell, side)| !cells.contains(&beside(cell, side))).collect();
    let mut rings = Vec::new();
    while let Some(&(mut cell, mut side)) = shore.first() {
        let mut ring = Vec::new();
        while shore.remove(&(cell, side)) {
            ring.push(IVec2::from(cell).as_dvec2() + 0.5 + 0.5 * IVec2::from(SIDES[side]).as_dvec2());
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

/// One polygon for each sheet of a lake's water.
pub fn polygons(lake: &Lake, grid: Grid) -> impl Iterator<Item = Vec<Vec<DVec2>>> {
    sheets(lake, grid).into_iter().map(|sheet| rings(&sheet))
}
