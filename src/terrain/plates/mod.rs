//! One step of plate tectonics on a sphere, after Cortial and others 2019. Lengths are in radii.
//!
//! Each plate turns about an axis of its own. The motion across a boundary, and the crust on its two sides, say what
//! stands there.

mod boundary;
pub mod crust;
pub mod hot_spots;
pub mod landforms;
mod plate;

use glam::Vec3;

use super::sphere::random_point;
use crate::random::Key;
use boundary::Boundary;
use plate::{Plate, owner};

/// A plate holds the points whose product with its site is greatest. Sites differ in length by up to this, and so plates
/// in size.
const SIZE_SPREAD: f32 = 0.9;
/// The continental plates cover this many times the land's share, as they carry shelves and seas too.
const CONTINENTAL_MARGIN: f32 = 1.55;
/// A plate's crust blends into its neighbours' over this much of that product.
const BLEND: f32 = 0.13;

/// The plates of one age.
#[derive(Debug, Clone)]
pub struct Plates {
    plates: Vec<Plate>,
    boundaries: Vec<Boundary>,
}

/// Oceanic plates. Each site is the lonelier of two.
fn scattered(count: u32, key: Key) -> Vec<Plate> {
    let mut plates: Vec<Plate> = Vec::new();
    for key in (0..count).map(|number| key.at(number.into())) {
        let crowding = |point: Vec3| plates.iter().map(|other| other.site.dot(point)).fold(f32::MIN, f32::max);
        let [first, second] = [0, 1].map(|attempt| random_point(key.at(attempt)));
        let length = 1.0 + SIZE_SPREAD / count.max(8) as f32 * key.named("size").signed() as f32;
        let site = length * if crowding(first) < crowding(second) { first } else { second };
        let spin = random_point(key.named("axis")) * (0.5 + 0.5 * key.named("speed").unit());
        plates.push(Plate { site, spin, is_continental: false });
    }
    plates
}

/// For each plate, the area of `samples` that it holds, and how much of that is land.
fn holdings(plates: &[Plate], samples: &[Sample]) -> Vec<[f32; 2]> {
    let mut sums = vec![[0.0; 2]; plates.len()];
    for sample in samples {
        let [area, land] = &mut sums[owner(plates, sample.point)];
        (*area, *land) = (*area + sample.area, *land + sample.area * f32::from(sample.is_land));
    }
    sums
}

/// A place that stands for some of the sphere.
pub struct Sample {
    pub point: Vec3,
    pub area: f32,
    /// Whether land is painted there.
    pub is_land: bool,
}

impl Plates {
    fn joined(plates: Vec<Plate>, key: Key) -> Self {
        Self { boundaries: boundary::all(&plates, key.named("boundaries")), plates }
    }

    /// Plates that can carry this share of land.
    pub fn carrying(count: u32, land_share: f32, samples: &[Sample], key: Key) -> Self {
        let mut plates = scattered(count, key);
        let areas = holdings(&plates, samples);
        let mut left = CONTINENTAL_MARGIN * land_share * areas.iter().map(|held| held[0]).sum::<f32>();
        for (plate, [area, _]) in plates.iter_mut().zip(areas) {
            plate.is_continental = area / 2.0 < left;
            left -= if plate.is_continental { area } else { 0.0 };
        }
        Self::joined(plates, key)
    }

    /// Of several sets of plates, the one whose boundaries best part the painted land from the sea.
    pub fn fitting(count: u32, samples: &[Sample], key: Key) -> Self {
        const TRIED: u64 = 24;
        const MIN_LAND: f32 = 0.3;
        let fit = |attempt: u64| {
            let mut plates = scattered(count, key.at(attempt));
            let held = holdings(&plates, samples);
            plates
                .iter_mut()
                .zip(&held)
                .for_each(|(plate, [area, land])| plate.is_continental = *land > MIN_LAND * area);
            (held.iter().map(|[area, land]| land * land / area.max(f32::MIN_POSITIVE)).sum::<f32>(), plates)
        };
        let best = (0..TRIED).map(fit).max_by(|a, b| a.0.total_cmp(&b.0));
        Self::joined(best.map(|best| best.1).unwrap_or_default(), key)
    }

    /// The velocity of the crust at a point.
    fn velocity(&self, point: Vec3) -> Vec3 {
        self.plates[owner(&self.plates, point)].spin.cross(point)
    }

    /// 1 well inside continental plates, and 0 inside oceanic ones.
    fn continental(&self, point: Vec3) -> f32 {
        let best = self.plates.iter().map(|plate| plate.site.dot(point)).fold(f32::MIN, f32::max);
        let (mut sum, mut total) = (0.0, 0.0);
        for plate in &self.plates {
            let nearness = (1.0 - (best - plate.site.dot(point)) / BLEND).max(0.0);
            sum += nearness * nearness * f32::from(plate.is_continental);
            total += nearness * nearness;
        }
        sum / total
    }
}
