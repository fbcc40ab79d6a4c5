//! Noise at any place, for host work on a small part of the world grid.

use glam::{DVec2, dvec2};

use crate::random::Key;

/// Each octave is turned and made finer by this, as a complex number, so that no lattice shows.
const NEXT_OCTAVE: DVec2 = dvec2(1.6, 1.25);

/// Gradient noise from about -1 to 1, with features about 1 wide.
fn gradient(key: Key, at: DVec2) -> f64 {
    let (corner, within) = (at.floor(), at - at.floor());
    let eased = within.map(|share| share * share * (3.0 - 2.0 * share));
    let from = |step: DVec2| {
        let (point, weight) = ((corner + step).as_ivec2(), (DVec2::ONE - step - eased).abs());
        2.0 * weight.x * weight.y * key.at(point.x as u64).at(point.y as u64).signed_pair().dot(within - step)
    };
    [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].into_iter().map(from).sum()
}

/// The sum of `octaves` of it, each half as strong as the last.
pub fn fractal(key: Key, mut at: DVec2, octaves: u32) -> f32 {
    let mut sum = 0.0;
    for octave in 0..octaves {
        sum += gradient(key.at(octave.into()), at + key.signed_pair()) / f64::from(1 << octave);
        at = NEXT_OCTAVE.rotate(at);
    }
    sum as f32
}

/// Two such noises, which push a place about.
pub fn push(key: Key, at: DVec2) -> DVec2 {
    DVec2::from([0, 1].map(|axis| fractal(key.at(axis), at, 2).into()))
}
