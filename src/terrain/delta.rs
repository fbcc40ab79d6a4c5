//! A delta: channels that fork on their way out to sea, and the low land that they have built beside them.

use glam::DVec2;

use super::raster::{Raster, lerp, ramp};
use super::shape::Plane;
use super::stamps::{Stamp, press};
use crate::line::heading;
use crate::random::Key;

/// A channel forks at most this often, after so many steps each time.
const FORKS: u32 = 4;
const STEPS: u64 = 14;
/// In turns: how far each arm leaves a fork, for two more than the forks to come, and how far a channel wanders in a step.
const FORK_TURNS: f64 = 0.023;
const WANDER_TURNS: f64 = 0.022;
/// How strongly it turns away from the apex.
const OUTWARD: f64 = 0.07;
/// An arm is this share as long and as wide as the channel that feeds it.
const ARM: [f64; 2] = [0.9, 0.76];
/// Sediment reaches this many lengths of an arm to each side, and that many more for each fork to come. It is land over
/// the first share of that.
const SPREAD: (f64, f64) = (1.3, 0.85);
const SHORE: f32 = 0.3;
/// The height of the land, and the depths of the lagoons, the shoals and the channels, in metres.
const LAND_M: f32 = 3.0;
const LAGOONS_M: f32 = 22.0;
const SHOAL_M: f32 = 0.9;
const CHANNEL_M: f32 = 2.6;

#[derive(Clone, Copy)]
pub struct Arm {
    /// The place that all arms spread from.
    pub apex: DVec2,
    pub at: DVec2,
    pub way: DVec2,
    pub length_m: f64,
    pub width_m: f64,
    pub key: Key,
}

impl Arm {
    /// Appends its steps and those of its arms: each with half its width, and how much land it has built.
    fn grow(mut self, forks: u32, plane: Plane, ground: &Raster, steps: &mut Vec<Stamp<[f32; 2]>>) {
        let (is_last, mut turn) = (forks == 0 || forks < FORKS - 2 && self.key.unit() < 0.4, 0.0);
        let first = steps.len();
        // The last arm runs on through its own bar, into open water.
        for step in if forks == FORKS { STEPS / 2 } else { 0 }..if is_last { 5 * STEPS / 2 } else { STEPS } {
            turn = 0.6 * turn + WANDER_TURNS * self.key.at(step).signed();
            self.way = (heading(turn).rotate(self.way) + OUTWARD * (self.at - self.apex).normalize_or_zero())
                .normalize_or(self.way);
            let next = self.at + self.way * self.length_m / STEPS as f64;
            if forks < FORKS && step < STEPS && plane.at(ground, next) > LAND_M {
                return steps.truncate(first);
            }
            let own = [self.width_m.max(1.6 * plane.cell_m().x) as f32 / 2.0, f32::from(step < STEPS)];
            steps.push(Stamp {
                ends: [self.at, next],
                radius_m: ((SPREAD.0 + SPREAD.1 * f64::from(forks)) * self.length_m) as f32,
                own,
            });
            self.at = next;
        }
        for side in [-1.0, 1.0].into_iter().filter(|_| !is_last) {
            let key = self.key.named("arm").at(u64::from(side > 0.0));
            let way = heading(side * FORK_TURNS * f64::from(2 + forks) * (0.7 + 0.6 * key.share())).rotate(self.way);
            let (length_m, width_m) = (self.length_m * ARM[0] * (0.7 + 0.6 * key.at(0).share()), self.width_m * ARM[1]);
            Self { way, length_m, width_m, key, ..self }.grow(forks - 1, plane, ground, steps);
        }
    }

    /// Builds the delta that begins with this arm. `lobes` is noise from about -1 to 1, which frays its shore.
    pub fn build(self, plane: Plane, ground: &mut Raster, lobes: &Raster) {
        let (mut steps, before) = (Vec::new(), ground.clone());
        self.grow(FORKS, plane, ground, &mut steps);
        press(plane, &mut ground.values, &steps, |step, touch, ground_m| {
            let out = touch.away_m / step.radius_m;
            let out = out + 0.45 * lobes[touch.cell] * out * (1.0 - out);
            let built_m = match out < SHORE {
                // Levees stand beside the channels, and lagoons lie between them.
                true => {
                    (LAND_M * (1.0 - out / SHORE).sqrt() - LAGOONS_M * out * lobes[touch.cell].max(0.0)).max(-SHOAL_M)
                }
                false => lerp(-SHOAL_M, before[touch.cell].min(0.0), ramp([SHORE, 1.0], out)),
            };
            *ground_m = ground_m.max(lerp(before[touch.cell], built_m, step.own[1]));
        });
        steps.iter_mut().for_each(|step| step.radius_m = 3.0 * step.own[0]);
        press(plane, &mut ground.values, &steps, |step, touch, ground_m| {
            *ground_m = ground_m.min(CHANNEL_M * (touch.away_m / step.own[0] - 1.0));
        });
    }
}
