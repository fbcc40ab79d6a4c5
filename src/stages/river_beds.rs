//! Lays sea, lakes and rivers on the ground, cuts the river beds and seals the lakes.

use super::fields::{
    CENTRE_LINE, DEPTH, DRAINED, FLOW, HEIGHT, LAKE_INSET, LAKE_LEVEL, RIVER, RIVER_BINS, RIVER_LISTS, RIVER_SEGMENTS,
    UNFINISHED,
};
use super::river_tables::{WIDEST_CELL, cell_and_bank};
use crate::error::Result;
use crate::grid::Region;
use crate::kernels::combine;
use crate::kernels::paint::plain;
use crate::kernels::water::{self, WaterTables};
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::centre_line::Stamp;
use crate::units::{Spacing, q12};

/// The rise over run of a bank, and the most that it rises over a cell of the world grid.
const BANK_SLOPE: f64 = 0.6;
const MAX_BANK_RISE_M: f64 = 2000.0;

#[derive(Debug)]
pub struct RiverBeds {
    /// Whether the ground may be changed.
    pub carve: bool,
    /// Whether finish stages have changed it. Where they lowered it, rivers go down too, or they would stand on walls.
    pub follows: bool,
}

/// The words of `water_stamp.wgsl` for a cell of `region`.
fn words(stamp: &Stamp, region: Region) -> Option<[i32; water::RECORD_WORDS]> {
    let [x, y] = region.local(stamp.cell)?;
    let (bed, level) = (q12(stamp.bed_m.into()), q12(stamp.level_m.max(0.0).into()));
    Some([x as i32, y as i32, bed, (level - bed).max(0), stamp.area_m2.to_bits() as i32, 0, 0, 0])
}

impl Stage for RiverBeds {
    fn access(&self, _: Spacing) -> Access {
        let tables = [LAKE_INSET, LAKE_LEVEL, DRAINED, RIVER_BINS, RIVER_LISTS, RIVER_SEGMENTS, CENTRE_LINE];
        Access::writes(&[HEIGHT, DEPTH, RIVER, FLOW]).reads(&[HEIGHT]).reads(&tables).reads(if self.follows {
            &[UNFINISHED]
        } else {
            &[]
        })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, region) = (context.ladder.world(), context.region);
        let [cell, bank] = cell_and_bank(world, region.grid);
        let tables = WaterTables {
            lake_inset: context.field(LAKE_INSET)?,
            lake_level: context.field(LAKE_LEVEL)?,
            drained: context.field(DRAINED)?,
            bins: context.field(RIVER_BINS)?,
            lists: context.field(RIVER_LISTS)?,
            segments: context.field(RIVER_SEGMENTS)?,
            cell: cell.min(WIDEST_CELL),
            bank,
            bank_rise_m: (BANK_SLOPE * context.ladder.spacing(world).mean_m()).min(MAX_BANK_RISE_M),
            carve: self.carve,
        };
        let stamps = context.record::<Vec<Stamp>>(CENTRE_LINE)?;
        let stamps: Vec<_> = stamps.iter().filter_map(|stamp| words(stamp, region)).collect();
        let (run, ground) = (context.run, context.field(HEIGHT)?);
        let lowered = match self.follows {
            true => combine::sum(run, [(ground, 1.0), (context.field(UNFINISHED)?, -1.0)], [i32::MIN, 0], region)?,
            false => plain(run, [0; 4])?,
        };
        let flooded = water::flood(run, [ground, &lowered], &tables, &stamps, context.wants(FLOW), region)?;
        [HEIGHT, DEPTH, RIVER, FLOW]
            .into_iter()
            .zip(flooded)
            .try_for_each(|(quantity, field)| context.put(quantity, field))
    }
}
