//! One tile of a mosaic.

use std::path::PathBuf;

use tempfile::SpooledTempFile;

use super::raw::Layout;
use super::{Georef, Number, Outcome, Raw, SampleReader, Stated};
use crate::grid::{Edges, Grid, Region};

/// A tile, whose samples lie in the mosaic's file.
pub struct Tile {
    pub path: PathBuf,
    pub size: [u32; 2],
    /// Its first cell in the mosaic.
    pub origin: [u32; 2],
    pub offset: u64,
    pub number: Number,
    pub stated: Option<Stated>,
    pub georef: Option<Georef>,
}

impl Tile {
    pub fn name(&self) -> impl std::fmt::Display {
        self.path.file_name().unwrap_or_default().display()
    }

    pub fn end(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.size[axis])
    }

    /// The samples of a rectangle of it, from the mosaic's `file`.
    pub fn read(&self, file: &mut SpooledTempFile, origin: [u32; 2], size: [u32; 2]) -> Outcome<Vec<f32>> {
        let layout = Layout { offset: self.offset, ..Layout::native(self.size[0]) };
        Raw::new(file, layout).read(Region { grid: Grid::new(self.size, Edges::Clamp), origin, size })
    }
}
