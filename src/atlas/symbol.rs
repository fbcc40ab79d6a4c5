//! The trees, mountains and towns of an atlas.

use glam::UVec2;

use super::entry::{Instance, Kind};
use super::sheet::Rect;
use crate::draw::sprite::Sprite;
use crate::draw::{Drawing, Look};
use crate::random::Key;

/// The share of its square that a symbol spans. The rest is for its outline and shade.
const SPAN: f64 = 0.9;

pub struct Symbol {
    sprite: Sprite,
    inked: bool,
    key: Key,
}

impl Symbol {
    pub fn new(Instance { kind, params, .. }: &Instance, key: Key) -> Self {
        let (sprite, inked) = match kind {
            Kind::Tree => (Sprite::Tree(params.tree.species), params.tree.inked),
            Kind::Mountain => (Sprite::Mountain(params.mountain.form), params.mountain.inked),
            _ => (Sprite::Town(params.town.rank), false),
        };
        Self { sprite, inked, key }
    }

    pub fn draw(&self, drawing: &mut Drawing, rect: Rect) {
        let side = f64::from(rect.size[0]);
        let pen = &mut drawing.pen(UVec2::from(rect.origin).as_dvec2() + side / 2.0, SPAN * side / 2.0);
        let look = if self.inked { Look::Inked } else { Look::Painted(SPAN * side) };
        self.sprite.draw(pen, self.key, look);
    }
}
