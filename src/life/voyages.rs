//! Sea routes: the shortest ways between neighbouring harbours, less those that others nearly match.

use std::collections::BTreeMap;

use glam::DVec2;
use pathfinding::directed::dijkstra::dijkstra;

use super::easing::eased;
use super::flood::Flood;
use super::land::Land;
use super::towns::Town;
use crate::line::{rectangle, simplified, spaced};
use crate::terrain::raster::{around, ramp, tabulate};

/// A harbour's ships lie within this many cells of it.
const ANCHORAGE: f32 = 12.0;
/// Ships would keep this far from the shore, in thousandths of the map, and pay up to this much more to come nearer.
const OFFING: (f64, f32) = (7.0, 1.5);
/// A route is never nearer the shore than this, in cells.
const KEEL: f32 = 0.35;
/// It keeps this far from every cell of land, so that it cuts no corner between two of the places that are tried.
const BEAM: f64 = 0.4;
/// It enters a cell beside the land only if that is this deep, as detail can raise a shoal above the sea.
const DRAUGHT_M: f32 = 1.5;
/// The sea is shut by ice where its yearly mean is lower, in degrees C.
const FROZEN_C: f32 = -5.0;
/// Routes keep this far from a side that does not wrap, in thousandths of the map.
const MARGIN: f64 = 16.0;
/// A route is left out if the others make a way that is no more than this many times as long.
const DETOUR: f64 = 2.2;
/// The rounds in which corners are eased.
const EASINGS: usize = 40;

/// A way by sea between two harbours.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Voyage {
    /// Its course, from the water off one to that off the other. It runs on past a wrapped side.
    pub line: Vec<DVec2>,
    /// The numbers of the towns.
    pub ends: [usize; 2],
}

struct Chart<'a> {
    land: &'a Land,
    /// Whether ships can be in each cell.
    open: Vec<bool>,
}

impl Chart<'_> {
    /// Whether a ship can be at a place, with `offing` cells to the shore.
    fn floats(&self, at: DVec2, offing: f32) -> bool {
        let is_clear = rectangle(at - BEAM, at + BEAM).iter().all(|&corner| self.open[self.land.cell(corner)]);
        is_clear && -self.land.shore.sample(at) >= offing
    }

    /// The nearest water to a harbour. It is not in a pocket that is narrower than a ship's way.
    fn anchorage(&self, town: &Town) -> Option<usize> {
        let cells = self.land.shore.disc(self.land.cell(town.at), ANCHORAGE).filter(|&(cell, _)| self.open[cell]);
        let is_roomy = |cell: usize| around(self.land.grid(), cell).iter().any(|&other| self.land.shore[other] < -1.0);
        cells.filter(|near| is_roomy(near.0)).min_by(|a, b| a.1.total_cmp(&b.1)).map(|nearest| nearest.0)
    }

    /// Whether a ship can go from a cell to the next without touching a corner of land.
    fn joins(&self, from: usize, to: usize) -> bool {
        let columns = self.land.grid().size[0] as usize;
        let turned = to - to % columns + from % columns;
        self.open[to] && self.open[turned] && self.open[from + to - turned]
    }

    /// The shortest way between two places, if it comes little nearer to the shore than they are.
    fn reach(&self, from: DVec2, to: DVec2) -> Option<Vec<DVec2>> {
        let (land, ends) = (self.land, [from, to].map(|at| self.land.spot(at)));
        let offings = [from, to].map(|at| (-land.shore.sample(at)).min((OFFING.0 * land.unit()) as f32));
        let (steps, offing) = ((2.0 * from.distance(to)).ceil(), (0.8 * offings[0].min(offings[1])).max(KEEL));
        let places = (1..=steps as u32).map(|step| land.on_the_way(&ends[0], &ends[1], f64::from(step) / steps));
        places.map(|at| self.floats(at, offing).then_some(at)).collect()
    }

    /// A way from cell to cell, pulled taut and with its corners eased.
    fn sailed(&self, cells: impl Iterator<Item = usize>) -> Vec<DVec2> {
        let places = self.land.line_through(cells);
        let (mut line, mut here) = (vec![places[0]], 0);
        while here + 1 < places.len() {
            let aheads =
                std::iter::successors(Some(places.len() - 1 - here), |ahead| (*ahead > 2).then_some(ahead * 3 / 4));
            let mut legs = aheads.filter_map(|ahead| Some((ahead, self.reach(places[here], places[here + ahead])?)));
            let (ahead, leg) = legs.next().unwrap_or((1, vec![places[here + 1]]));
            line.extend(leg.into_iter().rev().step_by(2).rev());
            here += ahead;
        }
        spaced(&simplified(&eased(line, EASINGS, |at| self.floats(at, KEEL)), 0.02), 4.0)
    }
}

/// The routes between the harbours among `towns`.
pub fn join(land: &Land, towns: &[Town]) -> Vec<Voyage> {
    let (grid, offing) = (land.grid(), (OFFING.0 * land.unit()) as f32);
    let is_deep = |cell: usize| land.shore[cell] < if land.height[cell] < -DRAUGHT_M { -KEEL } else { -1.0 };
    let is_open = |at: DVec2| land.inset(at) > MARGIN * land.unit() && land.at(&land.growth.sea_level_c, at) > FROZEN_C;
    let chart = Chart { land, open: tabulate(grid.cells(), |cell| is_deep(cell) && is_open(land.centre(cell))) };
    let harbours = towns.iter().enumerate().filter(|town| town.1.harbour);
    let anchorages = harbours.filter_map(|(number, town)| Some((chart.anchorage(town)?, number)));
    let toll = |from, to, _| chart.joins(from, to).then(|| 1.0 + OFFING.1 * ramp([offing, 0.0], -land.shore[to]));
    let sea = Flood::new(land, grid, anchorages, toll);

    // Two harbours are neighbours if their waters touch, and the way between them leads through where that is cheapest.
    let mut meetings = BTreeMap::<[usize; 2], (f32, [usize; 2])>::new();
    for (cell, own) in (0..grid.cells()).filter_map(|cell| Some((cell, sea.source(cell)?))) {
        for &other in &around(grid, cell)[..4] {
            if let Some(theirs) = sea.source(other).filter(|theirs| *theirs > own) {
                let found = (sea.cost[cell] + sea.cost[other] + 1.0, [cell, other]);
                let best = meetings.entry([own, theirs]).or_insert(found);
                *best = if found.0 < best.0 { found } else { *best };
            }
        }
    }
    let mut meetings: Vec<_> = meetings.into_iter().collect();
    meetings.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
    // A greedy spanner (Althofer and others 1993).
    let mut links = vec![Vec::<(usize, u64)>::new(); towns.len()];
    meetings.retain(|&([from, to], (cost, _))| {
        let known = dijkstra(&from, |&town| links[town].clone(), |&town| town == to);
        let is_needed = known.is_none_or(|(_, known)| known as f64 > DETOUR * f64::from(cost));
        if is_needed {
            links[from].push((to, cost as u64));
            links[to].push((from, cost as u64));
        }
        is_needed
    });
    crate::terrain::raster::each(meetings.len(), |number| {
        let (ends, (_, [near, far])) = meetings[number];
        let out: Vec<_> = sea.way_back(near).collect();
        Voyage { line: chart.sailed(out.into_iter().rev().chain(sea.way_back(far))), ends }
    })
}
