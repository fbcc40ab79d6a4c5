//! What every part of a map is drawn from.

use glam::DVec2;

use crate::draw::Drawing;
use crate::life::Life;
use crate::life::towns::Town;
use crate::line::{relaxed, simplified};
use crate::params::{Fantasy, Params};
use crate::random::Key;
use crate::terrain::contour;
use crate::terrain::raster::Raster;

/// A capital takes this many times the room of another city.
const CAPITAL: f64 = 1.25;

/// A close-up has the lines and lettering of a whole map this long, and towns this many times as wide.
const CLOSE_UP_PIXELS: f64 = 3072.0;
const CLOSE_UP_TOWNS: f64 = 1.7;

/// A settled land, with the scale and the random stream of its map.
pub struct Sheet<'a> {
    pub(super) life: &'a Life,
    /// The measure of lettering and lines, in cells.
    pub(super) unit: f64,
    /// In a close-up, the size of what is drawn against that on the whole map.
    pub(super) share: Option<f64>,
    pub(super) key: Key,
    pub(super) params: Fantasy,
}

impl<'a> Sheet<'a> {
    /// A sheet for `life`.
    pub fn new(life: &'a Life, params: &Params, key: Key) -> Self {
        Self { life, unit: life.land.unit() * params.fantasy.scale, share: None, key, params: params.fantasy.clone() }
    }

    /// The same for a close-up, whose longer side is `pixels` long.
    pub fn closer(self, pixels: u32) -> Self {
        let share = CLOSE_UP_PIXELS / f64::from(pixels);
        Self { unit: self.unit * share, share: Some(share), ..self }
    }

    /// Whether it shows states.
    pub(super) fn has_states(&self) -> bool {
        !self.life.realm.states.is_empty()
    }

    /// Half the width of all that is drawn for a town.
    pub(super) fn half_width(&self, town: &Town, is_capital: bool) -> f64 {
        self.share.map_or(1.0, |share| CLOSE_UP_TOWNS * share)
            * town.half_width
            * if is_capital { CAPITAL } else { 1.0 }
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
