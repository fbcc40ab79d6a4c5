//! What every stage on the world grid works with, and the moves between host rasters and GPU fields.

use super::ladder::Ladder;
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::Grid;
use crate::kernels::noise::Fbm;
use crate::kernels::{distance, heat, resample};
use crate::params::{Noise, Params};
use crate::random::Key;
use crate::terrain::raster::{Raster, in_runs};
use crate::units::{METRE, MOST_HEIGHT_M};
use crate::world::plan::Plan;
use crate::world::scene::raster_of;

/// The world being built.
pub struct Site<'a> {
    pub run: &'a Run<'a>,
    pub plan: &'a Plan<'a>,
    pub ladder: &'a Ladder,
    pub params: &'a Params,
}

/// Values in the shaders' default scale.
pub fn words(values: &[f32]) -> Vec<i32> {
    // As `f32::round` and a cast, but in vector instructions: the product tips a tie away from zero, and the sum leaves
    // a whole number in the low bits.
    const TIP: f64 = 1.0 + 1.0 / (1u64 << 40) as f64;
    let rounded = |value: f32| (f64::from(value) * TIP + (3u64 << 51) as f64).to_bits() as i32;
    in_runs(values.len(), 1 << 14, &|first, run| {
        for (word, value) in run.iter_mut().zip(&values[first..]) {
            *word = rounded(value.clamp(-MOST_HEIGHT_M, MOST_HEIGHT_M) * METRE);
        }
    })
}

impl Site<'_> {
    pub fn key(&self, name: &str) -> Key {
        self.plan.key.named(name)
    }

    pub fn upload(&self, raster: &Raster) -> Result<Field> {
        self.run.upload(raster.grid.whole(), &words(&raster.values))
    }

    /// A whole field whose numbers have `bits` bits after the point.
    pub fn download(&self, field: &Field, bits: u32) -> Result<Raster> {
        raster_of(self.run, field, bits)
    }

    /// A whole field on the host, on another grid.
    pub fn download_on(&self, field: &Field, bits: u32, grid: Grid) -> Result<Raster> {
        self.download(&resample::to_grid(self.run, field, grid)?, bits)
    }

    pub fn resample(&self, raster: &Raster, grid: Grid) -> Result<Raster> {
        if raster.grid == grid { Ok(raster.clone()) } else { self.download_on(&self.upload(raster)?, 12, grid) }
    }

    /// `field` after heat has spread it over about the square root of `steps` / 2 cells.
    pub fn blur(&self, field: &Field, steps: u32) -> Result<Field> {
        heat::diffuse(self.run, field, 0.2, steps)
    }

    pub fn fbm(&self, name: &str, params: Noise) -> Fbm {
        Fbm { params, key: self.key(name), shape: self.ladder.shape(), offset: 0.0 }
    }

    /// Noise from about -1 to 1.
    pub fn noise(&self, name: &str, params: Noise, grid: Grid) -> Result<Raster> {
        self.download(&self.fbm(name, params).make(self.run, grid.whole())?, 16)
    }

    /// Distance from the shore of what is above zero, in Q8 cells, positive inside.
    pub fn distance(&self, land: &Raster) -> Result<Field> {
        let signs: Vec<_> = land.values.iter().map(|&value| i32::from(value > 0.0)).collect();
        distance::from_shore(self.run, &self.run.upload(land.grid.whole(), &signs)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_rounded_half_away_from_zero() {
        let ties = (0..24).flat_map(|power| [-1.0, 1.0].map(|sign| sign * ((1 << power) as f32 - 0.5) / METRE));
        let near_ties = ties.flat_map(|tie| [tie.next_down(), tie, tie.next_up()]);
        let any = (0..40_000).map(|index| f32::from_bits(Key::new(1).at(index).bits())).filter(|value| !value.is_nan());
        let values: Vec<_> = near_ties.chain(any).chain([f32::INFINITY, f32::NAN]).collect();
        for (word, value) in words(&values).into_iter().zip(values) {
            assert_eq!(word, (value.clamp(-MOST_HEIGHT_M, MOST_HEIGHT_M) * METRE).round() as i32, "{value}");
        }
    }
}
