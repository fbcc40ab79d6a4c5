//! A small cone of loose cinders round a vent.

use glam::DVec2;

use super::raster::{Raster, lerp, ramp};
use super::shape::Plane;
use crate::random::Key;

/// The slope at which cinders rest.
const SLOPE: f32 = 0.58;
/// The share of its radius that is crater.
const CRATERS: [f32; 2] = [0.2, 0.42];
/// The wind piles it higher on one side, by up to this share.
const LEAN: f64 = 0.45;
/// In radii: where its skirt ends on ground that falls away, and where it begins to thin.
const SKIRT: [f32; 2] = [1.6, 1.2];
/// Noise moves its outline by this share.
const ROUGHNESS: f32 = 0.025;

pub struct CinderCone {
    pub at: DVec2,
    pub radius_m: f32,
}

impl CinderCone {
    /// Piles it on `height`. Returns the cells that it covers, which are none if its vent is off the map.
    pub fn pile(&self, plane: Plane, height: &mut Raster, noise: &Raster, key: Key) -> Vec<usize> {
        let Self { at, radius_m } = *self;
        if plane.inset_m(at) <= 0.0 {
            return Vec::new();
        }
        let (centre, foot_m) = (plane.index(at), plane.at(height, at));
        let own = key.at(centre as u64);
        let (crater, lean) = (lerp(CRATERS[0], CRATERS[1], own.named("crater").unit()), LEAN * own.signed_pair());
        let mut covered = Vec::new();
        for (cell, _) in height.disc(centre, SKIRT[0] * radius_m / plane.cell_m().min_element() as f32) {
            let offset = plane.offset(at, plane.centre(cell));
            let out = offset.length() as f32 / radius_m * (1.0 + ROUGHNESS * noise[cell]);
            let rise = (1.0 - crater - (out - crater).abs()) * (1.0 + lean.dot(offset) as f32 / radius_m);
            let cone_m = foot_m + SLOPE * radius_m * rise;
            if cone_m > height[cell] {
                height[cell] = lerp(height[cell], cone_m, ramp(SKIRT, out));
                covered.push(cell);
            }
        }
        covered
    }
}
