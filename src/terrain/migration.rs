//! A river that moves sideways by its curvature, weighted upstream (Howard and Knutson 1984).
//!
//! The bank at a place is worn at 2.5 times the mean curvature of the stretch above it, less its own. So bends grow and
//! travel downstream, until a neck is cut through and leaves an oxbow. Lengths are in steps of the line.

use glam::DVec2;

use crate::random::Key;

/// A grown bend is about this many steps long. The first ones are shorter.
pub const BEND_STEPS: f64 = 26.0;
/// The weight of the curvature upstream, and the steps over which that falls by e.
const UPSTREAM: (f64, f64) = (2.5, 2.3);
/// The steps that a bank moves in one round for each unit of curvature, and the curvature past which it moves no faster.
const RATE: f64 = 0.28;
const MAX_CURVATURE: f64 = 0.7;
/// A neck this narrow is cut, if the loop is from the first to the second many steps long.
const NECK: f64 = 3.4;
const LOOP: [usize; 2] = [14, 400];
/// The ends stay, and the line is free from this many steps in.
const PINNED: f64 = 8.0;
/// Bends travel downstream, and would leave the top of the line straight. So over this many steps, they stop after from
/// so many rounds to all.
const YOUNG: (f64, f64) = (110.0, 110.0);
/// Necks are looked for, and the course is noted, once in so many rounds.
const NOTED: u32 = 6;

/// A river and its past.
#[derive(Default)]
pub struct History {
    /// Each course that it has had, the present one last.
    pub courses: Vec<Vec<DVec2>>,
    /// Each loop that was cut off, with the number of courses before that.
    pub oxbows: Vec<(Vec<DVec2>, usize)>,
}

/// The same line, with its places evenly about `step` apart.
pub fn evenly(line: &[DVec2], step: f64) -> Vec<DVec2> {
    let length = crate::line::course(line);
    let step = length / (length / step).round().max(1.0);
    let (mut even, mut ahead) = (vec![line[0]], step);
    for (index, pair) in line.windows(2).enumerate() {
        let (span, [before, after]) = (pair[0].distance(pair[1]), [index.saturating_sub(1), index + 2]);
        // Along a parabola through the places around, or every round would cut each bend a little.
        let bow = (pair[0] + pair[1] - line[before] - line[after.min(line.len() - 1)]) / 4.0;
        while ahead < span {
            let share = ahead / span;
            even.push(pair[0] + share * (pair[1] - pair[0] + (1.0 - share) * bow));
            ahead += step;
        }
        ahead -= span;
    }
    let end = line[line.len() - 1];
    even.truncate(even.len() - usize::from(even.len() > 1 && even[even.len() - 1].distance(end) < step / 2.0));
    even.push(end);
    even
}

/// Moves `line`, whose places are `step` apart, for some rounds. `freedom` is how easily a bank gives way at a place.
pub fn migrate(line: &[DVec2], step: f64, rounds: u32, freedom: impl Fn(DVec2) -> f64, key: Key) -> History {
    let (mut line, mut history) = (line.to_vec(), History::default());
    for round in 0..=rounds {
        let (before, mut upstream, last) = (line.clone(), 0.0, line.len() - 1);
        for (index, around) in (1..).zip(before.windows(3)) {
            let [from, to] = [around[1] - around[0], around[2] - around[1]].map(DVec2::normalize_or_zero);
            let curvature = from.perp_dot(to);
            let weighted = UPSTREAM.0 * (upstream + curvature / (2.0 * UPSTREAM.1));
            upstream += (curvature - upstream) / UPSTREAM.1;
            let wear = weighted / (1.0 + (weighted / MAX_CURVATURE).abs() / 2.0) - curvature;
            let chance = if round < 20 { key.at(round.into()).at(index as u64 / 4).signed() } else { 0.0 };
            let shift = -(from + to).normalize_or_zero().perp() * step * RATE * (wear + 0.3 * chance);
            let free = (index.min(last - index) as f64 / PINNED).min(1.0)
                * freedom(around[1] + shift.normalize_or_zero() * step);
            let life = YOUNG.1 + f64::from(rounds) * (index as f64 / YOUNG.0).powi(2);
            line[index] += free * (2.0 - f64::from(round) / life).clamp(0.0, 1.0) * shift;
        }
        if round % NOTED == 0 || round == rounds {
            let is_neck = |&(from, to): &(usize, usize)| line[from].distance(line[to]) < NECK * step;
            let loops = (0..line.len())
                .flat_map(|from| (from + LOOP[0]..line.len().min(from + LOOP[1])).rev().map(move |to| (from, to)));
            if let Some((from, to)) = loops.into_iter().find(is_neck) {
                history.oxbows.push((line.drain(from + 1..to).collect(), history.courses.len()));
                line = crate::line::relaxed(&line);
            }
            history.courses.push(line.clone());
        }
        line = evenly(&line, step);
    }
    history
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{course, crossing};

    #[test]
    fn a_straight_river_grows_the_bends_that_theory_gives_and_cuts_them_off_before_it_crosses_itself() {
        for seed in 0..4 {
            let straight = evenly(&[DVec2::ZERO, DVec2::X * 400.0], 1.0);
            let young = migrate(&straight, 1.0, 100, |_| 1.0, Key::new(seed)).courses.pop().unwrap();
            let bends = young.windows(2).filter(|pair| pair[0].y < 0.0 && pair[1].y >= 0.0).count();
            // A small wave of number k grows as k^2 (w / (1 + k^2 d^2) - 1), for the weight w and its distance d.
            let fastest = std::f64::consts::TAU * UPSTREAM.1 / (UPSTREAM.0.sqrt() - 1.0).sqrt();
            assert!((0.7..1.3).contains(&(400.0 / bends as f64 / fastest)), "{bends}");

            let History { mut courses, oxbows } = migrate(&straight, 1.0, 1200, |_| 1.0, Key::new(seed));
            let line = courses.pop().unwrap();
            assert!((1.5..4.0).contains(&(course(&line) / 400.0)), "{}", course(&line));
            assert!(oxbows.len() > 5 && [line[0], line[line.len() - 1]] == [straight[0], straight[400]]);
            for (index, own) in line.windows(2).enumerate() {
                assert!(
                    line[index + 1..]
                        .windows(2)
                        .skip(1)
                        .all(|other| crossing([own[0], own[1]], [other[0], other[1]]).is_none())
                );
            }
        }
    }
}
