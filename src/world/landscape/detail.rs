//! The rungs past the world grid. Every pass here has a bounded reach, so a tile with a halo equals an untiled run.

use super::fields::words;
use super::ladder::Ladder;
use super::{Landscape, own_land};
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::kernels::combine::{ANY, scale, sum};
use crate::kernels::detail::{GULLY_REACH, TALUS_REACH, gullies, talus};
use crate::kernels::{droplets, resample};
use crate::world::plan::Plan;

/// Heights before water is laid on them.
#[derive(Clone)]
pub struct Ground {
    pub height: Field,
    /// What droplets have added, less what they have taken.
    pub change: Option<Field>,
}

/// What droplets find hard to cut.
pub fn hardness(run: &Run, plan: &Plan, ladder: &Ladder, region: Region) -> Result<Field> {
    droplets::hardness(&plan.params.droplets, ladder.shape(), plan.key.named("droplets")).make(run, region)
}

/// Runs one rung's droplets. Returns the heights and their change.
pub fn erode(run: &Run, plan: &Plan, ladder: &Ladder, height: &Field, hardness: &Field) -> Result<(Field, Field)> {
    let (region, params, key) = (height.region, &plan.params.droplets, plan.key.named("droplets"));
    let key = key.at(region.grid.long_side().into());
    let eroded = droplets::erode(run, height, hardness, ladder.spacing(region.grid), params, key)?.height;
    let change = sum(run, [(&eroded, 1.0), (height, -1.0)], ANY, region)?;
    Ok((eroded, change))
}

impl Landscape<'_> {
    /// The region that each rung must get right for `region` of the output, finest first, down to where detail starts.
    fn regions(&self, region: Region) -> Vec<Region> {
        let rungs = self.ladder.detail.iter().rev().enumerate();
        let needed = rungs.scan(region, |finer, (index, &grid)| {
            *finer =
                resample::footprint(if index == 0 { *finer } else { self.with_halo(*finer).grow(GULLY_REACH) }, grid);
            Some(*finer)
        });
        needed.collect()
    }

    fn with_halo(&self, region: Region) -> Region {
        region.grow(droplets::reach(&self.plan.params.droplets) + TALUS_REACH)
    }

    /// The cells computed on detail rungs for `region` of the output.
    pub(super) fn detail_cells(&self, region: Region) -> u64 {
        self.regions(region).iter().rev().skip(1).map(|&rung| self.with_halo(rung).cells() as u64).sum()
    }

    /// One rung from the one before: right over `region`.
    fn refine(&self, run: &Run, coarse: &Ground, region: Region, with_change: bool) -> Result<Ground> {
        let (params, spacing, halo) =
            (&self.plan.params.detail, self.ladder.spacing(region.grid), self.with_halo(region));
        let key = self.plan.key.named("detail").at(region.grid.long_side().into());
        let doubled = resample::cubic(run, &coarse.height, halo.grow(GULLY_REACH))?;
        let (eroded, own) = {
            let gullied = gullies(run, &doubled, spacing, params, key, halo)?;
            erode(run, self.plan, &self.ladder, &gullied, &hardness(run, self.plan, &self.ladder, halo)?)?
        };
        let change = match coarse.change.as_ref().filter(|_| with_change) {
            Some(earlier) => sum(run, [(&resample::cubic(run, earlier, region)?, 1.0), (&own, 1.0)], ANY, region)?,
            None => own,
        };
        Ok(Ground { height: talus(run, &eroded, spacing, params, region)?, change: with_change.then_some(change) })
    }

    /// The heights over `region` of the output, and if asked, what droplets changed.
    pub(super) fn ground(&self, run: &Run, region: Region, with_change: bool) -> Result<(Field, Option<Field>)> {
        let mut regions = self.regions(region).into_iter().rev();
        let first = regions.next().unwrap_or(region);
        let mut ground = match self.plan.inputs.from {
            Some(map) => {
                let read = if region.grid.long_side() < first.grid.long_side() { region } else { first };
                let metres = run.pass("read", || own_land::mean(run, map, read, |metres| metres))?;
                Ground { height: run.upload(read, &words(&metres))?, change: None }
            }
            None => {
                let shrunk = |field: &Field| resample::shrink_toward(run, field, region.grid);
                Ground {
                    height: shrunk(&self.ground.height)?,
                    change: self.ground.change.as_ref().filter(|_| with_change).map(shrunk).transpose()?,
                }
            }
        };
        for rung in regions {
            ground = self.refine(run, &ground, rung, with_change)?;
        }
        let height = resample::cubic(run, &ground.height, region)?;
        let change = match &ground.change {
            Some(change) => Some(resample::cubic(run, change, region)?),
            None => with_change.then(|| scale(run, &height, 0.0, 0, ANY)).transpose()?,
        };
        Ok((height, change))
    }
}
