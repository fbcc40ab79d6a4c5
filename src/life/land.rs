//! What people and trees need to know of a world, on a grid that does not depend on the size asked for.

use glam::{DVec2, dvec2};

use crate::grid::Grid;
use crate::line::{between, bounds, nearest_on, simplified};
use crate::random::Key;
use crate::terrain::lakes::Lake;
use crate::terrain::raster::Raster;
use crate::terrain::rivers::River;
use crate::units::Spacing;

/// The ground. Places are in cells of `height`'s grid, from its north-west corner.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, serde::Serialize, serde::Deserialize)]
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
fn ahead([west, east]: [f64; 2], row: f64, start: DVec2, way: DVec2) -> [f64; 2] {
    let south = (row - start.y) * way.y;
    let edge = start.x - south / way.x;
    let part = match way.x {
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
    pub fn size(&self) -> DVec2 {
        self.grid().extent()
    }

    /// A thousandth of the longer side, in cells. Recipes give sizes in these.
    pub fn unit(&self) -> f64 {
        f64::from(self.grid().long_side()) / 1000.0
    }

    /// The middle of a cell.
    pub fn centre(&self, cell: usize) -> DVec2 {
        self.grid().centre(cell)
    }

    /// The value of any raster of this world at a place.
    pub fn at(&self, raster: &Raster, place: DVec2) -> f32 {
        raster.sample(place * raster.grid.extent() / self.size())
    }

    /// From one place to another, the short way round.
    pub fn offset(&self, from: DVec2, to: DVec2) -> DVec2 {
        self.grid().offset(from, to)
    }

    /// The distance between two places, the short way round.
    pub fn distance(&self, from: DVec2, to: DVec2) -> f64 {
        self.offset(from, to).length()
    }

    /// `place`, brought round to the same turn of the world as `near`.
    pub fn beside(&self, near: DVec2, place: DVec2) -> DVec2 {
        if self.grid().wraps()[0] { near + self.offset(near, place) } else { place }
    }

    /// The line through the middles of some cells, which runs on past a wrapped side.
    pub fn line_through(&self, cells: impl Iterator<Item = usize>) -> Vec<DVec2> {
        let mut line = Vec::<DVec2>::new();
        for at in cells.map(|cell| self.centre(cell)) {
            line.push(line.last().map_or(at, |&last| self.beside(last, at)));
        }
        line
    }

    /// How far a place is inside the nearest side that does not wrap.
    pub fn inset(&self, place: DVec2) -> f64 {
        DVec2::select(self.grid().wraps().into(), DVec2::MAX, place.min(self.size() - place)).min_element()
    }

    /// Whether a place is under ice that would lie there even at sea level.
    pub fn is_ice_cap(&self, at: DVec2) -> bool {
        self.at(&self.growth.ice, at) > 0.5 && self.at(&self.growth.sea_level_c, at) < 0.0
    }

    /// Rise over run, taken `reach` cells each way.
    pub fn slope(&self, place: DVec2, reach: f64) -> f64 {
        let along = |step: DVec2, cell_m: f64| {
            let [before, after] = [-reach, reach].map(|by| self.height.sample(place + step * by).max(0.0));
            f64::from(after - before) / (2.0 * reach * cell_m)
        };
        dvec2(along(DVec2::X / self.narrowing(place), self.spacing.0[0]), along(DVec2::Y, self.spacing.0[1])).length()
    }

    /// Smooth noise from -1 to 1 with features about `width` cells wide. It joins up across a wrapped side.
    pub fn noise(&self, key: Key, width: f64, place: DVec2) -> f64 {
        // By a cast, as the library's `floor` is a call on plain x86-64.
        let floor = |value: f64| value as i64 as f64 - f64::from(value as i64 as f64 > value);
        let counts = (self.size() / width + 0.5).map(floor).max(DVec2::ONE);
        let at = place / self.size() * counts;
        let whole = at.map(floor);
        let eased = (at - whole).map(|share| share * share * (3.0 - 2.0 * share));
        let index = |axis: usize, step: i64| {
            let index = whole[axis] as i64 + step;
            (if self.grid().wraps()[axis] { index.rem_euclid(counts[axis] as i64) } else { index }) as u64
        };
        let column = |x: i64| DVec2::from([0, 1].map(|y| key.at(index(0, x) ^ index(1, y) << 32).signed()));
        let [north, south] = between(column(0), column(1), eased.x).to_array();
        north + (south - north) * eased.y
    }

    /// Lowers `nearest` to the distance from the side of a line `half` wide, as far as `reach` from it.
    pub fn approach(&self, nearest: &mut Raster, line: &[DVec2], half: f64, reach: f64) {
        let line = simplified(line, 0.25);
        for (number, pair) in line.windows(2).enumerate() {
            let [low, high] = bounds(pair.iter().copied());
            let span = |axis: usize| [low[axis] - reach - half - 1.0, high[axis] + reach + half];
            let ([west, east], [north, south], along) = (span(0), span(1), pair[1] - pair[0]);
            let back = pair[0] - pair[1];
            for y in north as i32..=south as i32 {
                // Behind this segment the last one is as near, and beyond both its end and the next one's start, the next.
                let row = f64::from(y) + 0.5;
                let mut columns = if number > 0 { ahead([west, east], row, pair[0], along) } else { [west, east] };
                if let Some(&next) = line.get(number + 2) {
                    let [own, corner] = [back, pair[1] - next].map(|way| ahead(columns, row, pair[1], way));
                    columns = [own[0].min(corner[0]), own[1].max(corner[1])];
                }
                for x in columns[0] as i32..=columns[1] as i32 {
                    let Some(index) = self.grid().index([x, y]) else { continue };
                    let centre = dvec2(f64::from(x) + 0.5, row);
                    // No part of the segment is nearer than its box.
                    if (low - centre).max(centre - high).max_element() - half - 1e-3 < f64::from(nearest[index]) {
                        let away = centre.distance(nearest_on([pair[0], pair[1]], centre)) - half;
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
