//! Any stage that changes the heights, under a mask.

use std::sync::Arc;

use super::fields::{ASH, BEDDED, CHANGE, HEIGHT, ICE, LAVA, MORAINE, POROUS, SAND, SETTLED};
use crate::error::{Result, refuse};
use crate::gpu::{Dispatch, Run, shader};
use crate::pipeline::{Access, Ladder, Phase, Quantity, Stage, StageContext};
use crate::terrain::raster::{Raster, lerp};
use crate::units::Spacing;

/// Cells on which every stage that ever changes the heights does so.
const ANY_SPACING: Spacing = Spacing([2.0; 2]);

/// What a mask limits: the heights, and what goes with a change to them.
const LIMITED: [Quantity; 10] = [HEIGHT, CHANGE, BEDDED, ICE, MORAINE, SAND, LAVA, ASH, POROUS, SETTLED];

#[derive(Debug)]
pub struct Masked<'a> {
    pub stage: Arc<dyn Stage + 'a>,
    pub mask: Quantity,
}

impl Stage for Masked<'_> {
    fn access(&self, spacing: Spacing) -> Access {
        self.stage.access(spacing).reads(&[self.mask])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, mask) = (context.run, self.mask);
        context.mask.set(Some(mask));
        self.stage.run(context)?;
        for quantity in LIMITED {
            let Some(after) = context.take(quantity) else { continue };
            // The world's heights are not rounded, or rivers far from the mask would take other ways.
            if quantity != CHANGE && context.phase == Phase::World {
                let (before, mask) = (context.raster_if_any(quantity)?, context.raster(mask)?);
                let (before, after) = (|cell| before.map_or(0.0, |own| own[cell]), after.raster(run, quantity.bits)?);
                context
                    .put(quantity, Raster::from_fn(mask.grid, |cell| lerp(before(cell), after[cell], mask[cell])))?;
                continue;
            }
            let before = context.field_or_zero(quantity)?;
            let kernel = run.kernel(shader!("mask/blend")).read("before", &before).read("mask", context.field(mask)?);
            context.put(quantity, kernel.read("after", after.field(run, quantity.bits)?).make(context.region)?)?;
        }
        Ok(())
    }

    fn check(&self, ladder: &Ladder, phase: Phase) -> Result<()> {
        if !self.stage.access(ANY_SPACING).is_change_of(HEIGHT) {
            refuse!("`mask` limits what a stage does to the heights, and this one does not change them");
        }
        self.stage.check(ladder, phase)
    }

    fn survey(&self) -> Option<Arc<dyn Stage>> {
        self.stage.survey()
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let [least, most] = self.stage.bounds_m([low, high]);
        [least.min(low), most.max(high)]
    }

    fn kernels<'a>(&self, run: &'a Run, ladder: &Ladder) -> Vec<Dispatch<'a>> {
        self.stage.kernels(run, ladder)
    }
}
