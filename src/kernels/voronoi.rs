//! Voronoi cells, and the mean over a radius that smooths them.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid};
use crate::units::fixed;

/// The number of the site nearest each cell. Sites are shares of each side; `push` moves cells by Q16 shares first.
/// `shape` is each side as a share of the longer.
pub fn nearest_site(run: &Run, sites: &[[f32; 2]], push: [&Field; 2], shape: [f64; 2]) -> Result<Field> {
    let region = push[0].region;
    let range = region.grid.wraps().map(|wraps| if wraps { 1u64 << 32 } else { 1 << 30 });
    let words = |axis: usize| sites.iter().map(move |site| (f64::from(site[axis]) * range[axis] as f64) as u64 as i32);
    let table = Grid::new([sites.len() as u32, 2], Edges::Clamp);
    let kernel = run
        .kernel(shader!("core/voronoi"))
        .read("sites", &run.upload(table.whole(), &words(0).chain(words(1)).collect::<Vec<_>>())?)
        .read("push_east", push[0])
        .read("push_south", push[1])
        .set("cell_q32", [0, 1].map(|axis| (range[axis] / u64::from(region.grid.size[axis])) as u32))
        .set("scale", [0, 1].map(|axis| fixed(shape[axis] * (1u64 << 32) as f64 / range[axis] as f64, 12)));
    run.pass("plates", || kernel.cost(4 * sites.len() as u32).make(region))
}

/// The mean of `source` over a disc of `radius` cells.
pub fn radius_mean(run: &Run, source: &Field, radius: u32) -> Result<Field> {
    let kernel = run.kernel(shader!("core/radius_mean")).read("source", source).set("radius", radius);
    run.pass("plates", || kernel.cost(4 * radius * radius + 32).make(source.region))
}
