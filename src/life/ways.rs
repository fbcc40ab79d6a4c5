//! The coarse grid that towns stand on and roads run along.

use glam::{DVec2, IVec2};

use super::land::Land;
use crate::grid::Grid;
use crate::line::between;
use crate::random::Key;
use crate::terrain::raster::{AROUND, Raster, each, neighbours};

/// Nodes along the longer side.
const SIDE: u32 = 256;
/// The same on a sphere, whose land is in smaller pieces.
const SPHERE_SIDE: u32 = 512;
/// Land masses this few cells apart count as one, as a small picture may join them.
const NARROWEST_STRAIT: f32 = 4.0;
/// The least margin that a road keeps from water, as a share of the land's clearance.
const NARROW: f32 = 0.45;

/// What a road needs to know of a node.
#[derive(Clone, Copy)]
pub struct Node {
    /// In metres.
    pub height_m: f32,
    /// The cost of level road here, from 1 up: rough ground and thickets, which make roads wind.
    pub going: f32,
    /// A bit for each of [`AROUND`] that a road may run to.
    pub exits: u8,
    /// A bit for each of those that crosses a river.
    pub fords: u8,
    /// A bit for each of those that a road already takes.
    pub paved: u8,
}

/// The nodes, and the parts of the land that they join.
pub struct Ways {
    /// Their grid.
    pub grid: Grid,
    /// The cells between nodes, east and south.
    pub step: DVec2,
    /// Where each node is.
    pub places: Vec<DVec2>,
    /// Row by row.
    pub nodes: Vec<Node>,
    /// The number of each node's land mass, if it is in the largest part of it that roads can cross.
    pub mass: Vec<Option<u32>>,
}

/// A number for each group of cells that `joined` links, from the position in [`AROUND`] and the other cell.
pub fn groups(grid: Grid, inside: impl Fn(usize) -> bool, joined: impl Fn(usize, usize) -> bool) -> Vec<Option<u32>> {
    let (mut group, mut count) = (vec![None; grid.cells()], 0);
    for first in 0..grid.cells() {
        if group[first].is_some() || !inside(first) {
            continue;
        }
        let mut open = vec![first];
        group[first] = Some(count);
        while let Some(cell) = open.pop() {
            neighbours(grid, cell, |way, other| {
                if group[other].is_none() && joined(cell, way) && inside(other) {
                    group[other] = Some(count);
                    open.push(other);
                }
            });
        }
        count += 1;
    }
    group
}

/// Whether a road may run at a place, with a `margin` from water in shares of the land's clearance.
fn is_dry(land: &Land, place: DVec2, margin: f32) -> bool {
    land.still.sample(place) >= margin * land.clearance + 0.5 && land.at(&land.growth.ice, place) <= 0.0
}

/// Whether a road may run at a place, with the usual margin.
pub fn is_firm(land: &Land, place: DVec2) -> bool {
    is_dry(land, place, 0.8)
}

/// The middle of a node's square, or where that is not firm, its driest place. So roads can thread a narrow neck.
fn settle(land: &Land, middle: DVec2, step: DVec2) -> DVec2 {
    if is_firm(land, middle) || land.still.sample(middle) < -(step.x as f32) / 2.0 {
        return middle;
    }
    let around = AROUND.map(|way| middle + 0.375 * step * IVec2::from(way).as_dvec2());
    around.into_iter().fold(middle, |best, at| if land.still.sample(at) > land.still.sample(best) { at } else { best })
}

/// The land mass at a place.
fn masses(land: &Land) -> impl Fn(DVec2) -> Option<u32> {
    let grid = land.grid().map(|side| side.div_ceil(2));
    let step = land.size() / grid.extent();
    let on_land = each(grid.cells(), |cell| {
        let at = grid.centre(cell) * step;
        land.shore.sample(at) > -NARROWEST_STRAIT / 2.0 && !land.is_ice_cap(at)
    });
    let masses = groups(grid, |cell| on_land[cell], |_, _| true);
    move |at| masses[grid.index((at / step).as_ivec2().into())?]
}

impl Ways {
    /// `river` is the distance from a river's bank.
    pub fn new(land: &Land, river: &Raster, key: Key) -> Self {
        let grid = land
            .grid()
            .with_long_side(if land.is_sphere() { SPHERE_SIDE } else { SIDE }.min(land.grid().long_side().div_ceil(2)));
        let step = land.size() / grid.extent();
        let middle = |node: usize| grid.centre(node) * step;
        let places = each(grid.cells(), |node| settle(land, middle(node), step));
        let firm = each(grid.cells(), |node| is_dry(land, places[node], NARROW) && land.inset(places[node]) > step.x);
        let survey = |index: usize| {
            let at = places[index];
            let mut node = Node { height_m: land.height.sample(at), going: 1.0, exits: 0, fords: 0, paved: 0 };
            if firm[index] {
                let thickets = land.noise(key, 3.5 * step.x, at) + land.noise(key.at(1), 9.0 * step.x, at);
                let squeeze = if at == middle(index) && is_firm(land, at) { 0.0 } else { 4.0 };
                node.going += (0.35 * (thickets + 2.0) + 2.0 * land.slope(at, step.x / 2.0) + squeeze) as f32;
                let inland = f64::from(land.still.sample(at) - land.clearance) > 3.0 * step.x;
                neighbours(grid, index, |way, other| {
                    let along = |eighths: u32| between(at, land.beside(at, places[other]), f64::from(eighths) / 8.0);
                    let tried = if inland { 4..5 } else { 1..8 };
                    let dry = firm[other] && tried.map(along).all(|at| is_dry(land, at, NARROW));
                    node.exits |= u8::from(dry) << way;
                    node.fords |= u8::from([2, 4, 6, 8].map(along).iter().any(|&at| river.sample(at) < 0.8)) << way;
                });
            }
            node
        };
        let nodes = each(grid.cells(), survey);
        let parts = groups(grid, |node| firm[node], |node, way| nodes[node].exits >> way & 1 == 1);

        // A strait of one cell is a wide sea on a sphere, so there every part is a land mass.
        let masses = if land.is_sphere() { parts.clone() } else { places.iter().copied().map(masses(land)).collect() };
        let mut sizes = std::collections::BTreeMap::new();
        masses.iter().zip(&parts).filter_map(|(mass, part)| mass.zip(*part)).for_each(|both| {
            *sizes.entry(both).or_insert(0) += 1;
        });
        let mut largest = std::collections::BTreeMap::new();
        for ((mass, part), size) in sizes {
            let best = largest.entry(mass).or_insert((0, part));
            *best = (size, part).max(*best);
        }
        let main = |(mass, part): (&Option<u32>, &Option<u32>)| {
            mass.filter(|mass| largest.get(mass).is_some_and(|best| Some(best.1) == *part && best.0 >= 6))
        };
        Self { grid, step, mass: masses.iter().zip(&parts).map(main).collect(), places, nodes }
    }

    /// Where a node is.
    pub fn place(&self, node: usize) -> DVec2 {
        self.places[node]
    }

    /// Whether the roads from a node would stay on land if it stood at another place.
    pub fn can_move(&self, land: &Land, node: usize, to: DVec2) -> bool {
        let mut is_dry = true;
        neighbours(self.grid, node, |way, other| {
            let along = |eighths: u32| between(to, land.beside(to, self.places[other]), f64::from(eighths) / 8.0);
            is_dry &= self.nodes[node].exits >> way & 1 == 0 || (0..8).all(|at| land.still.sample(along(at)) > 0.0);
        });
        is_dry
    }

    /// From a node to its neighbour at a position in [`AROUND`].
    pub fn stride(&self, way: usize) -> DVec2 {
        IVec2::from(AROUND[way]).as_dvec2() * self.step
    }
}
