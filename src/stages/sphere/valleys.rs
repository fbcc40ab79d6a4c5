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
            let mut cut = incised(raised.clone(), hardness, spacing, RATE * self.0 as f32, key);
            Drainage::new(&cut, spacing, key, |cell| raised[cell] <= 0.0).fill(&mut cut, |_| false);
            let change = evened(&Raster::from_fn(grid, |cell| cut[cell] - raised[cell]), 1.0);
            Raster::from_fn(grid, |cell| {
                let worn_m = (raised[cell] + change[cell]).max(MIN_FLOOR * cut[cell]).max(MIN_LAND_M);
                if raised[cell] > 0.0 { (worn_m - subsidence[cell]).max(MIN_FLOOR * worn_m) } else { raised[cell] }
            })
        })?;
        context.put(HEIGHT, height)
    }
}
