//! The one pass over every sample of a file, which also proves that all of it can be read.

use sha2::{Digest, Sha256};

use super::read::{Outcome, SampleReader, fault};
use super::voids::{Filler, Level};
use crate::grid::{Edges, Grid};

/// What the pass finds.
pub struct Statistics {
    /// The lowest and the highest sample.
    pub range: [f32; 2],
    /// How many cells are void.
    pub voids: u64,
    /// Whether one lies at the edge.
    pub voids_reach_edge: bool,
    /// A hash of the samples, row by row.
    pub digest: Sha256,
    /// The level that a [`Filler`] starts from.
    pub coarse: Level,
}

/// Reads all of `source`, a band of rows at a time.
pub fn measure(source: &mut dyn SampleReader, size: [u32; 2]) -> Outcome<Statistics> {
    let (grid, halvings) = (Grid::new(size, Edges::Clamp), Filler::halvings(size));
    let coarse = Level { columns: size[0].div_ceil(1 << halvings) as usize, samples: Vec::new() };
    let mut found =
        Statistics { range: [f32::MAX, f32::MIN], voids: 0, voids_reach_edge: false, digest: Sha256::new(), coarse };
    let band = 16.max(1 << halvings);
    for north in (0..i64::from(size[1])).step_by(band) {
        let samples = source.read(grid.region([0, north], [size[0].into(), north + band as i64]))?;
        found.range = samples.iter().fold(found.range, |[low, high], &sample| [low.min(sample), high.max(sample)]);
        found.voids += samples.iter().filter(|sample| sample.is_nan()).count() as u64;
        let at_edge = |(y, row): (i64, &[f32])| match y == 0 || y + 1 == i64::from(size[1]) {
            true => row.iter().any(|sample| sample.is_nan()),
            false => row[0].is_nan() || row[row.len() - 1].is_nan(),
        };
        found.voids_reach_edge |= (north..).zip(samples.chunks(size[0] as usize)).any(at_edge);
        found.digest.update(bytemuck::cast_slice(&samples));
        found.coarse.samples.extend(Level { columns: size[0] as usize, samples }.reduced(halvings).samples);
    }
    if found.voids == grid.cells() as u64 {
        fault!("every cell of it is a void or transparent");
    }
    Ok(found)
}
