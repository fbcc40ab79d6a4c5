//! Sea, lakes and rivers on the output grid.

use super::detail::cell_q12;
use super::table::{ROW_BITS, table};
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::random::Key;
use crate::units::{FLOW_PER_MM, Spacing, q12};

/// The words of one river segment, and of one stamp.
pub const RECORD_WORDS: usize = 8;
/// The low bits of a bin, which hold the length of its list. The others hold where that starts.
pub const LENGTH_BITS: u32 = 8;

/// How far from its river a node of the stream network is still drawn to it, in cells of the world grid.
pub const SNAP_CELLS: f64 = 0.35;
/// On cells that are no wider, in those of the world grid, a river's bed ends at the shore. A wider cell may be sea in
/// the middle of a course.
const MOUTH_CELL: f64 = 0.25;

/// The rivers as `lib/reach.wgsl` reads them.
pub struct RiverIndex<'a> {
    /// For each cell of the world grid, its place in `lists`.
    pub bins: &'a Field,
    /// The segments near each cell.
    pub lists: &'a Field,
    /// The segments.
    pub segments: &'a Field,
}

impl RiverIndex<'_> {
    /// `kernel`, with the tables and their layout.
    pub fn bind<'a>(&self, kernel: Dispatch<'a>) -> Dispatch<'a> {
        kernel
            .constant("ROW_BITS", ROW_BITS)
            .constant("RECORD_WORDS", RECORD_WORDS as u32)
            .constant("LENGTH_BITS", LENGTH_BITS)
            .read("bins", self.bins)
            .read("lists", self.lists)
            .read("segments", self.segments)
    }
}

/// How rivers lie on the output's cells. Lengths are in cells of the world grid.
#[derive(Debug, Clone, Copy)]
pub struct Fit {
    /// One output cell.
    pub cell: f64,
    /// How far past its bank a river shapes the ground.
    pub bank: f64,
    /// How far from its middle a bed is level. It slopes for as far again, at least.
    pub flat: f64,
    /// How many times as wide as they are pictures draw rivers.
    pub widening: f64,
    /// How far past its bank a river is looked for.
    pub sought: f64,
}

/// The small streams of the last rung.
pub struct Brooks<'a> {
    /// The nearest to each cell.
    pub lines: &'a Field,
    /// Millimetres a year, on any grid.
    pub rain: &'a Field,
    /// The width of a cell of `lines`.
    pub cell_m: f64,
    /// The width of a stream that carries 1 m3/s.
    pub channel_m: f64,
}

/// Lakes and rivers as `water.wgsl` describes them. They are the same for every tile.
pub struct WaterTables<'a> {
    /// The distance into the nearest lake, in cells of the world grid.
    pub lake_inset: &'a Field,
    /// That lake's level.
    pub lake_level: &'a Field,
    /// The bits of the `f32` area that drains through each cell away from rivers.
    pub drained: &'a Field,
    /// The rivers.
    pub rivers: RiverIndex<'a>,
    /// How they lie on the output's cells.
    pub fit: Fit,
    /// The rise of a bank over one such cell.
    pub bank_rise_m: f64,
    /// The small streams, if there are rungs to hold any.
    pub brooks: Option<Brooks<'a>>,
    /// Whether the ground may be changed.
    pub carve: bool,
    /// If anything is built, a pair: the share of a cell that is road, and the share that is cleared.
    pub paved: Option<&'a Field>,
    /// If there is any ice or sand, its thickness.
    pub buried: Option<&'a Field>,
    /// The areas between which a river goes from lying on the ground to cutting its bed.
    pub trickle_m2: [f32; 2],
    /// The random stream of ragged banks.
    pub key: Key,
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
        let (fit, none) = (tables.fit, Brooks { lines: ground, rain: ground, cell_m: 1.0, channel_m: 1.0 });
        let brooks = tables.brooks.as_ref().unwrap_or(&none);
        let rung_cell = f64::from(brooks.lines.region.grid.long_side()) / f64::from(region.grid.long_side());
        let [height, depth, river, flow] = (tables.rivers)
            .bind(run.kernel(shader!("land/water")))
            .constant("CARVE", tables.carve)
            .constant("FLOW", with_flow)
            .constant("BROOKS", tables.brooks.is_some())
            .constant("PAVED", tables.paved.is_some())
            .read("paved", tables.paved.unwrap_or(ground))
            .constant("BURIED", tables.buried.is_some())
            .read("buried", tables.buried.unwrap_or(ground))
            .read("ground", ground)
            .read("lowered", lowered)
            .read("lake_inset", tables.lake_inset)
            .read("lake_level", tables.lake_level)
            .read("drained", tables.drained)
            .read("brook", brooks.lines)
            .read("rain", brooks.rain)
            .set("cell", q12(fit.cell).max(1))
            .set("bank", q12(fit.bank).max(1))
            .set("flat", q12(fit.flat))
            .set("sought", q12(fit.sought))
            .set("widening", q12(fit.widening))
            .set("rung_cell", q12(rung_cell.clamp(0.5, 2.0)))
            .set("rung_cell_m", cell_q12(Spacing::square(brooks.cell_m.max(0.01))))
            .set("brook_width", q12(libm::log2(brooks.channel_m * f64::from(FLOW_PER_MM).sqrt())))
            .set("trickle", tables.trickle_m2.map(f32::to_bits))
            .set("rim_scale", ((0.5 / fit.cell) as u32).clamp(2, 1 << 10).ilog2())
            .set("key", tables.key.bits())
            .set("bank_rise", q12(tables.bank_rise_m))
            .cost(64)
            .make_all(region, ["height", "depth", "river", "flow"])?;
        let table = table(run, stamps.concat())?;
        run.kernel(shader!("land/water_stamp"))
            .constant("RECORD_WORDS", RECORD_WORDS as u32)
            .constant("SPARES_SEA", tables.brooks.is_some() && fit.cell <= MOUTH_CELL)
            .read("ground", ground)
            .set("origin", ground.region.local(region.origin).unwrap_or_default())
            .read("stamps", &table)
            .read("lowered", lowered)
            .write("height", &height)
            .write("depth", &depth)
            .write("flow", &flow)
            .set("count", stamps.len() as u32)
            .run(Grid::new([table.region.size[0] / RECORD_WORDS as u32, table.region.size[1]], Edges::Clamp).whole())?;
        let Some(paved) = tables.paved else { return Ok([height, depth, river, flow]) };
        let [height, depth, river] = (run.kernel(shader!("land/culverts")).read("ground", ground).read("paved", paved))
            .read("old_height", &height)
            .read("old_depth", &depth)
            .read("old_river", &river)
            .make_all(region, ["height", "depth", "river"])?;
        Ok([height, depth, river, flow])
    })
}
