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
/// In m/s2.
const EARTH_GRAVITY: f64 = 9.81;
/// The most that capacity times mean water times life to the power 1.5 may be, for a batch of runoff to be stable. It
/// was found by counting pits on smooth hills.
const STABLE_HAUL: f64 = 145.0;
/// That holds up to this sum of the shares that a droplet takes and drops in a step.
const STABLE_EXCHANGE: f64 = 0.6;
/// It holds down to this radius of the brush, in cells.
const STABLE_RADIUS: f64 = 2.0;

/// How far [`creep`] reads, in cells.
pub const CREEP_REACH: u32 = 1;

/// The rules that droplets follow.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    /// Those of [`erode`]. Stored worlds depend on their exact result.
    Plain,
    /// Those of [`runoff`].
    Runoff,
}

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

/// A bell that ends at its radius, from the squared share of that. At a radius of 2 cells it is the binomial filter.
fn bell(squared: f64) -> f64 {
    // A rational function, as `exp` may differ between hosts.
    if squared < 1.0 { 1.0 / (1.0 + 2.0 * squared + 8.0 * squared * squared) } else { 0.0 }
}

/// The brush's weight for each squared distance.
fn weights(params: &Droplets, flow: Flow) -> Vec<[i32; 4]> {
    let (squared_limit, cells) = brush(params);
    let weight = |squared: i32| match flow {
        Flow::Plain => (1.0 - f64::from(squared).sqrt() / params.radius).max(0.0),
        // A cone turns a ripple two cells long upside down, so that wear deepens it. A bell does not.
        Flow::Runoff => bell(f64::from(squared) / (params.radius * params.radius)),
    };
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
    kernels_for(run, params, Flow::Plain)
}

fn kernels_for<'a>(run: &'a Run, params: &Droplets, flow: Flow) -> [Dispatch<'a>; 2] {
    let (squared_limit, cells) = brush(params);
    [
        run.kernel(shader!("core/droplets"))
            .constant("BLOCK_X", BLOCK[0])
            .constant("BLOCK_Y", BLOCK[1])
            .constant("RUNOFF", flow == Flow::Runoff),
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
    erode_by(Flow::Plain, run, [height, hardness], spacing, params, key)
}

/// As [`erode`], with the same reach, by rules that stay stable however long they run, if `params` are [`lightened`].
pub fn runoff(
    run: &Run,
    height: &Field,
    hardness: &Field,
    spacing: Spacing,
    params: &Droplets,
    key: Key,
) -> Result<Eroded> {
    erode_by(Flow::Runoff, run, [height, hardness], spacing, params, key)
}

/// The same erosion by more droplets that each carry less, if a batch would otherwise overshoot.
///
/// A batch is one explicit time step. What it moves at a cell grows with the droplets that cross it, what each can
/// carry, and how fast they take and drop it. Past a limit, it digs a pit where it should level a bump.
pub fn lightened(params: &Droplets) -> Droplets {
    let life = f64::from(params.life);
    // Droplets that run further also crowd into fewer channels.
    let haul = params.capacity * life * life.sqrt() / (1.0 + params.evaporation * life / 2.0);
    let harsher = [
        (params.erosion + params.deposition) / STABLE_EXCHANGE,
        STABLE_RADIUS / params.radius,
        (params.gravity / EARTH_GRAVITY).sqrt().sqrt(),
    ];
    let parts = harsher.iter().fold(haul / STABLE_HAUL, |parts, factor| parts * factor.max(1.0)).max(1.0);
    Droplets { per_cell: params.per_cell * parts, capacity: params.capacity / parts, ..params.clone() }
}

/// `height` over `region`, after one step of creep down the banks that are steeper than in `original`.
pub fn creep(run: &Run, height: &Field, original: &Field, spacing: Spacing, region: Region) -> Result<Field> {
    run.pass("droplets", || {
        run.kernel(shader!("core/droplets_creep"))
            .read("height", height)
            .read("original", original)
            .set("spacing", spacing.words())
            .make(region)
    })
}

fn erode_by(
    flow: Flow,
    run: &Run,
    [height, hardness]: [&Field; 2],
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
            let [_, kernel] = kernels_for(run, params, flow);
            kernel
                .read("height", height)
                .read("gained", gained)
                .set("weights", weights(params, flow))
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
                let [kernel, _] = kernels_for(run, params, flow);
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
                    .set("gravity", q12(0.5 * params.gravity / EARTH_GRAVITY))
                    .set("friction", q12(params.friction))
                    .set("capacity", q12(params.capacity))
                    .set("erosion", q12(params.erosion))
                    .set("deposition", q12(params.deposition))
                    .set("evaporation", q12(params.evaporation))
                    .set("sea_level", if params.sea { 0 } else { i32::MIN })
                    .set("threshold_fall", q12((params.friction * spacing.mean_m()).min(100_000.0)))
                    .set("mean_hardness", q12(params.hardness))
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
