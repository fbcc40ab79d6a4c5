//! Anneals an Ising lattice into land and sea: coarse to fine, steered by the field term, then frozen.

use glam::DVec2;

use super::ising::{Border, Chances, Lattice};
use crate::error::Result;
use crate::gpu::{Field, Run, Simulation};
use crate::grid::Grid;
use crate::params::Ising;
use crate::random::Key;

/// The host does not wait to learn how much land each sweep leaves. It lists the chances for every count of up spins
/// within this many square roots of the lattice's size from the last one that it knows.
const COUNT_REACH: i32 = 8;
/// The most entries in such a list, for all the sweeps of a batch.
const MOST_ENTRIES: usize = 1 << 15;
/// The sweeps in a batch where any of them may be the last that is needed.
const SPECULATIVE_SWEEPS: u32 = 8;
const MOST_CORRECTIONS: u32 = 400;

/// One lattice of the ladder.
struct Annealer<'a> {
    run: &'a Run<'a>,
    params: &'a Ising,
    key: Key,
    /// Those so far, on every lattice.
    sweeps: u64,
    rung: Grid,
    lattice: Lattice,
    /// The spins that are up, if the land is steered.
    up: i32,
}

impl Annealer<'_> {
    /// How near the land fraction must be before annealing may end. A tiny lattice cannot come nearer than half a spin.
    fn tolerance(&self) -> f64 {
        (0.5 / self.lattice.spin_count() as f64).max(0.01)
    }

    /// How much land is missing if `up` spins are, as a share of the map.
    fn shortfall(&self, up: i32) -> f64 {
        let share = f64::from(up) / self.lattice.spin_count() as f64;
        if self.params.steer { self.params.land_fraction - share } else { 0.0 }
    }

    fn recount(&mut self) -> Result<()> {
        self.up = if self.params.steer { self.lattice.count_up(self.run)? } else { 0 };
        Ok(())
    }

    fn sweep(&mut self, chances: Chances) -> Result<()> {
        self.sweeps += 1;
        self.lattice.sweep(self.run, chances, self.key.at(self.sweeps))?;
        // A long run is shown in about a hundred frames.
        let Ising { sweeps, refine_sweeps, freeze_sweeps, .. } = *self.params;
        if self.sweeps.is_multiple_of(1 + u64::from(sweeps + 4 * refine_sweeps + freeze_sweeps) / 150) {
            self.run.show(Simulation::Annealing, || self.lattice.unpack(self.run, self.rung.whole()))?;
        }
        self.recount()
    }

    /// Sweeps up to `most` times, with the `chances` for each step and shortfall, until there are none. Up to `ahead`
    /// sweeps run unseen. Any that the host would not have chosen are undone, so that changes no result.
    fn steer(&mut self, most: u32, ahead: u32, chances: impl Fn(u32, f64) -> Option<Chances>) -> Result<()> {
        let (spins, mut step) = (self.lattice.spin_count() as i32, 0);
        while let Some(first) = chances(step, self.shortfall(self.up)).filter(|_| step < most) {
            let reach = COUNT_REACH * spins.isqrt();
            let counts = (self.up - reach).max(0)..=(self.up + reach).min(spins);
            let room = (MOST_ENTRIES / counts.clone().count()) as u32;
            if room < 2 || self.run.is_watched() || !self.params.steer {
                self.sweep(first)?;
                step += 1;
                continue;
            }
            let batch = u64::from(room.min(ahead).min(most - step));
            let keys: Vec<_> = (1..=batch).map(|sweep| self.key.at(self.sweeps + sweep)).collect();
            let chosen = |index: usize, up| chances(step + index as u32, self.shortfall(up));
            let mut states = self
                .lattice
                .steered(self.run, &keys, counts.clone(), |index, up| chosen(index, up).unwrap_or(first))?;
            let is_sound =
                |index: &usize| counts.contains(&states[*index].1) && chosen(*index, states[*index].1).is_some();
            let sound = (0..keys.len()).take_while(is_sound).count().max(1);
            (self.lattice, self.up) = states.swap_remove(sound);
            (self.sweeps, step) = (self.sweeps + sound as u64, step + sound as u32);
        }
        Ok(())
    }

    fn cool(&mut self, from: f64, sweeps: u32) -> Result<()> {
        let cold = self.params.cold;
        self.steer(sweeps, sweeps, |step, shortfall| {
            let temperature = from + (cold - from) * f64::from(step + 1) / f64::from(sweeps);
            Some(Chances::metropolis(temperature, (4.0 * shortfall).clamp(-0.6, 0.6)))
        })
    }

    /// Warms the lattice in an ever stronger field until it has the land it should.
    fn correct(&mut self) -> Result<()> {
        let tolerance = self.tolerance();
        self.steer(MOST_CORRECTIONS, SPECULATIVE_SWEEPS, |round, shortfall| {
            let field = (f64::from(4 + round) * shortfall).clamp(-1.9, 1.9);
            (shortfall.abs() > tolerance).then(|| Chances::metropolis(1.8, field))
        })
    }

    fn freeze(&mut self) -> Result<()> {
        let sweeps = self.params.freeze_sweeps;
        self.steer(sweeps, sweeps, |_, shortfall| Some(Chances::frozen(100.0 * shortfall)))
    }
}

/// The border, with corners as round as leaves the land a quarter of the map to move in.
fn border(grid: Grid, params: &Ising) -> Border {
    let exact = params.border * (grid.extent() - grid.where_wrapped(grid.extent()));
    let inside = |cells: DVec2| grid.extent() - cells * 2.0;
    // On a small lattice, rounding the border up could take room that the land needs.
    let fits = inside(exact.round()).element_product() >= params.land_fraction * grid.cells() as f64;
    let cells = if fits { exact.round() } else { exact.floor() };
    let inner = inside(cells);
    let spare = 1.0 - (params.land_fraction + 0.25) * grid.cells() as f64 / inner.element_product().max(1.0);
    let roundness = if params.rounded && !grid.wraps()[0] {
        (spare / (1.0 - std::f64::consts::FRAC_PI_4)).clamp(0.0, 1.0).sqrt()
    } else {
        0.0
    };
    Border { cells: cells.as_uvec2().into(), radii: (roundness * inner / 2.0).as_uvec2().into() }
}

/// The lattices to anneal on, coarsest first.
fn ladder(grid: Grid, coarsest: u32) -> Vec<Grid> {
    let sides = std::iter::successors((coarsest > 0).then_some(coarsest), |side| Some(2 * side));
    let coarse = sides.take_while(|side| 4 * side < 3 * grid.long_side());
    coarse.map(|side| grid.with_long_side(side).map(|side| side.next_multiple_of(2))).chain([grid]).collect()
}

/// Land as 1 and sea as -1.
pub fn anneal(run: &Run, grid: Grid, params: &Ising, key: Key) -> Result<Field> {
    run.pass("ising", || {
        let (mut spins, mut swept) = (run.upload(grid.map(|_| 1).whole(), &[-1])?, 0);
        for (level, rung) in ladder(grid, params.coarsest).into_iter().enumerate() {
            let (chance, from, sweeps) = match level {
                0 => (if params.steer { params.land_fraction } else { 0.5 }, params.hot, params.sweeps),
                _ => (0.0, params.cold, params.refine_sweeps),
            };
            let lattice = Lattice::new(run, rung.whole(), &spins, chance, border(rung, params), key)?;
            let mut annealer = Annealer { run, params, key, sweeps: swept, rung, lattice, up: 0 };
            annealer.recount()?;
            annealer.cool(from, sweeps)?;
            annealer.correct()?;
            if rung == grid {
                // Freezing removes the minority's specks, and so moves the fraction: correct again until it holds.
                for _ in 0..40 {
                    annealer.freeze()?;
                    if annealer.shortfall(annealer.up).abs() <= 2.0 * annealer.tolerance() {
                        break;
                    }
                    annealer.correct()?;
                }
            }
            (spins, swept) = (annealer.lattice.unpack(run, rung.whole())?, annealer.sweeps);
        }
        Ok(spins)
    })
}
