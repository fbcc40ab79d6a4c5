//! Glaciers in balance with their climate, as a thin sheet of viscous ice.
//!
//! Between two cells the flux is k H^3 times the fall of the surface, where H is the thickness in the upper one. Each
//! sweep moves every cell's thickness toward that at which its snow, its melt and its fluxes sum to zero. No ice crosses
//! the edge of the map.

use glam::DVec2;

use super::raster::{Raster, around};
use super::shape::Plane;
use super::stamps::{Stamp, press};
use crate::random::Key;

/// The k above, in a year and a metre. A valley glacier on a slope of 0.1 is then about 150 m thick.
const FLUIDITY: f32 = 0.03;
/// Metres of ice a year for each metre above the snow line, and the most that falls.
const BALANCE_GRADIENT: f32 = 0.004;
const MAX_SNOW_M: f32 = 2.0;
/// The most that one sweep changes a thickness by, and the share of the full step that it takes.
const MAX_STEP_M: f32 = 12.0;
const RELAXATION: f32 = 1.1;
/// Sweeps on the coarsest grid, and on each finer one.
const SWEEPS: [usize; 2] = [500, 110];
/// A grid is halved while its longer side has more cells.
const COARSEST_SIDE: u32 = 128;
/// Rubble falls from this share of the cells beside ice, and is carried for so many steps of so many cells.
const ROCK_FALLS: f32 = 0.05;
const CARRIED: (usize, f64) = (160, 2.5);
/// Ice that is thinner carries none.
const MIN_CARRYING_M: f32 = 6.0;

/// What a glacier lies on and lives on.
pub struct Snowfall {
    pub plane: Plane,
    pub bed: Raster,
    /// The share of each cell on which snow gathers.
    pub share: Raster,
    pub snowline_m: f32,
}

impl Snowfall {
    fn halved(&self) -> Option<Self> {
        let grid = self.plane.grid.map(|side| side.div_ceil(2));
        let (plane, bed, share) = (Plane { grid, ..self.plane }, self.bed.resized(grid), self.share.resized(grid));
        (self.plane.grid.long_side() > COARSEST_SIDE).then_some(Self { plane, bed, share, ..*self })
    }

    /// The metres of ice that a cell gains in a year.
    fn balance_m(&self, cell: usize, thickness_m: f32) -> f32 {
        (BALANCE_GRADIENT * (self.bed[cell] + thickness_m / 2.0 - self.snowline_m)).min(MAX_SNOW_M * self.share[cell])
    }

    /// The thickness of the ice.
    pub fn glaciers(&self) -> Raster {
        let (grid, bed, coarser) = (self.plane.grid, &self.bed, self.halved());
        let mut ice = coarser.as_ref().map_or_else(|| bed.map(|_| 0.0), |coarser| coarser.glaciers().resized(grid));
        let cell_m2 = (self.plane.cell_m().x * self.plane.cell_m().y) as f32;
        let mut active: Vec<(usize, [usize; 4])> = Vec::new();
        for sweep in 0..SWEEPS[usize::from(coarser.is_some())] {
            // Ice advances a cell between two lists. From the top down, one sweep carries snow all the way to the snout.
            if sweep % 10 == 0 {
                let beside = |cell| (cell, std::array::from_fn(|way| around(grid, cell)[way]));
                let is_active = |(cell, others): &(usize, [usize; 4])| {
                    bed[*cell] > 0.0
                        && (self.balance_m(*cell, 0.0) > 0.0 || others.iter().any(|&other| ice[other] > 0.0))
                };
                active = (0..grid.cells()).map(beside).filter(is_active).collect();
            }
            for step in 0..active.len() {
                let (cell, others) = active[if sweep % 2 == 0 { step } else { active.len() - 1 - step }];
                let (own, mut gain, mut stiffness) =
                    (ice[cell], self.balance_m(cell, ice[cell]) * cell_m2 / FLUIDITY, 1e-6);
                for other in others {
                    let fall = bed[cell] + own - bed[other] - ice[other];
                    let upper = if fall > 0.0 { own } else { ice[other] };
                    gain -= upper * upper * upper * fall;
                    stiffness += upper * upper * (upper + 3.0 * fall.max(0.0));
                }
                ice[cell] = (own + (RELAXATION * gain / stiffness).clamp(-MAX_STEP_M, MAX_STEP_M)).max(0.0);
            }
        }
        ice
    }
}

/// The share of the ice that rubble covers. It falls from the rock beside a glacier, and rides down its `surface`.
pub fn moraines(plane: Plane, surface: &Raster, ice: &Raster, key: Key) -> Raster {
    let (grid, cell_m) = (plane.grid, plane.cell_m().max_element());
    let is_source = |&cell: &usize| {
        ice[cell] > MIN_CARRYING_M
            && key.at(cell as u64).unit() < ROCK_FALLS
            && around(grid, cell).iter().any(|&other| ice[other] <= MIN_CARRYING_M)
    };
    let trail = |cell: usize| {
        let next = |&[last, at]: &[DVec2; 2]| {
            let way = (at - last).normalize_or_zero() - plane.gradient(surface, at, 3.0 * cell_m).normalize_or_zero();
            (plane.at(ice, at) > 0.0).then(|| [at, at + CARRIED.1 * cell_m * way.normalize_or_zero()])
        };
        let steps = std::iter::successors(Some([plane.centre(cell); 2]), next).take(CARRIED.0);
        steps.map(|ends| Stamp { ends, radius_m: 1.1 * cell_m as f32, own: () })
    };
    let trails: Vec<_> = (0..grid.cells()).filter(is_source).flat_map(trail).collect();
    let mut rubble = ice.map(|_| 0.0);
    press(plane, &mut rubble.values, &trails, |stamp, touch, load| *load += 1.0 - touch.away_m / stamp.radius_m);
    rubble.map(|load| load / (load + 3.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Edges, Grid};

    #[test]
    fn on_an_even_slope_the_thickness_is_the_cube_root_of_all_the_snow_above() {
        const SLOPE: f32 = 0.3;
        let plane = Plane { grid: Grid::new([200, 6], Edges::Clamp), size_m: [20_000.0, 600.0].into() };
        let bed = Raster::from_fn(plane.grid, |cell| 6100.0 - SLOPE * plane.centre(cell).x as f32);
        let snowfall = Snowfall { plane, share: bed.map(|_| 1.0), bed, snowline_m: 4000.0 };
        let (ice, mut flux_m2) = (snowfall.glaciers(), 0.0);
        for cell in 0..200 {
            flux_m2 += 100.0 * snowfall.balance_m(cell, ice[cell]);
            // Toward the head and the snout, the surface no longer falls as the bed does.
            if cell > 10 && flux_m2 > 4000.0 {
                let exact_m = libm::cbrtf(flux_m2 / (FLUIDITY * SLOPE));
                assert!((ice[cell] / exact_m - 1.0).abs() < 0.05, "{} for {exact_m} m in cell {cell}", ice[cell]);
            }
            assert!(flux_m2 > -500.0 || ice[cell] == 0.0, "ice has outrun its snow, in cell {cell}");
        }
        assert!(flux_m2 < -500.0);
    }
}
