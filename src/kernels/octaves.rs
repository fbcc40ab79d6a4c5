//! The table of octaves that `lib/perlin.wgsl` sums.

use super::view::View;
use crate::gpu::Dispatch;
use crate::random::Key;
use crate::units::fixed;

/// The table's length, which the longest series of every kernel fit together.
const MAX_OCTAVES: usize = 112;
/// An octave is left out when a step of its lattice is less than this many cells.
const MIN_STEP_CELLS: f64 = 1.6;

/// Octaves of noise, each finer than the last.
#[derive(Debug, Clone, Copy)]
pub struct Series {
    /// Lattice steps in one radius, in the first octave.
    pub frequency: f64,
    pub count: u32,
    pub lacunarity: f64,
    pub gain: f64,
}

/// One lattice.
#[derive(Debug, Clone, Copy)]
pub struct Octave {
    pub frequency: f64,
    pub amplitude: f64,
    pub key: Key,
}

impl Series {
    /// With the usual lacunarity, a little off 2 so that no two lattices line up.
    pub fn new(frequency: f64, count: u32, gain: f64) -> Self {
        Self { frequency, count, lacunarity: 2.07, gain }
    }

    /// Its octaves, the first with an amplitude of 1.
    pub fn unscaled(self, key: Key) -> Vec<Octave> {
        let next = |&(frequency, amplitude): &(f64, f64)| Some((frequency * self.lacunarity, amplitude * self.gain));
        let terms = std::iter::successors(Some((self.frequency, 1.0)), next).zip(0..self.count.into());
        terms.map(|((frequency, amplitude), index)| Octave { frequency, amplitude, key: key.at(index) }).collect()
    }

    /// Its octaves, divided by the sum of their amplitudes.
    pub fn octaves(self, key: Key) -> Vec<Octave> {
        let octaves = self.unscaled(key);
        let sum: f64 = octaves.iter().map(|octave| octave.amplitude).sum();
        octaves.into_iter().map(|octave| Octave { amplitude: octave.amplitude / sum, ..octave }).collect()
    }
}

impl Octave {
    /// The rows of a random rotation, from a quaternion.
    fn rotation(self) -> [[f64; 3]; 3] {
        let parts = [0, 1, 2, 3].map(|index| f64::from(self.key.named("turn").at(index).unit()) - 0.499);
        let size = parts.iter().map(|part| part * part).sum::<f64>().sqrt();
        let [w, x, y, z] = parts.map(|part| part / size);
        [
            [0.5 - y * y - z * z, x * y - z * w, x * z + y * w],
            [x * y + z * w, 0.5 - x * x - z * z, y * z - x * w],
            [x * z - y * w, y * z + x * w, 0.5 - x * x - y * y],
        ]
        .map(|row| row.map(|half| 2.0 * half))
    }

    /// The words of `Octave` in `lib/perlin.wgsl`.
    pub fn words(self) -> [[i32; 4]; 4] {
        let rotation = self.rotation();
        let row = |axis: usize| {
            let [x, y, z] = rotation[axis].map(|part| fixed(part * self.frequency, 6));
            [x, y, z, self.key.named("shift").at(axis as u64).bits() as i32]
        };
        [row(0), row(1), row(2), [fixed(self.amplitude, 15), self.key.bits() as i32, 0, 0]]
    }
}

/// Those of `octaves` that are coarse enough for `view` to show. A larger size only adds finer ones.
pub fn visible(mut octaves: Vec<Octave>, view: View) -> Vec<Octave> {
    octaves.retain(|octave| octave.frequency * view.cell * MIN_STEP_CELLS < 1.0);
    octaves
}

/// Gives `kernel` its view, its table, and the part of the table that each named series has.
pub fn bind<'a>(mut kernel: Dispatch<'a>, view: View, series: &[(&'static str, Vec<Octave>)]) -> Dispatch<'a> {
    let mut table = Vec::new();
    for (name, octaves) in series {
        kernel = kernel.set(name, [table.len(), table.len() + octaves.len()].map(|index| index as u32));
        table.extend(octaves.iter().map(|octave| octave.words()));
    }
    let cost = 24 * (table.len() as u32 + 8);
    table.resize(MAX_OCTAVES.max(table.len()), [[0; 4]; 4]);
    kernel.constant("OCTAVES", MAX_OCTAVES as u32).set("octaves", table).set("view", view.words()).cost(cost)
}
