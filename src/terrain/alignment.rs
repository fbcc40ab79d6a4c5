//! The line and the profile of a road that keeps within a grade.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use glam::{DVec2, IVec2};

use super::raster::smoothstep;
use crate::line::{between, crossing, nearest_on, relaxed, spaced};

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
/// A road is a bridge where its edge is within this many cells of a river, whose bank is known no better.
const BANK_CELLS: f64 = 0.25;
/// A step may not cross any of this many before it, as a loop gains no height where its passes must meet.
const LOOP_STEPS: usize = 32;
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
/// Where a road runs over the same ground again and again, each pass is tied only to the first so many sides there.
const MAX_TIED_SIDES: usize = 64;

/// What a road finds at a place.
#[derive(Clone, Copy)]
pub struct Going {
    pub height_m: f32,
    /// The distance to a river's bank.
    pub river_m: f32,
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
    /// How far the middle of the road must be from a river for its whole width to be dry.
    clear_m: f32,
    max_grade: f64,
}

impl<'a> Country<'a> {
    /// For a road of this width, on ground that is known on cells of `cell_m`.
    pub fn new(going: &'a (dyn Fn(DVec2) -> Option<Going> + Sync), cell_m: f64, width_m: f64, max_grade: f64) -> Self {
        let clear_m = (width_m / 2.0 + BANK_CELLS * cell_m) as f32;
        Self { going, node_m: cell_m.max(NODE_WIDTHS * width_m), clear_m, max_grade }
    }

    /// The share of a straight stretch that would be a bridge, judged at so many places.
    fn bridged(&self, [from, to]: [DVec2; 2], places: i32) -> f64 {
        let going =
            (1..=places).filter_map(|part| (self.going)(between(from, to, f64::from(part) / f64::from(places))));
        going.filter(|here| here.river_m < self.clear_m).count() as f64 / f64::from(places)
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
            let back = |node: &IVec2| (*node != IVec2::ZERO).then(|| *node - best[node].step);
            let trail = std::iter::successors(Some(node), back);
            if node == goal {
                return Some(Vec::from_iter(trail).into_iter().rev().map(place).collect());
            } else if done {
                continue;
            }
            let trail: Vec<_> = trail.skip(1).take(LOOP_STEPS).collect();
            let is_near = |pair: &&[IVec2]| (pair[0] - node).abs().max_element() <= 2 * STRIDE;
            let passed: Vec<_> =
                trail.windows(2).filter(is_near).map(|pair| [pair[0], pair[1]].map(|own| own.as_dvec2())).collect();
            best.insert(node, Arrival { done: true, ..best[&node] });
            let (start, astray_m) = (going(node)?, place(node).distance(nearest_on([from, to], place(node))));
            let may_stray = astray_m < detour_m.min(MAX_NODES.sqrt() * node_m);
            for &step in steps.iter().filter(|_| may_stray) {
                let (next, parts) = (node + step, step.abs().max_element());
                let crosses = |&side: &[DVec2; 2]| crossing([node, next].map(|own| own.as_dvec2()), side).is_some();
                if best.get(&next).is_some_and(|known| known.done) || passed.iter().any(crosses) {
                    continue;
                }
                let (run_m, ends) = (node_m * step.as_dvec2().length(), [node, next].map(place));
                let is_dry =
                    |part| (self.going)(between(ends[0], ends[1], f64::from(part) / f64::from(parts))).is_some();
                let Some(end) = going(next).filter(|_| (1..parts).all(is_dry)) else { continue };
                let may_bridge = f64::from(start.river_m - self.clear_m) < run_m;
                let bridge_m = if may_bridge { run_m * self.bridged(ends, parts * PLACES_A_NODE as i32) } else { 0.0 };
                let (climb_m, allowed_m) =
                    (f64::from(end.height_m - start.height_m) + cut_m, AIMED_SHARE * self.max_grade * run_m);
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
                    + BRIDGE_COST * bridge_m;
                if best.get(&next).is_none_or(|known| total < known.cost) {
                    best.insert(next, Arrival { cost: total, step, cut_m: next_cut_m, done: false });
                    open.push(Reverse(((total + place(next).distance(to)).to_bits(), next.to_array())));
                }
            }
        }
        None
    }

    /// `line`, relaxed only where it bends gently, as a hairpin would grow short and steep, and not into a river.
    fn swept(&self, line: &[DVec2]) -> Vec<DVec2> {
        let eased = |(index, eased): (usize, DVec2)| {
            let [behind, ahead] = [index.saturating_sub(SWEEP_PLACES), (index + SWEEP_PLACES).min(line.len() - 1)];
            let straight =
                (line[index] - line[behind]).normalize_or_zero().dot((line[ahead] - line[index]).normalize_or_zero());
            let share = (self.going)(eased).map_or(0.0, |here| {
                smoothstep(GENTLE_COSINES[0], GENTLE_COSINES[1], straight as f32)
                    * smoothstep(self.clear_m, 2.0 * self.clear_m, here.river_m)
            });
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

/// Two places, numbered on from one line to the next, and the length of road over which their levels may part.
type Tie = ([usize; 2], f64);

/// Ties each place to the next, and to every side of `lines` that crosses its own or lies within `width_m` of it.
fn ties(lines: &[Vec<DVec2>], width_m: f64) -> Vec<Tie> {
    let (places, mut sides, mut first) = (lines.concat(), Vec::new(), 0);
    for line in lines {
        sides.extend(first..first + line.len() - 1);
        first += line.len();
    }
    let ends = |side: usize| [places[side], places[side + 1]];
    let mut ties: Vec<Tie> =
        sides.iter().map(|&side| ([side, side + 1], places[side].distance(places[side + 1]))).collect();
    let bin_m = width_m + 2.0 * ties.iter().map(|tie| tie.1).fold(0.0, f64::max);
    let (bin, mut bins) = (|side: usize| (places[side] / bin_m).floor().as_ivec2(), HashMap::<_, Vec<_>>::new());
    sides.iter().for_each(|&side| bins.entry(bin(side)).or_default().push(side));
    for &side in &sides {
        let near = (-1..=1)
            .flat_map(|y| (-1..=1).map(move |x| IVec2::new(x, y)))
            .filter_map(|step| bins.get(&(bin(side) + step)));
        for &other in near.flat_map(|bin| bin.iter().take(MAX_TIED_SIDES)).filter(|other| other.abs_diff(side) > 1) {
            let (crosses, way) =
                (crossing(ends(side), ends(other)).is_some(), (places[other + 1] - places[other]).normalize_or_zero());
            for place in [side, side + 1] {
                let at = places[place];
                if crosses || at.distance(nearest_on(ends(other), at)) < width_m {
                    // A road is level from edge to edge, so only the distance along it counts.
                    let run_m = |end: usize| if crosses { 0.0 } else { (places[end] - at).dot(way).abs() };
                    ties.extend([other, other + 1].map(|end| ([place, end], run_m(end))));
                }
            }
        }
    }
    ties
}

/// The lowest heights that keep every tie within `grade` and are nowhere under `least`.
fn over(least: impl Iterator<Item = f32>, ties: &[Tie], grade: f64) -> Vec<f32> {
    let mut levels: Vec<_> = least.collect();
    loop {
        let mut is_settled = true;
        for &([a, b], run_m) in ties.iter().chain(ties.iter().rev()) {
            let (lower, higher) = if levels[a] < levels[b] { (a, b) } else { (b, a) };
            let least = levels[higher] - (grade * run_m) as f32;
            if levels[lower] < least {
                (levels[lower], is_settled) = (least, false);
            }
        }
        if is_settled {
            return levels;
        }
    }
}

/// The level at each place of `lines`, one after another: near `ground`, between `bounds` where it can be, and within
/// `grade`. Where roads of `width_m` cross or touch, themselves or each other, they are at one level.
pub fn profile(
    lines: &[Vec<DVec2>],
    width_m: f64,
    grade: f64,
    ground: impl Fn(DVec2) -> f32,
    bounds: impl Fn(DVec2) -> [f32; 2],
) -> Vec<f32> {
    let smoothed = |line: &Vec<DVec2>| {
        let mut smooth: Vec<_> = line.iter().map(|&at| ground(at)).collect();
        for _ in 0..SMOOTHING_ROUNDS[1] {
            let inner: Vec<_> = smooth.windows(3).map(|three| (three[0] + 2.0 * three[1] + three[2]) / 4.0).collect();
            smooth.iter_mut().skip(1).zip(inner).for_each(|(level, eased)| *level = eased);
        }
        smooth
    };
    let (smooth, ties) = (Vec::from_iter(lines.iter().flat_map(smoothed)), ties(lines, width_m));
    let bounds: Vec<_> = lines.iter().flatten().map(|&at| bounds(at)).collect();
    let under = |most: &mut dyn Iterator<Item = f32>| {
        over(most.map(|level| -level), &ties, grade).into_iter().map(|level| -level)
    };
    let fills = over(smooth.iter().copied(), &ties, grade);
    let balanced = under(&mut smooth.iter().copied()).zip(fills).map(|(cut, fill)| cut.midpoint(fill));
    let floors = over(bounds.iter().map(|pair| pair[0]), &ties, grade);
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
            let going = |at: DVec2| Some(Going { height_m: (slope * at.y) as f32, river_m: f32::MAX });
            let line = Country::new(&going, 10.0, 4.0, 0.1).route(&[DVec2::ZERO, dvec2(0.0, 400.0)]);
            let ratio = course(&line.unwrap()) / (400.0 * (slope / 0.1).max(1.0));
            assert!((0.999..if slope < 0.1 { 1.001 } else { 1.5 }).contains(&ratio), "{ratio} at {slope}");
        }
    }

    #[test]
    fn a_profile_keeps_its_grade_on_any_ground_and_within_any_bounds() {
        for seed in 0..50 {
            let (key, line) = (Key::new(seed), spaced(&[DVec2::ZERO, dvec2(300.0, 0.0)], 5.0));
            let ground = |at: DVec2| 80.0 * key.at(at.x as u64).unit();
            let pin = |at: DVec2| if ground(at) < 4.0 { [10.0 * ground(at); 2] } else { [f32::MIN, f32::MAX] };
            let levels = profile(&[line], 4.0, 0.1, ground, pin);
            assert!(levels.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.5001), "{seed}");
        }
    }
}
