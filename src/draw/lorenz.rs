//! The Lorenz system, whose orbits shape the trees (Lorenz 1963; as trees, Omry Damari).
//!
//! dx/dt = sigma (y - x), dy/dt = x (rho - z) - y, dz/dt = x y - beta z, by Euler steps.

use glam::DVec2;

use crate::random::Key;

const SIGMA: f64 = 10.0;
const RHO: f64 = 28.0;
const BETA: f64 = 8.0 / 3.0;
const STEP: f64 = 0.005;
const DISCARDED: usize = 25;

/// The states after `start`.
fn states(start: [f64; 3]) -> impl Iterator<Item = [f64; 3]> {
    let next = |&[x, y, z]: &[f64; 3]| {
        Some([x + STEP * SIGMA * (y - x), y + STEP * (x * (RHO - z) - y), z + STEP * (x * y - BETA * z)])
    };
    std::iter::successors(Some(start), next).skip(1)
}

/// The orbit of the tree that stands at `place`, given in shares of the map's sides.
pub fn orbit(place: DVec2, key: Key) -> impl Iterator<Item = [f64; 3]> {
    let jitter = |axis: u64| 0.1 * key.named("start").at(axis).signed();
    states([2.0 * place.x - 1.0 + jitter(0), 2.0 * place.y - 1.0 + jitter(1), 10.0 + jitter(2)]).skip(DISCARDED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_system_rests_at_its_fixed_points() {
        let side = (BETA * (RHO - 1.0)).sqrt();
        for rest in [[side, side, 27.0], [-side, -side, 27.0]] {
            let last = states(rest).nth(500).unwrap();
            assert!((0..3).all(|axis| (last[axis] - rest[axis]).abs() < 1e-9));
        }
        assert_eq!(states([1.0, 2.0, 3.0]).next(), Some([1.05, 2.115, 2.97]));
    }

    /// The mean of z on the attractor is 23.55, which Euler's steps raise by some 3%. Over time the means of x y and
    /// beta z are equal.
    #[test]
    fn a_long_orbit_has_the_attractors_means() {
        let steps = 400_000;
        let sums = orbit(glam::dvec2(0.3, 0.8), Key::new(1))
            .take(steps)
            .fold([0.0; 2], |[a, b], [x, y, z]| [a + z, b + x * y]);
        let [z, xy] = sums.map(|sum| sum / steps as f64);
        assert!((z - 23.55).abs() < 1.0 && (xy - BETA * z).abs() < 0.05, "{z} {xy}");
    }
}
