//! The troughs and cirques that an ice age leaves.
//!
//! Snow above the snow line is summed down the drainage tree, less what melts below it. Along each line of ice a
//! parabola is carved, whose width and depth grow with that flux. So tributaries hang above their trunks, and a trough
//! grows shallow toward its end, which dams a lake or gives a fjord its sill.

use glam::DVec2;

use super::drainage::Drainage;
use super::map_edge::Inlet;
use super::raster::{Raster, lerp, ramp};
use super::shape::Plane;
use super::stamps::{Stamp, press};
use crate::random::Key;

/// Widths and depths are given for the ice of so many square kilometres, and grow with that to these powers.
const USUAL_KM2: f32 = 100.0;
const WIDTH_POWER: f32 = 0.26;
const DEPTH_POWER: f32 = 0.36;
/// Snow gathers from this far under the snow line, and fully from that far above it.
const GATHERING_M: [f32; 2] = [-100.0, 300.0];
/// A square kilometre of ice melts the snow of one for each so many metres that it lies under the snow line.
const MELT_M: f32 = 420.0;
/// Ice begins to cut where it gathers from so many circles of a cirque's radius: in a valley, and under a sheet.
const HEAD_CIRQUES: [f32; 2] = [1.2, 7.0];
/// The back of a cirque's floor lies above its lip by these shares of its radius, in soft rock and in hard. Below zero,
/// it holds a tarn.
const CIRQUE_FLOOR: [f32; 2] = [-0.07, 0.2];
/// The slope of the valley's sides that a trough's width is measured against, and that of its steepest wall.
const VALLEY_SIDE: f32 = 0.55;
const MAX_WALL: f32 = 1.35;
/// A wall gives way to the old ground between these many half widths from the middle.
const WALL_REACH: [f32; 2] = [2.6, 1.9];
/// How far hard and soft rock move a floor and a wall, as shares of the depth and of the width.
const ROCK_BASINS: f32 = 0.45;
const BUTTRESSES: f32 = 0.18;
/// The height of knolls on its floor, in radii of a cirque.
const KNOLLS: f32 = 0.025;
/// Sediment fills a basin to this share of the trough's depth under its sill, as the rock goes from soft to hard.
const LAKE_DEPTH: [f32; 2] = [0.3, -0.12];
/// The slope of that sediment along and across the valley.
const FLOOR_SLOPES: [f32; 2] = [0.002, 0.015];
/// Where ice floats off, a floor rises to this share of the usual depth, at no more than that slope.
const SILL: (f32, f32) = (0.6, 0.09);
/// It then spreads over the shelf, for so many half widths.
const SHELF: f32 = 1.5;
/// With no sea, a floor keeps this share of its height.
const MIN_HEIGHT_SHARE: f32 = 0.2;
/// Rounds in which a line of ice is straightened.
const SMOOTHING_ROUNDS: usize = 40;

/// The size of an ice age's work.
pub struct IceAge {
    pub snowline_m: f32,
    /// Of a trough with the ice of [`USUAL_KM2`].
    pub half_width_m: f32,
    pub depth_m: f32,
    /// The radius of a cirque.
    pub cirque_m: f32,
    /// How far it was one sheet, which cuts only its largest outlets.
    pub sheet: f32,
}

/// A trough, cut across.
#[derive(Debug, Clone, Copy, Default)]
pub struct Section {
    pub floor_m: f32,
    /// The level of the sediment on it.
    pub fill_m: f32,
    pub half_width_m: f32,
    /// How far it is cut under the river's valley.
    pub depth_m: f32,
}

impl Section {
    fn toward(self, other: Self, share: f32) -> Self {
        Self {
            floor_m: lerp(self.floor_m, other.floor_m, share),
            fill_m: lerp(self.fill_m, other.fill_m, share),
            half_width_m: lerp(self.half_width_m, other.half_width_m, share),
            depth_m: lerp(self.depth_m, other.depth_m, share),
        }
    }

    /// Lifts the floor to at least this height. The trough stays as wide.
    fn raise(&mut self, least_m: f32) {
        self.depth_m = (self.depth_m - (least_m - self.floor_m).max(0.0)).max(0.0);
        self.floor_m = self.floor_m.max(least_m);
    }

    /// The height of the rock at a distance from the middle.
    fn rock_m(self, away_m: f32) -> f32 {
        let bend = (self.depth_m + VALLEY_SIDE * self.half_width_m) / (self.half_width_m * self.half_width_m);
        let curved_m = away_m.min(MAX_WALL / (2.0 * bend));
        self.floor_m + bend * curved_m * curved_m + MAX_WALL * (away_m - curved_m)
    }
}

/// A stretch of trough, with its section at each end.
pub type Trough = Stamp<[Section; 2]>;

/// The land that the ice found, on a coarse grid.
pub struct Valleys<'a> {
    pub plane: Plane,
    pub height: &'a Raster,
    pub drainage: &'a Drainage,
    /// The share of each cell on which snow may gather.
    pub share: &'a Raster,
    /// Noise from about -1 to 1: the hardness of the rock along a valley.
    pub rock: &'a Raster,
    /// Where ice may come in from beyond the map.
    pub inlets: &'a [Inlet],
    pub key: Key,
}

impl IceAge {
    fn section(&self, flux_km2: f32, ground_m: f32, rock: f32) -> Section {
        let size = |power| libm::powf(flux_km2 / USUAL_KM2, power);
        let depth_m = self.depth_m * size(DEPTH_POWER) * (1.0 - ROCK_BASINS * rock.clamp(-1.0, 1.0));
        let half_width_m = (self.half_width_m * size(WIDTH_POWER)).max(0.7 * self.cirque_m);
        Section { floor_m: ground_m.max(0.0) - depth_m, fill_m: 0.0, half_width_m, depth_m }
    }

    /// The square kilometres of snow that pass each cell.
    fn flux_km2(&self, &Valleys { plane, height, drainage, share, inlets, .. }: &Valleys) -> Vec<f32> {
        let cell_km2 = (plane.cell_m().x * plane.cell_m().y * 1e-6) as f32;
        let gathering = |cell: usize| share[cell] * ramp(GATHERING_M, height[cell] - self.snowline_m);
        let mut flux = Raster::from_fn(plane.grid, |cell| cell_km2 * gathering(cell));
        inlets
            .iter()
            .for_each(|inlet| flux[inlet.cell(plane.grid)] += 1e-6 * inlet.area_m2 * gathering(inlet.cell(plane.grid)));
        for (cell, receiver) in drainage.upstream().rev() {
            if flux[cell] > 0.0 {
                let ice_km2 = 2e-3 * self.section(flux[cell], 0.0, 0.0).half_width_m * cell_km2.sqrt();
                flux[cell] = (flux[cell] - ice_km2 * (self.snowline_m - height[cell]).max(0.0) / MELT_M).max(0.0);
                flux[receiver] += flux[cell];
            }
        }
        flux.values
    }

    /// Every stretch of trough, and every cirque.
    pub fn troughs(&self, valleys: &Valleys) -> Vec<Trough> {
        let (&Valleys { plane, height, drainage, rock, .. }, flux) = (valleys, self.flux_km2(valleys));
        let (cell_m, has_sea) = (plane.cell_m().max_element() as f32, height.lowest() <= 0.0);
        let head_km2 = lerp(HEAD_CIRQUES[0], HEAD_CIRQUES[1], self.sheet)
            * std::f32::consts::PI
            * 1e-6
            * self.cirque_m
            * self.cirque_m;
        let (mut links, mut donor) = (Vec::new(), vec![None; flux.len()]);
        let mut nodes = vec![(DVec2::ZERO, Section::default()); flux.len()];
        for (cell, receiver) in drainage.upstream().rev().filter(|&(cell, _)| flux[cell] >= head_km2) {
            donor[receiver] = donor[receiver].filter(|&other: &usize| flux[other] > flux[cell]).or(Some(cell));
            for own in [cell, receiver] {
                nodes[own] = (plane.centre(own), self.section(flux[own], height[own], rock[own]));
            }
            links.push((cell, receiver));
        }
        for round in 0..SMOOTHING_ROUNDS {
            let smoothed = |&(cell, receiver): &(usize, usize)| {
                let ((at, own), above, below) = (nodes[cell], nodes[donor[cell]?], nodes[receiver]);
                let pull = (plane.offset(at, above.0) + plane.offset(at, below.0)) / 4.0;
                let middle = own.toward(above.1.toward(below.1, 0.5), 0.5);
                (round as f32 <= 1.0 + (1.5 * own.half_width_m / cell_m).powi(2)).then_some((cell, (at + pull, middle)))
            };
            links
                .iter()
                .filter_map(smoothed)
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|(cell, node)| nodes[cell] = node);
        }
        let mut sills_m: Vec<_> = nodes.iter().map(|node| node.1.floor_m).collect();
        for (cell, (_, section)) in nodes.iter_mut().enumerate() {
            section.floor_m = section.floor_m.max(if has_sea { f32::MIN } else { MIN_HEIGHT_SHARE * height[cell] });
            (section.fill_m, sills_m[cell]) = (section.floor_m, section.floor_m);
        }
        for &(cell, receiver) in links.iter().rev() {
            if has_sea && drainage.is_outlet(receiver) {
                nodes[receiver].1.raise(-SILL.0 * self.depth_m);
            }
            let least_m = nodes[receiver].1.floor_m - SILL.1 * cell_m;
            nodes[cell].1.raise(least_m);
            sills_m[cell] = sills_m[cell].max(sills_m[receiver] + FLOOR_SLOPES[0] * cell_m);
            let section = &mut nodes[cell].1;
            let lake_m = section.depth_m * lerp(LAKE_DEPTH[0], LAKE_DEPTH[1], ramp([-0.7, -0.1], rock[cell]));
            section.fill_m = if sills_m[cell] > 0.0 { sills_m[cell] - lake_m } else { section.floor_m };
        }

        let stretch = |from: usize, to: usize, own: [Section; 2]| Stamp {
            ends: [nodes[from].0, nodes[from].0 + plane.offset(nodes[from].0, nodes[to].0)],
            radius_m: WALL_REACH[0] * own[0].half_width_m.max(own[1].half_width_m),
            own,
        };
        let cirque = |head: usize| {
            let lip = drainage
                .below(head)
                .take(1 + (self.cirque_m / cell_m) as usize)
                .take_while(|&own| flux[own] >= head_km2)
                .last();
            let (lip, key) = (lip.unwrap_or(head), valleys.key.at(head as u64));
            let floor_m = nodes[lip].1.floor_m + self.cirque_m * lerp(CIRQUE_FLOOR[0], CIRQUE_FLOOR[1], key.unit());
            let floor_m = floor_m.clamp(nodes[head].1.floor_m - 0.45 * self.cirque_m, nodes[head].1.floor_m);
            let floor_m = floor_m.max(MIN_HEIGHT_SHARE * height[head]);
            let (half_width_m, depth_m) =
                (self.cirque_m * (0.9 + 0.5 * key.at(0).unit()), (height[head] - floor_m) / 2.0);
            stretch(head, lip, [Section { floor_m, fill_m: floor_m, half_width_m, depth_m }, nodes[lip].1])
        };
        let heads =
            links.iter().map(|link| link.0).filter(|&cell| donor[cell].is_none() && height[cell] > self.snowline_m);
        let stretches = links.iter().map(|&(from, to)| stretch(from, to, [nodes[from].1, nodes[to].1]));
        let mouths = links.iter().filter(|link| height[link.1] <= 0.0).map(|&(from, to)| {
            let (at, own) = nodes[to];
            let above = std::iter::successors(Some(from), |&cell| donor[cell]).take(8).last().unwrap_or(from);
            let way = plane.offset(nodes[above].0, at).normalize_or_zero();
            let shelf = Section {
                floor_m: own.floor_m / 3.0,
                fill_m: own.floor_m,
                half_width_m: 2.0 * own.half_width_m,
                ..own
            };
            Stamp { ends: [at, at + way * f64::from(SHELF * own.half_width_m)], ..stretch(to, to, [own, shelf]) }
        });
        stretches.chain(heads.map(cirque)).chain(mouths).collect()
    }
}

/// `height` with the troughs cut into it. `crags` is noise from about -1 to 1, which moves their walls.
pub fn carved(plane: Plane, height: &Raster, troughs: &[Trough], crags: &Raster, cirque_m: f32) -> Raster {
    let mut carved = height.clone();
    press(plane, &mut carved.values, troughs, |trough, touch, lowest_m| {
        let (section, ground_m) = (trough.own[0].toward(trough.own[1], touch.along), height[touch.cell]);
        let rock_m = section.rock_m(touch.away_m + BUTTRESSES * touch.away_m.min(1.5 * cirque_m) * crags[touch.cell])
            + KNOLLS * cirque_m * crags[touch.cell];
        if rock_m < *lowest_m {
            let filled_m = rock_m.max(section.fill_m + FLOOR_SLOPES[1] * touch.away_m);
            *lowest_m = lowest_m.min(lerp(ground_m, filled_m, ramp(WALL_REACH, touch.away_m / section.half_width_m)));
        }
    });
    carved
}
