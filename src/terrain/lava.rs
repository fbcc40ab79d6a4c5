//! Lava flows: tongues that run down the ground, and spread into lobes where it eases.

use glam::DVec2;

use super::raster::{Raster, ramp};
use super::shape::Plane;
use super::stamps::{Stamp, press};
use crate::line::heading;
use crate::random::Key;

/// A flow has this many tongues. Each but the first breaks out of an earlier one.
const TONGUES: u64 = 24;
/// In widths of a flow: a step, and the distance over which it feels the slope.
const STEP: f64 = 0.22;
const FEEL: f64 = 0.5;
/// The share of its way that a tongue keeps in a step, and how far chance turns it on a slope of the last number.
const INERTIA: f64 = 0.6;
const WANDER: (f64, f64) = (0.9, 0.1);
/// A tongue is this share as wide on a slope of that as on the level.
const NARROWING: (f64, f64) = (0.25, 0.4);
/// Its side takes this share of its radius.
const SIDE: f32 = 0.3;
/// The share of its thickness that a channel has lost.
const DRAINED: f32 = 0.55;

pub struct Flow {
    pub vent: DVec2,
    pub length_m: f64,
    pub width_m: f64,
    pub thickness_m: f32,
    /// What it leaves in the field of lava.
    pub freshness: f32,
    pub key: Key,
}

impl Flow {
    fn steps(&self) -> f64 {
        self.length_m / (STEP * self.width_m)
    }

    /// Each step of each tongue, with its share of the thickness.
    fn lobes(&self, plane: Plane, ground: &Raster) -> Vec<Stamp<f32>> {
        let (steps, mut lobes) = (self.steps(), Vec::<Stamp<f32>>::new());
        for key in (0..TONGUES).map(|tongue| self.key.at(tongue)) {
            let from = lobes.get((key.unit().sqrt() * lobes.len() as f32) as usize).map(|lobe| lobe.ends[1]);
            let (mut at, mut way) = (from.unwrap_or(self.vent), heading(key.named("way").share()));
            let [length, girth] =
                if from.is_some() { (key.signed_pair() * 0.15 + DVec2::new(0.2, 0.7)).to_array() } else { [1.0; 2] };
            for key in (0..(steps * length) as u64).map(|step| key.at(step)) {
                let fall = -plane.gradient(ground, at, FEEL * self.width_m);
                let gentle = WANDER.1 / (WANDER.1 + fall.length());
                let pull = fall.normalize_or_zero() + WANDER.0 * (0.4 + gentle) * key.signed_pair();
                way = (INERTIA * way + (1.0 - INERTIA) * pull).normalize_or(way);
                let (next, steep) = (at + STEP * self.width_m * way, (fall.length() / NARROWING.1).min(1.0));
                let size = (1.0 - (1.0 - NARROWING.0) * steep) * (0.75 + 0.5 * key.share());
                lobes.push(Stamp {
                    ends: [at, next],
                    radius_m: (size * girth * self.width_m / 2.0) as f32,
                    own: (size * girth).min(1.0) as f32,
                });
                at = next;
                if plane.inset_m(at) < 0.0 || plane.at(ground, at) < 0.0 {
                    break;
                }
            }
        }
        lobes
    }

    /// Lays it on `ground`, and marks it in `lava`. `clinker` is noise from about -1 to 1, which roughens it.
    pub fn erupt(&self, plane: Plane, ground: &mut Raster, lava: &mut Raster, clinker: &Raster) {
        let (lobes, mut depths) = (self.lobes(plane, ground), vec![0.0f32; ground.values.len()]);
        press(plane, &mut depths, &lobes, |lobe, touch, depth| {
            let inside =
                (1.0 - touch.away_m / lobe.radius_m * (1.25 + 0.3 * clinker[touch.cell])).clamp(0.0, SIDE) / SIDE;
            *depth = depth.max(lobe.own * inside * (2.0 - inside));
        });
        // The middle of the first tongue has drained, and left levees.
        let mut drained = vec![0.0f32; depths.len()];
        press(plane, &mut drained, &lobes[..lobes.len().min(self.steps() as usize)], |lobe, touch, share| {
            *share = share.max(DRAINED * ramp([0.5, 0.2], touch.away_m / lobe.radius_m));
        });
        for (cell, depth) in depths.into_iter().enumerate().filter(|own| own.1 > 0.0) {
            ground[cell] += self.thickness_m * depth * (1.0 + 0.3 * clinker[cell] - drained[cell]);
            lava[cell] = lava[cell].max(self.freshness * (5.0 * depth).min(1.0));
        }
    }
}
