//! Droplets that wear the ground and lay it down again.

use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::kernels::droplets;
use crate::params;
use crate::pipeline::{Access, Ladder, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{CHANGE, HEIGHT};
use crate::units::Spacing;

/// The stage is its table: that of the built-in one, or an entry's own keys.
impl Stage for params::Droplets {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, droplets::reach(self)).tallies(CHANGE)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let key = context.key("droplets");
        erode(context, self, context.ladder.world().shape(), [key, key.at(context.region.grid.long_side().into())])
    }

    fn kernels<'a>(&self, run: &'a Run, _: &Ladder) -> Vec<Dispatch<'a>> {
        droplets::kernels(run, self).into()
    }
}

/// One rung of droplets, on ground of this `shape`. The streams are of its hardness, and of where droplets fall.
pub fn erode(
    context: &StageContext,
    params: &params::Droplets,
    shape: [f64; 2],
    [ground, rain]: [Key; 2],
) -> Result<()> {
    let (run, height) = (context.run, context.with_halo(HEIGHT)?);
    let hardness = droplets::hardness(params, shape, ground).make(run, height.region)?;
    let eroded = droplets::erode(run, &height, &hardness, context.spacing, params, rain)?.height;
    context.tally(CHANGE, &height, &eroded)?;
    context.put(HEIGHT, eroded)
}
