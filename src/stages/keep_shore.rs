//! Undoes what sediment and droplets did to the shore, and takes the tip off every cell that stands alone.

use super::fields::{HEIGHT, ROCK};
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::{Raster, neighbours};
use crate::units::Spacing;

/// Land keeps at least this share of its height, so that none sinks.
const MIN_SHARE: f32 = 0.5;
/// How far a cell may stand above all its neighbours, in widths of a cell.
const MAX_TIP: f32 = 0.25;

#[derive(Debug)]
pub struct KeepShore;

impl Stage for KeepShore {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[ROCK]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let ([height, rock], tip_m) = (context.rasters([HEIGHT, ROCK])?, MAX_TIP * context.spacing.mean_m() as f32);
        let kept = |cell: usize| if rock[cell] > 0.0 { height[cell].max(MIN_SHARE * rock[cell]) } else { rock[cell] };
        let kept = Raster::from_fn(rock.grid, kept);
        let blunt = |cell: usize| {
            let mut highest = 0.0f32;
            neighbours(kept.grid, cell, |_, other| highest = highest.max(kept[other]));
            kept[cell].min(highest + tip_m)
        };
        context.put(HEIGHT, Raster::from_fn(kept.grid, blunt))
    }
}
