//! The first outline of a piece of mainland: a shore that crosses the map, with the sea on one side of it.

use super::fields::LAND;
use crate::error::Result;
use crate::line::heading;
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::{Raster, quantile};
use crate::units::Spacing;

/// Gulfs and capes, as shares of the longer side.
const GULFS: Noise = Noise { frequency: 1.4, octaves: 2, amplitude: 0.13, ..Noise::DEFAULT };

/// With the share of the map that is land.
#[derive(Debug)]
pub struct Mainland(pub f64);

impl Stage for Mainland {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[LAND]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, way) = (context.ladder.rungs[0], heading(context.key("inland").share()));
        // A shore cannot cross a side that wraps at a slant.
        let (way, gulfs) = ((way - grid.where_wrapped(way)).normalize_or_zero(), context.noise("gulfs", GULFS, grid)?);
        let inland =
            Raster::from_fn(grid, |cell| way.dot(grid.centre(cell)) as f32 / grid.long_side() as f32 + gulfs[cell]);
        let shore = quantile(inland.values.clone(), 1.0 - self.0);
        context.put(LAND, inland.map(|own| own - shore))
    }
}
