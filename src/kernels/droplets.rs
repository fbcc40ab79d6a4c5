//! Droplet erosion in batches: trace over frozen heights, then apply.

use super::noise::Fbm;
use crate::error::Result;
use crate::gpu::{Accumulator, Dispatch, Field, Run, Simulation, shader};
use crate::grid::{Grid, Region};
use crate::params::{Droplets, Noise};
use crate::random::Key;
use crate::units::{Spacing, fixed, q12};

/// A batch starts at most one droplet in each block of this many columns and rows.
const BLOCK: [u32; 2] = [4, 2];
/// Rounds after the last batch that spread what is still held. The last of them is unbounded.
const SETTLING_ROUNDS: u32 = 2;

/// What droplets leave.
pub struct Eroded {
    /// The new heights.
    pub height: Field,
    /// The sum of the heights carried to the sea or off the map.
    #[cfg(test)]
    pub lost: u64,
}

/// Batches, with the chance that a block starts a droplet in each.
fn batches(params: &Droplets) -> (u32, f64) {
    let per_block = params.per_cell * f64::from(BLOCK[0] * BLOCK[1]);
    (per_block.ceil() as u32, per_block / per_block.ceil().max(1.0))
}

/// The least squared distance that the brush does not touch, and the most cells it reaches along an axis.
fn brush(params: &Droplets) -> (u32, u32) {
    ((params.radius * params.radius).ceil() as u32, params.radius.ceil() as u32 - 1)
}

/// How far from its first cell a droplet can read or leave anything, in cells.
fn travel(params: &Droplets) -> u32 {
    params.life + 2
}

/// How far away a height can change the result, in cells.
pub fn reach(params: &Droplets) -> u32 {
    let (count, spread) = (batches(params).0, brush(params).1.max(1));
    count * (travel(params) + spread) + count.min(1) * SETTLING_ROUNDS * spread
}

/// The brush's weight for each squared distance.
fn weights(params: &Droplets) -> Vec<[i32; 4]> {
    let (squared_limit, cells) = brush(params);
    let weight = |squared: i32| (1.0 - f64::from(squared).sqrt() / params.radius).max(0.0);
    let span = || -(cells as i32)..=cells as i32;
    let total: f64 = span().flat_map(|y| span().map(move |x| weight(x * x + y * y))).sum();
    (0..squared_limit as i32).map(|squared| [q12(weight(squared) / total), 0, 0, 0]).collect()
}

/// The blocks in which a droplet can start inside `region`.
fn blocks(region: Region) -> Region {
    let grid = Grid { size: [0, 1].map(|axis| region.grid.size[axis].div_ceil(BLOCK[axis])), ..region.grid };
    let end = |axis: usize| (region.origin[axis] + region.size[axis]).div_ceil(BLOCK[axis]) + 1;
    grid.region([0, 1].map(|axis| (region.origin[axis] / BLOCK[axis]).into()), [0, 1].map(|axis| end(axis).into()))
}

/// Hardness that varies in patches, for a world of this shape.
pub fn hardness(params: &Droplets, shape: [f64; 2], key: Key) -> Fbm {
    let noise =
        Noise { frequency: 9.0, octaves: 2, amplitude: params.hardness_variation, lacunarity: 3.7, ..Noise::default() };
    Fbm { params: noise, key: key.named("hardness"), shape, offset: params.hardness }
}

/// The kernels that trace and that apply, with nothing bound.
pub fn kernels<'a>(run: &'a Run, params: &Droplets) -> [Dispatch<'a>; 2] {
    let (squared_limit, cells) = brush(params);
    [
        run.kernel(shader!("core/droplets")).constant("BLOCK_X", BLOCK[0]).constant("BLOCK_Y", BLOCK[1]),
        run.kernel(shader!("core/droplets_apply")).constant("BRUSH", cells).constant("BRUSH_SQUARED", squared_limit),
    ]
}

/// Erodes `height`. `hardness` is Q16, over the same region.
pub fn erode(
    run: &Run,
    height: &Field,
    hardness: &Field,
    spacing: Spacing,
    params: &Droplets,
    key: Key,
) -> Result<Eroded> {
    let (count, chance) = batches(params);
    if count == 0 {
        return Ok(Eroded {
            height: height.clone(),
            #[cfg(test)]
            lost: 0,
        });
    }
    run.pass("droplets", || {
        let region = height.region;
        let apply = |height: &Field, gained: &Field, bounded: bool| {
            let [_, kernel] = kernels(run, params);
            kernel
                .read("height", height)
                .read("gained", gained)
                .set("weights", weights(params))
                .set("bounded", bounded)
                .set("tip", q12((0.1 * spacing.mean_m()).min(1000.0)))
                .cost(4 * brush(params).0 + 16)
                .make_all(region, ["result", "held"])
        };
        let (gained, lost) = (Accumulator::new(run, region)?, run.buffer("lost", 2)?);
        let mut height = height.clone();
        let mut held = None;
        for batch in 0..count {
            if let Some(held) = held.take() {
                gained.fill(run, &held)?;
            }
            for band in &gained.bands {
                let [kernel, _] = kernels(run, params);
                kernel
                    .read("height", &height)
                    .read("hardness", hardness)
                    .buffer("gained", &band.buffer)
                    .buffer("lost", &lost)
                    .set("spacing", spacing.words())
                    .set("key", key.at(batch.into()).bits())
                    .set("chance_q16", fixed(chance, 16))
                    .set("stride", Field::stride(region))
                    .set("first_row", band.rows.start)
                    .set("rows", band.rows.len() as u32)
                    .set("travel", travel(params))
                    .set("life", params.life)
                    // A step lasts sqrt(cell / 2g) at the Earth's gravity, whatever the size of a cell.
                    .set("gravity", q12(0.5 * params.gravity / 9.81))
                    .set("friction", q12(params.friction))
                    .set("capacity", q12(params.capacity))
                    .set("erosion", q12(params.erosion))
                    .set("deposition", q12(params.deposition))
                    .set("evaporation", q12(params.evaporation))
                    .set("sea_level", if params.sea { 0 } else { i32::MIN })
                    .cost(24 * params.life)
                    .run(blocks(region))?;
            }
            let [lowered, left] = apply(&height, &gained.to_field(run)?, true)?;
            (height, held) = (lowered, Some(left));
            if (count - 1 - batch).is_multiple_of(count.div_ceil(8)) {
                run.show(Simulation::Erosion(spacing.mean_m()), || Ok(height.clone()))?;
            }
        }
        if let Some(mut held) = held {
            for round in 1..=SETTLING_ROUNDS {
                [height, held] = apply(&height, &held, round < SETTLING_ROUNDS)?;
            }
        }
        Ok(Eroded {
            height,
            #[cfg(test)]
            lost: run.download_buffer(&lost)?.iter().rfold(0, |sum, &word| sum << 32 | u64::from(word as u32)),
        })
    })
}
