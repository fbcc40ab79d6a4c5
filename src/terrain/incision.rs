//! Rivers cutting into land that is already raised, by implicit steps of stream power (Braun and Willett 2013).
//!
//! A cell that drains an area A to a receiver at the distance d moves toward that receiver's new height h_r:
//! h = (h + F h_r) / (1 + F), where F = rate * sqrt(A) / (hardness * d). A hollow's sill is cut in the same way, and what
//! is left of the hollow silts up. The sea is not touched, and no land sinks into it.

use super::drainage::Drainage;
use super::raster::Raster;
use crate::random::Key;
use crate::units::Spacing;

/// Each step finds the drainage again, so that valleys capture their neighbours and branch.
const STEPS: u32 = 5;

/// `height` after rivers have worked on it at this `rate` in all.
pub fn incised(mut height: Raster, hardness: &Raster, spacing: Spacing, rate: f32, key: Key) -> Raster {
    for _ in 0..STEPS {
        let drainage = Drainage::new(&height, spacing, key, |cell| height[cell] <= 0.0);
        let area_m2 = drainage.area_m2(spacing);
        for (cell, receiver) in drainage.upstream() {
            let pull = rate / STEPS as f32 * area_m2[cell].sqrt() / (hardness[cell] * drainage.run_m(cell));
            let base_m = height[receiver].max(0.0);
            height[cell] = height[cell].min((height[cell] + pull * base_m) / (1.0 + pull));
        }
    }
    height
}
