//! Sea, lakes and rivers on the output grid.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::units::q12;

/// The words in a row of a table, as `spot` in `water.wgsl` reads it.
const ROW_WORDS: usize = 2048;

/// A list of words as a field.
pub fn table(run: &Run, mut words: Vec<i32>) -> Result<Field> {
    let rows = words.len().div_ceil(ROW_WORDS).max(1);
    words.resize(rows * ROW_WORDS, 0);
    run.upload(Grid::new([ROW_WORDS as u32, rows as u32], Edges::Clamp).whole(), &words)
}

/// Lakes and rivers as `water.wgsl` describes them. They are the same for every tile.
pub struct Chart {
    /// The distance into the nearest lake, in cells of the world grid.
    pub lake_inset: Field,
    /// That lake's level.
    pub lake_level: Field,
    /// The bits of the `f32` area that drains through each cell away from rivers.
    pub drained: Field,
    /// Each cell's place in `lists`.
    pub bins: Field,
    /// The segments near each cell.
    pub lists: Field,
    /// The segments.
    pub segments: Field,
    /// One output cell, in cells of the world grid.
    pub cell: f64,
    /// How far past its bank a river shapes the ground, in cells of the world grid.
    pub bank: f64,
    /// The rise of a bank over one such cell.
    pub bank_rise_m: f64,
    /// Whether the ground may be changed.
    pub carve: bool,
}

/// The ground with its water.
pub struct Flooded {
    /// Heights.
    pub height: Field,
    /// The depth of water on them.
    pub depth: Field,
    /// A pair: how much of the cell is under water, and how near a river bank is.
    pub river: Field,
    /// The bits of the `f32` area drained, if that was asked for.
    pub flow: Field,
}

/// Lays the water on `ground` over `region`. Each of `stamps` is a cell's place in the region, its bed, depth and flow.
pub fn flood(
    run: &Run,
    ground: &Field,
    chart: &Chart,
    stamps: &[[i32; 8]],
    with_flow: bool,
    region: Region,
) -> Result<Flooded> {
    run.pass("water", || {
        let [height, depth, river, flow] = run
            .kernel(shader!("land/water"))
            .constant("CARVE", chart.carve)
            .constant("FLOW", with_flow)
            .read("ground", ground)
            .read("lake_inset", &chart.lake_inset)
            .read("lake_level", &chart.lake_level)
            .read("drained", &chart.drained)
            .read("bins", &chart.bins)
            .read("lists", &chart.lists)
            .read("segments", &chart.segments)
            .set("cell", q12(chart.cell).max(1))
            .set("bank", q12(chart.bank))
            .set("bank_rise", q12(chart.bank_rise_m))
            .cost(64)
            .make_all(region, ["height", "depth", "river", "flow"])?;
        let table = table(run, stamps.concat())?;
        run.kernel(shader!("land/water_stamp"))
            .read("stamps", &table)
            .write("height", &height)
            .write("depth", &depth)
            .write("flow", &flow)
            .set("count", stamps.len() as u32)
            .run(Grid::new([ROW_WORDS as u32 / 8, table.region.size[1]], Edges::Clamp).whole())?;
        Ok(Flooded { height, depth, river, flow })
    })
}
