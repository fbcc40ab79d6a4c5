//! The trees, mountains and towns of an atlas.

use glam::UVec2;

use super::entry::{Instance, Kind};
use super::sheet::Rect;
use crate::draw::mountain::Relief;
use crate::draw::town::Rank;
use crate::draw::tree::{Species, Tree};
use crate::draw::{Drawing, Look};
use crate::random::Key;

/// The share of its square that a symbol spans. The rest is for its outline and shade.
const SPAN: f64 = 0.9;

enum Subject {
    Tree(Species),
    Mountain(Relief),
    Town(Rank),
}

pub struct Symbol {
    subject: Subject,
    inked: bool,
    key: Key,
}

impl Symbol {
    pub fn new(Instance { kind, params, .. }: &Instance, key: Key) -> Self {
        let (subject, inked) = match kind {
            Kind::Tree => (Subject::Tree(params.tree.species), params.tree.inked),
            Kind::Mountain => (Subject::Mountain(params.mountain.form), params.mountain.inked),
            _ => (Subject::Town(params.town.rank), false),
        };
        Self { subject, inked, key }
    }

    pub fn draw(&self, drawing: &mut Drawing, rect: Rect) {
        let (side, key) = (f64::from(rect.size[0]), self.key);
        let pen = &mut drawing.pen(UVec2::from(rect.origin).as_dvec2() + side / 2.0, SPAN * side / 2.0);
        let look = if self.inked { Look::Inked } else { Look::Painted(SPAN * side) };
        match self.subject {
            Subject::Tree(species) => {
                Tree { species, place: ["x", "y"].map(|axis| key.named(axis).share()).into(), key }.draw(pen, look)
            }
            Subject::Mountain(form) => form.draw(pen, key, look),
            Subject::Town(rank) => rank.draw(pen, key),
        }
    }
}
