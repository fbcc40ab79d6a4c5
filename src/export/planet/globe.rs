//! Samples a planet's layer by direction. North is +Y, longitude 0 is +Z and longitude 90° east is +X.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::f64::consts::{PI, TAU};

use crate::error::Result;
use crate::export::cut::{Cut, Line};
use crate::export::layer_reader::LayerReader;
use crate::export::resample::Resampled;
use crate::formats::BLOCK;
use crate::workers;

/// The faces in KTX2's order: +X, -X, +Y, -Y, +Z, -Z.
pub const FACES: [&str; 6] = ["px", "nx", "py", "ny", "pz", "nz"];
/// The widest reduced copy of a layer that is held in memory.
const MAX_REDUCED: u32 = 4096;

/// The place on the cube of a point of a face, from -1 to 1 across and down it. Two faces give the same bits on their edge.
pub fn on_cube(face: usize, [s, t]: [f64; 2]) -> [f64; 3] {
    let faces = [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]];
    // Adding 0 turns -0 into 0.
    faces[face].map(|part| part + 0.0)
}

/// Sample `at` of `count` from -1 to 1. The outer ones lie on the face's edges.
pub fn along_face(at: u32, count: u32) -> f64 {
    (2.0 * f64::from(at) - f64::from(count - 1)) / f64::from(count - 1).max(1.0)
}

/// Longitude and latitude, in radians.
pub fn angles([x, y, z]: [f64; 3]) -> [f64; 2] {
    [libm::atan2(x, z), libm::atan2(y, (x * x + z * z).sqrt())]
}

/// A layer, made ready for faces of one size.
pub struct Globe<'a> {
    pub source: &'a LayerReader<'a>,
    size: [u32; 2],
    /// A smaller copy, where the layer is finer than the faces. Otherwise blocks are read as they are needed.
    reduced: Option<Vec<f32>>,
}

impl<'a> Globe<'a> {
    pub fn new(source: &'a LayerReader<'a>, side: u32) -> Result<Self> {
        let (sides, size) = (source.stage.job.sides(), [4 * side, 2 * side]);
        if size[0] > MAX_REDUCED || size[0] >= sides[0].cells {
            return Ok(Self { source, size: sides.map(|side| side.cells), reduced: None });
        }
        let cut = Cut::of(|axis| Line::pixels(sides[axis], size[axis]));
        Ok(Self { source, size, reduced: Some(Resampled::new(source, cut.taps([0, 0])).whole()?) })
    }

    /// The bilinear sample in each direction. They should lie close together.
    fn gather(&self, directions: impl Iterator<Item = [f64; 3]>) -> Result<Vec<f32>> {
        let (channels, size, mut blocks, mut samples) = (self.source.channels, self.size, BTreeMap::new(), Vec::new());
        for direction in directions {
            let [longitude, latitude] = angles(direction);
            let x = (longitude / TAU + 0.5) * f64::from(size[0]) - 0.5;
            let y = ((0.5 - latitude / PI) * f64::from(size[1]) - 0.5).clamp(0.0, f64::from(size[1] - 1));
            let mut sum = [0.0; 4];
            for [column, row] in
                [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|by| [x.floor() + by[0], y.floor() + by[1]])
            {
                let weight = (1.0 - (column - x).abs()) * (1.0 - (row - y).abs());
                let cell = [(column as i64).rem_euclid(size[0].into()) as u32, (row as u32).min(size[1] - 1)];
                let (cells, index): (&[f32], _) = match &self.reduced {
                    Some(cells) => (cells, cell[1] * size[0] + cell[0]),
                    None => {
                        let origin = cell.map(|at| at / BLOCK * BLOCK);
                        let block = [0, 1].map(|axis| BLOCK.min(size[axis] - origin[axis]));
                        let cells = match blocks.entry(origin) {
                            Entry::Occupied(found) => found.into_mut(),
                            Entry::Vacant(room) => room.insert(self.source.region(origin, block)?),
                        };
                        (cells, cell[1] % BLOCK * block[0] + cell[0] % BLOCK)
                    }
                };
                let values = &cells[index as usize * channels..][..channels];
                sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * f64::from(*value));
            }
            samples.extend(sum[..channels].iter().map(|sum| *sum as f32));
        }
        Ok(samples)
    }

    /// A face, sampled at each pair of `places` across and down it, in bands of [`BLOCK`] rows.
    /// `change` is given each sample's direction, and may alter the sample.
    pub fn face<'b>(
        &'b self,
        face: usize,
        places: &'b [f64],
        change: fn([f64; 3], &mut [f32]),
    ) -> impl Iterator<Item = Result<Vec<f32>>> + 'b {
        let channels = self.source.channels;
        // Squares are narrower where texels span many cells, so that each reads few blocks.
        let width = (BLOCK as usize * 4 * places.len() / self.size[0] as usize).clamp(16, BLOCK as usize);
        places.chunks(BLOCK as usize).map(move |rows| {
            let parts = workers::map(places.chunks(width), |columns| {
                self.source.stage.job.cancel().check()?;
                let directions = rows.iter().flat_map(|&t| columns.iter().map(move |&s| on_cube(face, [s, t])));
                let mut samples = self.gather(directions.clone())?;
                directions.zip(samples.chunks_mut(channels)).for_each(|(direction, sample)| change(direction, sample));
                Result::Ok(samples)
            })?;
            let row = |y: usize| {
                parts.iter().flat_map(move |part| &part[y * part.len() / rows.len()..][..part.len() / rows.len()])
            };
            Ok((0..rows.len()).flat_map(row).copied().collect())
        })
    }
}
