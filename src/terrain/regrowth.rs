//! Lets rivers cut smooth masses into real land, and keeps the masses.
//!
//! It is the balance of `stream_power` on a ladder of its own. In each round, the error between the balanced land and
//! the masses is fed back into the uplift (Schott and others 2023).

use glam::DVec2;

use super::drainage::Drainage;
use super::noise::{fractal, push};
use super::raster::{Raster, inset, lerp};
use super::stream_power::progress_m;
use crate::random::Key;
use crate::units::{MAX_HEIGHT_M, Spacing};

/// The first rung has at least this many cells to the length of a valley, and along each side.
const VALLEY_CELLS: f32 = 10.0;
const MIN_SIDE: u32 = 8;
/// Rounds on the first rung and on the others, and the share of the balanced heights that each takes.
const ROUNDS: [(u32, f32); 2] = [(16, 0.5), (5, 0.4)];
const CONCAVITY: f32 = 0.45;
/// Slopes level off where less drains than a square of this share of a valley's length.
const CREST_SIDE: f32 = 0.05;
/// The masses are kept as they look through a blur of this share of a valley's length.
const MASS_RADIUS: f32 = 0.22;
/// The most by which one round scales the uplift, and its bounds.
const MAX_FEEDBACK: f32 = 1.5;
const UPLIFT: [f32; 2] = [0.002, 30.0];
/// Hillsides approach this slope, or this many times that of the masses.
const MAX_SLOPE: (f32, f32) = (1.0, 1.7);
/// The hills that start valleys off: their width as a share of a valley's length, and height as a share of its fall.
const FIRST_HILLS: (f32, f32) = (0.8, 0.5);
/// How much the hardness of the rock varies slopes.
const HARDNESS: f32 = 0.45;
/// How many cells each rung is pushed about, so that valleys do not follow rows and columns, and over how many.
const WARP_CELLS: (f64, f64) = (1.3, 5.0);
const CREEP: f32 = 0.06;

/// What the land must look like from afar.
pub struct Masses {
    /// Heights in metres.
    pub target: Raster,
    /// From 0 where the ground stays as `target` has it, and takes all water, to 1 where it is made anew.
    pub freedom: Raster,
    /// The share of its height in `target` that no river may take from a cell. It holds a divide in place.
    pub crest: Raster,
    /// No ground grows higher, so that no other divide can form beside that one.
    pub ceiling: Raster,
    pub spacing: Spacing,
    /// From a crest to the foot of its slope.
    pub valley_m: f32,
}

impl Masses {
    /// Masses that are free all over.
    pub fn whole(target: Raster, spacing: Spacing, valley_m: f32) -> Self {
        Self {
            freedom: target.map(|_| 1.0),
            crest: target.map(|_| 0.0),
            ceiling: target.map(|_| MAX_HEIGHT_M),
            target,
            spacing,
            valley_m,
        }
    }

    fn valley_cells(&self) -> f32 {
        self.valley_m / self.spacing.mean_m() as f32
    }

    fn halved(&self) -> Option<Self> {
        let (own, grid) = (self.target.grid, self.target.grid.map(|side| side.div_ceil(2)));
        let [target, freedom, crest, ceiling] =
            [&self.target, &self.freedom, &self.crest, &self.ceiling].map(|raster| raster.resized(grid));
        // A crest is a line, which a mean would thin.
        let crest = crest.map(|share| (2.0 * share).min(1.0));
        let spacing = Spacing((DVec2::from(self.spacing.0) * own.extent() / grid.extent()).into());
        let is_useful = self.valley_cells() >= 2.0 * VALLEY_CELLS && grid.size.iter().all(|&side| side >= MIN_SIDE);
        is_useful.then_some(Self { target, freedom, crest, ceiling, spacing, valley_m: self.valley_m })
    }

    fn is_fixed(&self, cell: usize) -> bool {
        self.freedom[cell] <= 0.0 || self.target[cell] <= 0.0 || inset(self.target.grid, cell) == 0
    }

    fn blurred(&self, value: impl Fn(usize) -> f32 + Sync + Send) -> Raster {
        let free = Raster::from_fn(self.target.grid, |cell| if self.is_fixed(cell) { 0.0 } else { value(cell) });
        free.blurred(MASS_RADIUS * self.valley_cells())
    }

    /// Noise with features of this share of a valley's length. It is the same on every rung.
    fn noise(&self, key: Key, share: f32, octaves: u32) -> Raster {
        let (grid, scale) = (self.target.grid, DVec2::from(self.spacing.0) / f64::from(share * self.valley_m));
        Raster::from_fn(grid, |cell| fractal(key, grid.centre(cell) * scale, octaves))
    }

    /// Rise over run of the masses.
    fn slopes(&self) -> Raster {
        let (target, [east_m, south_m]) = (&self.target, self.spacing.0.map(|width| 2.0 * width as f32));
        let slopes = Raster::from_fn(target.grid, |cell| {
            let [x, y] = target.grid.cell(cell);
            let across = (target.at([x + 1, y]) - target.at([x - 1, y])) / east_m;
            libm::hypotf(across, (target.at([x, y + 1]) - target.at([x, y - 1])) / south_m)
        });
        slopes.blurred(MASS_RADIUS * self.valley_cells())
    }

    /// What the rung before has cut, laid on these masses, and its uplift.
    fn inherited(&self, coarser: &Self, key: Key) -> [Raster; 2] {
        let ([height, uplift], grid) = (coarser.grown(key), self.target.grid);
        let cut = Raster::from_fn(height.grid, |cell| height[cell] - coarser.target[cell]);
        let (ratio, key) = (height.grid.extent() / grid.extent(), key.named("warp").at(grid.long_side().into()));
        let start = Raster::from_fn(grid, |cell| {
            let at = grid.centre(cell);
            self.target[cell] + cut.sample((at + WARP_CELLS.0 * push(key, at / WARP_CELLS.1)) * ratio)
        });
        [start, uplift.resized(grid)]
    }

    /// The heights and the uplift, after the rounds of this rung and of all below it.
    fn grown(&self, key: Key) -> [Raster; 2] {
        let (grid, slopes, coarser) = (self.target.grid, self.slopes(), self.halved());
        let [mut height, mut uplift] =
            coarser.as_ref().map(|coarser| self.inherited(coarser, key)).unwrap_or_else(|| {
                let hills = self.noise(key.named("hills"), FIRST_HILLS.0, 3);
                let hilly =
                    |cell: usize| self.target[cell] + FIRST_HILLS.1 * self.valley_m * slopes[cell] * hills[cell];
                [Raster::from_fn(grid, hilly), slopes.map(|slope| (3.0 * slope).clamp(UPLIFT[0], UPLIFT[1]))]
            });
        let hardness = self.noise(key.named("rock"), 0.7, 4).map(|noise| 1.0 + HARDNESS * noise.clamp(-1.5, 1.5));
        let (rounds, share) = ROUNDS[usize::from(coarser.is_some())];
        // Once the first rung has placed the divide, to hold it would only build a wall beside it.
        let held = f32::from(coarser.is_none());
        let crest_m2 = (CREST_SIDE * self.valley_m).powi(2);
        for _ in 0..rounds {
            height = Raster::from_fn(grid, |cell| if self.is_fixed(cell) { self.target[cell] } else { height[cell] });
            let drainage = Drainage::new(&height, self.spacing, key, |cell| self.is_fixed(cell));
            let area_m2 = drainage.area_m2(self.spacing);
            let mut climb = Raster::from_fn(grid, |cell| {
                let wanted = uplift[cell] * libm::powf(1.0 + area_m2[cell] / crest_m2, -CONCAVITY);
                let slope = wanted / (1.0 + wanted / MAX_SLOPE.0.max(MAX_SLOPE.1 * slopes[cell]));
                slope * hardness[cell] * progress_m(&drainage, grid, self.spacing, cell)
            });
            let mut base = self.target.map(|metres| metres.max(0.0));
            for (cell, receiver) in drainage.upstream() {
                (climb[cell], base[cell]) = (climb[cell] + climb[receiver], base[receiver]);
            }
            let (wanted, got) = (self.blurred(|cell| self.target[cell] - base[cell]), self.blurred(|cell| climb[cell]));
            let ratio = Raster::from_fn(grid, |cell| (wanted[cell].max(0.0) + 1e-3) / (got[cell].max(0.0) + 1e-3));
            uplift = Raster::from_fn(grid, |cell| {
                (uplift[cell] * ratio[cell].clamp(1.0 / MAX_FEEDBACK, MAX_FEEDBACK).sqrt()).clamp(UPLIFT[0], UPLIFT[1])
            });
            let blended = Raster::from_fn(grid, |cell| {
                let balanced = (base[cell] + climb[cell] * ratio[cell]).min(self.ceiling[cell]);
                lerp(height[cell], lerp(balanced, balanced.max(self.target[cell]), held * self.crest[cell]), share)
            });
            height = Raster::from_fn(grid, |cell| blended[cell] + CREEP * blended.laplacian(cell));
        }
        [height, uplift]
    }

    /// The land. Where there is no freedom, or no land, it is `target` exactly.
    pub fn regrown(&self, key: Key) -> Raster {
        self.kept(&self.grown(key)[0])
    }

    /// The same in a quarter of the time, with no rounds on the last rung.
    pub fn regrown_briefly(&self, key: Key) -> Raster {
        self.kept(&self.halved().map_or_else(|| self.grown(key), |coarser| self.inherited(&coarser, key))[0])
    }

    fn kept(&self, height: &Raster) -> Raster {
        Raster::from_fn(height.grid, |cell| match self.target[cell] {
            sea @ ..=0.0 => sea,
            land => lerp(land, height[cell].max(0.1 * land), self.freedom[cell]),
        })
    }
}
