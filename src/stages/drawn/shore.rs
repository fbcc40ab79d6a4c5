//! A natural shore along a drawn ring.

use crate::random::Key;
use crate::terrain::patch::Patch;
use crate::terrain::raster::{Raster, lerp, quantile, smoothstep};
use crate::terrain::shape::{Plane, Shape};

/// Bays and capes: their width and their depth, in radii of the ring, and the octaves that fray them.
const BAYS: (f64, f32, u32) = (1.15, 0.24, 5);
/// Spurs become capes and valleys bays, as if the ground rose at this slope, by up to this share of the radius.
const DROWNING: (f32, f32) = (0.3, 0.1);
/// Small bays reach this many radii from the shore.
const FRAYED: f32 = 0.4;
/// Higher ground comes down to the water at about this slope, over at least and at most these many radii.
const SIDES: (f32, [f32; 2]) = (0.15, [0.4, 2.0]);
/// Nothing changes further from the ring, in radii.
pub const REACH: f32 = 2.5;
/// The floor starts to fall at least this steeply.
const MIN_SHELVING: f32 = 0.03;

/// The ground round a ring.
pub struct Shore {
    pub patch: Patch,
    pub ground: Raster,
    /// From the natural shore, below zero inside it.
    pub away_m: Raster,
    pub radius_m: f32,
    /// Scales all slopes.
    pub gentleness: f32,
}

impl Shore {
    /// `roughness` scales how far the shore strays from the ring.
    pub fn new(ring: &Shape, world: &Raster, plane: Plane, roughness: f32, key: Key) -> Self {
        let (radius_m, reach_m) = (ring.radius_m() as f32, f64::from(REACH) * ring.radius_m());
        let patch = Patch::around(&ring.past_edges(plane, reach_m), plane, reach_m);
        let (ground, bays) = (patch.cut(world), patch.noise(key, BAYS.0 * ring.radius_m(), BAYS.2));
        let gentleness = plane.gentleness();
        let broad = patch.noise(key, BAYS.0 * ring.radius_m(), 2);
        let around = ground.blurred(0.3 * radius_m / patch.spacing().mean_m() as f32);
        let away_m = Raster::from_fn(patch.grid(), |cell| {
            let spur =
                ((ground[cell] - around[cell]) / (DROWNING.0 * gentleness) / radius_m).clamp(-DROWNING.1, DROWNING.1);
            let near = smoothstep(1.5 * radius_m, 0.5 * radius_m, patch.away_m[cell].abs());
            let plain_m = patch.away_m[cell] + roughness * near * radius_m * BAYS.1 * broad[cell];
            // Only the shore itself is frayed, or the hills behind it would be crumpled.
            let frayed = smoothstep(FRAYED * radius_m, 0.0, plain_m.abs());
            plain_m + roughness * frayed * radius_m * (BAYS.1 * (bays[cell] - broad[cell]) + spur)
        });
        Self { patch, ground, away_m, radius_m, gentleness }
    }

    /// The height that this share of the ground along the shore lies below.
    pub fn rim_m(&self, share: f64) -> f32 {
        let cell_m = self.patch.spacing().mean_m() as f32;
        let along = (0..self.ground.values.len()).filter(|&cell| self.away_m[cell].abs() < cell_m);
        quantile(along.map(|cell| self.ground[cell]).collect(), share)
    }

    /// The ground with water inside the shore. What stands above `level_m` comes down to it and keeps its own forms.
    pub fn flooded(&self, level_m: f32, depth_m: f32) -> Raster {
        let sides_m = ((self.rim_m(0.9) - level_m) / (SIDES.0 * self.gentleness))
            .clamp(SIDES.1[0] * self.radius_m, SIDES.1[1] * self.radius_m);
        Raster::from_fn(self.ground.grid, |cell| match (self.away_m[cell], self.ground[cell]) {
            (away_m @ ..=0.0, _) => {
                let out = (-away_m / self.radius_m).min(1.0);
                level_m - (depth_m * out * (2.0 - out)).max(-MIN_SHELVING * self.gentleness * away_m).min(depth_m)
            }
            (away_m, ground_m) if away_m < sides_m && ground_m > level_m => {
                lerp(level_m, ground_m, away_m / sides_m * (2.0 - away_m / sides_m))
            }
            (_, ground_m) => ground_m,
        })
    }
}
