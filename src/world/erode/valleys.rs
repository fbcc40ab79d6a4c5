//! The valleys that rivers cut into the user's map before any droplet falls.

use crate::grid::Grid;
use crate::random::Key;
use crate::terrain::raster::Raster;
use crate::terrain::regrowth::Masses;
use crate::units::{METRE, Spacing, q12};

/// They are cut on a halved copy of the map with at most this many cells a side.
pub const MAX_SIDE: u32 = 1100;
/// Shorter ones would be only a few of those cells long, as a share of the longer side.
pub const MIN_LENGTH: f64 = 0.02;

/// What they add to each of `heights`, in Q12 metres. With no `sea`, ground below 0 m is cut like any other.
pub fn change(heights: &[i32], grid: Grid, spacing: Spacing, length: f64, sea: bool, key: Key) -> Vec<i32> {
    let lowest = if sea { 0 } else { heights.iter().min().map_or(0, |lowest| lowest - q12(1.0)) };
    let target = Raster::from_fn(grid, |cell| (heights[cell] - lowest) as f32 / METRE);
    let masses = Masses::whole(target, spacing, (length * f64::from(grid.long_side()) * spacing.mean_m()) as f32);
    let grown = masses.regrown(key);
    grown.values.iter().zip(&masses.target.values).map(|(after, before)| q12((after - before).into())).collect()
}
