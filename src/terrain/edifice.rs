//! The mountain of a volcano: a hollow cone that rivers cut by its age, and the crater in it.

use glam::DVec2;

use super::noise::fractal;
use super::patch::Patch;
use super::raster::{Raster, lerp, ramp};
use super::regrowth::Masses;
use super::shape::{Plane, Shape};
use crate::random::Key;

/// The flanks ease by e to this power from the top to the foot.
const CONCAVITY: f32 = 3.0;
/// Noise moves the foot by this share, in lobes of this many radii.
const LOBES: (f32, f64) = (0.11, 0.6);
/// Old flows have left ribs down it: their height in radii, and about how many there are to a radian.
const RIBS: (f32, f64) = (0.0045, 5.0);
/// Between these shares of the way out, the cone stops burying the old valleys.
const APRON: [f32; 2] = [0.55, 1.0];
/// The length of its valleys, in radii.
const VALLEYS: f32 = 0.42;
/// The slope of a crater's wall, and its depth: in its own radii, and at most this share of the cone's height.
const WALL_SLOPE: f32 = 1.05;
const CRATER_DEPTH: (f32, f32) = (0.58, 0.33);
/// A dome has grown in it: its radius and height, in radii of the crater.
const DOME: (f32, f32) = (0.26, 0.15);
/// The floor of a breach falls outward at this slope, and ends this many radii of the crater out.
const BREACH: (f32, f32) = (0.1, 6.0);
/// How fast it widens, and the height of the hummocks in it, in radii of the crater.
const FLARE: f32 = 0.22;
const HUMMOCKS: f32 = 0.05;

#[derive(Clone, Copy)]
pub struct Crater {
    /// Its radius, against the cone's.
    pub share: f32,
    /// How far one side has collapsed, and which.
    pub breach: f32,
    pub toward: DVec2,
}

#[derive(Clone, Copy)]
pub struct Edifice {
    pub at: DVec2,
    pub radius_m: f64,
    /// The height of the rim.
    pub summit_m: f32,
    pub crater: Crater,
    /// From 0 for a smooth cone to 1.
    pub age: f32,
    pub key: Key,
}

/// The height of a cone from 1 in the middle to 0 at `out` = 1, where it ends level.
fn profile(out: f32) -> f32 {
    let above_foot = |out: f32| libm::expf(-CONCAVITY * out) - libm::expf(-CONCAVITY) * (1.0 + CONCAVITY * (1.0 - out));
    above_foot(out.min(1.0)) / above_foot(0.0)
}

impl Edifice {
    fn crater_m(&self) -> f32 {
        self.crater.share * self.radius_m as f32
    }

    /// Whether a cell lies inside the rim.
    pub fn is_crater(&self, plane: Plane, cell: usize) -> bool {
        plane.offset(self.at, plane.centre(cell)).length() < self.crater_m().into()
    }

    /// The height of the crater's wall and floor, at an offset from its middle. `rough` is noise from about -1 to 1.
    fn bowl_m(&self, offset: DVec2, relief_m: f32, rough: f32) -> f32 {
        let (crater_m, Crater { breach, toward, .. }) = (self.crater_m().max(1e-3), self.crater);
        let (depth_m, away_m) = ((CRATER_DEPTH.0 * crater_m).min(CRATER_DEPTH.1 * relief_m), offset.length() as f32);
        let hollow =
            |away_m: f32| (WALL_SLOPE * (away_m * (1.0 + 0.13 * rough) - crater_m)).max(-depth_m + 0.08 * away_m);
        let dome = (1.0 - (away_m * (1.0 + 0.4 * rough) / (DOME.0 * crater_m)).powi(2)).max(0.0);
        let bowl_m = hollow(away_m) + crater_m * (DOME.1 * dome + (0.02 + 0.07 * dome) * rough);
        // The scar of a collapse is the bowl drawn out down the flank.
        let out_m = (toward.dot(offset) as f32).clamp(0.0, BREACH.1 * crater_m);
        let beside_m = (offset - f64::from(out_m) * toward).length() as f32 * (1.3 + 0.25 * rough) - FLARE * out_m;
        let scar_m = hollow(beside_m.max(0.0)) - BREACH.0 * out_m + HUMMOCKS * crater_m * rough;
        self.summit_m + bowl_m.min(scar_m + (1.0 - breach) * depth_m * 3.0)
    }

    /// `world`, with the mountain on it.
    pub fn built(&self, plane: Plane, world: &Raster) -> Raster {
        let centre = Shape { points: vec![self.at], is_ring: false };
        let (patch, radius_m) = (Patch::around(&centre, plane, self.radius_m * 1.12), self.radius_m as f32);
        let (grid, ground, cell_m) = (patch.grid(), patch.cut(world), patch.spacing().mean_m() as f32);
        let (lobes, plain) =
            (patch.noise(self.key, LOBES.1 * self.radius_m, 2), ground.blurred(0.12 * radius_m / cell_m));
        let out = Raster::from_fn(grid, |cell| {
            patch.away_m[cell] / radius_m * (1.0 + LOBES.0 * lobes[cell].clamp(-1.0, 1.0))
        });
        let rim = profile(self.crater.share);
        let cone = Raster::from_fn(grid, |cell| {
            let base_m = lerp(plain[cell], ground[cell], ramp(APRON, out[cell]));
            let offset = (patch.place(cell) - self.at) / self.radius_m;
            let rib = fractal(self.key.named("ribs"), RIBS.1 * offset / (0.1 + offset.length()), 4);
            let height = profile(out[cell].max(0.6 * self.crater.share)) / rim;
            (lerp(base_m, self.summit_m, height) + RIBS.0 * radius_m * rib * height.min(1.0).sqrt()).max(ground[cell])
        });
        let masses = Masses {
            freedom: out.map(|out| ramp([1.0, 0.75], out)),
            ..Masses::whole(cone.clone(), patch.spacing(), VALLEYS * radius_m)
        };
        let (cut, relief_m) = (masses.regrown_briefly(self.key), self.summit_m - plane.at(world, self.at));
        let rough = patch.noise(self.key.named("wall"), f64::from(0.55 * self.crater_m().max(cell_m)), 4);
        let built = Raster::from_fn(grid, |cell| {
            // Between young valleys, the old flank is still whole.
            let worn_m = lerp(cone[cell], cut[cell], self.age.sqrt().min(1.0) * 1.2);
            let flank_m = lerp(worn_m.min(cone[cell]), worn_m, ramp([0.3, 1.0], self.age));
            let bowl_m = self.bowl_m(patch.place(cell) - self.at, relief_m, rough[cell]);
            flank_m.min(bowl_m.max(ground[cell]))
        });
        patch.pasted(world, &built)
    }
}
