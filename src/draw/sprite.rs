//! Any symbol, drawn by itself for a sheet of them.

use super::mountain::Relief;
use super::town::Rank;
use super::tree::{Species, Tree};
use super::{Look, Pen};
use crate::random::Key;

/// What a sprite shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Sprite {
    Tree(Species),
    Mountain(Relief),
    Town(Rank),
}

impl Sprite {
    /// Draws one from -1 to 1 across. It stands on no map, so `key` also gives a tree the start of its orbit.
    pub fn draw(self, pen: &mut Pen, key: Key, look: Look) {
        match self {
            Self::Tree(species) => {
                Tree { species, place: ["x", "y"].map(|axis| key.named(axis).share()).into(), key }.draw(pen, look)
            }
            Self::Mountain(relief) => relief.draw(pen, key, look),
            Self::Town(rank) => rank.draw(pen, key),
        }
    }
}
