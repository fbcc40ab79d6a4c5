//! Readies the world grid to be doubled, where a mean of its cells would go wrong: at the shore, and at the poles.

use crate::error::Result;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::terrain::raster::{Raster, around};
use crate::units::Spacing;

/// The sea beside land may be this deep, or as deep as that land is high.
const FIRST_RING_M: f32 = 12.0;
/// For each cell further out it may be this many times as deep, which after so many is any depth.
const DEEPENING: f32 = 8.0;
const RINGS: u32 = 4;

/// With the width of the cells that detail starts from. A finer map than the world grid is left as it is.
#[derive(Debug)]
pub struct Margins(pub Spacing);

/// The sea is so much deeper than a coast is high that any mean of the two is sea, and the land would shrink on each rung.
fn shelving(height: &Raster) -> Raster {
    let grid = height.grid;
    // The first four of the cells around share a side.
    let deepening = |way: usize| if way < 4 { DEEPENING } else { libm::powf(DEEPENING, std::f32::consts::SQRT_2) };
    let factors: [f32; 8] = std::array::from_fn(deepening);
    let shore = height.map(|metres| if metres > 0.0 { metres.max(FIRST_RING_M) / DEEPENING } else { f32::INFINITY });
    let deepest = (0..RINGS).fold(shore, |inner, _| {
        Raster::from_fn(grid, |cell| {
            let others = around(grid, cell).into_iter().zip(factors).map(|(other, factor)| factor * inner[other]);
            if height[cell] > 0.0 { inner[cell] } else { others.fold(inner[cell], f32::min) }
        })
    });
    Raster::from_fn(grid, |cell| height[cell].max(-deepest[cell]))
}

impl Stage for Margins {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        if self.0 != context.spacing {
            return context.put(HEIGHT, context.raster(HEIGHT)?.clone());
        }
        let mut height = shelving(context.raster(HEIGHT)?);
        // The cells of the first row all touch the pole, which has one height. So do those of the last.
        let columns = height.grid.size[0] as usize;
        for first in [0, height.values.len() - columns] {
            let row = &mut height.values[first..][..columns];
            row.fill((row.iter().map(|&metres| f64::from(metres)).sum::<f64>() / columns as f64) as f32);
        }
        context.put(HEIGHT, height)
    }
}
