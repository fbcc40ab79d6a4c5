//! Chains of volcanoes, left by plates as they pass over plumes. Lengths are in radii.

use glam::Vec3;

use super::Plates;
use crate::random::Key;
use crate::terrain::raster::lerp;
use crate::terrain::sphere::random_point;

const PLUMES: u64 = 26;
/// The least and most volcanoes in a chain, and how far apart they are.
const VOLCANOES: [f32; 2] = [2.0, 13.0];
const APART: f32 = 0.024;
/// The least and greatest height of the youngest, and how far each has sunk against the one before.
const SUMMIT_M: [f32; 2] = [600.0, 3200.0];
const SINKING_M: f32 = 420.0;
/// Their flanks fall by this in a radius, and end at that distance.
const FLANK_M: f32 = 330_000.0;
const FOOT: f32 = 0.03;

/// The volcanoes of one plume, each with its height.
pub struct Chain {
    plume: Vec3,
    volcanoes: Vec<(Vec3, f32)>,
}

/// The chains that `plates` have carried off.
pub fn chains(plates: &Plates, key: Key) -> Vec<Chain> {
    let chain = |key: Key| {
        let (plume, summit_m) = (random_point(key), lerp(SUMMIT_M[0], SUMMIT_M[1], key.named("summit").unit()));
        let drift = plates.velocity(plume).normalize_or_zero();
        let volcano = |age: u64| {
            let strayed = age as f32 * drift + 0.35 * random_point(key.at(age).named("stray"));
            let vigour = SINKING_M * (2.0 * key.at(age).signed() as f32 - age as f32);
            ((plume + APART * strayed).normalize(), summit_m + vigour)
        };
        let count = lerp(VOLCANOES[0], VOLCANOES[1], key.named("count").unit()) as u64;
        Chain { plume, volcanoes: (0..count).map(volcano).collect() }
    };
    (0..PLUMES).map(|number| chain(key.at(number))).collect()
}

/// `floor_m` with any volcano that stands at `point`.
pub fn raised(chains: &[Chain], point: Vec3, floor_m: f32) -> f32 {
    const LONGEST: f32 = VOLCANOES[1] * APART + FOOT;
    let near = chains.iter().filter(|chain| chain.plume.distance_squared(point) < LONGEST * LONGEST);
    let cones =
        near.flat_map(|chain| &chain.volcanoes).map(|(vent, summit_m)| summit_m - FLANK_M * vent.distance(point));
    cones.fold(floor_m, f32::max)
}
