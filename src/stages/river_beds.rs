//! Lays sea, lakes and rivers on the ground, cuts the river beds and seals the lakes.

use super::fields::{
    BROOK, BURIED, CENTRE_LINE, DEPTH, DRAINED, FLOW, HEIGHT, LAKE_INSET, LAKE_LEVEL, PAVED, RAIN, RIVER, UNFINISHED,
};
use super::river_tables::{Channels, INDEX, river_index};
use crate::error::Result;
use crate::grid::Region;
use crate::kernels::combine;
use crate::kernels::paint::plain;
use crate::kernels::water::{self, Brooks, WaterTables};
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::centre_line::Stamp;
use crate::terrain::course::TRICKLE_M2;
use crate::units::{Spacing, q12};

/// The rise over run of a bank, and the most that it rises over a cell of the world grid.
const BANK_SLOPE: f64 = 0.6;
const MAX_BANK_RISE_M: f64 = 2000.0;

#[derive(Debug)]
pub struct RiverBeds {
    pub channels: Channels,
    /// If the rungs hold small streams: the width of one that carries 1 m3/s.
    pub channel_m: Option<f64>,
    /// Whether the ground may be changed.
    pub carve: bool,
    /// Whether finish stages have changed it. Where they lowered it, rivers go down too, or they would stand on walls.
    pub follows: bool,
    /// Whether anything is built on it. Brooks then run under that, and bridges hide rivers.
    pub paved: bool,
}

/// The words of `water_stamp.wgsl` for a cell of `region`.
fn words(stamp: &Stamp, region: Region) -> Option<[i32; water::RECORD_WORDS]> {
    let [x, y] = region.local(stamp.cell)?;
    let (bed, level) = (q12(stamp.bed_m.into()), q12(stamp.level_m.max(0.0).into()));
    Some([x as i32, y as i32, bed, (level - bed).max(0), stamp.area_m2.to_bits() as i32, 0, 0, 0])
}

impl Stage for RiverBeds {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::changes(HEIGHT, 0).also_writes(&[DEPTH, RIVER, FLOW]).reads(&INDEX);
        let access = access.reads(&[LAKE_INSET, LAKE_LEVEL, DRAINED, CENTRE_LINE]).may_read(&[BURIED]);
        let access = if self.channel_m.is_some() { access.refines(0, &[BROOK]).reads(&[RAIN]) } else { access };
        access.reads(if self.follows { &[UNFINISHED] } else { &[] }).reads(if self.paved { &[PAVED] } else { &[] })
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (world, region) = (context.ladder.world(), context.region);
        let brooks = |channel_m| -> Result<_> {
            let (lines, rain) = (context.field(BROOK)?, context.field(RAIN)?);
            Ok(Brooks { lines, rain, cell_m: context.ladder.spacing(lines.region.grid).mean_m(), channel_m })
        };
        let tables = WaterTables {
            lake_inset: context.field(LAKE_INSET)?,
            lake_level: context.field(LAKE_LEVEL)?,
            drained: context.field(DRAINED)?,
            rivers: river_index(context)?,
            fit: self.channels.fit(context.ladder),
            brooks: self.channel_m.map(brooks).transpose()?,
            bank_rise_m: (BANK_SLOPE * context.ladder.spacing(world).mean_m()).min(MAX_BANK_RISE_M),
            carve: self.carve,
            paved: self.paved.then(|| context.field(PAVED)).transpose()?,
            buried: context.field_if_any(BURIED)?,
            trickle_m2: if self.channels.trickles { TRICKLE_M2 } else { [0.0; 2] },
            key: context.key("banks"),
        };
        let stamps = context.record::<Vec<Stamp>>(CENTRE_LINE)?;
        let stamps: Vec<_> = stamps.iter().filter_map(|stamp| words(stamp, region)).collect();
        let (run, ground) = (context.run, context.field(HEIGHT)?);
        let lowered = match self.follows {
            true => combine::sum(run, [(ground, 1.0), (context.field(UNFINISHED)?, -1.0)], [i32::MIN, 0], region)?,
            false => plain(run, [0; 4])?,
        };
        let flooded = water::flood(run, [ground, &lowered], &tables, &stamps, context.wants(FLOW), region)?;
        context.put_all([HEIGHT, DEPTH, RIVER, FLOW], flooded)
    }
}
