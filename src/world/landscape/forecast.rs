//! Finds the range of a large landscape's heights ahead of its tiles, by drawing only where the extremes should lie.

use super::Landscape;
use crate::error::Result;
use crate::folder::block::Span;
use crate::formats::BLOCK;
use crate::gpu::Run;
use crate::grid::{Grid, Region};
use crate::kernels::packing::{Packed, Packing};
use crate::layer::Layer;
use crate::stages::fields::HEIGHT;
use crate::terrain::raster::Raster;
use crate::world::scene::Scene;

/// How many squares are drawn where the world grid is lowest, and where it is highest.
const LOW_SQUARES: usize = 2;
const HIGH_SQUARES: usize = 3;
/// The most squares along a side, so that each holds several cells of the world grid.
const MOST_SQUARES: u32 = 128;
/// In a smaller world, drawing them costs more than it saves.
const LEAST_CELLS: usize = 8 << 20;

impl Landscape<'_> {
    /// See [`Scene::forecast_heights`].
    pub(super) fn forecast(&self, run: &Run) -> Result<Option<Span>> {
        // A square's halo may cover a whole rung, which a watcher would be shown.
        if self.plan.grid.cells() < LEAST_CELLS || self.plan.inputs.from.is_some() || run.is_watched() {
            return Ok(None);
        }
        let squares = extreme_squares(self.runner.world().raster(run, HEIGHT)?, self.plan.grid);
        let pack = |square| {
            let layer = Layer::Height.into();
            self.tile(run, square, &[layer])?[0].pack(run, layer, square, [0, 0], Packing::Encoded)
        };
        let (packed, delivery) = (squares.into_iter().map(pack).collect::<Result<Vec<_>>>()?, run.send()?);
        let widen = |all: Span, own: Packed| own.read(&delivery, |blocks| all.join(blocks.span()));
        packed.into_iter().try_fold(Span::EMPTY, widen).map(Some)
    }
}

/// The squares of `output` in which `heights` are lowest and highest.
fn extreme_squares(heights: &Raster, output: Grid) -> Vec<Region> {
    let side = (output.long_side() / MOST_SQUARES).max(BLOCK);
    let span = |square: Region| {
        let [columns, rows] = [0, 1].map(|axis| {
            let scaled = |cells: u32| cells as usize * heights.grid.size[axis] as usize / output.size[axis] as usize;
            scaled(square.origin[axis])..=scaled(square.origin[axis] + square.size[axis] - 1)
        });
        let own = rows.map(|row| &heights.values[row * heights.grid.size[0] as usize..][columns.clone()]);
        (square, own.map(Span::of).fold(Span::EMPTY, Span::join).0)
    };
    let mut squares: Vec<_> = output.whole().squares(side).map(span).collect();
    squares.sort_by(|(_, [a, _]), (_, [b, _])| a.total_cmp(b));
    let mut others = squares.split_off(LOW_SQUARES);
    others.sort_by(|(_, [_, a]), (_, [_, b])| b.total_cmp(a));
    squares.iter().chain(others.iter().take(HIGH_SQUARES)).map(|(square, _)| *square).collect()
}
