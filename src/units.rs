//! The fixed-point scales that shaders use, and conversions to them.

use crate::grid::Grid;

/// Heights are Q12 metres: a step of a quarter of a millimetre.
pub const METRE: f32 = 4096.0;
/// The bits after the point of heights, shares and positions in a texture.
pub const Q12: u32 = 12;
/// Those of noise, and of Gray-Scott's concentrations.
pub const NOISE_BITS: u32 = 16;
/// Those of a distance in cells.
pub const DISTANCE_BITS: u32 = 8;
/// No height may be further than this from sea level, so that sums of a few differences fit 32 bits.
pub const MAX_HEIGHT_M: f32 = 32_000.0;
/// Cubic metres a second from a square metre that sheds a millimetre a year.
pub const FLOW_PER_MM: f32 = 1e-3 / 31_557_600.0;

/// Detail is in proportion to a cell's width, up to this.
pub const WIDEST_CELL_M: f64 = 2000.0;
/// Cells up to this wide show slopes about as they are.
const TRUE_RELIEF_CELL_M: f64 = 250.0;

/// On a sphere, a slope of 1 that is drawn rises by no more than this over a cell.
const STEEPEST_CELL_M: f64 = 400.0;

/// `value` times 2^`bits`, rounded.
pub fn fixed(value: f64, bits: u32) -> i32 {
    (value * f64::from(1u32 << bits)).round() as i32
}

/// A height, share or position in the shaders' default scale.
pub fn q12(value: f64) -> i32 {
    fixed(value, Q12)
}

/// Two numbers in one word, for the shaders' `unpack_pair`.
pub fn pack_pair([x, y]: [i32; 2]) -> i32 {
    (x & 0xffff) | (y << 16)
}

/// The width of a cell in metres, east and south.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Spacing(pub [f64; 2]);

impl Spacing {
    /// Square cells.
    pub fn square(cell_m: f64) -> Self {
        Self([cell_m; 2])
    }

    /// The width of a square cell of the same area.
    pub fn mean_m(self) -> f64 {
        (self.0[0] * self.0[1]).sqrt()
    }

    /// Cells `factor` times as wide.
    pub fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|width| width * factor))
    }

    /// The width at which slopes are taken to shape and light the ground of `grid`. Real land is gentler the wider the
    /// cells, by about the root of their width, so on a sphere's that is made up for.
    pub fn of_relief(self, grid: Grid) -> Self {
        let is_wide = grid.is_sphere() && self.mean_m() > TRUE_RELIEF_CELL_M;
        if is_wide { Self(self.0.map(|width| (width * TRUE_RELIEF_CELL_M).sqrt().min(WIDEST_CELL_M))) } else { self }
    }

    /// What scales the slopes of banks, beds and shores that are laid out in these cells. It is 1 but on a sphere, where
    /// such a slope would climb kilometres in one.
    pub fn gentleness(self, grid: Grid) -> f32 {
        if grid.is_sphere() { (STEEPEST_CELL_M / self.mean_m()).min(1.0) as f32 } else { 1.0 }
    }

    /// The words of `Spacing` in `lib/slope.wgsl`.
    pub fn words(self) -> [[i32; 2]; 4] {
        let exact = self.0.map(|width| (width * f64::from(METRE)).clamp(1.0, 1e12));
        let shift = exact.map(|width| (width as u64).ilog2().saturating_sub(13) as i32);
        let reciprocal = [0, 1].map(|axis| ((1u64 << (26 + shift[axis])) as f64 / exact[axis]).round() as i32);
        [exact.map(|width| width.min(f64::from(1 << 28)) as i32), shift, reciprocal, [0, 0]]
    }
}
