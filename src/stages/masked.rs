//! Any stage that changes the heights, under a mask.

use std::sync::Arc;

use super::fields::{CHANGE, HEIGHT};
use crate::error::{Result, refuse};
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::paint::plain;
use crate::pipeline::{Access, Ladder, Phase, Quantity, Stage, StageContext};
use crate::terrain::raster::{Raster, lerp};
use crate::units::Spacing;

/// Cells on which every stage that ever changes the heights does so.
const ANY_SPACING: Spacing = Spacing([2.0; 2]);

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
        self.stage.run(context)?;
        let (run, mask) = (context.run, self.mask);
        for quantity in [HEIGHT, CHANGE] {
            let Some(after) = context.take(quantity) else { continue };
            // The world's heights are not rounded, or rivers far from the mask would take other ways.
            if quantity == HEIGHT && context.phase == Phase::World {
                let ([before, mask], after) = (context.rasters([HEIGHT, mask])?, after.raster(run, HEIGHT.bits)?);
                context
                    .put(HEIGHT, Raster::from_fn(before.grid, |cell| lerp(before[cell], after[cell], mask[cell])))?;
                continue;
            }
            let before = if context.has(quantity) { context.field(quantity)?.clone() } else { plain(run, [0; 4])? };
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
