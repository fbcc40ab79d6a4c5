//! Keeps the land as it is before anything is drawn on it, and starts the record of what is.

use glam::DVec2;

use crate::error::Result;
use crate::life::towns::Founded;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{DRAWN, HEIGHT, UNDRAWN};
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// The record [`DRAWN`]. Cells are the world grid's.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct Drawn {
    pub lakes: Vec<DrawnLake>,
    pub rivers: Vec<DrawnRiver>,
    pub towns: Vec<Founded>,
}

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct DrawnLake {
    /// That of its stage.
    pub name: String,
    /// Those inside its shore, as it was drawn.
    pub cells: Vec<usize>,
    pub level_m: f32,
}

impl DrawnLake {
    /// The cell that is now its deepest.
    pub fn deepest(&self, height: &Raster) -> usize {
        self.cells.iter().copied().min_by(|&a, &b| height[a].total_cmp(&height[b])).unwrap_or(0)
    }
}

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct DrawnRiver {
    /// Its first cell.
    pub head: usize,
    /// Places about a cell apart, in metres, each with the height of its bed.
    pub course: Vec<(DVec2, f32)>,
    /// What enters at its head, in m3/s.
    pub flow: f32,
}

/// Hands on the record, with `addition` made to it.
pub fn record(context: &StageContext, addition: impl FnOnce(&mut Drawn)) -> Result<()> {
    let mut drawn = Drawn::clone(&*context.record(DRAWN)?);
    addition(&mut drawn);
    context.put_record(DRAWN, drawn)
}

/// A place, as a message gives it.
pub fn shown(at: DVec2) -> String {
    format!("[{:.0}, {:.0}]", at.x, at.y)
}

#[derive(Debug)]
pub struct Drawing;

impl Stage for Drawing {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[UNDRAWN, DRAWN]).reads(&[HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        context.put(UNDRAWN, context.raster(HEIGHT)?.clone())?;
        context.put_record(DRAWN, Drawn::default())
    }
}
