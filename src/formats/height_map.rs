//! The user's own height map or mask.

use sha2::{Digest, Sha256};

use super::Georef;
use crate::error::{Result, refuse};
use crate::grid::Region;
use crate::passes::units::Spacing;

/// A raster of heights in metres.
#[derive(Debug)]
pub struct HeightMap {
    size: [u32; 2],
    spacing: Spacing,
    georef: Option<Georef>,
    metres: Vec<f32>,
}

impl HeightMap {
    /// Heights held in memory, row by row from the north-west, on square cells `cell_m` wide.
    pub fn from_metres(size: [u32; 2], cell_m: f64, metres: Vec<f32>) -> Result<Self> {
        if metres.len() as u64 != u64::from(size[0]) * u64::from(size[1]) {
            refuse!("{} heights do not fill {}x{} cells", metres.len(), size[0], size[1]);
        }
        Ok(Self { size, spacing: Spacing::square(cell_m), georef: None, metres })
    }

    /// Columns and rows.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The width of a cell.
    pub(crate) fn spacing(&self) -> Spacing {
        self.spacing
    }

    /// Its place on Earth.
    pub(crate) fn georef(&self) -> Option<&Georef> {
        self.georef.as_ref()
    }

    /// A SHA-256, in hex, that changes whenever the heights or their scale do.
    pub(crate) fn fingerprint(&self) -> String {
        let digest = Sha256::new().chain_update(format!("{:?}{:?}", self.size, self.spacing));
        digest
            .chain_update(bytemuck::cast_slice(&self.metres))
            .finalize()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect()
    }

    /// The heights of `region`, which may run across a wrapped side, with voids filled.
    pub(crate) fn window(&self, region: Region) -> Result<Vec<f32>> {
        let span =
            |axis: usize| (0..region.size[axis]).map(move |at| ((region.origin[axis] + at) % self.size[axis]) as usize);
        Ok(span(1).flat_map(|y| span(0).map(move |x| self.metres[y * self.size[0] as usize + x])).collect())
    }

    /// The value above which a cell is land, when this is a mask.
    pub(crate) fn land_above(&self) -> f32 {
        0.0
    }
}
