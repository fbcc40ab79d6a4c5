//! The user's heights on the world grid, for water to be routed over.

use super::fields::{HEIGHT, INPUT_HEIGHT};
use super::map_reader::InputMap;
use crate::error::{Result, refuse};
use crate::params::Noise;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// Land higher than this is made uneven by about so much, or rivers would cross a flat in ruled lines.
const MIN_UNEVEN_M: f32 = 0.1;
const UNEVENNESS_M: f64 = 0.03;
/// The width of that unevenness, in cells.
const UNEVEN_CELLS: f64 = 32.0;

#[derive(Debug)]
pub struct MapOnWorld<'a>(pub Option<InputMap<'a>>);

impl Stage for MapOnWorld<'_> {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, INPUT_HEIGHT]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, grid) = (context.run, context.region.grid);
        let Some(InputMap(map)) = self.0 else { refuse!("there is no height map to read") };
        let means = run.pass("read", || InputMap(map.smoothed()).mean(run, context.region, |metres| metres))?;
        let frequency = (f64::from(grid.long_side()) / UNEVEN_CELLS).max(0.5);
        let uneven =
            context.noise("flats", Noise { frequency, octaves: 4, amplitude: UNEVENNESS_M, ..Noise::DEFAULT }, grid)?;
        let height =
            Raster::from_fn(grid, |cell| means[cell] + if means[cell] > MIN_UNEVEN_M { uneven[cell] } else { 0.0 });
        context.put(INPUT_HEIGHT, height.clone())?;
        context.put(HEIGHT, height)
    }
}
