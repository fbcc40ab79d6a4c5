//! Turns lakes and river lines into the tables that the water shaders read.

use super::fields::Site;
use super::hydrology::Hydrology;
use super::own_land;
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::{Grid, Region};
use crate::kernels::water::{Chart, table};
use crate::line::{length, offset};
use crate::terrain::centre_line::CentreLine;
use crate::terrain::lakes::Lake;
use crate::terrain::raster::{Raster, neighbours};
use crate::terrain::river_line::Point;
use crate::units::q12;

/// Rivers are not drawn on cells wider than this many of the world grid's: nearly every cell would hold one.
const WIDEST_CELL: f64 = 16.0;
/// The most segments listed for one cell, which is what the low byte of a bin holds.
const MOST_LISTED: usize = 255;

/// The water, ready to lay on any tile.
pub struct Waters {
    pub chart: Chart,
    centre_line: CentreLine,
}

/// The distance into the nearest lake, and that lake's level a few cells out from its shore.
fn lake_fields(site: &Site, lakes: &[Lake], grid: Grid) -> Result<[Field; 2]> {
    let mut level = Raster::from_fn(grid, |_| 0.0);
    let mut inset = level.map(|_| -4.0);
    let mut ring = Vec::new();
    for lake in lakes {
        lake.cells.iter().for_each(|&cell| (level[cell], inset[cell]) = (lake.level_m, 0.5));
        ring.extend(&lake.cells);
    }
    for distance in [-0.5, -1.5, -2.5] {
        for cell in std::mem::take(&mut ring) {
            neighbours(grid, cell, |_, other| {
                if inset[other] < distance {
                    (level[other], inset[other]) = (level[cell], distance);
                    ring.push(other);
                }
            });
        }
    }
    Ok([site.upload(&inset)?, site.upload(&level)?])
}

/// The words of one segment, as `nearest_reach` in `water.wgsl` reads them.
fn segment(from: &Point, to: &Point, grid: Grid, cell_m: f64) -> [i32; 8] {
    let pair = |low: i32, high: i32| low & 0xffff | high << 16;
    let (span, side) = (offset(from.at, to.at), grid.size.map(f64::from));
    let size = length(span).max(1e-3);
    let start = [0, 1]
        .map(|axis| q12(if grid.wraps()[axis] { from.at[axis].rem_euclid(side[axis]) } else { from.at[axis] } - 0.5));
    let metres = |metres: f32| q12(metres.into());
    [
        start[0],
        start[1],
        pair(q12(span[0] / size), q12(span[1] / size)),
        pair(q12(size.min(7.0)), q12(f64::from(from.width_m) / cell_m / 2.0)),
        metres(from.level_m),
        metres(to.level_m),
        metres(from.level_m - from.bed_m()),
        from.area_m2.to_bits() as i32,
    ]
}

/// For each cell of `grid`, the segments whose banks come within `bank` cells of it: the bins, then the lists.
fn bins(pairs: &[&[Point]], grid: Grid, cell_m: f64, bank: f64) -> [Vec<i32>; 2] {
    let mut entries = Vec::new();
    for (pair, number) in pairs.iter().zip(0..) {
        let middle = pair[0].toward(&pair[1], 0.5).at;
        let reach = length(offset(pair[0].at, middle)) + f64::from(pair[0].width_m) / cell_m / 2.0 + bank;
        let span = |axis: usize| (middle[axis] - reach).floor() as i32..=(middle[axis] + reach).floor() as i32;
        let cells = span(1).flat_map(|y| span(0).map(move |x| [x, y]));
        let near = cells.filter(|cell| length(offset(middle, cell.map(|at| f64::from(at) + 0.5))) < reach + 0.71);
        entries.extend(near.filter_map(|cell| Some((grid.index(cell)? as u32, number))));
    }
    radsort::sort_by_key(&mut entries, |entry| entry.0);
    let (mut bins, mut lists) = (vec![0; grid.cells()], Vec::new());
    for listed in entries.chunk_by(|a, b| a.0 == b.0) {
        let listed = &listed[..listed.len().min(MOST_LISTED).min((1 << 22) - lists.len())];
        if let Some(first) = listed.first() {
            bins[first.0 as usize] = (lists.len() << 8 | listed.len()) as i32;
            lists.extend(listed.iter().map(|entry| entry.1));
        }
    }
    [bins, lists]
}

impl Waters {
    /// The GPU does `meanwhile` while the host traces the rivers.
    pub fn new<T>(site: &Site, hydrology: &Hydrology, meanwhile: impl FnOnce() -> Result<T>) -> Result<(Self, T)> {
        site.run.pass("rivers", || {
            let (run, world, grid) = (site.run, site.ladder.world(), site.plan.grid);
            let cell_m = site.ladder.spacing(world).mean_m();
            let cell = f64::from(world.long_side()) / f64::from(grid.long_side());
            let rivers = if cell <= WIDEST_CELL { &hydrology.rivers[..] } else { &[] };
            let bank = (0.6 * cell).clamp(1.0, 3.0);
            let pairs: Vec<_> = rivers.iter().flat_map(|river| river.points.windows(2)).collect();
            let ((mut centre_line, [bins, lists]), ([lake_inset, lake_level], made)) = run.beside(
                "rivers",
                || rayon::join(|| CentreLine::trace(rivers, world, grid), || bins(&pairs, world, cell_m, bank)),
                || Ok((lake_fields(site, &hydrology.lakes, world)?, meanwhile()?)),
            )?;
            let kept = own_land::kept(site.plan);
            match kept {
                Some(map) => centre_line.pond(&own_land::heights_at(run, map, grid, &centre_line.stamps)?),
                None => centre_line.cut(),
            }
            let drained: Vec<_> = hydrology.area_m2.values.iter().map(|area| area.to_bits() as i32).collect();
            let chart = Chart {
                lake_inset,
                lake_level,
                drained: run.upload(world.whole(), &drained)?,
                bins: run.upload(world.whole(), &bins)?,
                lists: table(run, lists)?,
                segments: table(
                    run,
                    pairs.iter().flat_map(|pair| segment(&pair[0], &pair[1], world, cell_m)).collect(),
                )?,
                cell: cell.min(WIDEST_CELL),
                bank,
                bank_rise_m: (0.6 * cell_m).min(2000.0),
                carve: kept.is_none(),
            };
            Ok((Self { chart, centre_line }, made))
        })
    }

    /// The words of `water_stamp.wgsl` for the cells of `region`.
    pub fn stamps(&self, region: Region) -> Vec<[i32; 8]> {
        let stamps = self.centre_line.stamps.iter().filter_map(|stamp| Some((region.local(stamp.cell)?, stamp)));
        let words = stamps.map(|([x, y], stamp)| {
            let (bed, level) = (q12(stamp.bed_m.into()), q12(stamp.level_m.max(0.0).into()));
            [x as i32, y as i32, bed, (level - bed).max(0), stamp.area_m2.to_bits() as i32, 0, 0, 0]
        });
        words.collect()
    }
}
