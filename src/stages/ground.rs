//! The heights that a tile starts from: the world grid's, or the user's map.

use super::fields::{CHANGE, HEIGHT, INPUT_HEIGHT};
use super::map_reader::InputMap;
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::Grid;
use crate::kernels::{combine, resample};
use crate::pipeline::to_fixed;
use crate::pipeline::{Access, Stage, StageContext};
use crate::units::Spacing;

#[derive(Debug)]
pub struct Ground<'a> {
    /// The grid to average the world's heights down to, if it is coarser.
    pub output: Option<Grid>,
    pub map: Option<InputMap<'a>>,
    /// Whether world stages have changed the map's heights. Their change is then laid on its own cells.
    pub edited: bool,
}

impl Ground<'_> {
    fn of_map(&self, context: &StageContext, map: InputMap) -> Result<Field> {
        let (run, region) = (context.run, context.region);
        let metres = run.pass("read", || map.mean(run, region, |metres| metres))?;
        let own = run.upload(region, &to_fixed(&metres, HEIGHT.bits))?;
        if !self.edited {
            return Ok(own);
        }
        let (after, before) = (context.field(HEIGHT)?, context.field(INPUT_HEIGHT)?);
        let change = combine::sum(run, [(after, 1.0), (before, -1.0)], combine::ANY, after.region)?;
        combine::sum(run, [(&own, 1.0), (&resample::sampled(run, &change, region)?, 1.0)], combine::ANY, region)
    }
}

impl Stage for Ground<'_> {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[HEIGHT]).tallies(CHANGE);
        match (self.map, self.edited) {
            (None, _) => access.reads(&[HEIGHT]),
            (Some(_), false) => access.on_host(),
            (Some(_), true) => access.reads(&[HEIGHT, INPUT_HEIGHT]).on_host(),
        }
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let output = self.output.unwrap_or(context.region.grid);
        let shrunk = |quantity| resample::shrink_toward(context.run, context.field(quantity)?, output);
        let height = self.map.map_or_else(|| shrunk(HEIGHT), |map| self.of_map(context, map))?;
        if context.has(CHANGE) {
            context.put(CHANGE, shrunk(CHANGE)?)?;
        } else if context.wants(CHANGE) {
            context.put(CHANGE, combine::scale(context.run, &height, 0.0, 0, combine::ANY)?)?;
        }
        context.put(HEIGHT, height)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let [lowest, highest] = self.map.map_or([low, high], |map| map.0.extremes_m());
        [low.min(lowest), high.max(highest)]
    }
}
