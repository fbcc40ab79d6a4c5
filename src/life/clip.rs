//! Cuts points, lines and polygons to a rectangle of the map.

use glam::{BVec2, DVec2};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use crate::line::{between, bounds};

/// Closed rings: the outer one, then its holes.
pub type Polygon = Vec<Vec<DVec2>>;

/// A place on a line, with the index of the last of the line's own places up to there.
pub type Vertex = (DVec2, usize);

/// A rectangle of map coordinates.
pub struct Clip {
    low: DVec2,
    high: DVec2,
    /// Coordinates are whole multiples of one over this, but for those of the rectangle's sides.
    scale: f64,
}

impl Clip {
    /// Between two opposite `corners`, for coordinates of so many decimal `digits`.
    pub fn new(corners: [DVec2; 2], digits: i32) -> Self {
        let [low, high] = bounds(corners);
        Self { low, high, scale: libm::pow(10.0, digits.into()) }
    }

    /// A point on the border of two rectangles is in the one to its east or south, as its cell is.
    pub fn holds(&self, at: DVec2) -> bool {
        self.low.x <= at.x && at.x < self.high.x && self.low.y < at.y && at.y <= self.high.y
    }

    fn touches(&self, at: DVec2) -> bool {
        at.clamp(self.low, self.high) == at
    }

    fn units(&self, at: DVec2) -> DVec2 {
        (at * self.scale).round()
    }

    /// The inverse of [`Self::units`]. What rounds to a side lies exactly on it.
    fn place(&self, units: DVec2) -> DVec2 {
        let on = |side: DVec2| -> BVec2 { units.cmpeq(self.units(side)) };
        let at = DVec2::select(on(self.low), self.low, DVec2::select(on(self.high), self.high, units / self.scale));
        at.clamp(self.low, self.high)
    }

    /// The ends of the part of a segment that is inside (Liang and Barsky 1984).
    fn segment(&self, from: DVec2, to: DVec2) -> Option<[DVec2; 2]> {
        let (span, mut enters, mut leaves) = (to - from, 0.0f64, 1.0f64);
        for axis in 0..2 {
            if span[axis] != 0.0 {
                let [a, b] = [self.low, self.high].map(|side| (side[axis] - from[axis]) / span[axis]);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            } else if !(self.low[axis]..=self.high[axis]).contains(&from[axis]) {
                return None;
            }
        }
        let end = |own, share| if self.touches(own) { own } else { self.place(self.units(between(from, to, share))) };
        (enters <= leaves).then(|| [end(from, enters), end(to, leaves)])
    }

    /// The stretches of `line` that are inside, each with whether the border cuts it short.
    pub fn line(&self, line: &[Vertex]) -> Vec<(Vec<Vertex>, bool)> {
        let (mut stretches, mut stretch) = (Vec::new(), Vec::new());
        for pair in line.windows(2) {
            let [(from, before), (to, after)] = [pair[0], pair[1]];
            let Some([start, end]) = self.segment(from, to) else { continue };
            if stretch.is_empty() {
                stretch.push((start, before));
            }
            if self.touches(to) {
                stretch.push((end, after));
            } else {
                stretch.push((end, before));
                stretches.push((std::mem::take(&mut stretch), true));
            }
        }
        stretches.push((stretch, false));
        stretches.retain(|(stretch, _)| stretch.iter().any(|vertex| vertex.0 != stretch[0].0));
        stretches
    }

    /// The parts of `polygon` that are inside, each of them valid by the OGC's rules.
    pub fn polygon(&self, polygon: Polygon) -> Vec<Polygon> {
        if polygon.iter().flatten().all(|at| self.touches(*at)) {
            return vec![polygon];
        }
        let sides = vec![self.low, self.low, self.low.with_x(self.high.x), self.high, self.low.with_y(self.high.y)];
        self.overlap(&polygon, &[sides], FillRule::EvenOdd)
    }

    /// All that lies inside both sets of closed rings, as valid polygons. One set must lie in the rectangle.
    pub fn overlap(&self, own: &[Vec<DVec2>], other: &[Vec<DVec2>], rule: FillRule) -> Vec<Polygon> {
        let contour = |ring: &Vec<DVec2>| -> Vec<_> {
            ring[1..].iter().map(|at| self.units(*at)).map(|at| IntPoint::new(at.x as i64, at.y as i64)).collect()
        };
        let [own, other]: [Vec<_>; 2] = [own, other].map(|rings| rings.iter().map(contour).collect());
        let mut overlay = Overlay::from_subj_and_clip_custom(&own, &other, IntOverlayOptions::ogc(), Solver::default());
        let ring = |contour: &Vec<IntPoint<i64>>| {
            let closed = contour.iter().chain(contour.first());
            closed.map(|at| self.place(DVec2::new(at.x as f64, at.y as f64))).collect()
        };
        let shapes = overlay.overlay(OverlayRule::Intersect, rule);
        shapes.iter().map(|shape| shape.iter().map(ring).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    fn square() -> Clip {
        Clip::new([dvec2(0.0, 10.0), dvec2(10.0, 0.0)], 2)
    }

    fn places(points: &[[i32; 2]]) -> Vec<DVec2> {
        points.iter().map(|&[x, y]| dvec2(x.into(), y.into())).collect()
    }

    #[test]
    fn a_line_that_leaves_and_returns_is_two_and_one_that_grazes_a_corner_is_none() {
        let cut = |points: &[[i32; 2]]| square().line(&places(points).into_iter().zip(0..).collect::<Vec<_>>());
        let [out, back] = [[(5.0, 2.0, 0), (10.0, 3.0, 0)], [(10.0, 5.0, 1), (5.0, 6.0, 2)]]
            .map(|stretch| stretch.map(|(x, y, index)| (dvec2(x, y), index)).to_vec());
        assert_eq!(cut(&[[5, 2], [15, 4], [5, 6]]), [(out, true), (back, false)]);
        assert_eq!(cut(&[[5, 15], [15, 5]]), []);
    }

    #[test]
    fn a_lake_that_is_cut_through_its_island_falls_in_two() {
        let shore = places(&[[2, -5], [8, -5], [8, 15], [2, 15], [2, -5]]);
        let island = places(&[[4, -2], [4, 12], [6, 12], [6, -2], [4, -2]]);
        let parts = square().polygon(vec![shore, island]);
        let boxes: Vec<_> = parts.iter().flatten().flat_map(|ring| bounds(ring.iter().copied())).collect();
        assert_eq!(boxes, places(&[[2, 0], [4, 10], [6, 0], [8, 10]]));
        assert!(parts.iter().flatten().all(|ring| ring.len() == 5 && ring[0] == ring[4]));
    }

    #[test]
    fn a_point_on_a_border_is_in_one_rectangle_only() {
        assert_eq!(
            [[0, 5], [10, 5], [5, 10], [5, 0]].map(|at| square().holds(places(&[at])[0])),
            [true, false, true, false]
        );
    }
}
