//! Trees, mountains and towns, in their places.

use rayon::prelude::*;

use super::Sheet;
use crate::draw::tree::Tree;
use crate::draw::{Drawing, Look};
use crate::life::symbol::{Kind, Symbol};

/// A map shows at most this many trees. More would only be a blur, so it then shows a sample.
const MAX_TREES: usize = 30_000;

/// How symbols are drawn. The number is the pixels to a cell.
#[derive(Debug, Clone, Copy)]
pub enum Style {
    /// In ink.
    Inked,
    /// In full colour.
    Painted(f64),
    /// The same, with trees in their published form.
    Published(f64),
}

fn draw(sheet: &Sheet, drawing: &mut Drawing, symbol: &Symbol, style: Style) {
    let look = match style {
        Style::Inked => Look::Inked,
        Style::Painted(pixels) | Style::Published(pixels) => Look::Painted(2.0 * symbol.half_width * pixels),
    };
    match symbol.kind {
        Kind::Mountain(relief) => relief.draw(&mut drawing.pen(symbol.at, symbol.half_width), symbol.key, look),
        Kind::Tree(species) => {
            let tree = Tree { species, place: symbol.at / sheet.life.land.size(), key: symbol.key };
            match style {
                Style::Published(pixels) => tree.draw_published(&mut drawing.pen(symbol.at, 1.0 / pixels)),
                _ => tree.draw(&mut drawing.pen(symbol.at, symbol.half_width), look),
            }
        }
    }
}

/// The trees and mountains that are `shown`.
pub fn scattered(sheet: &Sheet, drawing: &mut Drawing, style: Style, shown: impl Fn(&Symbol) -> bool + Sync) {
    let share = MAX_TREES as f64 / sheet.life.symbols.len() as f64;
    let sampled =
        |symbol: &&Symbol| matches!(symbol.kind, Kind::Mountain(_)) || symbol.key.named("shown").share() < share;
    let part = |symbols: &[Symbol]| {
        let mut part = Drawing::default();
        let wanted = symbols.iter().filter(sampled).filter(|symbol| shown(symbol));
        sheet.wrapped(&mut part, |part| wanted.for_each(|symbol| draw(sheet, part, symbol, style)));
        part.shapes
    };
    drawing.shapes.extend(sheet.life.symbols.par_chunks(256).map(part).collect::<Vec<_>>().into_iter().flatten());
}

/// A village, a town or a city for each, and a gold disc behind each capital.
pub fn towns(sheet: &Sheet, drawing: &mut Drawing) {
    for (town, number) in sheet.life.towns.iter().zip(0..) {
        let key = sheet.key.named("towns").at(number);
        sheet.wrapped(drawing, |drawing| {
            let mut pen = drawing.pen(town.at, sheet.half_width(town, false));
            if sheet.life.realm.is_capital(number as usize) {
                crate::draw::town::capital(&mut pen);
            }
            town.rank.draw(&mut pen, key);
        });
    }
}
