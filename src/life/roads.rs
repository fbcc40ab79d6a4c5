//! Roads: the cheapest ways between neighbouring towns, which merge because a road once built is cheap to follow.

use std::collections::BTreeMap;

use glam::DVec2;
use pathfinding::directed::astar::astar;

use super::easing::eased;
use super::land::Land;
use super::towns::Town;
use super::ways::{Ways, is_firm};
use crate::line::{between, bounds, crossing, rounded};
use crate::params::Roads;
use crate::terrain::alignment::{Country, Going};
use crate::terrain::raster::{Raster, each, neighbours};

/// Costs are whole numbers, this many to a cell of level road.
const CELL: f64 = 64.0;
/// The rounds in which the grid's corners are eased.
const EASINGS: usize = 3;

/// A stretch from one town or junction to the next.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Road {
    /// Its course, which runs on past a wrapped side.
    pub line: Vec<DVec2>,
    /// The town at each end, if it is not a junction.
    pub ends: [Option<usize>; 2],
    /// Where it crosses a river, and the unit vector along it there.
    pub bridges: Vec<[DVec2; 2]>,
    /// If it is built into the ground.
    pub surface: Option<Surface>,
}

/// What a graded road is.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Surface {
    /// That of its stage, if it is drawn.
    pub name: Option<String>,
    pub width_m: f64,
}

/// The towns of one land mass with no third nearer to both, nearest first. They hold a spanning tree (Toussaint 1980).
fn pairs(land: &Land, towns: &[Town]) -> Vec<[usize; 2]> {
    let spots: Vec<_> = towns.iter().map(|town| land.spot(town.at)).collect();
    let apart = |a: usize, b: usize| {
        if towns[a].mass == towns[b].mass { land.chord(&spots[a], &spots[b]) } else { f64::INFINITY }
    };
    let all = (0..towns.len()).flat_map(|a| (0..a).map(move |b| (apart(a, b), [a, b])));
    let direct = |&(gap, [a, b]): &(f64, [usize; 2])| {
        gap.is_finite() && (0..towns.len()).all(|third| apart(a, third) >= gap || apart(b, third) >= gap)
    };
    let mut pairs: Vec<_> = all.filter(direct).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs.into_iter().map(|pair| pair.1).collect()
}

/// The nodes of the cheapest way.
fn route(land: &Land, ways: &Ways, [from, to]: [usize; 2], params: &Roads) -> Vec<usize> {
    let goal = land.spot(ways.place(to));
    let steps = |&index: &usize| {
        let cell = DVec2::new(land.narrowing(ways.place(index)), 1.0);
        let strides: [_; 8] = std::array::from_fn(|way| (ways.stride(way) * cell).length());
        let (node, mut steps) = (ways.nodes[index], [None; 8]);
        neighbours(ways.grid, index, |way, other| {
            let (has, next) = (|bits: u8| bits >> way & 1 == 1, ways.nodes[other]);
            let grade = f64::from(next.height_m - node.height_m) / (strides[way] * land.spacing.mean_m());
            let work = strides[way] * (f64::from(node.going + next.going) / 2.0 + params.slope_cost * grade * grade);
            let bridge = if has(node.fords) { params.bridge_cost * land.unit() } else { 0.0 };
            let cost = if has(node.paved) { params.reuse * work } else { work + bridge };
            steps[way] = has(node.exits).then_some((other, (CELL * cost.min(1e6)) as u64 + 1));
        });
        steps.into_iter().flatten()
    };
    let least = |&node: &usize| (CELL * params.reuse * land.chord(&land.spot(ways.place(node)), &goal)) as u64;
    astar(&from, steps, least, |&node| node == to).map_or(Vec::new(), |found| found.0)
}

/// Another way between the ends of `line`, which keeps within its grade as far as one can.
fn regraded(land: &Land, river: &Raster, line: &[DVec2], params: &Roads) -> Option<Vec<DVec2>> {
    let cell_m = DVec2::from(land.spacing.0);
    let going = |at_m: DVec2| {
        let at = at_m / cell_m;
        let going =
            Going { height_m: land.height.sample(at), river_m: river.sample(at) * land.spacing.mean_m() as f32 };
        (land.still.sample(at) > 1.0 && land.inset(at) > 1.0).then_some(going)
    };
    let country = Country::new(&going, land.spacing.mean_m(), params.width_m, params.max_grade);
    let route = country.route(&[line[0], line[line.len() - 1]].map(|at| at * cell_m)).ok()?;
    Some(route.into_iter().map(|at_m| at_m / cell_m).collect::<Vec<_>>()).filter(|route| route.len() > 1)
}

fn bridges(land: &Land, river: &Raster, courses: &[[DVec2; 2]], line: &[DVec2]) -> Vec<[DVec2; 2]> {
    let mut bridges: Vec<[DVec2; 2]> = Vec::new();
    for pair in line.windows(2).filter(|pair| f64::from(river.sample(pair[0])) < pair[0].distance(pair[1]) + 1.0) {
        let span = pair[1] - pair[0];
        for (own, &[low, high]) in land.rivers.iter().zip(courses) {
            let from = land.beside(between(low, high, 0.5), pair[0]);
            if (from.cmplt(low - 8.0) | from.cmpgt(high + 8.0)).any() {
                continue;
            }
            let here = [from, from + span];
            let Some(at) = own.points.windows(2).find_map(|two| crossing(here, [two[0].at, two[1].at])) else {
                continue;
            };
            let at = land.beside(pair[0], at);
            if bridges.last().is_none_or(|last| last[0].distance(at) > 2.0) {
                bridges.push([at, span / span.length()]);
            }
        }
    }
    bridges
}

/// Joins all the towns of each land mass. `river` is the distance from a river's bank.
pub fn join(land: &Land, river: &Raster, ways: &mut Ways, towns: &[Town], params: &Roads) -> Vec<Road> {
    let mut links = BTreeMap::<usize, Vec<usize>>::new();
    for pair in pairs(land, towns) {
        for step in route(land, ways, pair.map(|town| towns[town].node), params).windows(2) {
            for (from, to) in [(step[0], step[1]), (step[1], step[0])] {
                neighbours(ways.grid, from, |way, other| ways.nodes[from].paved |= u8::from(other == to) << way);
                let linked = links.entry(from).or_default();
                linked.extend((!linked.contains(&to)).then_some(to));
            }
        }
    }
    let town_at = |node: usize| towns.iter().position(|town| town.node == node);
    let is_end = |node: usize| links[&node].len() != 2 || town_at(node).is_some();
    let courses: Vec<_> = land.rivers.iter().map(|own| bounds(own.points.iter().map(|point| point.at))).collect();
    let mut stretches = Vec::new();
    for (&start, seconds) in links.iter().filter(|(node, _)| is_end(**node)) {
        for &second in seconds {
            let (mut before, mut node, mut line) = (start, second, vec![ways.place(start)]);
            loop {
                line.push(land.beside(line[line.len() - 1], ways.place(node)));
                if is_end(node) {
                    break;
                }
                (before, node) = (node, links[&node][usize::from(links[&node][0] == before)]);
            }
            // Each stretch is walked from both ends.
            if (start, second) < (node, before) {
                stretches.push((rounded(&eased(line, EASINGS, |at| is_firm(land, at))), [start, node].map(town_at)));
            }
        }
    }
    each(stretches.len(), |number| {
        let (line, ends) = &stretches[number];
        let line = params.graded.then(|| regraded(land, river, line, params)).flatten().unwrap_or_else(|| line.clone());
        Road { bridges: bridges(land, river, &courses, &line), line, ends: *ends, surface: None }
    })
}
