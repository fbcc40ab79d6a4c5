//! A packed Ising lattice and its Metropolis sweep.

use std::ops::RangeInclusive;

use super::table::{ROW_BITS, table};
use crate::error::Result;
use crate::gpu::{Buffer, Dispatch, Field, Run, shader};
use crate::grid::{Grid, Region};
use crate::random::Key;
use crate::units::fixed;

/// The part of a lattice that may be up.
#[derive(Debug, Clone, Copy, Default)]
pub struct Border {
    /// Cells held down along the west and east, and along the north and south.
    pub cells: [u32; 2],
    /// Radii of the corners of what is left.
    pub radii: [u32; 2],
}

/// The chance that a spin flips, by its state and by whether 2, 3 or 4 neighbours agree with it.
#[derive(Debug, Clone, Copy)]
pub struct Chances {
    up: [f64; 3],
    down: [f64; 3],
}

impl Chances {
    /// Metropolis at `temperature` in a `field` weaker than 2, both in units of J.
    ///
    /// Flips with two agreeing neighbours are accepted half as often. Always taking them would march walls back and
    /// forth in step with the checkerboard; halving a move and its reverse keeps detailed balance.
    pub fn metropolis(temperature: f64, field: f64) -> Self {
        let of = |spin: f64| {
            [(0.0, 0.5), (4.0, 1.0), (8.0, 1.0)].map(|(bonds, rate): (f64, f64)| {
                let cost = bonds + 2.0 * spin * field;
                if cost <= 0.0 { rate } else { rate * libm::exp(-cost / temperature) }
            })
        };
        Self { up: of(1.0), down: of(-1.0) }
    }

    /// Zero temperature, with ties leaning up as `lean` goes to 1 and down as it goes to -1.
    pub fn frozen(lean: f64) -> Self {
        let tie = |lean: f64| [0.5 * (1.0 + lean).clamp(0.0, 1.0), 0.0, 0.0];
        Self { up: tie(-lean), down: tie(lean) }
    }

    /// As the shader takes them.
    pub fn words(self) -> [i32; 3] {
        let half = |chance: f64| fixed(chance, 16).min(65535);
        std::array::from_fn(|index| half(self.up[index]) | half(self.down[index]) << 16)
    }
}

/// Spins, 32 to a word, a field for each checkerboard colour. A wrapped side must have an even length.
#[derive(Clone)]
pub struct Lattice {
    grid: Grid,
    spins: [Field; 2],
    open: [Field; 2],
}

impl Lattice {
    /// The words that hold the spins of `region`.
    fn words(region: Region) -> Region {
        let grid = Grid { size: [region.grid.size[0].div_ceil(64), region.grid.size[1]], ..region.grid };
        let ([x, y], [width, height]) = (region.origin.map(i64::from), region.size.map(i64::from));
        let spare = i64::from(x + width > region.grid.size[0].into());
        grid.region([x / 64, y], [(x + width + 63) / 64 + spare, y + height])
    }

    /// A lattice over `region`. A spin starts up where `start`, on any grid, is positive, or else with `chance`.
    pub fn new(run: &Run, region: Region, start: &Field, chance: f64, border: Border, key: Key) -> Result<Self> {
        let pack = |colour: u32| {
            run.kernel(shader!("core/ising_pack"))
                .read("start", start)
                .set("lattice", region.grid.size)
                .set("border", border.cells)
                .set("radii", border.radii)
                .set("colour", colour)
                .set("key", key.bits())
                .set("chance_q16", fixed(chance, 16))
                .cost(256)
                .make_all(Self::words(region), ["spins", "open"])
        };
        let ([red, red_open], [black, black_open]) = (pack(0)?, pack(1)?);
        Ok(Self { grid: region.grid, spins: [red, black], open: [red_open, black_open] })
    }

    /// Gives every spin one chance to flip.
    pub fn sweep(&mut self, run: &Run, chances: Chances, key: Key) -> Result<()> {
        let (unused, tally) = (self.open[0].clone(), run.buffer("tally", 1)?);
        let kernel = || Self::kernel(run, false, chances.words(), 0, &(0..=0)).read("table", &unused);
        self.sweep_by(|| kernel().buffer("tally", &tally), key)
    }

    fn kernel<'a>(
        run: &'a Run,
        steered: bool,
        chances: [i32; 3],
        slot: usize,
        counts: &RangeInclusive<i32>,
    ) -> Dispatch<'a> {
        let kernel = run.kernel(shader!("core/ising")).constant("STEERED", steered).constant("ROW_BITS", ROW_BITS);
        kernel.set("chances", chances).set("slot", slot as u32).set("counts", [*counts.start(), *counts.end()])
    }

    fn sweep_by<'a>(&mut self, kernel: impl Fn() -> Dispatch<'a>, key: Key) -> Result<()> {
        for colour in 0..2 {
            self.spins[colour] = kernel()
                .read("own", &self.spins[colour])
                .read("other", &self.spins[1 - colour])
                .read("open", &self.open[colour])
                .set("key", key.at(colour as u64).bits())
                .set("colour", colour as u32)
                .set("columns", self.grid.size[0])
                .make(self.open[colour].region)?;
        }
        Ok(())
    }

    /// A sweep for each of `keys`, in one readback. Each has the `chances` for its index and the number of spins that are
    /// up before it, or the nearest of `counts` to that. Gives each lattice, from this one on, with its number.
    pub fn steered(
        &self,
        run: &Run,
        keys: &[Key],
        counts: RangeInclusive<i32>,
        chances: impl Fn(usize, i32) -> Chances,
    ) -> Result<Vec<(Self, i32)>> {
        let entries = (0..keys.len()).flat_map(|index| counts.clone().map(move |count| (index, count)));
        let table = table(run, entries.flat_map(|(index, count)| chances(index, count).words()).collect())?;
        let (tally, mut lattices) = (run.buffer("tally", keys.len() + 1)?, vec![self.clone()]);
        self.count_into(run, &tally, 0)?;
        for (slot, &key) in keys.iter().enumerate() {
            let kernel =
                || Self::kernel(run, true, [0; 3], slot, &counts).read("table", &table).buffer("tally", &tally);
            let mut next = lattices[slot].clone();
            next.sweep_by(kernel, key)?;
            next.count_into(run, &tally, slot + 1)?;
            lattices.push(next);
        }
        Ok(lattices.into_iter().zip(run.download_buffer(&tally)?).collect())
    }

    /// The number of spins in the whole lattice.
    pub fn spin_count(&self) -> usize {
        self.grid.cells()
    }

    fn count_into(&self, run: &Run, tally: &Buffer, slot: usize) -> Result<()> {
        let [red, black] = &self.spins;
        let kernel = run.kernel(shader!("core/ising_count")).read("red", red).read("black", black);
        kernel.buffer("tally", tally).set("slot", slot as u32).run(red.region)
    }

    /// The number of those that are up.
    pub fn count_up(&self, run: &Run) -> Result<i32> {
        let tally = run.buffer("tally", 1)?;
        self.count_into(run, &tally, 0)?;
        Ok(run.download_buffer(&tally)?[0])
    }

    /// The spins of `region` as 1 and -1.
    pub fn unpack(&self, run: &Run, region: Region) -> Result<Field> {
        run.kernel(shader!("core/ising_unpack")).read("red", &self.spins[0]).read("black", &self.spins[1]).make(region)
    }
}
