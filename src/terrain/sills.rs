//! Rivers cut their sills. Averaged over wide cells, a gorge is lost, and the basin behind it would fill as a sea.
//!
//! A river lowers the ground in its way by up to `CUT_M` times the root of its flow. Basins in dry land stay closed.

use super::drainage::{Drainage, min_slope};
use super::raster::{Raster, ramp};
use crate::random::Key;
use crate::units::{FLOW_PER_MM, Spacing};

/// The metres that a river of 1 m3/s can cut.
const CUT_M: f32 = 9.0;
/// Between these mean yearly runoffs of its catchment, in millimetres, a basin begins to overflow.
const DRY_TO_HUMID_MM: [f32; 2] = [25.0, 90.0];
/// No bed is cut lower.
const MIN_BED_M: f32 = 0.05;

/// Lowers `height` along the rivers that `runoff`, in m3/s, feeds. The hollows of the cells `spared` keep their sills.
pub fn cut(height: &mut Raster, spacing: Spacing, runoff: &Raster, spared: &[usize], key: Key) {
    let drainage = Drainage::new(height, spacing, key, |cell| height[cell] <= 0.0);
    let (flow, area_m2) = (drainage.accumulate(runoff.values.clone()), drainage.area_m2(spacing));
    let (uncut, min_slope) = (height.clone(), min_slope(height.grid));
    let mut is_spared = vec![false; flow.len()];
    spared.iter().flat_map(|&cell| drainage.below(cell)).for_each(|cell| is_spared[cell] = true);
    for (cell, receiver) in drainage.upstream().rev().filter(|&(_, receiver)| !is_spared[receiver]) {
        let power_m = CUT_M * flow[cell].sqrt() * ramp(DRY_TO_HUMID_MM, flow[cell] / (area_m2[cell] * FLOW_PER_MM));
        let bed_m = (height[cell] - min_slope * drainage.run_m(cell)).max(uncut[receiver] - power_m).max(MIN_BED_M);
        height[receiver] = height[receiver].min(bed_m);
    }
}
