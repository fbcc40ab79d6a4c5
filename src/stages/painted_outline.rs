//! The outline of the user's mask, with its pixels rounded off and its shore frayed by less than one of them.

use super::fields::SHORE;
use super::map_reader::InputMap;
use super::outline::smooth_shore;
use crate::error::{Result, refuse};
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// A smaller mask is read as if it had this many pixels a side.
const MIN_SIDE: u32 = 16;
/// The weights of the exact outline, of the smoothed one, and of the noise in pixels.
const WEIGHTS: [f32; 3] = [0.6, 0.4, 0.5];

#[derive(Debug)]
pub struct PaintedOutline<'a> {
    pub mask: Option<InputMap<'a>>,
    pub roughness: f64,
}

impl Stage for PaintedOutline<'_> {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SHORE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let Some(mask) = self.mask else { refuse!("there is no mask to read") };
        let (world, [columns, rows], threshold) = (context.region.grid, mask.0.size(), mask.0.land_above());
        let grid = context.ladder.at_most(columns.max(rows).max(MIN_SIDE));
        let values = mask.mean(context.run, grid.whole(), |value| if value > threshold { 1.0 } else { -1.0 })?;
        let land = Raster { grid, values };
        let (exact, smooth) = (smooth_shore(context, &land, 0)?, smooth_shore(context, &land, 4)?);
        let fray = Noise { frequency: f64::from(grid.long_side()) / 4.0, octaves: 4, ..Noise::DEFAULT };
        let fray = context.noise("coast", fray, world)?;
        let reach = WEIGHTS[2] * self.roughness as f32 * (1.0 / grid.long_side() as f32);
        let shore = |cell: usize| WEIGHTS[0] * exact[cell] + WEIGHTS[1] * smooth[cell] + reach * fray[cell];
        context.put(SHORE, Raster::from_fn(world, shore))
    }
}
