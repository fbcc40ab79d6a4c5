//! The stream network of `lib/stream.wgsl`, and the valleys that it cuts.

use super::water::RiverIndex;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::{Grid, Region};
use crate::random::Key;
use crate::units::{Spacing, q12};

/// Water moves this many cells on a rung. Channels begin only in the steps of the range.
const GATHER_STEPS: u32 = 12;
const HEAD_STEPS: std::ops::Range<u32> = 3..6;
/// How far [`near`] reads, and how far the links that it names reach, in cells.
const NEAR_REACH: u32 = 2;
pub const LINK_REACH: u32 = 2;
/// How far [`Routing::route`] reads heights.
pub const ROUTE_REACH: u32 = NEAR_REACH + 2 + GATHER_STEPS;
/// How far [`valleys`] reads heights.
pub const VALLEY_REACH: u32 = 4;
/// No stream that drains less holds water.
const MIN_BROOK_M2: f64 = 20_000.0;

/// A network, on one grid.
pub struct Network<'a> {
    pub nodes: &'a Field,
    pub beds: &'a Field,
    /// What [`near`] makes of the nodes.
    pub near: &'a Field,
}

impl Network<'_> {
    fn bind<'a>(&self, kernel: Dispatch<'a>, finer: Grid) -> Dispatch<'a> {
        let kernel = kernel.read("nodes", self.nodes).read("beds", self.beds).read("near", self.near);
        kernel.set("factor", finer.factor(self.nodes.region.grid))
    }

    /// How many times as wide its cells are as those of `finer`.
    fn widening(&self, finer: Grid) -> f64 {
        (finer.cells() as f64 / self.nodes.region.grid.cells() as f64).sqrt()
    }
}

/// An area or a ratio as shaders hold it.
fn logarithm(value: f64) -> i32 {
    q12(libm::log2(value))
}

/// For each cell of `region`, the links that pass near it.
pub fn near(run: &Run, nodes: &Field, region: Region) -> Result<Field> {
    run.pass("streams", || run.kernel(shader!("ground/streams_near")).read("nodes", nodes).make(region))
}

/// What decides the streams of one grid.
pub struct Routing<'a> {
    pub coarser: Network<'a>,
    pub rivers: RiverIndex<'a>,
    pub height: &'a Field,
    pub hardness: &'a Field,
    pub spacing: Spacing,
    /// The area times slope at which a channel begins.
    pub head_m2: f64,
    /// The depth of a new gully, as a share of its fall over a cell.
    pub incision: f64,
    /// How far streams are pushed about, in cells.
    pub wander: f64,
    /// How far a flood plain lies above its river.
    pub freeboard_m: f64,
    pub key: Key,
}

impl Routing<'_> {
    /// The nodes and beds of the network, and what [`near`] makes of them.
    pub fn route(&self, run: &Run, region: Region) -> Result<[Field; 3]> {
        let relief = self.spacing.of_relief(region.grid);
        let (cell_area, cell_m) = (logarithm(self.spacing.mean_m().powi(2)), super::detail::cell_q12(relief));
        let settled = region.grow(NEAR_REACH);
        let [nodes, beds] = run.pass("streams", || {
            let [nodes, beds, mut gathered] = (self.coarser)
                .bind(run.kernel(shader!("ground/streams_inherit")), region.grid)
                .read("height", self.height)
                .read("hardness", self.hardness)
                .set("spacing", relief.words())
                .set("key", self.key.named("diagonals").bits())
                .set("cell_area", cell_area)
                .set("widening", logarithm(self.coarser.widening(region.grid)))
                .set("head_area", logarithm(self.head_m2))
                .set("cell_m", cell_m)
                .set("incision", q12(self.incision))
                .cost(192)
                .make_all(settled.grow(1 + GATHER_STEPS), ["node", "bed", "gathered"])?;
            let mut next = run.copy(&gathered)?;
            for step in 0..GATHER_STEPS {
                let kernel = run.kernel(shader!("ground/streams_gather")).read("gathered", &gathered);
                let kernel = kernel.write("result", &next).set("begins", HEAD_STEPS.contains(&step));
                kernel.run(settled.grow(GATHER_STEPS - step))?;
                std::mem::swap(&mut gathered, &mut next);
            }
            drop(next);
            (self.rivers)
                .bind(run.kernel(shader!("ground/streams_settle")))
                .read("height", self.height)
                .read("old_nodes", &nodes)
                .read("old_beds", &beds)
                .read("gathered", &gathered)
                .set("key", self.key.named("wander").bits())
                .set("cell_area", cell_area)
                .set("cell_m", cell_m)
                .set("wander", q12(self.wander))
                .set("per_world_cell", region.grid.factor(self.rivers.bins.region.grid))
                .set("snap", q12(super::water::SNAP_CELLS))
                .set("freeboard", q12(self.freeboard_m))
                .cost(96)
                .make_all(settled, ["nodes", "beds"])
        })?;
        let near = near(run, &nodes, region)?;
        Ok([nodes, beds, near])
    }
}

/// The heights and the soil once the streams of a coarser grid have shaped them, and the nearest brook.
pub fn valleys(
    run: &Run,
    streams: &Network,
    [height, soil]: [&Field; 2],
    spacing: Spacing,
    key: Key,
    region: Region,
) -> Result<[Field; 3]> {
    let coarse = spacing.scaled(streams.widening(region.grid));
    let kernel = streams
        .bind(run.kernel(shader!("ground/valleys")), region.grid)
        .read("height", height)
        .read("old_soil", soil)
        .set("key", key.bits())
        .set("cell_area", logarithm(coarse.mean_m().powi(2)))
        .set("cell_m", super::detail::cell_q12(coarse.of_relief(region.grid)))
        .set("min_brook_area", logarithm(MIN_BROOK_M2));
    let (grid, factor) = (region.grid, region.grid.factor(streams.nodes.region.grid));
    // On a GPU, four cells at once would take twice the registers.
    let side: u32 = if run.is_software() { 2 } else { 1 };
    let block = [0, 1].map(|axis| if factor[axis] > 1 && grid.size[axis] % 2 == 0 { side } else { 1 });
    let count = |axis: usize| (region.origin[axis] % block[axis] + region.size[axis]).div_ceil(block[axis]);
    let blocks = Region { grid, origin: [0, 0], size: [0, 1].map(count) };
    let kernel =
        kernel.constant("CHILDREN", side * side).set("block", block).invocations(blocks).cost(128 * side * side);
    run.pass("valleys", || kernel.make_all(region, ["result", "soil", "brook"]))
}

/// `rivers`, which holds the bits of an `f32` area, raised to the area that drains through the nodes in each cell.
pub fn flow(run: &Run, nodes: &Field, rivers: &Field, region: Region) -> Result<Field> {
    run.pass("water", || run.kernel(shader!("ground/flow")).read("nodes", nodes).read("rivers", rivers).make(region))
}
