//! Noise and normals, beside loops in floats.

use landkiln::Result;
use landkiln::internals::noise::Fbm;
use landkiln::internals::units::{METRE, Spacing};
use landkiln::internals::{Key, Noise, normal};
use rayon::prelude::*;

use crate::{Bench, CELLS, Rows, SIDE, greatest_gap, rows_about};

/// The height of a row of the triangle lattice.
const RISE: f32 = 0.866_025_4;

/// One lattice point's part. `column` counts half steps.
fn corner(key: u32, column: i32, row: i32, [x, y]: [f32; 2]) -> f32 {
    let bits = key
        .wrapping_add((column as u32).wrapping_mul(0x9e37_79b1))
        .wrapping_add((row as u32).wrapping_mul(0x85eb_ca77));
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x7feb_352d);
    let along = (bits >> 24) as f32 / 256.0;
    let aside = 255.0 / 256.0 - along;
    let signed = |size: f32, bit: u32| f32::from_bits(size.to_bits() ^ (bits >> bit << 31));
    let tilt = (signed(along * x, 23) + signed(aside * y, 22)) * (1.0 + 1.672 * along * aside);
    (0.75 - x * x - y * y).max(0.0).powi(4) * tilt
}

fn simplex(key: u32, x: f32, y: f32) -> f32 {
    let (x, y) = (x + (key & 65535) as f32 / 65536.0, y + (key >> 16) as f32 / 65536.0);
    let (row, down) = (y as i32, y - (y as i32) as f32);
    // Kept positive, so that a cast rounds down.
    let slanted = x - 0.5 * down - 0.5 * (row & 1) as f32 + 1.0;
    let (column, across) = (2 * (slanted as i32 - 1) + (row & 1), slanted - (slanted as i32) as f32);
    let part = |east: i32, south: i32| {
        corner(key, column + east, row + south, [across + 0.5 * (down - east as f32), RISE * (down - south as f32)])
    };
    let far = i32::from(across + down > 1.0);
    15.0 * (part(2, 0) + part(1, 1) + part(3 * far, far))
}

pub fn noise(bench: &Bench) -> Result<()> {
    let (params, key) = (Noise::default(), Key::new(3));
    let fbm = Fbm { params: params.clone(), key, shape: [1.0; 2], offset: 0.0 };
    let ours = bench.time_field(|| fbm.make(&bench.run, bench.grid.whole()))?;
    let looped = bench.time(|| {
        let mut sums = vec![0.0f32; CELLS];
        sums.par_chunks_mut(SIDE).enumerate().for_each(|(y, row)| {
            for octave in 0..params.octaves as i32 {
                let frequency = (params.frequency * params.lacunarity.powi(octave)) as f32;
                let (amplitude, key) =
                    ((params.amplitude * params.gain.powi(octave)) as f32, key.at(octave as u64).bits());
                let place = |cell: i32| frequency * ((cell as f32 + 0.5) / SIDE as f32 + 0.5);
                for (sum, x) in row.iter_mut().zip(0..) {
                    *sum += amplitude * simplex(key, place(x), place(y as i32) / RISE);
                }
            }
        });
        Ok(sums)
    })?;
    let gap = greatest_gap(ours.value.iter().map(|&word| word as f32 / 65536.0), looped.value.into_iter());
    let rows = Rows { name: "Noise, 5 octaves", work: CELLS, unit: "cells", seconds: ours.seconds };
    rows.beside("rayon loop", looped.seconds, gap, 0.01);
    Ok(())
}

pub fn normals(bench: &Bench) -> Result<()> {
    // Wide enough that no slope reaches the 7 at which the shader caps it.
    const CELL_M: f32 = 0.25;
    let (run, height) = (&bench.run, bench.terrain()?);
    let ours = bench.time_field(|| normal::normals(run, &height, Spacing::square(CELL_M.into()), height.region))?;
    let metres: Vec<_> = run.download(&height)?.into_iter().map(|word| word as f32 / METRE).collect();
    let looped = bench.time(|| {
        let mut pixels = vec![[0u8; 4]; CELLS];
        pixels.par_chunks_mut(SIDE).enumerate().for_each(|(y, pixels)| {
            let [north, row, south] = rows_about(&metres, y);
            let run_m = |at: usize| if at == 0 || at == SIDE - 1 { CELL_M } else { 2.0 * CELL_M };
            for (x, pixel) in pixels.iter_mut().enumerate() {
                let east = (row[x.saturating_sub(1)] - row[(x + 1).min(SIDE - 1)]) / run_m(x);
                let up = (south[x] - north[x]) / run_m(y);
                let scale = 127.5 / (east * east + up * up + 1.0).sqrt();
                *pixel = [east * scale, up * scale, scale, 127.0].map(|part| (part + 128.0) as u8);
            }
        });
        Ok(pixels)
    })?;
    let gap = greatest_gap(ours.value.iter().flat_map(|word| word.to_le_bytes()), looped.value.into_iter().flatten());
    let rows = Rows { name: "Normals", work: CELLS, unit: "cells", seconds: ours.seconds };
    rows.beside("rayon loop", looped.seconds, gap / 255.0, 1.0 / 255.0);
    Ok(())
}
