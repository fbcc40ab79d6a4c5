//! Reads the user's height map or mask onto a landscape's grids, a band of rows at a time.

use std::sync::Arc;

use crate::error::Result;
use crate::formats::{HeightMap, Voids};
use crate::gpu::{Field, Run};
use crate::grid::{Grid, Region};
use crate::kernels::resample;
use crate::pipeline::to_fixed;
use crate::terrain::centre_line::Stamp;
use crate::units::Q12;

/// The most cells read at once.
const BAND_CELLS: u32 = 1 << 22;

/// A map as a stage's parameter. It prints as its fingerprint, so cache keys follow its contents.
#[derive(Clone, Copy)]
pub struct InputMap<'a>(pub &'a HeightMap);

impl std::fmt::Debug for InputMap<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0.fingerprint())
    }
}

/// The same for the map of an entry's `file`, which its recipe holds.
#[derive(Clone)]
pub struct SharedMap(pub Arc<HeightMap>);

impl std::fmt::Debug for SharedMap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        InputMap(&self.0).fmt(formatter)
    }
}

/// Opens that map, with this in its voids.
pub type OpenMap<'a> = &'a dyn Fn(Voids) -> Result<SharedMap>;

impl InputMap<'_> {
    /// `value` of the map over `region`, in Q12: averaged if the map is finer, and smoothly enlarged if it is coarser.
    pub fn field(self, run: &Run, region: Region, value: impl Fn(f32) -> f32) -> Result<Field> {
        let size = [0, 1].map(|axis| self.0.size()[axis].min(region.grid.size[axis]));
        let under = resample::footprint(region, Grid { size, ..region.grid });
        let values = run.pass("read", || self.mean(run, under, value))?;
        resample::cubic(run, &run.upload(under, &to_fixed(&values, Q12))?, region)
    }

    /// For each cell of `region`, the mean of `value` over the map's cells under it, weighted by the area they share.
    pub fn mean(self, run: &Run, region: Region, value: impl Fn(f32) -> f32) -> Result<Vec<f32>> {
        let map = self.0;
        let source = Grid { size: map.size(), ..region.grid };
        // The map's cells under one cell of the region, each with its share.
        let under = |axis: usize, at: u32| {
            let (from, to) = (u64::from(source.size[axis]), u64::from(region.grid.size[axis]));
            let start = u64::from((region.origin[axis] + at) % region.grid.size[axis]) * from;
            let shared = move |cell: u64| ((cell + 1) * to).min(start + from) - (cell * to).max(start);
            (start / to..(start + from).div_ceil(to)).map(move |cell| (cell as u32, shared(cell) as f64 / from as f64))
        };
        let columns: Vec<Vec<_>> = (0..region.size[0]).map(|x| under(0, x).collect()).collect();
        let wide = region.on(source).size[0] * source.size[1].div_ceil(region.grid.size[1]);
        let band_rows = (BAND_CELLS / wide).max(1);
        let mut means = Vec::with_capacity(region.cells());
        for first in (0..region.size[1]).step_by(band_rows as usize) {
            run.finish()?;
            let rows = band_rows.min(region.size[1] - first);
            let band =
                Region { origin: [region.origin[0], region.origin[1] + first], size: [region.size[0], rows], ..region }
                    .on(source);
            let window = map.window(band)?;
            let local =
                |axis: usize, cell: u32| ((cell + source.size[axis] - band.origin[axis]) % source.size[axis]) as usize;
            for y in first..first + rows {
                let lines: Vec<_> =
                    under(1, y).map(|(row, share)| (&window[local(1, row) * band.size[0] as usize..], share)).collect();
                means.extend(columns.iter().map(|column| {
                    let across = |line: &[f32]| {
                        column.iter().map(|&(x, share)| f64::from(value(line[local(0, x)])) * share).sum::<f64>()
                    };
                    lines.iter().map(|(line, share)| across(line) * share).sum::<f64>() as f32
                }));
            }
        }
        Ok(means)
    }

    /// The map's own height under each of `stamps`, which are in order of rows.
    pub fn heights_at(self, run: &Run, grid: Grid, stamps: &[Stamp]) -> Result<Vec<f32>> {
        let (columns, band_rows) = (grid.size[0], (BAND_CELLS / grid.size[0]).max(1));
        let mut heights = Vec::with_capacity(stamps.len());
        for band in stamps.chunk_by(|a, b| a.cell[1] / band_rows == b.cell[1] / band_rows) {
            run.finish()?;
            let (first, last) = (band[0].cell[1], band[band.len() - 1].cell[1]);
            let window = self.0.window(Region { grid, origin: [0, first], size: [columns, last + 1 - first] })?;
            heights
                .extend(band.iter().map(|stamp| window[((stamp.cell[1] - first) * columns + stamp.cell[0]) as usize]));
        }
        Ok(heights)
    }
}
