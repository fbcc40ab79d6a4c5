//! What every part of a map is drawn from.

use glam::DVec2;

use crate::draw::Drawing;
use crate::life::Life;
use crate::line::{relaxed, simplified};
use crate::params::Params;
use crate::random::Key;
use crate::terrain::contour;
use crate::terrain::raster::Raster;

/// A settled land, with the scale and the random stream of its map.
pub struct Sheet<'a> {
    pub(super) life: &'a Life,
    /// The measure of lettering and lines, in cells.
    pub(super) unit: f64,
    pub(super) key: Key,
}

impl<'a> Sheet<'a> {
    /// A sheet for `life`.
    pub fn new(life: &'a Life, params: &Params, key: Key) -> Self {
        Self { life, unit: life.land.unit() * params.fantasy.scale, key }
    }

    /// Adds what `draw` draws, on both sides of a seam.
    pub(super) fn wrapped(&self, drawing: &mut Drawing, draw: impl FnOnce(&mut Drawing)) {
        drawing.wrapped(self.life.land.grid(), self.life.land.size(), draw);
    }

    /// Smooth rings round what is above `level` in a raster on any grid. They run on past the sheet's sides.
    pub(super) fn rings(&self, raster: &Raster, level: f32) -> Vec<Vec<DVec2>> {
        let step = self.life.land.size() / raster.grid.extent();
        let smooth = |ring: &Vec<DVec2>| {
            let ring: Vec<_> = relaxed(ring).iter().map(|at| at * step).collect();
            simplified(&crate::line::rounded(&ring), 0.03 * step.x)
        };
        contour::rings(raster, level, 4).iter().map(smooth).collect()
    }
}
