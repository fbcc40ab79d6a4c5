//! Lattices that repeat with a texture, and fractal noise on them: the host's side of `lib/texture/lattice.wgsl`.

use glam::{DVec2, IVec2};

use super::scale::{MAX_FEATURES, Scale};
use crate::gpu::Words;
use crate::kernels::band::{edge_words, knots};
use crate::line::heading;
use crate::random::Key;
use crate::stages::mask::NOISE_EDGE;
use crate::units::{NOISE_BITS, fixed, pack_pair, q12};

/// Each octave is this much finer than the last: the root of 5.
const LACUNARITY: f64 = 2.236_067_977_499_79;
/// The standard deviation of one octave, and that which a fractal is scaled to.
const OCTAVE_SPREAD: f64 = 0.212;
const FRACTAL_SPREAD: f64 = 1.0 / 7.0;
/// The scale of the logistic curve that is nearest the normal distribution.
const LOGISTIC_SCALE: f64 = 0.5875;
/// An octave whose cells are fewer pixels wide would only be aliased.
const MIN_PIXELS: f64 = 1.4;
/// The work of an octave for one pixel.
pub const OCTAVE_COST: u32 = 24;

/// The cells that a side east and a side south add: along the grain, and across it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    pub along: IVec2,
    pub across: IVec2,
}

impl Lattice {
    /// The nearest to one with so many cells to a side, along the grain and across it.
    pub fn new([along, across]: [f64; 2], grain: DVec2) -> Self {
        let whole = |way: DVec2, count: f64| (way * count.clamp(1.0, MAX_FEATURES)).round().as_ivec2();
        let across = whole(grain.perp(), across);
        // With few cells, rounding may lay the two in one line.
        let along = [whole(grain, along), IVec2::X, IVec2::NEG_X, IVec2::Y, IVec2::NEG_Y];
        Self { along: along.into_iter().find(|along| along.perp_dot(across) > 0).unwrap_or(IVec2::X), across }
    }

    /// Of square cells at a random angle.
    pub fn square(count: f64, key: Key) -> Self {
        Self::new([count; 2], heading(key.named("angle").share()))
    }

    /// Cells to a side, along the grain and across it.
    pub fn counts(self) -> DVec2 {
        DVec2::new(self.along.as_dvec2().length(), self.across.as_dvec2().length())
    }

    /// Cells in the texture.
    pub fn area(self) -> i32 {
        self.along.perp_dot(self.across)
    }

    /// How many of `octaves` have cells at least `pixels` wide.
    pub fn octaves_within(self, octaves: u32, pixels: f64, side: u32) -> u32 {
        let fits =
            |octave: u32| self.counts().max_element() * libm::pow(LACUNARITY, octave.into()) * pixels <= side.into();
        (0..octaves).take_while(|&octave| fits(octave)).count() as u32
    }
}

impl Words for Lattice {
    fn words(self) -> Vec<u32> {
        [self.along, self.across].map(|row| pack_pair(row.into())).words()
    }
}

/// The unit vector, east and south, so many degrees clockwise from up.
pub fn direction(degrees: f64) -> DVec2 {
    heading((degrees - 90.0) / 360.0)
}

/// Octaves of noise whose sum spreads alike whatever their number.
#[derive(Debug, Clone, Copy)]
pub struct Fractal {
    lattice: Lattice,
    key: Key,
    /// Those that the pixels can hold.
    pub octaves: u32,
    strength: f64,
    gain: f64,
    pub ridges: f64,
}

impl Fractal {
    pub fn new(lattice: Lattice, octaves: u32, gain: f64, scale: Scale) -> Self {
        // The same at every size, so that a smaller texture only lacks the finest octaves.
        let possible = lattice.octaves_within(octaves, 1.0, MAX_FEATURES as u32).max(1);
        let power: f64 = (0..possible).map(|octave| libm::pow(gain, (2 * octave).into())).sum();
        let strength = FRACTAL_SPREAD / (OCTAVE_SPREAD * power.sqrt());
        let octaves = lattice.octaves_within(possible, MIN_PIXELS, scale.side);
        Self { lattice, key: scale.key, octaves, strength, gain, ridges: 0.0 }
    }

    /// With square cells.
    pub fn plain(features: f64, octaves: u32, gain: f64, scale: Scale) -> Self {
        Self::new(Lattice::square(features, scale.key), octaves, gain, scale)
    }

    /// One that is 0 everywhere.
    pub fn level(scale: Scale) -> Self {
        Self::plain(1.0, 1, 0.0, scale).first(0)
    }

    pub fn first(self, octaves: u32) -> Self {
        Self { octaves: self.octaves.min(octaves), ..self }
    }

    pub fn cost(self) -> u32 {
        OCTAVE_COST * self.octaves
    }

    /// The value, from about -0.5 to 0.5, that this share of a fractal lies under.
    pub fn quantile(share: f64) -> f64 {
        let share = share.clamp(1e-9, 1.0 - 1e-9);
        FRACTAL_SPREAD * LOGISTIC_SCALE * libm::log(share / (1.0 - share))
    }
}

impl Words for Fractal {
    fn words(self) -> Vec<u32> {
        let shares = [self.strength, self.gain, self.ridges].map(q12);
        [self.lattice.words(), vec![self.key.bits() | 1, self.octaves], shares.words()].concat()
    }
}

/// The band of the highest `share` of a pattern, from its `quantile`.
pub fn highest(share: f64, softness: f64, quantile: impl Fn(f64) -> f64) -> [[i32; 2]; 2] {
    edge_words(knots([1.0 - share, 1.0], softness * NOISE_EDGE, [0.0, 1.0], |at| fixed(quantile(at), NOISE_BITS)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(21), ..Default::default() })]

        #[test]
        fn every_lattice_has_cells_and_is_within_one_of_what_was_asked(
            across in 1.0..2048.0f64, stretch in 1.0..50.0f64, degrees in -360.0..360.0f64,
        ) {
            let lattice = Lattice::new([across / stretch, across], direction(degrees));
            prop_assert!(lattice.area() > 0);
            prop_assert!((lattice.across.as_dvec2() - direction(degrees).perp() * across).length() < 1.0);
        }
    }
}
