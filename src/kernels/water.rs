//! Sea, lakes and rivers on the output grid.

use super::table::{ROW_BITS, table};
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::units::q12;

/// The words of one river segment, and of one stamp.
pub const RECORD_WORDS: usize = 8;
/// The low bits of a bin, which hold the length of its list. The others hold where that starts.
pub const LENGTH_BITS: u32 = 8;

/// Lakes and rivers as `water.wgsl` describes them. They are the same for every tile.
pub struct WaterTables<'a> {
    /// The distance into the nearest lake, in cells of the world grid.
    pub lake_inset: &'a Field,
    /// That lake's level.
    pub lake_level: &'a Field,
    /// The bits of the `f32` area that drains through each cell away from rivers.
    pub drained: &'a Field,
    /// Each cell's place in `lists`.
    pub bins: &'a Field,
    /// The segments near each cell.
    pub lists: &'a Field,
    /// The segments.
    pub segments: &'a Field,
    /// One output cell, in cells of the world grid.
    pub cell: f64,
    /// How far past its bank a river shapes the ground, in cells of the world grid.
    pub bank: f64,
    /// The rise of a bank over one such cell.
    pub bank_rise_m: f64,
    /// Whether the ground may be changed.
    pub carve: bool,
}

/// Lays the water on `ground` over `region`. Each of `stamps` is a cell's place in the region, its bed, depth and flow.
/// `lowered` is added to the levels of rivers: it covers just `region`, or is one cell for all.
/// Gives the heights, the depth of water, the `river` pair, and the area drained if that is asked for.
pub fn flood(
    run: &Run,
    [ground, lowered]: [&Field; 2],
    tables: &WaterTables,
    stamps: &[[i32; RECORD_WORDS]],
    with_flow: bool,
    region: Region,
) -> Result<[Field; 4]> {
    run.pass("water", || {
        let [height, depth, river, flow] = run
            .kernel(shader!("land/water"))
            .constant("CARVE", tables.carve)
            .constant("FLOW", with_flow)
            .constant("ROW_BITS", ROW_BITS)
            .constant("RECORD_WORDS", RECORD_WORDS as u32)
            .constant("LENGTH_BITS", LENGTH_BITS)
            .read("ground", ground)
            .read("lowered", lowered)
            .read("lake_inset", tables.lake_inset)
            .read("lake_level", tables.lake_level)
            .read("drained", tables.drained)
            .read("bins", tables.bins)
            .read("lists", tables.lists)
            .read("segments", tables.segments)
            .set("cell", q12(tables.cell).max(1))
            .set("bank", q12(tables.bank))
            .set("bank_rise", q12(tables.bank_rise_m))
            .cost(64)
            .make_all(region, ["height", "depth", "river", "flow"])?;
        let table = table(run, stamps.concat())?;
        run.kernel(shader!("land/water_stamp"))
            .constant("RECORD_WORDS", RECORD_WORDS as u32)
            .read("stamps", &table)
            .read("lowered", lowered)
            .write("height", &height)
            .write("depth", &depth)
            .write("flow", &flow)
            .set("count", stamps.len() as u32)
            .run(Grid::new([table.region.size[0] / RECORD_WORDS as u32, table.region.size[1]], Edges::Clamp).whole())?;
        Ok([height, depth, river, flow])
    })
}
