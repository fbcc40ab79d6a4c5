//! Picks the rivers out of a drainage tree, and gives each a water level that never rises.

use std::collections::BTreeMap;

use glam::{DVec2, IVec2};

use super::drainage::Drainage;
use super::lakes::Lake;
use super::raster::{AROUND, Raster, ramp, smoothstep};
use super::river_line::{self, Point};
use crate::params::Rivers;
use crate::random::Key;
use crate::units::{FLOW_PER_MM, Spacing};

/// A headwater of fewer cells is left out.
const MIN_CELLS: usize = 6;
/// Where a river meets the sea, its level is this, so that its last cell is sea at every size.
const MOUTH_M: f32 = -0.25;
/// A river starts where as much water runs as `source_share` of the map would shed at this many millimetres a year.
const USUAL_RUNOFF_MM: f32 = 500.0;
/// The slopes of a valley's sides at which its river cannot wander, and wanders freely.
const GORGE_TO_PLAIN: [f32; 2] = [0.13, 0.03];
/// A river that has a channel of its own may be twice this wide.
const MAX_WIDTH_CELLS: f32 = 4.0;

/// No other river is wider, on a world grid with such cells.
pub fn max_width_m(cell_m: f64) -> f32 {
    MAX_WIDTH_CELLS * cell_m as f32
}

/// The water that makes a stream a river on this land, in m3/s.
pub fn least_flow(params: &Rivers, height: &Raster, spacing: Spacing) -> f32 {
    let map_m2 = height.grid.area() * spacing.0[0] * spacing.0[1];
    (params.source_share * map_m2) as f32 * USUAL_RUNOFF_MM * FLOW_PER_MM
}

/// Where a river ends.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Mouth {
    /// In the sea.
    Sea,
    /// At the edge of the map.
    Edge,
    /// In the lake with this number.
    Lake(usize),
    /// In the river with this number, which is lower than its own.
    River(usize),
}

/// A line from a spring or a lake's outlet to a mouth.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct River {
    /// Its course, downstream.
    pub points: Vec<Point>,
    /// Where it ends.
    pub mouth: Mouth,
}

/// The land and the water on it.
pub struct Catchment<'a> {
    /// Heights in metres.
    pub height: &'a Raster,
    /// The width of a cell.
    pub spacing: Spacing,
    /// Where water goes.
    pub drainage: &'a Drainage,
    /// The area that drains through each cell.
    pub area_m2: &'a [f32],
    /// The water that runs through each cell, in m3/s.
    pub flow: &'a [f32],
    /// The lakes.
    pub lakes: &'a [Lake],
    /// No river runs where this is 1, or upstream of there.
    pub porous: Option<&'a Raster>,
    /// 1 where rivers have their bends already.
    pub settled: Option<&'a Raster>,
}

/// The cells that carry a river.
struct Network {
    /// From 1, or 0 for none.
    lake_from_cell: Vec<u32>,
    /// The neighbour that brings each cell the most water, if that one is a river or a lake's outlet.
    main_donor: BTreeMap<usize, usize>,
    is_river: Vec<bool>,
    level_m: Vec<f32>,
}

impl Network {
    fn lake_at(&self, cell: usize) -> Option<usize> {
        (self.lake_from_cell[cell] as usize).checked_sub(1)
    }
}

impl Catchment<'_> {
    fn network(&self, least_flow: f32) -> Network {
        let cells = self.flow.len();
        let (mut lake_from_cell, mut level_m) = (vec![0; cells], self.height.values.clone());
        let mut is_river: Vec<_> = self.flow.iter().map(|&flow| flow >= least_flow).collect();
        if let Some(porous) = self.porous {
            let mut sinks: Vec<_> = porous.values.iter().map(|&share| share >= 1.0).collect();
            for (cell, receiver) in self.drainage.upstream() {
                sinks[cell] |= sinks[receiver];
                is_river[cell] &= !sinks[cell];
            }
        }
        for (lake, number) in self.lakes.iter().zip(1..) {
            for &cell in &lake.cells {
                (lake_from_cell[cell], level_m[cell]) = (number, lake.level_m);
            }
            // However small its flow, an open lake has an outlet.
            let last = lake.cells.iter().max_by(|&&a, &&b| self.area_m2[a].total_cmp(&self.area_m2[b]));
            last.into_iter().for_each(|&cell| is_river[cell] = true);
        }
        let mut main_donor = BTreeMap::new();
        for (cell, receiver) in self.drainage.upstream().rev() {
            if is_river[cell] {
                is_river[receiver] = true;
                let main = main_donor.entry(receiver).or_insert(cell);
                if self.flow[cell] > self.flow[*main] {
                    *main = cell;
                }
                // A river cuts through whatever stands in its way.
                if lake_from_cell[receiver] == 0 {
                    level_m[receiver] = level_m[receiver].min(level_m[cell]);
                }
            }
        }
        for cell in (0..cells).filter(|&cell| self.height[cell] <= 0.0 && lake_from_cell[cell] == 0) {
            level_m[cell] = MOUTH_M;
        }
        for (cell, receiver) in self.drainage.upstream().filter(|&(cell, _)| is_river[cell]) {
            level_m[cell] = level_m[cell].max(level_m[receiver]);
        }
        Network { lake_from_cell, main_donor, is_river, level_m }
    }

    fn settled(&self, cell: usize) -> f32 {
        self.settled.map_or(0.0, |share| share[cell])
    }

    /// How freely a river can wander at a cell: 1 on a plain, 0 between hillsides.
    fn freedom(&self, cell: usize) -> f32 {
        let [x, y] = self.height.grid.cell(cell);
        let highest = AROUND
            .map(|[east, south]| self.height.at([x + 2 * east, y + 2 * south]))
            .into_iter()
            .fold(f32::MIN, f32::max);
        // A bend that is laid out in narrow cells would be a zigzag.
        (1.0 - self.settled(cell))
            * self.height.grid.narrowing(y) as f32
            * ramp(
                GORGE_TO_PLAIN,
                (highest - self.height[cell]) / (2.5 * self.spacing.of_relief(self.height.grid).mean_m() as f32),
            )
    }

    /// A point on each cell of a course. Positions run on past a wrapped side.
    fn points(&self, course: &[usize], network: &Network, params: &Rivers, least_flow: f32) -> Vec<Point> {
        let grid = self.height.grid;
        let mut at = grid.cell(course[0]);
        let point = |(index, &cell): (usize, &usize)| {
            let next = grid.cell(cell);
            for axis in 0..2 {
                let side = grid.size[axis] as i32;
                at[axis] = next[axis]
                    + side * (at[axis] - next[axis] + side / 2).div_euclid(side) * i32::from(grid.wraps()[axis]);
            }
            // The last cell is the mouth, whose water is not this river's.
            let own = course[index.min(course.len() - 2)];
            let flow = self.flow[own];
            let spring = 0.45 + 0.55 * smoothstep(least_flow, 2.5 * least_flow, flow);
            Point {
                at: IVec2::from(at).as_dvec2() + 0.5,
                level_m: network.level_m[cell],
                flow,
                area_m2: self.area_m2[own],
                width_m: (params.width_m as f32 * flow.sqrt() * spring)
                    .min(max_width_m(self.spacing.mean_m()) * (1.0 + self.settled(cell))),
                max_depth_m: f32::MAX,
                freedom: self.freedom(cell) * params.meander as f32,
            }
        };
        course.iter().enumerate().map(point).collect()
    }

    /// Puts the stretch of a river that touches the lake it leaves, or the one it enters, at that lake's level.
    fn level_with_lakes(&self, points: &mut [Point], [source, mouth]: [Option<usize>; 2], network: &Network) {
        let touches = |point: &Point, lake: usize| {
            let corners = [[-0.7, -0.7], [0.7, -0.7], [-0.7, 0.7], [0.7, 0.7], [0.0, 0.0]];
            let cells = corners.map(|step| (point.at + DVec2::from(step)).floor().as_ivec2().to_array());
            cells
                .into_iter()
                .filter_map(|cell| self.height.grid.index(cell))
                .any(|cell| network.lake_at(cell) == Some(lake))
        };
        let level = |points: &mut [Point], lake: usize| {
            points.iter_mut().for_each(|point| point.level_m = self.lakes[lake].level_m)
        };
        if let Some(lake) = source {
            let count = points.iter().rposition(|point| touches(point, lake)).map_or(0, |last| last + 1);
            let count = count.min(points.len() - 1);
            level(&mut points[..count], lake);
        }
        if let Some(lake) = mouth {
            let first = points.iter().position(|point| touches(point, lake)).unwrap_or(points.len()).max(1);
            level(&mut points[first..], lake);
        }
    }

    /// Every river, each after the one it joins.
    pub fn rivers(&self, params: &Rivers, key: Key) -> Vec<River> {
        let least_flow = least_flow(params, self.height, self.spacing);
        let network = self.network(least_flow);
        let in_lake = |cell: usize| network.lake_at(cell);
        let mut river_from_cell = BTreeMap::new();
        let mut rivers: Vec<River> = Vec::new();
        for (last, receiver) in
            self.drainage.upstream().filter(|&(cell, _)| network.is_river[cell] && in_lake(cell).is_none())
        {
            let mouth = match (in_lake(receiver), river_from_cell.get(&receiver)) {
                _ if river_from_cell.contains_key(&last) => continue,
                (Some(lake), _) => Mouth::Lake(lake),
                (_, Some(&river)) => Mouth::River(river),
                _ if !self.drainage.is_outlet(receiver) => continue,
                _ if self.height[receiver] <= 0.0 => Mouth::Sea,
                _ => Mouth::Edge,
            };
            let donor = |&cell: &usize| network.main_donor.get(&cell).copied().filter(|_| in_lake(cell).is_none());
            let mut course: Vec<_> =
                std::iter::once(receiver).chain(std::iter::successors(Some(last), donor)).collect();
            course.reverse();
            if course.len() < MIN_CELLS && in_lake(course[0]).is_none() {
                continue;
            }
            river_from_cell.extend(course[..course.len() - 1].iter().map(|&cell| (cell, rivers.len())));
            let points = self.points(&course, &network, params, least_flow);
            let mut points = river_line::shape(points, self.spacing.mean_m(), key.at(last as u64));
            self.level_with_lakes(&mut points, [course[0], receiver].map(in_lake), &network);
            if let Mouth::River(trunk) = mouth {
                river_line::join(&mut points, &rivers[trunk].points, self.height.grid, river_line::SPARE_POINTS);
            }
            rivers.push(River { points, mouth });
        }
        rivers
    }
}
