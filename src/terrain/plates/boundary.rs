//! The arcs along which two plates meet.

use std::f32::consts::TAU;

use glam::Vec3;

use super::plate::{Plate, owner};
use crate::random::Key;
use crate::terrain::raster::smoothstep;

/// The great circle between two sites is searched in so many steps.
const STEPS: usize = 360;
/// Nothing that a boundary makes lies further from it.
pub const REACH: f32 = 0.55;

/// The crust on its two sides.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Crusts {
    Oceanic,
    /// The upper plate is the continental one.
    Mixed,
    Continental,
}

/// An arc of a great circle.
#[derive(Debug, Clone)]
pub struct Boundary {
    /// Toward the upper plate, which rides over the other if they close.
    normal: Vec3,
    middle: Vec3,
    tangent: Vec3,
    half_length: f32,
    /// Its product with a point of the arc is the speed at which the plates close there.
    closing: Vec3,
    pub crusts: Crusts,
    pub key: Key,
}

/// A point, seen from a boundary.
pub struct Bearing {
    /// Above zero on the upper plate.
    pub across: f32,
    /// From its middle.
    pub along: f32,
    /// How far past its nearer end; below zero beside it.
    beyond: f32,
    /// Below zero where the plates part.
    pub closing: f32,
}

impl Bearing {
    /// That of a point this much further onto the upper plate.
    pub fn moved(&self, across: f32) -> Self {
        Self { across: self.across + across, ..*self }
    }

    /// 1 beside the boundary, falling to 0 over this length each side of its ends.
    pub fn within(&self, taper: f32) -> f32 {
        smoothstep(taper, -taper, self.beyond)
    }
}

impl Boundary {
    /// None if the two plates do not touch.
    fn between(plates: &[Plate], [upper, lower]: [usize; 2], key: Key) -> Option<Self> {
        let normal = (plates[upper].site - plates[lower].site).try_normalize()?;
        let (first, second) = normal.any_orthonormal_pair();
        let points = (0..STEPS).map(|step| libm::sincosf(TAU * step as f32 / STEPS as f32));
        let points = points.map(|(sine, cosine)| first * cosine + second * sine);
        let shared: Vec<_> = points.filter(|&point| [upper, lower].contains(&owner(plates, point))).collect();
        let middle = shared.iter().sum::<Vec3>().try_normalize()?;
        let crusts = match [upper, lower].map(|plate| plates[plate].is_continental) {
            [true, true] => Crusts::Continental,
            [false, false] => Crusts::Oceanic,
            _ => Crusts::Mixed,
        };
        Some(Self {
            normal,
            middle,
            tangent: normal.cross(middle),
            half_length: TAU / 2.0 * shared.len() as f32 / STEPS as f32,
            closing: normal.cross(plates[lower].spin - plates[upper].spin),
            crusts,
            key,
        })
    }

    /// None for a point that is out of its reach.
    #[inline]
    pub fn bearing(&self, point: Vec3, reach: f32) -> Option<Bearing> {
        let (across, ahead) = (point.dot(self.normal), point.dot(self.middle));
        let furthest = self.half_length + reach;
        // The cosine is no less than this, which saves most arctangents.
        if across.abs() > reach || ahead < 1.0 - (furthest * furthest + across * across) / 2.0 {
            return None;
        }
        let along = libm::atan2f(point.dot(self.tangent), ahead);
        Some(Bearing { across, along, beyond: along.abs() - self.half_length, closing: point.dot(self.closing) })
    }
}

/// Every boundary of `plates`.
pub fn all(plates: &[Plate], key: Key) -> Vec<Boundary> {
    let pairs = (0..plates.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    let boundary = |[first, second]: [usize; 2]| {
        let key = key.at(first as u64).at(second as u64);
        let buoyancy = |plate: usize| (plates[plate].is_continental, key.at(plate as u64).bits());
        Boundary::between(
            plates,
            if buoyancy(first) > buoyancy(second) { [first, second] } else { [second, first] },
            key,
        )
    };
    pairs.filter_map(boundary).collect()
}
