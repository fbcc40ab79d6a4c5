//! Land in balance with its rivers (Braun and Willett 2013; Tzathas and others 2024).
//!
//! Where uplift U equals stream-power erosion, a channel that drains an area A has the slope
//! steepness * U * A^-concavity, up to the steepest that a hillside stands. Summing slope times distance from the
//! sea gives heights. Those change the drainage, so each round only blends them in.

use std::array::from_fn;

use super::drainage::Drainage;
use super::map_edge::MapEdge;
use super::raster::{Raster, inset, lerp};
use crate::grid::Grid;
use crate::params::StreamPower;
use crate::random::Key;
use crate::units::Spacing;

/// This many times `head_m2` is added to every area, so that slopes level off at crests.
const CREST_HEADS: f32 = 8.0;
/// The share of its height that a plateau has where the uplift is least.
const MIN_RISE: f32 = 0.8;
/// The share of its steady slopes that a plateau has, so that it still drains.
const PLATEAU_RELIEF: f32 = 0.07;

/// No land rises more slowly, or its rivers would have no slope.
pub const MIN_UPLIFT: f32 = 0.002;

/// What rivers work against, on one rung of the ladder.
pub struct Bedrock {
    /// Above zero on land.
    pub shore: Raster,
    /// From about 0.05 on plains to 1 in ranges.
    pub uplift: Raster,
    /// Scales slopes; about 1.
    pub hardness: Raster,
    /// The width of a cell.
    pub spacing: Spacing,
    /// If there is no sea, water leaves by the edge where `shore` is less than this.
    pub gap: f32,
    /// The rivers that come in.
    pub edge: MapEdge,
}

/// How far a step from `cell` gets, as the crow flies over the next few steps. By the steps' own lengths, a stream
/// that zigzags between the grid's directions would be longer and higher than a straight one, and lose to it.
pub fn progress_m(drainage: &Drainage, grid: Grid, spacing: Spacing, cell: usize) -> f32 {
    const STEPS: usize = 4;
    let (mut end, mut steps) = (cell, 0);
    for _ in 0..STEPS {
        steps += usize::from(!drainage.is_outlet(end));
        end = drainage.receiver[end] as usize;
    }
    let (from, to) = (grid.cell(cell), grid.cell(end));
    let along = |axis: usize| {
        let cells = from[axis].abs_diff(to[axis]);
        let cells = if grid.wraps()[axis] { cells.min(grid.size[axis] - cells) } else { cells };
        cells as f32 * spacing.0[axis] as f32
    };
    let (east, south) = (along(0), along(1));
    (east * east + south * south).sqrt() / steps.max(1) as f32
}

impl Bedrock {
    /// Heights in balance with the drainage of `height`. `steepness` is the slope at 1 km2 under an uplift of 1.
    pub fn balance(&self, height: &Raster, params: &StreamPower, steepness: f32, key: Key) -> Raster {
        let grid = height.grid;
        let no_sea = self.shore.values.iter().all(|&shore| shore > 0.0);
        let drainage = Drainage::new(height, self.spacing, key, |cell| {
            self.shore[cell] <= 0.0 || no_sea && inset(grid, cell) == 0 && self.shore[cell] < self.gap
        });
        let (area_m2, crest_m2) =
            (self.edge.area_m2(&drainage, grid, self.spacing), CREST_HEADS * params.head_m2 as f32);
        let power = |area_m2: f32| libm::powf((area_m2 + crest_m2) * 1e-6, -params.concavity as f32);
        // Most cells drain only a few others, and their sum is then within a few roundings of the product.
        let cell_m2 = (self.spacing.0[0] * self.spacing.0[1]) as f32;
        let least_bits = |cells: usize| (cells as f32 * cell_m2).to_bits().saturating_sub(3);
        let usual: [[_; 7]; 128] =
            from_fn(|cells| from_fn(|above| power(f32::from_bits(least_bits(cells) + above as u32))));
        let mut balanced = Raster::from_fn(grid, |cell| {
            if drainage.is_outlet(cell) {
                return 0.0;
            }
            let (area, cells) = (area_m2[cell], (area_m2[cell] / cell_m2 + 0.5) as usize);
            let known =
                usual.get(cells).and_then(|near| near.get(area.to_bits().wrapping_sub(least_bits(cells)) as usize));
            let channel = known.copied().unwrap_or_else(|| power(area));
            let wanted = steepness * self.uplift[cell] * channel;
            // The limit is approached, never met. Streams then always cut below their hillsides, which would otherwise be planes.
            let slope = wanted / (1.0 + wanted / params.max_slope as f32);
            slope * self.hardness[cell] * progress_m(&drainage, grid, self.spacing, cell)
        });
        for (cell, receiver) in drainage.upstream() {
            balanced[cell] += balanced[receiver];
        }
        balanced
    }

    /// What is left of `balanced` heights after a finite time, in which the greatest uplift has raised the land by `risen_m`.
    /// Erosion climbs each river as a wave, and ground that it has not reached is still a plateau.
    pub fn young(&self, balanced: &Raster, risen_m: f32) -> Raster {
        Raster::from_fn(balanced.grid, |cell| {
            balanced[cell].min(lerp(
                risen_m * lerp(MIN_RISE, 1.0, self.uplift[cell].min(1.0)),
                balanced[cell],
                PLATEAU_RELIEF,
            ))
        })
    }

    /// Moves `height` a `share` of the way to `balanced`, and lets it creep a little. The sea stays at zero.
    pub fn settle(&self, height: &Raster, balanced: &Raster, share: f32) -> Raster {
        const CREEP: f32 = 0.07;
        let grid = height.grid;
        let blended = Raster::from_fn(grid, |cell| lerp(height[cell], balanced[cell], share));
        Raster::from_fn(grid, |cell| {
            if self.shore[cell] <= 0.0 {
                return 0.0;
            }
            blended[cell] + CREEP * blended.laplacian(cell)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Edges;

    const STEEPNESS: f32 = 0.3;

    /// Land that rises evenly from a sea in column 0, and heights that send all its water west.
    fn ramp(size: [u32; 2], cell_m: f64, uplift: f32, hardness: f32) -> (Bedrock, Raster) {
        let grid = Grid::new(size, Edges::Clamp);
        let (inland, even) = (Raster::from_fn(grid, |cell| grid.cell(cell)[0] as f32), Raster::from_fn(grid, |_| 1.0));
        let bedrock = Bedrock {
            shore: inland.clone(),
            uplift: even.map(|_| uplift),
            hardness: even.map(|_| hardness),
            spacing: Spacing::square(cell_m),
            gap: f32::MAX,
            edge: MapEdge::default(),
        };
        (bedrock, inland)
    }

    #[test]
    fn a_channels_slope_is_uplift_times_a_power_of_its_area_and_stays_under_the_steepest() {
        const CELLS: usize = 400;
        for (concavity, uplift, hardness, max_slope, cell_m) in
            [(0.1, 1.0, 1.0, 2.0, 60.0), (0.45, 0.07, 1.3, 1.0, 500.0), (0.8, 1.0, 1.0, 0.05, 58.6)]
        {
            let (bedrock, height) = ramp([CELLS as u32, 1], cell_m, uplift, hardness);
            let params = StreamPower { concavity, max_slope, ..StreamPower::default() };
            let balanced = bedrock.balance(&height, &params, STEEPNESS, Key::new(1));
            assert_eq!(balanced[0], 0.0);
            for cell in 1..CELLS {
                let area_km2 = ((CELLS - cell) as f64 * cell_m * cell_m + 20_000.0) / 1e6;
                let unlimited = f64::from(STEEPNESS * uplift) * area_km2.powf(-concavity);
                let exact = f64::from(hardness) / (1.0 / unlimited + 1.0 / max_slope);
                let slope = f64::from(balanced[cell] - balanced[cell - 1]) / cell_m;
                assert!((slope / exact - 1.0).abs() < 1e-3, "{slope} for {exact} in cell {cell}, at {concavity}");
            }
        }
    }

    #[test]
    fn slope_against_area_over_a_branching_network_gives_back_the_concavity_and_steepness() {
        for concavity in [0.2, 0.33, 0.6] {
            let ((bedrock, height), key) = (ramp([160, 160], 200.0, 0.1, 1.0), Key::new(2));
            let params = StreamPower { concavity, max_slope: 2.0, ..StreamPower::default() };
            let balanced = bedrock.balance(&height, &params, STEEPNESS, key);
            let drainage = Drainage::new(&height, bedrock.spacing, key, |cell| bedrock.shore[cell] <= 0.0);
            let area_m2 = drainage.area_m2(bedrock.spacing);
            // Log area in km2 and log slope, in channels. Each step takes the water one column nearer the sea.
            let points: Vec<[f64; 2]> = (drainage.upstream().filter(|&(cell, _)| area_m2[cell] > 5e5))
                .map(|(cell, receiver)| [area_m2[cell] / 1e6, (balanced[cell] - balanced[receiver]) / 200.0])
                .map(|point| point.map(|value| f64::from(value).ln()))
                .collect();
            assert!(points.len() > 5000 && points.iter().any(|point| point[0] > 3.0), "{}", points.len());
            let mean = |of: &dyn Fn(&[f64; 2]) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
            let [area, slope] = [0, 1].map(|part| mean(&|point| point[part]));
            let gradient =
                mean(&|point| (point[0] - area) * (point[1] - slope)) / mean(&|point| (point[0] - area).powi(2));
            let at_one_km2 = (slope - gradient * area).exp();
            assert!((gradient + concavity).abs() < 0.015, "{gradient} for {concavity}");
            assert!((at_one_km2 / (0.1 * f64::from(STEEPNESS)) - 1.0).abs() < 0.08, "{at_one_km2} at {concavity}");
        }
    }
}
