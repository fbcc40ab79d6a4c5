//! Lengths and areas on the ground. On a sphere they are not those on the map, whose rows are all equally long.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::land::Land;
use crate::line::{between, heading};

/// A place, ready to be measured from.
#[derive(Clone, Copy)]
pub struct Spot {
    pub at: DVec2,
    /// On a sphere, the unit vector to it. North is +z.
    outward: DVec3,
}

impl Land {
    /// Whether the map is of a whole sphere. Its cells are then wider than any town or river.
    pub fn is_sphere(&self) -> bool {
        self.grid().is_sphere()
    }

    /// The sine and cosine of a place's latitude.
    fn latitude(&self, at: DVec2) -> (f64, f64) {
        libm::sincos(self.grid().latitude(at.y))
    }

    /// The width of the cells at a place, against that of the widest.
    pub fn narrowing(&self, at: DVec2) -> f64 {
        if self.is_sphere() { self.latitude(at).1.max(1e-3) } else { 1.0 }
    }

    /// The area of a cell in each row.
    pub fn cell_km2(&self) -> Vec<f64> {
        let widest = self.spacing.0[0] * self.spacing.0[1] / 1e6;
        (0..self.grid().size[1]).map(|row| widest * self.narrowing(dvec2(0.0, f64::from(row) + 0.5))).collect()
    }

    /// The row that a cell is in.
    pub fn row(&self, cell: usize) -> usize {
        cell / self.grid().size[0] as usize
    }

    /// The cell that a place is in, or the nearest.
    pub fn cell(&self, at: DVec2) -> usize {
        let [x, y] = self.grid().nearest(at.floor().as_ivec2().into());
        y as usize * self.grid().size[0] as usize + x as usize
    }

    pub fn spot(&self, at: DVec2) -> Spot {
        if !self.is_sphere() {
            return Spot { at, outward: DVec3::ZERO };
        }
        let (round, (z, ring)) = (heading(at.x / self.size().x), self.latitude(at));
        Spot { at, outward: dvec3(round.x * ring, round.y * ring, z) }
    }

    /// The straight distance between two places, in the widest cells. Through a sphere it is a little short.
    pub fn chord(&self, from: &Spot, to: &Spot) -> f64 {
        match self.is_sphere() {
            true => from.outward.distance(to.outward) * self.size().x / TAU,
            false => self.distance(from.at, to.at),
        }
    }

    /// The length of a line whose steps are short.
    pub fn length_m(&self, line: &[DVec2]) -> f64 {
        let cell_m = |at: DVec2| DVec2::from(self.spacing.0) * dvec2(self.narrowing(at), 1.0);
        line.windows(2).map(|pair| ((pair[1] - pair[0]) * cell_m(between(pair[0], pair[1], 0.5))).length()).sum()
    }

    /// A place on the shortest way between two, from the first at 0 to the second at 1, in the first's turn of the world.
    pub fn on_the_way(&self, from: &Spot, to: &Spot, share: f64) -> DVec2 {
        if !self.is_sphere() {
            return between(from.at, self.beside(from.at, to.at), share);
        }
        let DVec3 { x, y, z } = from.outward + (to.outward - from.outward) * share;
        let shares = dvec2(libm::atan2(y, x) / TAU, 0.5 - libm::atan2(z, (x * x + y * y).sqrt()) / PI);
        self.beside(from.at, shares * self.size())
    }
}
