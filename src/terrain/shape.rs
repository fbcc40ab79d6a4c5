//! A point, line or polygon that a recipe draws, in metres east and north of the map's south-west corner.

use glam::{DVec2, dvec2};

use super::raster::Raster;
use crate::error::{Result, refuse};
use crate::grid::Grid;
use crate::line::{bounds, course, heading, nearest_on};
use crate::params::settings::Places;
use crate::units::Spacing;

/// A circle is a polygon whose sides stray this far from it, in metres, as far as these many of them allow.
const CIRCLE_TOLERANCE_M: f64 = 0.02;
const CIRCLE_SIDES: [f64; 2] = [24.0, 720.0];
/// A place may lie this share of the map's side outside it, as coordinates are rounded.
const SLACK: f64 = 1e-6;

/// The longest ridge, river or road, in sides of the map.
const MAX_SIDES: f64 = 16.0;

/// A grid as a map in metres.
#[derive(Debug, Clone, Copy)]
pub struct Plane {
    pub grid: Grid,
    pub size_m: DVec2,
}

impl Plane {
    /// The width of a cell, east and south.
    pub fn cell_m(self) -> DVec2 {
        self.size_m / self.grid.extent()
    }

    pub fn spacing(self) -> Spacing {
        Spacing(self.cell_m().into())
    }

    /// As [`Spacing::gentleness`].
    pub fn gentleness(self) -> f32 {
        self.spacing().gentleness(self.grid)
    }

    /// The place that lies so many cells from the north-west corner.
    pub fn place(self, cells: DVec2) -> DVec2 {
        dvec2(cells.x, self.grid.extent().y - cells.y) * self.cell_m()
    }

    /// The inverse of [`Self::place`].
    pub fn cells(self, place: DVec2) -> DVec2 {
        dvec2(place.x, self.size_m.y - place.y) / self.cell_m()
    }

    /// The index of the cell that holds a place, or of the nearest one.
    pub fn index(self, place: DVec2) -> usize {
        let [x, y] = self.grid.nearest(self.cells(place).floor().as_ivec2().into());
        y as usize * self.grid.size[0] as usize + x as usize
    }

    /// The middle of the cell with this index.
    #[inline]
    pub fn centre(self, cell: usize) -> DVec2 {
        self.place(self.grid.centre(cell))
    }

    /// The value at a place of a raster of this map, on any grid.
    #[inline]
    pub fn at(self, raster: &Raster, place: DVec2) -> f32 {
        raster.sample(Self { grid: raster.grid, ..self }.cells(place))
    }

    /// The rise over run of such a raster toward the east and the north, taken `reach_m` each way.
    pub fn gradient(self, raster: &Raster, place: DVec2, reach_m: f64) -> DVec2 {
        let rise = |way: DVec2| self.at(raster, place + reach_m * way) - self.at(raster, place - reach_m * way);
        dvec2(rise(DVec2::X).into(), rise(DVec2::Y).into()) / (2.0 * reach_m)
    }

    /// From one place to another, the short way round.
    pub fn offset(self, from: DVec2, to: DVec2) -> DVec2 {
        self.grid.offset(self.cells(from), self.cells(to)) * self.cell_m() * dvec2(1.0, -1.0)
    }

    /// How far a place is inside the nearest side that does not wrap.
    pub fn inset_m(self, place: DVec2) -> f64 {
        DVec2::select(self.grid.wraps().into(), DVec2::MAX, place.min(self.size_m - place)).min_element()
    }

    /// How far a thing is moved to show again past each wrapped side, after no move at all.
    pub fn turns(self) -> Vec<DVec2> {
        let along = |axis: usize| [0.0, -1.0, 1.0].into_iter().take(if self.grid.wraps()[axis] { 3 } else { 1 });
        along(1).flat_map(|north| along(0).map(move |east| dvec2(east, north) * self.size_m)).collect()
    }
}

/// One place, a line through several, or a ring round some ground.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Shape {
    /// A ring runs anticlockwise, and ends where it starts.
    pub points: Vec<DVec2>,
    pub is_ring: bool,
}

/// The places of the key `key`, which must be given and lie on a map of this size.
pub fn on_map(key: &str, places: Option<&Places>, size_m: DVec2) -> Result<Vec<DVec2>> {
    let Some(places) = places else { refuse!("it needs `{key}`, in metres east and north of the south-west corner") };
    let mut points: Vec<_> = places.0.iter().copied().map(DVec2::from).collect();
    if let Some(off) = points.iter().find(|at| at.clamp(DVec2::ZERO, size_m).distance(**at) > SLACK * size_m.x) {
        let [width_m, height_m] = size_m.map(|side| (100.0 * side).round() / 100.0).to_array();
        refuse!(
            "`{key}` has [{}, {}], which is off the map: that runs from [0, 0] in the south-west to [{width_m}, {height_m}]",
            off.x,
            off.y
        );
    }
    points.dedup();
    Ok(points)
}

/// Whether two segments share a point.
fn touch([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let straddles = |[from, to]: [DVec2; 2], [first, second]: [DVec2; 2]| {
        (to - from).perp_dot(first - from) * (to - from).perp_dot(second - from) <= 0.0
    };
    let boxes_meet = (a.min(b).cmple(c.max(d)) & c.min(d).cmple(a.max(b))).all();
    boxes_meet && straddles([a, b], [c, d]) && straddles([c, d], [a, b])
}

impl Shape {
    /// The line of the key `points`.
    pub fn line(points: Option<&Places>, size_m: DVec2) -> Result<Self> {
        let points = on_map("points", points, size_m)?;
        if points.len() < 2 {
            refuse!("`points` are all one place, but a line needs two");
        }
        Ok(Self { points, is_ring: false })
    }

    /// The ground of the keys `at` and `radius_m`, or of `polygon`.
    pub fn area(at: Option<&Places>, radius_m: Option<f64>, polygon: Option<&Places>, size_m: DVec2) -> Result<Self> {
        let mut points = match (at, radius_m, polygon) {
            (Some(_), Some(radius_m), None) => {
                let (centre, turn) = (on_map("at", at, size_m)?[0], (8.0 * CIRCLE_TOLERANCE_M / radius_m).sqrt());
                let sides = (std::f64::consts::TAU / turn).ceil().clamp(CIRCLE_SIDES[0], CIRCLE_SIDES[1]);
                (0..sides as u32).map(|side| centre + radius_m * heading(f64::from(side) / sides)).collect()
            }
            (None, None, Some(_)) => on_map("polygon", polygon, size_m)?,
            (_, _, Some(_)) => refuse!("`polygon` gives its ground, so it takes no `at` or `radius_m`"),
            (Some(_), None, None) => refuse!("`at` needs `radius_m` too"),
            (None, _, None) => refuse!("it needs `at` and `radius_m`, or `polygon`"),
        };
        points.push(points[0]);
        points.dedup();
        let mut ring = Self { points, is_ring: true };
        if let Some([[a, b], [c, d]]) = ring.crossing() {
            refuse!("`polygon` crosses itself: the side from {a} to {b} meets the side from {c} to {d}");
        }
        if ring.area_m2() == 0.0 {
            refuse!("`polygon` encloses no ground");
        }
        if ring.area_m2() < 0.0 {
            ring.points.reverse();
        }
        Ok(ring)
    }

    /// Refuses a line so long that working on it would take minutes.
    pub fn check_length(&self, size_m: DVec2) -> Result<()> {
        if course(&self.points) > MAX_SIDES * size_m.max_element() {
            refuse!(
                "`points` make a line of {:.0} m, and the limit is {MAX_SIDES} times the map's side",
                course(&self.points)
            );
        }
        Ok(())
    }

    /// The ring, with each side that runs along an edge of the map moved `by_m` past it. No shore then forms there.
    pub fn past_edges(&self, plane: Plane, by_m: f64) -> Self {
        let (sides, slack_m) = (self.sides(), plane.cell_m() / 2.0);
        let outward = |side: usize| {
            let [low, high] = bounds(self.side(side % sides));
            let way = DVec2::from(low.cmpgt(plane.size_m - slack_m)) - DVec2::from(high.cmplt(slack_m));
            by_m * (way - plane.grid.where_wrapped(way))
        };
        let corner = |number: usize| match (self.points[number], outward(number + sides - 1), outward(number)) {
            (at, before, after) if before == DVec2::ZERO || after == DVec2::ZERO => [at + before, at + after],
            (at, before, after) => [at + (before + after).clamp(DVec2::splat(-by_m), DVec2::splat(by_m)); 2],
        };
        let mut points: Vec<_> = (0..sides).flat_map(corner).collect();
        points.push(points[0]);
        points.dedup();
        Self { points, is_ring: true }
    }

    /// Two sides that meet and are not neighbours.
    fn crossing(&self) -> Option<[[DVec2; 2]; 2]> {
        let (mut sides, count): (Vec<_>, _) = ((0..self.sides()).collect(), self.sides());
        let span = |side: usize| bounds(self.side(side)).map(|corner| corner.x);
        sides.sort_by(|&a, &b| span(a)[0].total_cmp(&span(b)[0]));
        sides.iter().enumerate().find_map(|(rank, &own)| {
            let later = sides[rank + 1..].iter().take_while(|&&other| span(other)[0] <= span(own)[1]);
            let apart = later.filter(|&&other| ![1, count - 1].contains(&own.abs_diff(other)));
            apart.map(|&other| [self.side(own), self.side(other)]).find(|[a, b]| touch(*a, *b))
        })
    }

    /// How many segments it has. A lone place is one with no length.
    pub fn sides(&self) -> usize {
        (self.points.len() - 1).max(1)
    }

    /// One of them.
    pub fn side(&self, number: usize) -> [DVec2; 2] {
        [self.points[number], self.points[(number + 1).min(self.points.len() - 1)]]
    }

    /// That of a ring.
    pub fn area_m2(&self) -> f64 {
        self.points.windows(2).map(|pair| (pair[0] - self.points[0]).perp_dot(pair[1] - pair[0])).sum::<f64>() / 2.0
    }

    /// The radius of a circle, and about the width of a long thin ring.
    pub fn radius_m(&self) -> f64 {
        2.0 * self.area_m2() / course(&self.points)
    }

    /// How far east a ring crosses the line that lies `north_m` from the south edge, each time that it does.
    pub fn crossings(&self, north_m: f64) -> Vec<f64> {
        let sides =
            self.points.windows(2).filter(|pair| self.is_ring && (pair[0].y > north_m) != (pair[1].y > north_m));
        sides
            .map(|pair| pair[0].x + (pair[1].x - pair[0].x) * (north_m - pair[0].y) / (pair[1].y - pair[0].y))
            .collect()
    }

    /// From a place to one side.
    pub fn away_m(&self, side: usize, at: DVec2) -> f64 {
        at.distance(nearest_on(self.side(side), at))
    }

    /// Those of `sides` that may be the nearest to some place within `radius_m` of `centre`.
    pub fn rivals(&self, sides: impl Iterator<Item = usize>, centre: DVec2, radius_m: f64) -> Vec<usize> {
        let away: Vec<_> = sides.map(|side| (self.away_m(side, centre), side)).collect();
        let least_m = away.iter().map(|pair| pair.0).fold(f64::MAX, f64::min);
        away.into_iter().filter(|pair| pair.0 <= least_m + 2.0 * radius_m).map(|pair| pair.1).collect()
    }

    /// The distance to the nearest of `sides`, and the number of that side plus the share of it that lies before.
    pub fn nearest(&self, sides: impl Iterator<Item = usize>, at: DVec2) -> (f64, f64) {
        let nearest = sides.map(|side| (self.away_m(side, at), side)).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((away_m, side)) = nearest else { return (f64::MAX, 0.0) };
        let [from, to] = self.side(side);
        (away_m, side as f64 + from.distance(nearest_on([from, to], at)) / from.distance(to).max(f64::MIN_POSITIVE))
    }
}

/// Whether a place that is `east_m` along a line of [`Shape::crossings`] lies inside the ring.
pub fn is_inside(crossings: &[f64], east_m: f64) -> bool {
    crossings.iter().filter(|&&crossing| crossing < east_m).count() % 2 == 1
}

/// The value at a position of [`Shape::nearest`], from one for each point.
pub fn along(values: &[f32], position: f64) -> f32 {
    let [before, after] = [0, 1].map(|step| values[(position as usize + step).min(values.len() - 1)]);
    before + (after - before) * position.fract() as f32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::schema::{Form, Setting};

    fn polygon(text: &str) -> Result<Shape> {
        let places = Places::read(&text.parse().unwrap(), Form::Polygon);
        Shape::area(None, None, places.as_ref(), DVec2::splat(10.0))
    }

    #[test]
    fn a_ring_has_its_area_whichever_way_it_runs_and_whether_or_not_it_is_closed() {
        for text in ["[[0,0],[4,0],[4,1],[1,1],[1,3],[0,3]]", "[[0,3],[1,3],[1,1],[4,1],[4,1],[4,0],[0,0],[0,3]]"] {
            let ring = polygon(text).unwrap();
            assert_eq!((ring.area_m2(), ring.sides()), (6.0, 6));
            assert_eq!([0.5, 2.0].map(|east| is_inside(&ring.crossings(2.0), east)), [true, false]);
        }
    }

    #[test]
    fn a_ring_that_crosses_or_touches_itself_or_is_flat_is_refused() {
        for (text, cause) in [
            ("[[0,0],[4,4],[4,0],[0,4]]", "crosses itself"),
            ("[[0,0],[4,0],[4,4],[2,0],[0,4]]", "crosses itself"),
            ("[[0,0],[1,1],[2,2]]", "no ground"),
            ("[[1,1],[1,1],[1,1]]", "no ground"),
            ("[[0,0],[11,0],[0,4]]", "off the map"),
        ] {
            assert!(polygon(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
