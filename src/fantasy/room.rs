//! The parts of a sheet that are taken, so that nothing is written over anything else.

use glam::{DVec2, dvec2};

use super::Sheet;
use crate::life::symbol::{Kind, Symbol};
use crate::line::{between, bounds, rectangle};

/// The corners of a box, in order. It may be turned.
pub type Quad = [DVec2; 4];

/// The width of the frame, in the sheet's units.
pub const FRAME: f64 = 11.0;

/// The upright box that reaches `half` each way from `at`.
pub fn upright(at: DVec2, half: DVec2) -> Quad {
    rectangle(at - half, at + half)
}

/// Whether two boxes overlap: no side of either has the other wholly beyond it.
pub fn collide(own: &Quad, other: &Quad) -> bool {
    let parts = |along: DVec2| {
        let span = |quad: &Quad| bounds(quad.map(|at| DVec2::splat(at.dot(along))));
        let ([low, high], [other_low, other_high]) = (span(own), span(other));
        high.x <= other_low.x || other_high.x <= low.x
    };
    ![own, other].iter().flat_map(|quad| [quad[1] - quad[0], quad[2] - quad[1]]).any(parts)
}

/// Places spread over a box.
pub fn samples(quad: Quad) -> impl Iterator<Item = DVec2> {
    let across = move |along: f64| {
        [0.1, 0.5, 0.9].map(|down| between(between(quad[0], quad[1], along), between(quad[3], quad[2], along), down))
    };
    (0..16).flat_map(move |step| across(f64::from(step) / 15.0))
}

/// What stands on a sheet.
pub struct Room {
    /// The north-west and south-east corners of what is inside the frame.
    pub inside: [DVec2; 2],
    taken: Vec<Quad>,
}

impl Room {
    /// A sheet with only its towns on it.
    pub fn new(sheet: &Sheet) -> Self {
        let (size, margin) = (sheet.life.land.size(), (FRAME + 3.0) * sheet.unit);
        let taken = sheet.life.towns.iter().enumerate().map(|(number, town)| {
            upright(town.at, dvec2(0.95, 0.85) * sheet.half_width(town, sheet.life.realm.is_capital(number)))
        });
        Self { inside: [DVec2::splat(margin), size - margin], taken: taken.collect() }
    }

    /// Whether a box is on the sheet and clear of all else.
    pub fn is_free(&self, quad: &Quad) -> bool {
        let [low, high] = bounds(*quad);
        (low.cmpge(self.inside[0]) & high.cmple(self.inside[1])).all()
            && !self.taken.iter().any(|other| collide(quad, other))
    }

    /// Of the `choices` whose box is free, takes the one that costs least.
    pub fn take<T>(&mut self, choices: impl Iterator<Item = (f64, Quad, T)>) -> Option<T> {
        let mut choices: Vec<_> = choices.collect();
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (_, quad, chosen) = choices.into_iter().find(|choice| self.is_free(&choice.1))?;
        self.taken.push(quad);
        Some(chosen)
    }

    /// Takes a box, whatever is there.
    pub fn keep_clear(&mut self, quad: Quad) {
        self.taken.push(quad);
    }

    /// Whether a symbol would stand behind lettering. A mountain may with its skirts.
    pub fn hides(&self, symbol: &Symbol) -> bool {
        let share = if let Kind::Tree(_) = symbol.kind { 0.55 } else { 0.2 };
        let core = upright(symbol.at, DVec2::splat(share * symbol.half_width));
        self.taken.iter().any(|other| collide(&core, other))
    }
}
