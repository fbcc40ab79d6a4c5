//! Fractal simplex noise with domain warp.

use super::octaves::{Series, bind};
use super::view::View;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::Region;
use crate::params::Noise;
use crate::random::Key;
use crate::units::{fixed, q12};

/// Finer octaves than this are left out: their lattice position would not fit Q16.
pub const MAX_FREQUENCY: f64 = 12_000.0;
/// From this many cells up, a kernel for just that number of octaves saves more time than it takes to compile.
const WALKED_CELLS: usize = 1 << 21;
/// An octave's corners are worth keeping if its lattice rows are this many cells apart.
const COARSE_CELLS: u64 = 8;
/// The finest of those octaves, whose corners are found again more often than the others'.
const QUICK_OCTAVES: usize = 2;
/// The cells that an invocation of `noise_columns.wgsl` walks.
const COLUMN_ROWS: u32 = 128;
/// The room for octaves in a kernel's table, after the four of the warp.
const OCTAVES: u32 = 12;

/// The kernel for any number of octaves, with nothing bound.
pub fn kernel<'a>(run: &'a Run, warped: bool) -> Dispatch<'a> {
    run.kernel(shader!("core/noise"))
        .constant("OCTAVES", OCTAVES)
        .constant("WARPED", warped)
        .blocks(if run.is_software() { 4 } else { 1 })
}

/// A noise field, before it is given a grid.
#[derive(Debug, Clone)]
pub struct Fbm {
    /// Its octaves and warp.
    pub params: Noise,
    /// Its random stream.
    pub key: Key,
    /// Each side of the world as a share of the longer. It is given, not taken from the grid, whose sides are rounded.
    pub shape: [f64; 2],
    /// Added to the sum.
    pub offset: f64,
}

impl Fbm {
    /// The words of `Octave` in `lib/simplex.wgsl`.
    fn octave(&self, wraps: [bool; 2], frequency: f64, amplitude: f64, key: Key) -> [u32; 4] {
        let amplitude = if frequency > MAX_FREQUENCY { 0.0 } else { amplitude };
        let frequency = frequency.min(MAX_FREQUENCY);
        let [across, down] = [frequency * self.shape[0], frequency * self.shape[1] / 0.75f64.sqrt()];
        let across = if wraps[0] { across.round().max(3.0) } else { 2.0 * across };
        let down = if wraps[1] { 2.0 * (down / 2.0).round().max(1.0) } else { 2.0 * down };
        [(across * 65536.0) as u32, (down * 65536.0) as u32, fixed(amplitude, 15) as u32, key.bits()]
    }

    /// The noise over `region`, in Q16.
    pub fn make(&self, run: &Run, region: Region) -> Result<Field> {
        if region.grid.is_sphere() {
            return self.on_sphere(run, region);
        }
        self.make_by(run, region, region.cells() >= WALKED_CELLS)
    }

    fn on_sphere(&self, run: &Run, region: Region) -> Result<Field> {
        let Noise { frequency, octaves, amplitude, gain, lacunarity, warp } = self.params;
        let frequency = frequency / std::f64::consts::TAU;
        let mut terms = Series { frequency, count: octaves, lacunarity, gain }.unscaled(self.key);
        terms.retain(|octave| octave.frequency <= MAX_FREQUENCY);
        terms.iter_mut().for_each(|octave| octave.amplitude *= amplitude);
        let pushes = Series::new(frequency, if warp > 0.0 { 2 } else { 0 }, 0.45).octaves(self.key.named("warp"));
        let series = [("pushes", pushes), ("terms", terms)];
        let kernel = bind(run.kernel(shader!("core/noise_on_sphere")), View::map(region.grid.size), &series)
            .set("warp", q12((2.0 * warp / frequency).min(2.0)))
            .set("offset_q16", fixed(self.offset, 16));
        run.pass("noise", || kernel.make(region))
    }

    /// As [`Self::make`]. `walked` asks for `noise_columns.wgsl` where it serves, which changes speed and nothing else.
    pub(super) fn make_by(&self, run: &Run, region: Region, walked: bool) -> Result<Field> {
        let Noise { mut frequency, octaves, mut amplitude, gain, lacunarity, warp } = self.params;
        let wraps = region.grid.wraps();
        let pushes = [(1.0, 0.7), (2.3, 0.3)].repeat(2);
        let mut table: Vec<_> = (pushes.iter().zip(0..))
            .map(|(&(finer, strength), index)| {
                self.octave(wraps, frequency * finer, strength, self.key.named("warp").at(index))
            })
            .collect();
        // Half the range of places spans a side that does not wrap, which leaves a quarter for the warp each way.
        let warp_share =
            [0, 1].map(|axis| (warp / (frequency * self.shape[axis])).min(0.45) / if wraps[axis] { 1.0 } else { 2.0 });
        for index in 0..octaves {
            table.push(self.octave(wraps, frequency, amplitude, self.key.at(index.into())));
            (frequency, amplitude) = (frequency * lacunarity, amplitude * gain);
        }
        let rows_q16 = u64::from(region.grid.size[1]) << if wraps[1] { 16 } else { 17 };
        let coarse =
            table[4..].iter().take_while(|[_, steps, ..]| u64::from(*steps) * COARSE_CELLS <= rows_q16).count();
        let kernel = if walked && warp == 0.0 && coarse > 0 && run.is_software() {
            run.kernel(shader!("core/noise_columns"))
                .blocks(COLUMN_ROWS)
                .constant("SLOW", coarse.saturating_sub(QUICK_OCTAVES) as u32)
                .constant("QUICK", coarse.min(QUICK_OCTAVES) as u32)
                .constant("FINE", octaves - coarse as u32)
                .set("octaves", table.split_off(4))
                .cost(4 * octaves)
        } else {
            table.resize(4 + OCTAVES as usize, [0; 4]);
            kernel(run, warp > 0.0)
                .set("octaves", table)
                .set("count", octaves)
                .set("warp_q16", warp_share.map(|share| fixed(share, 16)))
                .cost(8 * (octaves + 4))
        };
        let half_cell = region.grid.size.map(|side| (1u64 << 63) / u64::from(side));
        let kernel = kernel
            .set("half_cell", [half_cell.map(|share| (share >> 32) as u32), half_cell.map(|share| share as u32)])
            .set("offset_q16", fixed(self.offset, 16));
        run.pass("noise", || kernel.make(region))
    }
}
