//! One run of a stage, with its place in the flow of fields.

use super::access::{Phase, Quantity};
use crate::grid::Grid;
use crate::random::Key;
use crate::units::Spacing;

/// A field as one step wrote it: the number of that step, and the field's name.
pub type Version = (usize, &'static str);

/// A grid that stages run on.
#[derive(Debug, Clone, Copy)]
pub struct Level {
    pub phase: Phase,
    pub grid: Grid,
    pub spacing: Spacing,
}

/// A field that a step reads.
#[derive(Debug, Clone, Copy)]
pub struct Input {
    pub quantity: Quantity,
    /// In cells.
    pub reach: u32,
    /// The number of the step that wrote it.
    pub writer: usize,
}

impl Input {
    pub fn version(&self) -> Version {
        (self.writer, self.quantity.name)
    }
}

/// Where a stage runs, and what it gets and gives there.
#[derive(Debug, Clone)]
pub struct Step {
    pub name: String,
    pub kind: &'static str,
    /// Whether it is one of the built-in list's own stages. One that a recipe adds may have its kind's name too.
    pub is_built_in: bool,
    /// The root of its random streams.
    pub key: Key,
    /// Its place among the schedule's levels, and that level.
    pub depth: usize,
    pub level: Level,
    pub inputs: Vec<Input>,
    /// What it writes. In a tile, only what is needed later.
    pub outputs: Vec<Quantity>,
    /// How many cells past its level's part of the tile it must be right. None if nothing needs it.
    pub halo: Option<u32>,
}
