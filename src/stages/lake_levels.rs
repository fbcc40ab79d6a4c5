//! The distance into the nearest lake, and that lake's level a few cells out from its shore.

use super::fields::{LAKE_INSET, LAKE_LEVEL, WATERS};
use super::rivers::Waters;
use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::raster::{Raster, neighbours};
use crate::units::Spacing;

/// The distance of a cell in a lake, of each ring of cells around it, and of all beyond.
const INSETS: (f32, [f32; 3], f32) = (0.5, [-0.5, -1.5, -2.5], -4.0);

#[derive(Debug)]
pub struct LakeLevels;

impl Stage for LakeLevels {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[LAKE_INSET, LAKE_LEVEL]).reads(&[WATERS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, mut ring) = (context.region.grid, Vec::new());
        let [mut level, mut inset] = [0.0, INSETS.2].map(|value| Raster::from_fn(grid, |_| value));
        for lake in &context.record::<Waters>(WATERS)?.lakes {
            lake.cells.iter().for_each(|&cell| (level[cell], inset[cell]) = (lake.level_m, INSETS.0));
            ring.extend(&lake.cells);
        }
        for distance in INSETS.1 {
            for cell in std::mem::take(&mut ring) {
                neighbours(grid, cell, |_, other| {
                    if inset[other] < distance {
                        (level[other], inset[other]) = (level[cell], distance);
                        ring.push(other);
                    }
                });
            }
        }
        context.put(LAKE_INSET, inset)?;
        context.put(LAKE_LEVEL, level)
    }
}
