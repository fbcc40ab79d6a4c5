//! A tree or a mountain on the map.

use glam::DVec2;

use crate::draw::mountain::Relief;
use crate::draw::tree::Species;
use crate::random::Key;

/// What a symbol shows.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Kind {
    /// A tree.
    Tree(Species),
    /// High ground.
    Mountain(Relief),
}

/// A tree or a mountain.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Symbol {
    /// What it is.
    pub kind: Kind,
    /// Its middle.
    pub at: DVec2,
    /// Half its width, in cells.
    pub half_width: f64,
    /// Its own random stream.
    pub key: Key,
}
