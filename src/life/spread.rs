//! Keeps symbols apart: a tree takes a disc, and a mountain a triangle that stands on its base.

use glam::{DVec2, UVec2, dvec2};

use super::land::Land;
use super::symbol::{Kind, Symbol};
use crate::draw::mountain::HEIGHT;
use crate::grid::Grid;

const NONE: u32 = u32::MAX;

/// Whether two symbols overlap, where `gap` leads from the first to the second.
pub fn overlap(own: &Symbol, other: &Symbol, gap: DVec2) -> bool {
    let (both, [east, south]) = (own.half_width + other.half_width, gap.to_array());
    match (own.kind, other.kind) {
        (Kind::Tree(_), Kind::Tree(_)) => gap.length_squared() < both * both,
        (Kind::Tree(_), Kind::Mountain(_)) => overlap(other, own, -gap),
        (Kind::Mountain(_), Kind::Tree(_)) => {
            let (half, rise, radius) = (own.half_width, HEIGHT * own.half_width, other.half_width);
            // A flank's shoulder stands a little proud of the straight line.
            let past_flank =
                (2.0 * HEIGHT * east.abs() - south - rise) / dvec2(2.0 * HEIGHT, 1.0).length() - 0.08 * half;
            south.abs() < rise + radius && east.abs() < both && past_flank < radius
        }
        (Kind::Mountain(_), Kind::Mountain(_)) => {
            // How far the base of the upper one is below the summit of the lower one, and how wide they are there.
            let (upper, lower) = if south > 0.0 { (own, other) } else { (other, own) };
            let depth = both - south.abs() / HEIGHT;
            depth > 0.0 && east.abs() < upper.half_width + (depth / 2.0).min(lower.half_width)
        }
    }
}

/// Symbols, sorted into squares.
pub struct Spread<'a> {
    land: &'a Land,
    grid: Grid,
    /// The last symbol in each square, and for each symbol the one before it there.
    last: Vec<u32>,
    before: Vec<u32>,
    /// In the order they were added.
    pub symbols: Vec<Symbol>,
}

impl<'a> Spread<'a> {
    /// For symbols whose middles are less than `reach` apart along each axis if they overlap.
    pub fn new(land: &'a Land, reach: f64) -> Self {
        let grid = land.grid().map(|side| ((f64::from(side) / reach.max(0.5)) as u32).max(1));
        Self { land, grid, last: vec![NONE; grid.cells()], before: Vec::new(), symbols: Vec::new() }
    }

    fn square(&self, at: DVec2) -> [i32; 2] {
        let square = (at / self.land.size() * self.grid.extent()).as_uvec2();
        square.min(UVec2::from(self.grid.size) - 1).as_ivec2().into()
    }

    /// Whether `symbol` would overlap none of these.
    pub fn has_room(&self, symbol: &Symbol) -> bool {
        let [x, y] = self.square(symbol.at);
        let squares = [0, -1, 1].into_iter().flat_map(|south| [0, -1, 1].map(|east| [x + east, y + south]));
        squares.filter_map(|square| self.grid.index(square)).all(|square| {
            let mut index = self.last[square];
            while let Some(other) = self.symbols.get(index as usize) {
                if overlap(symbol, other, self.land.offset(symbol.at, other.at)) {
                    return false;
                }
                index = self.before[index as usize];
            }
            true
        })
    }

    /// Adds a symbol that is on the map.
    pub fn add(&mut self, symbol: Symbol) {
        let square = self.grid.index(self.square(symbol.at)).unwrap_or(0);
        self.before.push(std::mem::replace(&mut self.last[square], self.symbols.len() as u32));
        self.symbols.push(symbol);
    }
}
