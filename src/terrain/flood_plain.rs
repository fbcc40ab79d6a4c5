//! What a wandering river does to its valley: a flat floor between bluffs, scroll bars, oxbows and its channel.

use glam::DVec2;

use super::migration::{BEND_STEPS, History, evenly, migrate};
use super::raster::{Raster, lerp, ramp};
use super::shape::Plane;
use super::stamps::{Stamp, press};
use crate::line::{course, relaxed};
use crate::random::Key;

/// In lengths of a bend: the width of the channel, the belt that it keeps within, and the blur of the floor's edge.
pub const CHANNEL: f64 = 0.08;
const BELT: [f32; 2] = [1.3, 0.7];
const BLUFF: f32 = 0.14;
/// After so many rounds, all its valley has been levelled at some time, to this many bends from the middle.
const BELT_ROUNDS: f32 = 600.0;
const OLD_BELT: f32 = 1.25;
/// It cannot wear back ground that stands the first share of a bend above its floor, and freely does the second.
const RESISTANCE: [f32; 2] = [0.09, 0.02];
/// A floor falls at least this steeply, so that its river runs down every loop.
const MIN_FALL: f32 = 0.0011;
/// In metres under the floor: the channel, and the newest oxbow. Then the heights of a scroll bar and of a swell.
const CHANNEL_M: f32 = 2.6;
const OXBOW_M: f32 = 4.5;
const BAR_M: f32 = 0.7;
const SWELL_M: f32 = 0.8;
/// An oxbow has silted up after this share of the river's past, and this share of its length is plugged at each end.
const OXBOW_LIFE: f32 = 0.5;
const PLUG: f32 = 0.28;
/// Plants have not yet taken the bars of the last so many courses, whose sand is so many metres deep.
const BARE: (f32, f32) = (9.0, 0.8);
/// Between these half widths from the middle of the channel, sand begins.
const WASHED: [f32; 2] = [0.9, 1.1];
/// A scroll bar is laid in so many courses.
const BAR_COURSES: f32 = 7.0;

/// The lower part of one river.
pub struct Valley {
    /// Downstream. It runs on past a wrapped side.
    pub line: Vec<DVec2>,
    pub bend_m: f64,
    pub key: Key,
}

/// A river after it has wandered.
pub struct Wandered {
    pub history: History,
    /// The height of its floor, and of the ground far from it.
    floor: Raster,
    /// The share of each cell that its earlier belts have levelled.
    belt: Raster,
    bend_m: f64,
}

/// A stamp for each step of a line, with its number.
fn strokes(line: &[DVec2], radius_m: f64) -> impl Iterator<Item = Stamp<usize>> {
    line.windows(2).zip(0..).map(move |(pair, own)| Stamp { ends: [pair[0], pair[1]], radius_m: radius_m as f32, own })
}

impl Valley {
    /// `softness` is from 0 to 1, where banks give way. Its floor ends no lower than that of any `trunk`.
    pub fn wander(
        &self,
        plane: Plane,
        [ground, softness]: [&Raster; 2],
        trunk: Option<&Wandered>,
        rounds: u32,
    ) -> Wandered {
        let (bend_m, step_m) = (self.bend_m as f32, self.bend_m / BEND_STEPS);
        let line = (0..24).fold(evenly(&self.line, step_m), |line, _| relaxed(&line));
        let axis = evenly(&self.line, self.bend_m / 3.0);
        let least_m = |at| trunk.map_or(0.0, |trunk| plane.at(&trunk.floor, at)).max(CHANNEL_M);
        let mut levels: Vec<_> = axis.iter().map(|&at| plane.at(ground, at).max(least_m(at))).collect();
        let fall_m = MIN_FALL * bend_m / 3.0;
        // A river that leaves the map cuts down to that fall. Built up, it would spill over a flat plain.
        if axis.last().is_some_and(|&mouth| plane.inset_m(mouth) < plane.cell_m().max_element()) {
            for index in 1..levels.len() {
                levels[index] = levels[index].min(levels[index - 1] - fall_m).max(least_m(axis[index]));
            }
        }
        for index in (1..levels.len()).rev() {
            levels[index - 1] = levels[index - 1].max(levels[index] + fall_m);
        }
        // For each cell: how far the axis is, and the sums of a mean of its levels.
        let mut near = vec![(f32::MAX, 0.0, 0.0); plane.grid.cells()];
        let stamps: Vec<_> =
            strokes(&(0..6).fold(axis, |axis, _| relaxed(&axis)), f64::from(BELT[0] + 4.0 * BLUFF) * self.bend_m)
                .collect();
        press(plane, &mut near, &stamps, |stamp, touch, (away_m, sum, weights)| {
            let nearness = 1.0 - touch.away_m / stamp.radius_m;
            let weight = (nearness * nearness) * (nearness * nearness) + 1e-9;
            *sum += weight * lerp(levels[stamp.own], levels[stamp.own + 1], touch.along);
            (*away_m, *weights) = (away_m.min(touch.away_m), *weights + weight);
        });
        let floor =
            Raster::from_fn(
                plane.grid,
                |cell| if near[cell].2 > 0.0 { near[cell].1 / near[cell].2 } else { ground[cell] },
            );
        let freedom = |at: DVec2| {
            let (cell, inside) = (plane.index(at), ramp([0.1, 0.5], plane.inset_m(at) as f32 / bend_m));
            let belt = ramp(BELT, near[cell].0 / bend_m) * ramp(RESISTANCE, (ground[cell] - floor[cell]) / bend_m);
            f64::from(softness[cell] * inside * belt)
        };
        let history = migrate(&line, step_m, rounds, freedom, self.key);
        let belt = Raster::from_fn(plane.grid, |cell| {
            let out = near[cell].0 / bend_m + (ground[cell] - floor[cell]) / (RESISTANCE[0] * bend_m) / 2.0;
            f32::from(out < OLD_BELT * softness[cell].sqrt() * (rounds as f32 / BELT_ROUNDS).min(1.0))
        });
        Wandered { history, floor, belt, bend_m: self.bend_m }
    }
}

impl Wandered {
    /// Its line now.
    pub fn course(&self) -> &[DVec2] {
        self.history.courses.last().map_or(&[], |line| line)
    }

    /// Levels all that it has swept, with a bar for each few of its courses, and leaves its oxbows, which it marks in `settled`.
    /// Its newest bars are still bare `sand`. `swells` is noise from about -1 to 1.
    pub fn plane_floor(&self, plane: Plane, swells: &Raster, [ground, settled, sand]: [&mut Raster; 3]) {
        let (History { courses, oxbows }, width_m) = (&self.history, CHANNEL * self.bend_m);
        let dated = courses
            .iter()
            .zip(1..)
            .flat_map(|(line, own)| strokes(line, 0.55 * width_m).map(move |old| Stamp { own, ..old }));
        let mut swept = ground.map(|_| 0.0);
        press(plane, &mut swept.values, &Vec::from_iter(dated), |stamp, touch, last| {
            *last = last.max(stamp.own as f32 + 2.0 * (1.0 - touch.away_m / stamp.radius_m));
        });
        let near = Raster::from_fn(plane.grid, |cell| self.belt[cell].max(f32::from(swept[cell] > 0.0)))
            .blurred(BLUFF * (self.bend_m / plane.cell_m().x) as f32);
        *ground = Raster::from_fn(plane.grid, |cell| {
            let bar_m = BAR_M * (2.0 * (swept[cell] / BAR_COURSES).fract() - 1.0).abs();
            let share = ramp([0.0, 0.24], near[cell]).max(f32::from(swept[cell] > 0.0)) * f32::from(ground[cell] > 0.0);
            lerp(ground[cell], self.floor[cell] + bar_m + SWELL_M * (1.0 + swells[cell]).max(0.0), share)
        });
        let bare = [courses.len() as f32 - BARE.0, courses.len() as f32];
        *sand = Raster::from_fn(plane.grid, |cell| {
            sand[cell].max(BARE.1 * ramp(bare, swept[cell]) * f32::from(swept[cell] > 0.0 && ground[cell] > 0.0))
        });
        for (line, cut) in oxbows {
            let open = 1.0 - (courses.len() - cut) as f32 / (OXBOW_LIFE * courses.len() as f32);
            let stamps: Vec<_> = strokes(line, 0.58 * width_m).collect();
            press(plane, &mut settled.values, &stamps, |_, _, share| *share = 1.0);
            press(plane, &mut ground.values, &stamps, |stamp, touch, ground_m| {
                let along = (stamp.own as f32 + touch.along) / line.len() as f32;
                let across = 1.0 - (touch.away_m / stamp.radius_m).powi(2);
                // The river has filled whatever it has crossed since.
                if swept[touch.cell] < *cut as f32 + 12.0 && *ground_m > 0.0 {
                    let depth_m =
                        OXBOW_M * open.max(0.0).sqrt() * across * ramp([PLUG / 3.0, PLUG], along.min(1.0 - along));
                    *ground_m = ground_m.min((self.floor[touch.cell] + BAR_M - depth_m).max(0.3));
                }
            });
        }
    }

    /// Cuts the channel along `line`, with a bed that never rises, and marks it in `settled`.
    pub fn cut_channel(&self, plane: Plane, line: &[DVec2], [ground, settled, sand]: [&mut Raster; 3]) {
        let (line, half_m) = (evenly(line, plane.cell_m().x), CHANNEL * self.bend_m / 2.0);
        let mut beds: Vec<_> = line.iter().map(|&at| plane.at(&self.floor, at) - CHANNEL_M).collect();
        // The mean of the highest bed that only cuts and the lowest that only fills.
        let mut filled = beds.clone();
        (1..beds.len()).for_each(|index| beds[index] = beds[index].min(beds[index - 1]));
        (1..beds.len()).rev().for_each(|index| filled[index - 1] = filled[index - 1].max(filled[index]));
        let fall_m = 0.1 * MIN_FALL * (course(&line) as f32).min(5000.0) / beds.len() as f32;
        let beds: Vec<_> = (0..beds.len())
            .map(|at| ((beds[at] + filled[at]) / 2.0).max(0.05) + fall_m * (beds.len() - at) as f32)
            .collect();
        let stamps: Vec<_> = strokes(&line, 4.0 * half_m).collect();
        press(plane, &mut ground.values, &stamps, |stamp, touch, ground_m| {
            let out = touch.away_m / half_m as f32;
            *ground_m =
                ground_m.min(lerp(beds[stamp.own], beds[stamp.own + 1], touch.along) + CHANNEL_M * 0.5 * out * out);
        });
        press(plane, &mut settled.values, &stamps, |_, _, share| *share = 1.0);
        // It has washed its own bed and its cut banks clean.
        press(plane, &mut sand.values, &stamps, |_, touch, depth_m| {
            *depth_m *= ramp(WASHED, touch.away_m / half_m as f32)
        });
    }
}
