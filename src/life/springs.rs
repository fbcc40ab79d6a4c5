//! The rivers of an Ising map: from high land, step to a random lower neighbour until the sea.

use glam::IVec2;

use crate::life::land::Land;
use crate::line::{heading, relaxed};
use crate::params::Springs;
use crate::random::Key;
use crate::terrain::raster::{AROUND, neighbours};
use crate::terrain::river_line::{self, Point};
use crate::terrain::rivers::{Mouth, River};

/// The cells from `spring` to the sea or to a cell that `is_wet`. Noise weights the choice, so that the line winds.
fn descend(land: &Land, spring: usize, is_wet: impl Fn(usize) -> bool, key: Key) -> Vec<usize> {
    let lower = |&cell: &usize| {
        let pull = heading(0.9 * land.noise(key, 45.0 * land.unit(), land.centre(cell)));
        let mut best = (f64::MIN, None);
        neighbours(land.grid(), cell, |way, other| {
            let step = IVec2::from(AROUND[way]).as_dvec2();
            let lot = key.at(cell as u64).at(way as u64).share() + 0.5 * step.dot(pull) / step.length();
            let lot = lot + if is_wet(other) { 10.0 } else { 0.0 };
            if land.height[other] < land.height[cell] && lot > best.0 {
                best = (lot, Some(other));
            }
        });
        best.1.filter(|_| land.height[cell] > 0.0 && !is_wet(cell))
    };
    std::iter::successors(Some(spring), lower).collect()
}

/// Up to the recipe's count of rivers, each after the one it joins.
pub fn rivers(land: &Land, params: &Springs, key: Key) -> Vec<River> {
    let high: Vec<_> = (0..land.grid().cells()).filter(|&cell| f64::from(land.level[cell]) > params.lowest).collect();
    let (mut river_from_cell, mut rivers) = (vec![None; land.grid().cells()], Vec::<River>::new());
    for key in (0..40 * u64::from(params.count)).map(|attempt| key.at(attempt)).take_while(|_| !high.is_empty()) {
        let spring = high[key.bits() as usize % high.len()];
        let near = |point: &Point| land.distance(point.at, land.centre(spring)) < 35.0 * land.unit();
        if rivers.len() == params.count as usize || rivers.iter().flat_map(|river| &river.points).any(near) {
            continue;
        }
        let course = descend(land, spring, |cell| river_from_cell[cell].is_some(), key);
        let last = course[course.len() - 1];
        let mouth = river_from_cell[last].map(Mouth::River).or((land.height[last] <= 0.0).then_some(Mouth::Sea));
        let Some(mouth) = mouth.filter(|_| course.len() >= 6) else { continue };
        course.iter().for_each(|&cell| river_from_cell[cell] = river_from_cell[cell].or(Some(rivers.len())));
        let line = relaxed(&relaxed(&land.line_through(course.iter().copied())));
        let point = |(index, (&cell, at)): (usize, (&usize, _))| {
            let (flow, cell_m) = (0.02 * (index + 1) as f32, land.spacing.mean_m() as f32);
            let width_m = cell_m * (0.6 + flow.sqrt()).min(2.0);
            Point {
                at,
                level_m: land.height[cell].max(0.0),
                flow,
                area_m2: 0.0,
                width_m,
                max_depth_m: f32::MAX,
                freedom: 0.0,
            }
        };
        let mut points: Vec<_> = course.iter().zip(line).enumerate().map(point).collect();
        if let Mouth::River(trunk) = mouth {
            river_line::join(&mut points, &rivers[trunk].points, land.grid(), river_line::SPARE_POINTS);
        }
        rivers.push(River { points, mouth });
    }
    rivers
}
