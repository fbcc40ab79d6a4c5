//! Anneals an Ising lattice into land and sea: coarse to fine, steered by the field term, then frozen.

use glam::DVec2;

use super::ising::{Border, Chances, Lattice};
use crate::error::Result;
use crate::gpu::{Field, Run, Simulation};
use crate::grid::Grid;
use crate::params::Ising;
use crate::random::Key;

/// How near the land fraction must be before annealing may end. A tiny lattice cannot come nearer than half a spin.
fn tolerance(lattice: &Lattice) -> f64 {
    (0.5 / lattice.spin_count() as f64).max(0.01)
}

struct Annealer<'a> {
    run: &'a Run<'a>,
    params: &'a Ising,
    key: Key,
    sweeps: u64,
    /// The grid that is being annealed.
    rung: Grid,
}

impl Annealer<'_> {
    /// How much land is missing, as a share of the map.
    fn shortfall(&self, lattice: &Lattice) -> Result<f64> {
        Ok(if self.params.steer { self.params.land_fraction - lattice.share_up(self.run)? } else { 0.0 })
    }

    fn sweep(&mut self, lattice: &mut Lattice, chances: Chances) -> Result<()> {
        self.sweeps += 1;
        lattice.sweep(self.run, chances, self.key.at(self.sweeps))?;
        // A long run is shown in about a hundred frames.
        let Ising { sweeps, refine_sweeps, freeze_sweeps, .. } = *self.params;
        if self.sweeps.is_multiple_of(1 + u64::from(sweeps + 4 * refine_sweeps + freeze_sweeps) / 150) {
            self.run.show(Simulation::Annealing, || lattice.unpack(self.run, self.rung.whole()))?;
        }
        Ok(())
    }

    fn cool(&mut self, lattice: &mut Lattice, from: f64, sweeps: u32) -> Result<()> {
        for sweep in 1..=sweeps {
            let temperature = from + (self.params.cold - from) * f64::from(sweep) / f64::from(sweeps);
            let field = (4.0 * self.shortfall(lattice)?).clamp(-0.6, 0.6);
            self.sweep(lattice, Chances::metropolis(temperature, field))?;
        }
        Ok(())
    }

    /// Warms the lattice in an ever stronger field until it has the land it should.
    fn correct(&mut self, lattice: &mut Lattice) -> Result<()> {
        for round in 0..400 {
            let shortfall = self.shortfall(lattice)?;
            if shortfall.abs() <= tolerance(lattice) {
                break;
            }
            let field = (f64::from(4 + round) * shortfall).clamp(-1.9, 1.9);
            self.sweep(lattice, Chances::metropolis(1.8, field))?;
        }
        Ok(())
    }

    fn freeze(&mut self, lattice: &mut Lattice) -> Result<()> {
        for _ in 0..self.params.freeze_sweeps {
            let lean = 100.0 * self.shortfall(lattice)?;
            self.sweep(lattice, Chances::frozen(lean))?;
        }
        Ok(())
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
        let mut annealer = Annealer { run, params, key, sweeps: 0, rung: grid };
        let mut spins = run.upload(grid.map(|_| 1).whole(), &[-1])?;
        for (level, rung) in ladder(grid, params.coarsest).into_iter().enumerate() {
            let (chance, from, sweeps) = match level {
                0 => (if params.steer { params.land_fraction } else { 0.5 }, params.hot, params.sweeps),
                _ => (0.0, params.cold, params.refine_sweeps),
            };
            let mut lattice = Lattice::new(run, rung.whole(), &spins, chance, border(rung, params), key)?;
            annealer.rung = rung;
            annealer.cool(&mut lattice, from, sweeps)?;
            annealer.correct(&mut lattice)?;
            if rung == grid {
                // Freezing removes the minority's specks, and so moves the fraction: correct again until it holds.
                for _ in 0..40 {
                    annealer.freeze(&mut lattice)?;
                    if annealer.shortfall(&lattice)?.abs() <= 2.0 * tolerance(&lattice) {
                        break;
                    }
                    annealer.correct(&mut lattice)?;
                }
            }
            spins = lattice.unpack(run, rung.whole())?;
        }
        Ok(spins)
    })
}
