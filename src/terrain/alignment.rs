//! The line and the profile of a road that keeps within a grade.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use glam::{DVec2, IVec2};

use super::raster::smoothstep;
use crate::line::{between, nearest_on, relaxed, spaced};

/// A step of the search goes up to this many nodes each way, which gives 32 headings.
const STRIDE: i32 = 3;
/// Nodes are at least this many widths of the road apart, and a line has this many places from one to the next.
const NODE_WIDTHS: f64 = 2.5;
const PLACES_A_NODE: f64 = 3.0;
/// A route is sought among at most this many nodes, on a coarser lattice if need be.
const MAX_NODES: f64 = 120_000.0;
/// It may leave the straight line by its own length or this many nodes, whichever is more.
const MIN_DETOUR_NODES: f64 = 60.0;
/// A route aims at this share of the grade, as smoothing shortens it.
const AIMED_SHARE: f64 = 0.85;
/// A route may lag behind the ground by as much as it climbs over this many nodes, so that steep and level steps even out.
const MAX_LAG_NODES: f64 = 2.0;
/// In metres of level road: the cost of each metre that it climbs past that, and of each metre of bridge.
const EXCESS_COST: f64 = 100.0;
const BRIDGE_COST: f64 = 8.0;
/// In nodes of level road: the cost of a right angle.
const TURN_COST: f64 = 8.0;
/// What a metre of road costs besides, at the full grade, and a quarter of its length from the straight line.
const GRADE_COST: f64 = 0.3;
const STRAYING_COST: f64 = 0.3;
/// Rounds that take the corners out of a route, and the bumps out of a profile.
const SMOOTHING_ROUNDS: [usize; 2] = [8, 12];
/// More rounds make sweeping curves of the bends that are gentle, by the cosine of their turn over so many places.
const SWEEPING_ROUNDS: usize = 80;
const SWEEP_PLACES: usize = 12;
const GENTLE_COSINES: [f32; 2] = [0.45, 0.75];

/// What a road finds at a place.
#[derive(Clone, Copy)]
pub struct Going {
    pub height_m: f32,
    /// Whether it would be a bridge.
    pub is_river: bool,
}

/// The best way so far into a node.
#[derive(Clone, Copy, Default)]
struct Arrival {
    cost: f64,
    step: IVec2,
    /// How far the road lies below the ground.
    cut_m: f64,
    /// Whether there can be none better.
    done: bool,
}

/// The ground, in metres.
pub struct Country<'a> {
    /// None where no road can go.
    going: &'a (dyn Fn(DVec2) -> Option<Going> + Sync),
    /// The least distance between nodes.
    node_m: f64,
    max_grade: f64,
}

impl<'a> Country<'a> {
    /// For a road of this width, on ground that is known on cells of `cell_m`.
    pub fn new(going: &'a (dyn Fn(DVec2) -> Option<Going> + Sync), cell_m: f64, width_m: f64, max_grade: f64) -> Self {
        Self { going, node_m: cell_m.max(NODE_WIDTHS * width_m), max_grade }
    }

    /// The cheapest way between two places, by A*. Turns and cuttings are costed against the best way into a node.
    fn leg(&self, [from, to]: [DVec2; 2]) -> Option<Vec<DVec2>> {
        let length_m = from.distance(to);
        let detour_m = length_m.max(MIN_DETOUR_NODES * self.node_m);
        let node_m = self.node_m.max(((length_m + 2.0 * detour_m) * 2.0 * detour_m / MAX_NODES).sqrt());
        // The lattice is turned and stretched so that both ends are nodes.
        let goal = IVec2::new((length_m / node_m).round().max(1.0) as i32, 0);
        let (ahead, node_m) = ((to - from) / f64::from(goal.x), length_m / f64::from(goal.x));
        let place = |node: IVec2| from + ahead.rotate(node.as_dvec2());
        let reach = -STRIDE..=STRIDE;
        let steps = reach.clone().flat_map(|y| reach.clone().map(move |x| IVec2::new(x, y)));
        let is_least = |step: &IVec2| (2..=STRIDE).all(|factor| *step % factor != IVec2::ZERO);
        let steps: Vec<_> = steps.filter(is_least).collect();

        let mut known = HashMap::new();
        let mut going = |node: IVec2| *known.entry(node).or_insert_with(|| (self.going)(place(node)));
        let mut best = HashMap::from([(IVec2::ZERO, Arrival::default())]);
        let mut open = BinaryHeap::from([Reverse((0, [0, 0]))]);
        while let Some(Reverse((_, node))) = open.pop() {
            let node = IVec2::from(node);
            let Arrival { cost, step: last_step, cut_m, done } = best[&node];
            if node == goal {
                let back = |node: &IVec2| (*node != IVec2::ZERO).then(|| *node - best[node].step);
                let nodes: Vec<_> = std::iter::successors(Some(goal), back).collect();
                return Some(nodes.into_iter().rev().map(place).collect());
            } else if done {
                continue;
            }
            best.insert(node, Arrival { done: true, ..best[&node] });
            let (start, astray_m) = (going(node)?, place(node).distance(nearest_on([from, to], place(node))));
            let may_stray = astray_m < detour_m.min(MAX_NODES.sqrt() * node_m);
            'steps: for &step in steps.iter().filter(|_| may_stray) {
                let (next, parts) = (node + step, step.abs().max_element());
                if best.get(&next).is_some_and(|known| known.done) {
                    continue;
                }
                let (run_m, mut extra, mut last_m) = (node_m * step.as_dvec2().length(), 0.0, start.height_m);
                for part in 1..=parts {
                    let at = between(place(node), place(next), f64::from(part) / f64::from(parts));
                    let Some(here) = (if part == parts { going(next) } else { (self.going)(at) }) else {
                        continue 'steps;
                    };
                    extra += if here.is_river { BRIDGE_COST * run_m / f64::from(parts) } else { 0.0 };
                    last_m = here.height_m;
                }
                let (climb_m, allowed_m) =
                    (f64::from(last_m - start.height_m) + cut_m, AIMED_SHARE * self.max_grade * run_m);
                let (lag_m, most_m) =
                    (climb_m - climb_m.clamp(-allowed_m, allowed_m), MAX_LAG_NODES * node_m * self.max_grade);
                let next_cut_m = lag_m.clamp(-most_m, most_m);
                // A cutting must still be climbed out of, which takes this much more road.
                let owed_m = (next_cut_m.abs() - cut_m.abs()) / (AIMED_SHARE * self.max_grade);
                let (steepness, astray) = ((climb_m.abs() / allowed_m).min(1.0), (4.0 * astray_m / length_m).min(1.0));
                let straight =
                    last_step.as_dvec2().try_normalize().map_or(1.0, |way| way.dot(step.as_dvec2().normalize()));
                let total = cost
                    + run_m * (1.0 + GRADE_COST * steepness * steepness + STRAYING_COST * astray)
                    + EXCESS_COST * (lag_m - next_cut_m).abs()
                    + owed_m.max(-run_m)
                    + TURN_COST * node_m * (1.0 - straight)
                    + extra;
                if best.get(&next).is_none_or(|known| total < known.cost) {
                    best.insert(next, Arrival { cost: total, step, cut_m: next_cut_m, done: false });
                    open.push(Reverse(((total + place(next).distance(to)).to_bits(), next.to_array())));
                }
            }
        }
        None
    }

    /// `line`, relaxed only where it bends gently, as a hairpin would grow short and steep.
    fn swept(&self, line: &[DVec2]) -> Vec<DVec2> {
        let eased = |(index, eased): (usize, DVec2)| {
            let [behind, ahead] = [index.saturating_sub(SWEEP_PLACES), (index + SWEEP_PLACES).min(line.len() - 1)];
            let straight =
                (line[index] - line[behind]).normalize_or_zero().dot((line[ahead] - line[index]).normalize_or_zero());
            let share = if (self.going)(eased).is_some() {
                smoothstep(GENTLE_COSINES[0], GENTLE_COSINES[1], straight as f32)
            } else {
                0.0
            };
            between(line[index], eased, share.into())
        };
        relaxed(line).into_iter().enumerate().map(eased).collect()
    }

    /// A smooth line through `points`, with places a few metres apart. If water parts two, the number of the first.
    pub fn route(&self, points: &[DVec2]) -> Result<Vec<DVec2>, usize> {
        let (mut line, mut given) = (vec![points[0]], Vec::new());
        for (number, pair) in points.windows(2).enumerate() {
            line.extend(&spaced(&self.leg([pair[0], pair[1]]).ok_or(number)?, self.node_m / PLACES_A_NODE)[1..]);
            given.push((line.len() - 1, pair[1]));
        }
        for round in 0..SMOOTHING_ROUNDS[0] + SWEEPING_ROUNDS {
            line = if round < SMOOTHING_ROUNDS[0] { relaxed(&line) } else { self.swept(&line) };
            // The line is drawn back onto each given place, and its neighbours with it, so that it bends there smoothly.
            for &(index, at) in &given {
                let (gap, last) = (at - line[index], line.len() - 1);
                for (step, share) in [(-2, 0.35), (-1, 0.8), (0, 1.0), (1, 0.8), (2, 0.35)] {
                    let near = index.checked_add_signed(step).filter(|near| (1..last).contains(near));
                    near.into_iter().for_each(|near| line[near] += share * gap);
                }
            }
        }
        line.dedup();
        Ok(line)
    }
}

/// The lowest heights within `grade` of one another that are nowhere under `least`.
fn over(least: impl Iterator<Item = f32>, line: &[DVec2], grade: f64) -> Vec<f32> {
    let mut levels: Vec<_> = least.collect();
    let forward = (1..line.len()).map(|index| (index - 1, index));
    for (from, to) in forward.clone().chain(forward.rev().map(|(from, to)| (to, from))) {
        levels[to] = levels[to].max(levels[from] - (grade * line[from].distance(line[to])) as f32);
    }
    levels
}

/// The level of a road at each place of `line`: near `ground`, between `bounds` where it can be, and within `grade`.
pub fn profile(line: &[DVec2], ground: &[f32], bounds: &[[f32; 2]], grade: f64) -> Vec<f32> {
    let mut smooth = ground.to_vec();
    for _ in 0..SMOOTHING_ROUNDS[1] {
        let inner: Vec<_> = smooth.windows(3).map(|three| (three[0] + 2.0 * three[1] + three[2]) / 4.0).collect();
        smooth.iter_mut().skip(1).zip(inner).for_each(|(level, eased)| *level = eased);
    }
    let under = |most: &mut dyn Iterator<Item = f32>| {
        over(most.map(|level| -level), line, grade).into_iter().map(|level| -level)
    };
    let fills = over(smooth.iter().copied(), line, grade);
    let balanced = under(&mut smooth.iter().copied()).zip(fills).map(|(cut, fill)| cut.midpoint(fill));
    let floors = over(bounds.iter().map(|pair| pair[0]), line, grade);
    let ceilings = under(&mut bounds.iter().map(|pair| pair[1]));
    balanced.zip(floors).zip(ceilings).map(|((level, floor), ceiling)| level.max(floor).min(ceiling)).collect()
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::line::course;
    use crate::random::Key;

    #[test]
    fn a_road_up_a_plane_is_straight_if_it_may_be_and_else_as_long_as_its_grade_demands() {
        for slope in [0.05, 0.4] {
            let going = |at: DVec2| Some(Going { height_m: (slope * at.y) as f32, is_river: false });
            let line = Country::new(&going, 10.0, 4.0, 0.1).route(&[DVec2::ZERO, dvec2(0.0, 400.0)]);
            let ratio = course(&line.unwrap()) / (400.0 * (slope / 0.1).max(1.0));
            assert!((0.999..if slope < 0.1 { 1.001 } else { 1.5 }).contains(&ratio), "{ratio} at {slope}");
        }
    }

    #[test]
    fn a_profile_keeps_its_grade_on_any_ground_and_within_any_bounds() {
        for seed in 0..50 {
            let (key, line) = (Key::new(seed), spaced(&[DVec2::ZERO, dvec2(300.0, 0.0)], 5.0));
            let ground: Vec<_> = (0..line.len() as u64).map(|at| 80.0 * key.at(at).unit()).collect();
            let pin = |&level: &f32| if level < 4.0 { [10.0 * level; 2] } else { [f32::MIN, f32::MAX] };
            let levels = profile(&line, &ground, &ground.iter().map(pin).collect::<Vec<_>>(), 0.1);
            assert!(levels.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.5001), "{seed}");
        }
    }
}
