//! Rivers cut into what the plates have raised, and through the sills of its basins. Young basins sink after that.

use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{HARDNESS, HEIGHT, SUBSIDENCE};
use crate::terrain::drainage::Drainage;
use crate::terrain::incision::incised;
use crate::terrain::raster::Raster;
use crate::terrain::sphere::evened;
use crate::units::Spacing;

/// The rate of [`incised`] when the key `stream_power.age` is 1.
const RATE: f32 = 0.5;
/// A basin's floor keeps this share of its height, so that it is not taken for sea.
const MIN_FLOOR: f32 = 0.1;
/// Land is at least this high.
const MIN_LAND_M: f32 = 0.5;

/// With the key `stream_power.age`.
#[derive(Debug)]
pub struct Valleys(pub f64);

impl Stage for Valleys {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[HARDNESS, SUBSIDENCE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let [raised, hardness, subsidence] = context.rasters([HEIGHT, HARDNESS, SUBSIDENCE])?;
        let (grid, spacing, key) = (raised.grid, context.spacing, context.key("drainage"));
        let height = context.on_host(|| {
            let (cut, is_sea) =
                (incised(raised.clone(), hardness, spacing, RATE * self.0 as f32, key), |cell: usize| {
                    raised[cell] <= 0.0
                });
            let change = evened(&Raster::from_fn(grid, |cell| cut[cell] - raised[cell]), 1.0);
            let mut worn = Raster::from_fn(grid, |cell| match is_sea(cell) {
                true => raised[cell],
                false => (raised[cell] + change[cell]).max(MIN_FLOOR * cut[cell]).max(MIN_LAND_M),
            });
            Drainage::new(&worn, spacing, key, is_sea).fill(&mut worn, |_| false);
            Raster::from_fn(grid, |cell| worn[cell] - subsidence[cell].min((1.0 - MIN_FLOOR) * worn[cell].max(0.0)))
        })?;
        context.put(HEIGHT, height)
    }
}
