//! Where water leaves the map, and where rivers come in from beyond it.

use glam::DVec2;

use super::drainage::Drainage;
use super::raster::{Raster, inset};
use crate::grid::Grid;
use crate::random::Key;
use crate::units::Spacing;

/// No water leaves within this share of a side from where a river comes in.
const INLET_RADIUS: f64 = 0.17;

/// Where a river comes in.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Inlet {
    /// As shares of the map's sides, from its north-west corner.
    pub at: DVec2,
    /// What it drains beyond the map.
    pub area_m2: f32,
}

impl Inlet {
    /// Its cell on any grid.
    pub fn cell(&self, grid: Grid) -> usize {
        grid.index(grid.nearest((self.at * grid.extent()).as_ivec2().into()).map(|at| at as i32)).unwrap_or(0)
    }
}

#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct MapEdge {
    /// Whether water may drain off the map even if there is a sea.
    pub is_open: bool,
    /// Whether the first rivers are kept from running along it.
    pub is_shunned: bool,
    pub inlets: Vec<Inlet>,
}

impl MapEdge {
    /// The same, but open if `height` has no sea.
    pub fn of(&self, height: &Raster) -> Self {
        Self { is_open: self.is_open || height.lowest() > 0.0, ..self.clone() }
    }

    /// Whether a cell takes all water: it is sea, or on an edge that is open.
    pub fn is_outlet(&self, height: &Raster) -> impl Fn(usize) -> bool + Sync + Send {
        let grid = height.grid;
        let is_clear = move |cell| {
            self.inlets.iter().all(|inlet| inlet.at.distance(grid.centre(cell) / grid.extent()) > INLET_RADIUS)
        };
        move |cell| height[cell] <= 0.0 || self.is_open && !grid.is_sphere() && inset(grid, cell) == 0 && is_clear(cell)
    }

    /// Routes `height` to those cells.
    pub fn drainage(&self, height: &Raster, spacing: Spacing, key: Key) -> Drainage {
        Drainage::new(height, spacing, key, self.is_outlet(height))
    }

    /// `height`, with the hollows in it silted up.
    pub fn silted(&self, mut height: Raster, spacing: Spacing, key: Key, spared: impl Fn(usize) -> bool) -> Raster {
        self.drainage(&height, spacing, key).fill(&mut height, spared);
        height
    }

    /// The area that drains through each cell, with what lies beyond the map.
    pub fn area_m2(&self, drainage: &Drainage, grid: Grid, spacing: Spacing) -> Vec<f32> {
        let mut own_m2 = grid.areas((spacing.0[0] * spacing.0[1]) as f32);
        self.inlets.iter().for_each(|inlet| own_m2[inlet.cell(grid)] += inlet.area_m2);
        drainage.accumulate(own_m2)
    }
}
