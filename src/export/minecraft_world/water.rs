//! Lays the sea, lakes and streams on the columns, each at its own level.
//!
//! Broad water covers what lies below its surface, so the ground draws its shore. A stream that is one cell wide is drawn
//! as a line from cell to cell, since it would else come apart at corners, or be as wide as a cell.

use glam::{DVec2, IVec2, UVec2, ivec2};

use super::fit::{Fit, SEA_Y};
use super::layers::{Layers, mirrored};
use super::plot::{Area, Plot, SIDES, middle};
use crate::error::Result;
use crate::formats::BLOCK;
use crate::line::nearest_on;

/// The level of the water where there is none. It is below all ground.
pub const DRY: i32 = -1000;
/// How far the shape of water depends on other cells.
const REACH_CELLS: i32 = 4;
/// A surface this near to 0 m, over ground below that, is the sea's. Heights of 16 bits are not exact.
const SEA_M: f32 = 0.25;
/// Shallower water is a brook, which is left out where a block holds several cells.
const BROOK_M: f32 = 0.2;
/// Half the width of a stream in cells: the least, what a metre of depth adds, and the most.
const HALF_WIDTH: [f64; 3] = [0.15, 0.8, 0.6];
/// In blocks. Above half a diagonal, so that a stream's blocks share sides.
const MIN_RADIUS: f64 = 0.8;
/// A stream is two blocks deep from this far inside its bank.
const SHALLOWS: f64 = 1.2;
/// Rounds in which pools spread over the steps below them. See [`settle`].
const ROUNDS: usize = 4;

/// The water of a column.
#[derive(Debug, Clone, Copy)]
pub struct Wet {
    /// The top source block.
    pub y: i32,
    /// The least number of blocks.
    pub depth: i32,
}

impl Wet {
    const NONE: Self = Self { y: DRY, depth: 0 };

    fn new(surface_y: f32, depth: i32) -> Self {
        // Down, so that banks stand over it; but not for an error in the last bit.
        Self { y: (surface_y + 0.01).floor() as i32, depth }
    }

    pub fn is_wet(self) -> bool {
        self.y != DRY
    }
}

#[derive(Clone, Copy)]
struct Cell {
    surface_y: f32,
    depth_m: f32,
}

/// The water of the world's cells, or of blocks if those are larger.
struct Cells {
    cells: Plot<Option<Cell>>,
    /// The blocks along one.
    blocks: DVec2,
}

impl Cells {
    /// All that `area` shows or depends on.
    fn read(fit: &Fit, layers: &Layers, area: Area) -> Result<Self> {
        let (world, size) = (UVec2::from(layers.height.stage.job.world.manifest.size), fit.map.size());
        let count = world.min(size.as_uvec2());
        let shown = |axis: usize| (area.start[axis]..area.end[axis]).map(move |at| mirrored(at, size[axis]));
        let ends =
            [Iterator::min, Iterator::max].map(|end| IVec2::from([0, 1].map(|axis| end(shown(axis)).unwrap_or(0))));
        let blocks = size.as_dvec2() / count.as_dvec2();
        let wanted = Area::along(ends.map(|end| middle(end) / blocks), REACH_CELLS.into());
        let wanted = wanted.within(Area::new(IVec2::ZERO, count.as_ivec2()));

        let (world, count) = (world.as_dvec2(), count.as_dvec2());
        let first = |own: IVec2| (own.as_dvec2() * world / count).ceil().as_uvec2();
        let (start, end, merges) = (first(wanted.start), first(wanted.end), fit.step.max_element() >= 2.0);
        let (mut cells, mut sea_votes) = (Plot::filled(wanted, None::<Cell>), Plot::filled(wanted, 0i32));
        for band in start.y / BLOCK..end.y.div_ceil(BLOCK) {
            let origin = start.with_y(start.y.max(band * BLOCK));
            let size = end.with_y(end.y.min((band + 1) * BLOCK)) - origin;
            let heights = layers.height.region(origin.into(), size.into())?;
            let depths = match &layers.water {
                Some(water) => water.region(origin.into(), size.into())?,
                None => heights.iter().map(|height| -height).collect(),
            };
            let read = Area::new(origin.as_ivec2(), size.as_ivec2()).places().zip(heights.into_iter().zip(depths));
            for (cell, (height_m, depth_m)) in read {
                let own = (cell.as_dvec2() * count / world).as_ivec2();
                let is_sea = depth_m > 0.0 && height_m <= 0.0 && (height_m + depth_m).abs() < SEA_M;
                sea_votes[own] += if is_sea { 1 } else { -1 };
                if !is_sea && depth_m > if merges { BROOK_M } else { 0.0 } {
                    let surface_y = fit.y((height_m + depth_m).into());
                    if cells[own].is_none_or(|other| surface_y < other.surface_y) {
                        cells[own] = Some(Cell { surface_y, depth_m });
                    }
                }
            }
        }
        for own in wanted.places().filter(|&own| sea_votes[own] > 0) {
            cells[own] = Some(Cell { surface_y: SEA_Y as f32, depth_m: f32::MAX });
        }
        Ok(Self { cells, blocks })
    }

    /// The wet cells that a stream may run to. It takes a corner only where it cannot go round.
    fn links(&self, from: IVec2) -> impl Iterator<Item = (IVec2, Cell)> {
        let wet = |at: IVec2| self.cells[at].filter(|_| self.cells.area.holds(at));
        let goes_round = move |to: IVec2| wet(ivec2(to.x, from.y)).or(wet(ivec2(from.x, to.y))).is_some();
        let near = Area::around(from, 1).places().filter(move |&to| to != from);
        near.filter(move |&to| to.x == from.x || to.y == from.y || !goes_round(to))
            .filter_map(move |to| Some((to, wet(to)?)))
    }

    /// Where a stream passes a cell, in blocks: drawn toward its neighbours, which rounds off the steps of the grid.
    fn node(&self, at: IVec2) -> DVec2 {
        let pull = self.links(at).map(|link| link.0 - at).sum::<IVec2>().as_dvec2();
        (middle(at) + pull / (2 * self.links(at).count().max(2)) as f64) * self.blocks
    }

    /// Whether it is one of a square of four wet cells.
    fn is_broad(&self, at: IVec2) -> bool {
        let is_full = |corner| Area::new(corner, IVec2::splat(2)).places().all(|at| self.cells[at].is_some());
        Area::new(at - 1, IVec2::splat(2)).places().any(is_full)
    }
}

/// The water of each column, whose ground is at `ground_y`. Past the map's edge, it is the broad water that is mirrored.
pub fn lay(fit: &Fit, layers: &Layers, ground_y: &Plot<f32>) -> Result<Plot<Wet>> {
    let (area, size) = (ground_y.area, fit.map.size());
    let all = Cells::read(fit, layers, area)?;
    let broad = Plot::from_fn(all.cells.area, |at| all.cells[at].filter(|_| all.is_broad(at)));
    let flooded = Plot::from_fn(area, |at| {
        let place = middle(ivec2(mirrored(at.x, size.x), mirrored(at.y, size.y))) / all.blocks - 0.5;
        let (mut covered, mut surface_y) = (0.0, f32::MAX);
        for corner in Area::new(place.floor().as_ivec2(), IVec2::splat(2)).places() {
            let weight = (1.0 - (place - corner.as_dvec2()).abs()).element_product();
            if let Some(cell) = broad[corner].filter(|_| weight > 0.01) {
                (covered, surface_y) = (covered + weight, surface_y.min(cell.surface_y));
            }
        }
        match covered >= 0.6 || covered > 0.1 && ground_y[at] < surface_y {
            true => Wet::new(surface_y, if covered > 0.9 { 2 } else { 1 }),
            false => Wet::NONE,
        }
    });

    let mut wet = Plot::from_fn(area, |at| flooded[at]);
    for from in all.cells.area.places() {
        let Some(own) = all.cells[from] else { continue };
        if broad[from].is_some() {
            continue;
        }
        let half_width = (HALF_WIDTH[0] + HALF_WIDTH[1] * f64::from(own.depth_m)).min(HALF_WIDTH[2]);
        let radius = (half_width * all.blocks.min_element()).max(MIN_RADIUS);
        for (to, other) in all.links(from) {
            let ends = [all.node(from), all.node(to)];
            for at in Area::along(ends, radius).within(area).within(fit.map).places() {
                let nearest = nearest_on(ends, middle(at));
                let inside = radius - nearest.distance(middle(at));
                if inside >= 0.0 && !flooded[at].is_wet() {
                    let along = (nearest.distance(ends[0]) / ends[0].distance(ends[1]).max(1e-9)) as f32;
                    let surface_y = own.surface_y + (other.surface_y - own.surface_y) * along;
                    let (new, old) = (Wet::new(surface_y, if inside > SHALLOWS { 2 } else { 1 }), wet[at]);
                    wet[at] =
                        Wet { y: if old.is_wet() { old.y.min(new.y) } else { new.y }, depth: old.depth.max(new.depth) };
                }
            }
        }
    }
    Ok(wet)
}

/// The game turns water that flows over a source into a source, if two more lie beside it. So a pool would creep over
/// the inner corners of a step of one block, and then over the banks below. This does it beforehand, and leaves a stone
/// where it would go on.
pub fn settle(mut wet: Plot<Wet>, ground_y: &mut Plot<f32>) -> Plot<Wet> {
    let creeps = |wet: &Plot<Wet>, at: IVec2| {
        wet[at].is_wet() && SIDES.iter().filter(|&&side| wet[at + side].y == wet[at].y + 1).count() >= 2
    };
    for _ in 0..ROUNDS {
        wet = Plot::from_fn(wet.area, |at| Wet { y: wet[at].y + i32::from(creeps(&wet, at)), ..wet[at] });
    }
    let stones: Vec<_> = wet.area.places().filter(|&at| creeps(&wet, at)).collect();
    for at in stones {
        (ground_y[at], wet[at]) = ((wet[at].y + 1) as f32, Wet::NONE);
    }
    wet
}
