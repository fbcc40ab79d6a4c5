//! The cells of the world grid round a shape, so that work on it costs only its own ground.

use glam::{DVec2, IVec2};

use super::raster::{Raster, each};
use super::shape::{Plane, Shape, is_inside};
use crate::grid::{Edges, Grid};
use crate::line::bounds;
use crate::random::Key;
use crate::units::Spacing;

/// The nearest sides are sought for squares of this many cells at a time.
const BLOCK: i32 = 16;
/// A patch runs on past the map's edge by at most this share of its side, so that land does not end there.
const OVERHANG: f64 = 0.125;

/// A rectangle of cells, and how each lies to the shape.
pub struct Patch {
    plane: Plane,
    origin: IVec2,
    /// Metres from the shape, below zero inside a ring.
    pub away_m: Raster,
    /// The position of the shape's nearest point, as [`Shape::nearest`] gives it.
    pub position: Raster,
}

impl Patch {
    /// The cells within `reach_m` of `shape`, and a few more.
    pub fn around(shape: &Shape, plane: Plane, reach_m: f64) -> Self {
        let (side, margin) = (plane.grid.extent(), reach_m / plane.cell_m() + 2.0);
        let [low, high] = bounds(shape.points.iter().map(|&at| plane.cells(at)));
        let (middle, wraps) = ((low + high) / 2.0, plane.grid.wraps().into());
        let first = DVec2::select(wraps, middle - side / 2.0, -OVERHANG * side).floor();
        let last = DVec2::select(wraps, first + side, (1.0 + OVERHANG) * side);
        let origin = (low - margin).max(first).floor().as_ivec2();
        let size = ((high + margin).min(last).ceil().as_ivec2() - origin).as_uvec2();
        let grid = Grid::new(size.into(), Edges::Clamp);
        let place = |cell: DVec2| plane.place(origin.as_dvec2() + cell);

        let blocks = grid.map(|side| side.div_ceil(BLOCK as u32));
        let radius_m = f64::from(BLOCK) * plane.cell_m().length() / 2.0;
        let rivals = each(blocks.cells(), |block| {
            shape.rivals(0..shape.sides(), place(blocks.centre(block) * f64::from(BLOCK)), radius_m)
        });
        let crossings = each(size.y as usize, |row| shape.crossings(place(DVec2::splat(row as f64 + 0.5)).y));
        let nearest = each(grid.cells(), |cell| {
            let ([x, y], at) = (grid.cell(cell), place(grid.centre(cell)));
            let rivals = &rivals[blocks.index([x / BLOCK, y / BLOCK]).unwrap_or(0)];
            let (away_m, position) = shape.nearest(rivals.iter().copied(), at);
            [if is_inside(&crossings[y as usize], at.x) { -away_m } else { away_m }, position].map(|part| part as f32)
        });
        let [away_m, position] = [0, 1].map(|part| Raster::from_fn(grid, |cell| nearest[cell][part]));
        Self { plane, origin, away_m, position }
    }

    /// Its own grid.
    pub fn grid(&self) -> Grid {
        self.away_m.grid
    }

    pub fn spacing(&self) -> Spacing {
        self.plane.spacing()
    }

    /// The middle of one of its cells, in metres.
    pub fn place(&self, cell: usize) -> DVec2 {
        self.plane.place(self.origin.as_dvec2() + self.grid().centre(cell))
    }

    fn world_cell(&self, cell: usize) -> [i32; 2] {
        (self.origin + IVec2::from(self.grid().cell(cell))).into()
    }

    /// The index of one of its cells on the world grid, if it is on the map.
    pub fn index(&self, cell: usize) -> Option<usize> {
        self.plane.grid.index(self.world_cell(cell))
    }

    /// Its part of a raster of the world grid.
    pub fn cut(&self, world: &Raster) -> Raster {
        Raster::from_fn(self.grid(), |cell| world.at(self.world_cell(cell)))
    }

    /// `world`, with `part` in its place.
    pub fn pasted(&self, world: &Raster, part: &Raster) -> Raster {
        let mut world = world.clone();
        for (index, &value) in (0..).zip(&part.values).filter_map(|(cell, value)| Some((self.index(cell)?, value))) {
            world[index] = value;
        }
        world
    }

    /// [`fractal`](super::noise::fractal) noise that stays where it is on the map when the shape changes.
    pub fn noise(&self, key: Key, wavelength_m: f64, octaves: u32) -> Raster {
        Raster::from_fn(self.grid(), |cell| super::noise::fractal(key, self.place(cell) / wavelength_m, octaves))
    }
}
