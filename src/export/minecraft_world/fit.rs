//! How the metres of a world become blocks.

use glam::{DVec2, IVec2};

use super::plot::Area;
use crate::export::job::Job;
use crate::export::numbers::{spacing, to_digits};

/// The lowest block, and the one over the highest.
pub const MIN_Y: i32 = -64;
pub const END_Y: i32 = 320;
/// The top block of the sea.
pub const SEA_Y: i32 = 62;
/// The ground stays between these, to leave room for bedrock and for trees.
pub const GROUND_Y: [i32; 2] = [MIN_Y + 12, END_Y - 20];
/// Below this, slimes spawn in daylight.
const LOWEST_PLEASANT_Y: i32 = 41;
/// The sea floor is true down to the first of these depths in blocks, and never reaches the second.
const SEA_DEPTHS: [f64; 2] = [64.0, 110.0];
/// Unless a size is given: the most blocks along a cell, and the side that they may not lengthen a world past.
const MAX_BLOCKS_PER_CELL: f64 = 4.0;
const USUAL_SIDE: f64 = 4096.0;
/// Cells of about this width are taken to be blocks.
const BLOCK_LIKE_M: std::ops::Range<f64> = 0.8..1.25;
/// At its true proportions, land that is many metres to a block looks flat. So its slopes are made so much steeper, or
/// more if it would still have less than so many blocks of relief.
const EXAGGERATION: f64 = 2.0;
const MIN_RELIEF: f64 = 32.0;

/// The world's north-west corner is at x = 0 and z = 0.
pub struct Fit {
    /// The columns that the world covers.
    pub map: Area,
    /// The cells from one block to the next.
    pub step: DVec2,
    pub across_m: f64,
    pub up_m: f64,
    /// The level of 0 m.
    pub zero_y: i32,
}

impl Fit {
    pub fn new(job: &Job) -> Self {
        let cells = DVec2::from(job.world.manifest.size.map(f64::from));
        let extent_m = cells * DVec2::from(job.world.manifest.cell_m);
        let (long_m, long_cells) = (extent_m.max_element(), cells.max_element());
        let usual = match BLOCK_LIKE_M.contains(&(long_m / long_cells)) {
            true => long_cells,
            false => long_m.round().min((MAX_BLOCKS_PER_CELL * long_cells).min(USUAL_SIDE).max(long_cells)),
        };
        let across_m = long_m / job.options.size.map_or(usual.max(2.0), f64::from);
        let blocks = (extent_m / across_m).round().max(DVec2::ONE);

        let [low, high] = job.heights_m;
        let (relief_m, lowest_y) = if low > 0.0 { (high - low, LOWEST_PLEASANT_Y) } else { (high, SEA_Y) };
        let fitting_m = relief_m / f64::from(GROUND_Y[1] - 1 - lowest_y);
        let natural_m = (across_m / EXAGGERATION).min(relief_m / MIN_RELIEF).max(across_m.min(1.0));
        let up_m = job.options.block_m.unwrap_or_else(|| match fitting_m > natural_m {
            true => to_digits(fitting_m, 3, f64::ceil),
            false => to_digits(natural_m, 3, f64::round),
        });
        // Land with no sea starts just over the game's sea level, or as far below as its peaks need.
        let lowest_y =
            (f64::from(GROUND_Y[1]) - relief_m / up_m).clamp(f64::from(GROUND_Y[0] + 1), f64::from(SEA_Y + 2));
        let zero_y = if low > 0.0 { (lowest_y - low / up_m).floor() as i32 } else { SEA_Y };
        Self { map: Area::new(IVec2::ZERO, blocks.as_ivec2()), step: cells / blocks, across_m, up_m, zero_y }
    }

    /// The level of the top block of ground that is this high, before rounding.
    pub fn y(&self, metres: f64) -> f32 {
        let ([true_to, deepest], blocks) = (SEA_DEPTHS, metres / self.up_m);
        let (excess, room) = ((-blocks - true_to).max(0.0), deepest - true_to);
        let y = f64::from(self.zero_y) + blocks + excess - room * excess / (room + excess);
        y.clamp(GROUND_Y[0].into(), GROUND_Y[1].into()) as f32
    }

    /// The height that a level stands for.
    pub fn metres(&self, y: i32) -> f64 {
        (f64::from(y) - f64::from(self.zero_y)) * self.up_m
    }

    /// The place in blocks of one in cells.
    pub fn place(&self, cells: DVec2) -> DVec2 {
        cells / self.step
    }

    /// Says in what ways the save is not the world at its true size.
    pub fn explain(&self, job: &Job) {
        let ([low, high], size) = (job.heights_m, self.map.size());
        let (across_m, steeper) = (to_digits(self.across_m, 3, f64::round), self.across_m / self.up_m);
        if self.across_m >= BLOCK_LIKE_M.end {
            job.note(format!(
                "the world is {} m long and the save {} blocks, so a block is {across_m} m across, and trees, roads and \
                 streams are larger than life. For 1 m blocks, bake a --region with 1 m cells{}",
                spacing((self.across_m * f64::from(size.max_element())).round()),
                size.max_element(),
                if job.is_on_sphere() { " of `island --from` a region's height.tif" } else { "" }
            ));
        }
        if self.step.min_element() < BLOCK_LIKE_M.start {
            job.note(format!(
                "a cell is {:.1} blocks wide, so the ground between cells is interpolated. A bake at --size {} has \
                 detail in every block",
                1.0 / self.step.min_element(),
                (f64::from(job.window.grid.size[0].max(job.window.grid.size[1])) / self.step.min_element()).round()
            ));
        }
        if (steeper - 1.0).abs() > 0.01 {
            job.note(format!(
                "the world runs from {low:.0} to {high:.0} m, which is y = {:.0} to {:.0} at {} m up a block, so slopes \
                 are {} times as steep. --block sets that height",
                self.y(low),
                self.y(high),
                self.up_m,
                to_digits(steeper, 2, f64::round)
            ));
        }
        if -low / self.up_m > SEA_DEPTHS[0] {
            job.note(format!("ground below {:.0} m is flattened, to stay above bedrock", -SEA_DEPTHS[0] * self.up_m));
        }
        if high > self.metres(GROUND_Y[1] + 1) {
            job.note(format!(
                "ground above {:.0} m is cut off at y = {}; a larger --block keeps it",
                self.metres(GROUND_Y[1]),
                GROUND_Y[1]
            ));
        }
    }
}
