//! The packed Ising sweep, beside a loop with a byte for each spin. They draw different random numbers, so the check
//! is that both reach the same energy.

use landkiln::Result;
use landkiln::internals::Key;
use landkiln::internals::ising::{Border, Chances, Lattice};
use rayon::prelude::*;

use crate::{Bench, CELLS, Rows, SIDE, hash};

const SWEEPS: u64 = 24;
const TEMPERATURE: f64 = 2.3;

fn energy(spins: &[i8]) -> f64 {
    let bonds = spins.iter().zip(&spins[SIDE..]).chain(spins.iter().zip(&spins[1..]));
    -bonds.map(|(first, second)| f64::from(first * second)).sum::<f64>() / CELLS as f64
}

fn plain_half_sweep(now: &[i8], next: &mut [i8], colour: usize, key: u32) {
    // By the number of neighbours that agree.
    let chances =
        [1.0, 1.0, 0.5, (-4.0 / TEMPERATURE).exp(), (-8.0 / TEMPERATURE).exp()].map(|chance| (chance * 65536.0) as u32);
    let beside = |at: usize| [at.abs_diff(1), if at == SIDE - 1 { at - 1 } else { at + 1 }];
    next.par_chunks_mut(SIDE).zip(now.par_chunks(SIDE)).enumerate().for_each(|(y, (next, row))| {
        let [north, south] = beside(y).map(|y| &now[y * SIDE..][..SIDE]);
        next.copy_from_slice(row);
        for x in ((y + colour) % 2..SIDE).step_by(2) {
            let [west, east] = beside(x);
            let agreeing = (4 + row[x] * (row[west] + row[east] + north[x] + south[x])) as usize / 2;
            next[x] *= 1 - 2 * i8::from(hash(key, x, y) >> 16 < chances[agreeing]);
        }
    });
}

pub fn bench(bench: &Bench) -> Result<()> {
    let (run, whole, key) = (&bench.run, bench.grid.whole(), Key::new(4));
    let up = run.upload(bench.grid.map(|_| 1).whole(), &[1])?;
    let first = Lattice::new(run, whole, &up, 0.0, Border::default(), key)?;
    let ours = bench.time(|| {
        let mut lattice = first.clone();
        (0..SWEEPS).try_for_each(|sweep| lattice.sweep(run, Chances::metropolis(TEMPERATURE, 0.0), key.at(sweep)))?;
        Ok(lattice)
    })?;
    let looped = bench.time(|| {
        let (mut spins, mut halfway) = (vec![1; CELLS], vec![1; CELLS]);
        for sweep in 0..SWEEPS {
            plain_half_sweep(&spins, &mut halfway, 0, key.at(sweep).bits());
            plain_half_sweep(&halfway, &mut spins, 1, key.at(sweep).bits());
        }
        Ok(spins)
    })?;
    let spins: Vec<_> = run.download(&ours.value.unpack(run, whole)?)?.into_iter().map(|spin| spin as i8).collect();
    let rows = Rows { name: "Ising", work: CELLS * SWEEPS as usize, unit: "updates", seconds: ours.seconds };
    rows.beside("rayon loop", looped.seconds, (energy(&spins) / energy(&looped.value) - 1.0).abs(), 0.005);
    Ok(())
}
