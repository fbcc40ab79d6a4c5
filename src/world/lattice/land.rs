//! Reads off a lattice what people and trees need to know.

use super::fields::Lattice;
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::kernels::{distance, resample};
use crate::life::land::{Growth, Land};
use crate::life::springs;
use crate::pipeline::download;
use crate::recipe::Model;
use crate::terrain::raster::{Raster, smoothstep};
use crate::units::Spacing;
use crate::world::plan::Plan;

/// A larger lattice is read on a grid with this many cells a side.
const SIDE: u32 = 1024;

pub fn read_off(plan: &Plan, run: &Run, lattice: &Lattice) -> Result<Land> {
    let (grid, params) = (plan.grid.with_long_side(plan.grid.long_side().min(SIDE)), &plan.params.lattice);
    let read = |field: &Field, bits| download(run, [(&resample::to_grid(run, field, grid)?, bits)]).map(|[own]| own);
    let cells = [0, 1].map(|axis| f64::from(plan.grid.size[axis]) / f64::from(grid.size[axis]));
    let height = read(&lattice.height, 12)?;
    let shore = read(&distance::from_shore(run, &lattice.height)?, 8)?.map(|away| away / cells[0].max(cells[1]) as f32);
    let water = if plan.model == Model::FourEquations { params.water as f32 } else { 0.0 };
    let level = height.map(|metres| water + metres / params.height_m as f32);
    let (pattern, same) =
        (lattice.pattern.as_ref().map(|field| read(field, 16)).transpose()?, |value| level.map(|_| value));
    let trees = &plan.params.trees;
    let band = |level: f32| smoothstep(-0.03, 0.03, (level - trees.lowest as f32).min(trees.highest as f32 - level));
    let growth = Growth {
        wood: Raster::from_fn(grid, |cell| {
            band(level[cell]) * pattern.as_ref().map_or(1.0, |b| 0.3 + 0.7 * smoothstep(0.05, 0.2, b[cell]))
        }),
        fertile: level.map(|level| smoothstep(0.5, 0.1, level - water)),
        arid: same(0.0),
        ice: same(0.0),
        // Pines stand in the upper part of the band of trees, and snow on the highest peaks.
        warmth: level.map(|level| {
            match (level - trees.lowest as f32) / (trees.highest - trees.lowest).max(0.01) as f32 {
                up if level < 0.85 => 14.0 - 11.0 * up.clamp(0.0, 1.0),
                _ => -1.0,
            }
        }),
        sea_level_c: same(14.0),
    };
    let mut land = Land {
        spacing: Spacing([0, 1].map(|axis| plan.spacing.0[axis] * cells[axis])),
        still: shore.clone(),
        rivers: Vec::new(),
        lakes: Vec::new(),
        clearance: 2.0,
        height,
        level,
        shore,
        growth,
    };
    if plan.model == Model::IsingMap {
        land.rivers = springs::rivers(&land, &plan.params.springs, plan.key.named("springs"));
    }
    Ok(land)
}
