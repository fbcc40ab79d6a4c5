//! Droplets, beside the same batches as a loop in floats. Rounding sends a few droplets another way, so the check is
//! on the root-mean-square difference, as a share of the ground moved.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use landkiln::Result;
use landkiln::internals::units::{METRE, Spacing};
use landkiln::internals::{Droplets, Key, droplets};
use rayon::prelude::*;

use crate::{Bench, CELLS, Rows, SIDE, hash, rows_about, scramble};

const CELL_M: f32 = 0.04;
const BATCHES: u64 = 4;

/// The height at a place, and its slope east and south.
fn surface(height: &[f32], at: [f32; 2]) -> (f32, [f32; 2]) {
    let corner = at.map(|at| (at + 1.0) as i32 - 1);
    let cell = |east, south| {
        let [x, y] = [corner[0] + east, corner[1] + south].map(|at: i32| at.clamp(0, SIDE as i32 - 1) as usize);
        height[y * SIDE + x]
    };
    let ([x, y], [a, b, c, d]) =
        ([at[0] - corner[0] as f32, at[1] - corner[1] as f32], [cell(0, 0), cell(1, 0), cell(0, 1), cell(1, 1)]);
    let (north, south) = (a + (b - a) * x, c + (d - c) * x);
    (north + (south - north) * y, [(b - a + (d - c - b + a) * y) / CELL_M, (south - north) / CELL_M])
}

fn trace(height: &[f32], gained: &[AtomicI32], params: &Droplets, block: [usize; 2], key: u32) {
    let shares = |bits: u32| [bits, bits >> 12].map(|bits| (bits & 4095) as f32 / 4096.0);
    let leave = |at: [f32; 2], metres: f32| {
        gained[(at[1] + 0.5) as usize * SIDE + (at[0] + 0.5) as usize].fetch_add((metres * 1e6) as i32, Relaxed)
    };
    let bits = hash(key, block[0], block[1]);
    let mut at = [0, 1].map(|axis| (block[axis] as f32 + shares(bits)[axis]) * [4.0, 2.0][axis] - 0.5);
    let mut velocity = shares(scramble(bits)).map(|share| (share - 0.5) / 8.0);
    let ((mut level, mut slope), mut mass, mut load) = (surface(height, at), 1.0f32, 0.0);
    for left in (1..=params.life).rev() {
        let pull = 0.5 / (1.0 + slope[0] * slope[0] + slope[1] * slope[1]);
        let free = [0, 1].map(|axis| velocity[axis] - slope[axis] * pull);
        let free_speed = (free[0] * free[0] + free[1] * free[1]).sqrt();
        let speed = (free_speed - params.friction as f32 * pull).min(1.0);
        if speed <= 0.0 {
            break;
        }
        velocity = free.map(|part| part * (speed / free_speed));
        let next = [at[0] + velocity[0], at[1] + velocity[1]];
        if next.iter().any(|at| !(0.0..SIDE as f32).contains(&(at + 0.5))) {
            return;
        }
        let (next_level, next_slope) = surface(height, next);
        let fall = (level - next_level).max(0.0);
        let room = fall * params.capacity as f32 * mass.min(left as f32 / 8.0) * speed - load;
        let taken = (room * if room > 0.0 { params.erosion } else { params.deposition } as f32).min(fall);
        leave(at, -taken);
        (load, mass) = (load + taken, mass * (1.0 - params.evaporation as f32));
        (at, level, slope) = (next, next_level, next_slope);
    }
    leave(at, load);
}

/// Spreads `gained` under a brush of radius 3, and returns the new heights and what is held.
fn apply(height: &[f32], gained: &[f32], held_share: f32) -> (Vec<f32>, Vec<f32>) {
    let weights: [f32; 25] =
        std::array::from_fn(|tap| 1.0 - f32::hypot((tap % 5) as f32 - 2.0, (tap / 5) as f32 - 2.0) / 3.0);
    let total: f32 = weights.iter().sum();
    let mirrored = |at_plus_two: usize| {
        if at_plus_two < 2 { 1 - at_plus_two } else { (at_plus_two - 2).min(2 * SIDE + 1 - at_plus_two) }
    };
    let (mut lowered, mut held) = (vec![0.0; CELLS], vec![0.0; CELLS]);
    lowered.par_chunks_mut(SIDE).zip(held.par_chunks_mut(SIDE)).enumerate().for_each(|(y, (lowered, held))| {
        for (down, weights) in weights.chunks(5).enumerate() {
            let row = &gained[mirrored(y + down) * SIDE..][..SIDE];
            let padded = [&[row[1], row[0]], row, &[row[SIDE - 1], row[SIDE - 2]]].concat();
            for (across, weight) in weights.iter().enumerate() {
                held.iter_mut().zip(&padded[across..]).for_each(|(sum, gained)| *sum += gained * (weight / total));
            }
        }
        let [north, row, south] = rows_about(height, y);
        for x in 0..SIDE {
            let around = [row[x.saturating_sub(1)], row[(x + 1).min(SIDE - 1)], north[x], south[x]];
            let [lowest, highest] =
                [f32::min, f32::max].map(|pick| (around.into_iter().fold(row[x], pick) - row[x]) / 2.0);
            let change = held[x];
            held[x] = held_share * (change - change.max(lowest).min(highest));
            lowered[x] = row[x] + change - held[x];
        }
    });
    (lowered, held)
}

fn plain_erosion(first: &[f32], params: &Droplets, key: Key) -> Vec<f32> {
    let (mut height, mut held) = (first.to_vec(), vec![0.0; CELLS]);
    let mut gained: Vec<_> = (0..CELLS).map(|_| AtomicI32::new(0)).collect();
    for batch in 0..BATCHES {
        let row = |y| (0..SIDE / 4).for_each(|x| trace(&height, &gained, params, [x, y], key.at(batch).bits()));
        (0..SIDE / 2).into_par_iter().for_each(row);
        held.par_iter_mut()
            .zip(&mut gained)
            .for_each(|(held, gained)| *held += std::mem::take(gained.get_mut()) as f32 / 1e6);
        (height, held) = apply(&height, &held, 0.75);
    }
    (height, held) = apply(&height, &held, 0.75);
    apply(&height, &held, 0.0).0
}

pub fn bench(bench: &Bench) -> Result<()> {
    let (run, key, params) =
        (&bench.run, Key::new(5), Droplets { per_cell: BATCHES as f64 / 8.0, ..Droplets::default() });
    let (height, soft) = (bench.terrain()?, run.upload(bench.grid.whole(), &vec![0; CELLS])?);
    let spacing = Spacing::square(CELL_M.into());
    let ours = bench.time_field(|| Ok(droplets::erode(run, &height, &soft, spacing, &params, key)?.height))?;
    let metres = |words: Vec<i32>| words.into_iter().map(|word| word as f32 / METRE).collect::<Vec<_>>();
    let first = metres(run.download(&height)?);
    let looped = bench.time(|| Ok(plain_erosion(&first, &params, key)))?;
    let apart =
        |other: Vec<f32>| looped.value.iter().zip(other).map(|(a, b)| f64::from(a - b).powi(2)).sum::<f64>().sqrt();
    let rows = Rows {
        name: "Droplets, 30 steps",
        work: CELLS * BATCHES as usize / 8,
        unit: "droplets",
        seconds: ours.seconds,
    };
    rows.beside("rayon loop", looped.seconds, apart(metres(ours.value)) / apart(first), 0.3);
    Ok(())
}
