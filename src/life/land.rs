//! What people and trees need to know of a world, on a grid that does not depend on the size asked for.

use crate::grid::Grid;
use crate::line::{Place, between, bounds, distance, moved, nearest_on, offset, simplified};
use crate::random::Key;
use crate::terrain::lakes::Lake;
use crate::terrain::raster::Raster;
use crate::terrain::rivers::River;
use crate::units::Spacing;

/// The ground. Places are in cells of `height`'s grid, from its north-west corner.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Land {
    /// The width of a cell.
    pub spacing: Spacing,
    /// In metres.
    pub height: Raster,
    /// The model height that bands are given in: about 1 on the highest ground.
    pub level: Raster,
    /// Cells to the sea's shore, above zero on land.
    pub shore: Raster,
    /// Cells to the shore of the sea or a lake, above zero on land.
    pub still: Raster,
    /// What grows.
    pub growth: Growth,
    /// The rivers.
    pub rivers: Vec<River>,
    /// The lakes.
    pub lakes: Vec<Lake>,
    /// Cells to keep from water, so that what stands here is dry at every size.
    pub clearance: f32,
}

/// Climate and cover. Each may be on any grid, and all but the temperatures are shares from 0 to 1.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Growth {
    /// Where trees grow.
    pub wood: Raster,
    /// Where crops would.
    pub fertile: Raster,
    /// Desert.
    pub arid: Raster,
    /// Lasting snow and ice.
    pub ice: Raster,
    /// Degrees C.
    pub warmth: Raster,
    /// Degrees C at sea level.
    pub sea_level_c: Raster,
}

/// The part of a `row`, from `west` to `east`, that lies ahead of `start` as seen facing `way`, and a cell more.
/// If there is none, its ends are the wrong way round and infinite.
fn ahead([west, east]: [f64; 2], row: f64, start: Place, way: Place) -> [f64; 2] {
    let south = (row - start[1]) * way[1];
    let edge = start[0] - south / way[0];
    let part = match way[0] {
        0.0 => (south >= 0.0).then_some([west, east]),
        0.0.. => Some([west.max(edge - 1.0), east]),
        _ => Some([west, east.min(edge + 1.0)]),
    };
    part.filter(|[west, east]| west <= east).unwrap_or([f64::INFINITY, f64::NEG_INFINITY])
}

impl Land {
    /// The grid that places are on.
    pub fn grid(&self) -> Grid {
        self.height.grid
    }

    /// Its south-east corner.
    pub fn size(&self) -> Place {
        self.grid().size.map(f64::from)
    }

    /// A thousandth of the longer side, in cells. Recipes give sizes in these.
    pub fn unit(&self) -> f64 {
        f64::from(self.grid().long_side()) / 1000.0
    }

    /// The middle of a cell.
    pub fn centre(&self, cell: usize) -> Place {
        self.grid().cell(cell).map(|at| f64::from(at) + 0.5)
    }

    /// The value of any raster of this world at a place.
    pub fn at(&self, raster: &Raster, place: Place) -> f32 {
        let (own, other) = (self.grid().size, raster.grid.size);
        let along = |axis: usize| place[axis] * f64::from(other[axis]) / f64::from(own[axis]);
        raster.sample([along(0), along(1)])
    }

    /// From one place to another, the short way round.
    pub fn offset(&self, from: Place, to: Place) -> Place {
        let (plain, size, wraps) = (offset(from, to), self.size(), self.grid().wraps());
        let short = |axis: usize| plain[axis] - size[axis] * libm::round(plain[axis] / size[axis]);
        [0, 1].map(|axis| if wraps[axis] { short(axis) } else { plain[axis] })
    }

    /// The distance between two places, the short way round.
    pub fn distance(&self, from: Place, to: Place) -> f64 {
        distance([0.0; 2], self.offset(from, to))
    }

    /// `place`, brought round to the same turn of the world as `near`.
    pub fn beside(&self, near: Place, place: Place) -> Place {
        if self.grid().wraps()[0] { moved(near, self.offset(near, place), 1.0) } else { place }
    }

    /// How far a place is inside the nearest side that does not wrap.
    pub fn inset(&self, place: Place) -> f64 {
        let inside = |axis: usize| place[axis].min(self.size()[axis] - place[axis]);
        (0..2).filter(|&axis| !self.grid().wraps()[axis]).map(inside).fold(f64::MAX, f64::min)
    }

    /// Rise over run, taken `reach` cells each way.
    pub fn slope(&self, place: Place, reach: f64) -> f64 {
        let along = |step: Place, cell_m: f64| {
            let [before, after] = [-reach, reach].map(|by| self.height.sample(moved(place, step, by)).max(0.0));
            f64::from(after - before) / (2.0 * reach * cell_m)
        };
        distance([0.0; 2], [along([1.0, 0.0], self.spacing.0[0]), along([0.0, 1.0], self.spacing.0[1])])
    }

    /// Smooth noise from -1 to 1 with features about `width` cells wide. It joins up across a wrapped side.
    pub fn noise(&self, key: Key, width: f64, place: Place) -> f64 {
        let counts = self.size().map(|side| libm::round(side / width).max(1.0));
        let at = [0, 1].map(|axis| place[axis] / self.size()[axis] * counts[axis]);
        let whole = at.map(libm::floor);
        let [east, south] = offset(whole, at).map(|share| share * share * (3.0 - 2.0 * share));
        let index = |axis: usize, step: i64| {
            let index = whole[axis] as i64 + step;
            (if self.grid().wraps()[axis] { index.rem_euclid(counts[axis] as i64) } else { index }) as u64
        };
        let column = |x: i64| [0, 1].map(|y| key.at(index(0, x) ^ index(1, y) << 32).signed());
        let [north, below] = between(column(0), column(1), east);
        north + (below - north) * south
    }

    /// Lowers `nearest` to the distance from the side of a line `half` wide, as far as `reach` from it.
    pub fn approach(&self, nearest: &mut Raster, line: &[Place], half: f64, reach: f64) {
        let line = simplified(line, 0.25);
        for (number, pair) in line.windows(2).enumerate() {
            let [low, high] = bounds(pair.iter().copied());
            let span = |axis: usize| [low[axis] - reach - half - 1.0, high[axis] + reach + half];
            let ([west, east], [north, south], along) = (span(0), span(1), offset(pair[0], pair[1]));
            let back = offset(pair[1], pair[0]);
            for y in north as i32..=south as i32 {
                // Behind this segment the last one is as near, and beyond both its end and the next one's start, the next.
                let row = f64::from(y) + 0.5;
                let mut columns = if number > 0 { ahead([west, east], row, pair[0], along) } else { [west, east] };
                if let Some(&next) = line.get(number + 2) {
                    let [own, corner] = [back, offset(next, pair[1])].map(|way| ahead(columns, row, pair[1], way));
                    columns = [own[0].min(corner[0]), own[1].max(corner[1])];
                }
                for x in columns[0] as i32..=columns[1] as i32 {
                    let Some(index) = self.grid().index([x, y]) else { continue };
                    let centre = [f64::from(x) + 0.5, row];
                    // No part of the segment is nearer than its box.
                    let outside = |axis: usize| (low[axis] - centre[axis]).max(centre[axis] - high[axis]);
                    if outside(0).max(outside(1)) - half - 1e-3 < f64::from(nearest[index]) {
                        let away = distance(centre, nearest_on([pair[0], pair[1]], centre)) - half;
                        nearest[index] = nearest[index].min(away as f32);
                    }
                }
            }
        }
    }

    /// Lowers `nearest` to the distance from a river's banks.
    pub fn approach_river(&self, nearest: &mut Raster, river: &[crate::terrain::river_line::Point], reach: f64) {
        let widest_m = river.iter().map(|point| point.width_m).fold(0.0, f32::max);
        let line: Vec<_> = river.iter().map(|point| point.at).collect();
        self.approach(nearest, &line, f64::from(widest_m) / self.spacing.mean_m() / 2.0, reach);
    }
}
