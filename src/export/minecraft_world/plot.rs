//! Rectangles of block columns, and noise over them. A place is `x` east and `y` south, which the game calls `z`.

use std::convert::Infallible;
use std::ops::{Index, IndexMut};

use glam::{DVec2, IVec2, ivec2};

use crate::random::Key;
use crate::terrain::raster::{lerp, smoothstep};
use crate::workers;

/// The blocks along a chunk.
pub const CHUNK: i32 = 16;
/// To the four neighbours that share a side.
pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

/// The places from `start` up to, and without, `end`.
#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub start: IVec2,
    pub end: IVec2,
}

impl Area {
    pub fn new(start: IVec2, size: IVec2) -> Self {
        Self { start, end: start + size }
    }

    /// A square of all within `reach` of a place.
    pub fn around(at: IVec2, reach: i32) -> Self {
        Self::new(at, IVec2::ONE).grown(reach)
    }

    /// Holds all within `reach` of a segment.
    pub fn along([from, to]: [DVec2; 2], reach: f64) -> Self {
        Self { start: (from.min(to) - reach).floor().as_ivec2(), end: (from.max(to) + reach).ceil().as_ivec2() }
    }

    pub fn size(self) -> IVec2 {
        (self.end - self.start).max(IVec2::ZERO)
    }

    pub fn grown(self, margin: i32) -> Self {
        Self { start: self.start - margin, end: self.end + margin }
    }

    /// What it shares with another.
    pub fn within(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    /// The squares of `side` places that it touches, by their numbers.
    pub fn squares(self, side: i32) -> Self {
        let side = IVec2::splat(side);
        Self { start: self.start.div_euclid(side), end: (self.end - 1).div_euclid(side) + 1 }
    }

    pub fn holds(self, at: IVec2) -> bool {
        at.cmpge(self.start).all() && at.cmplt(self.end).all()
    }

    /// Row by row, from the north-west.
    pub fn places(self) -> impl Iterator<Item = IVec2> {
        (self.start.y..self.end.y).flat_map(move |y| (self.start.x..self.end.x).map(move |x| ivec2(x, y)))
    }

    /// Where a place comes in that order. One outside counts as the nearest inside.
    pub fn index(self, at: IVec2) -> usize {
        let at = at.clamp(self.start, self.end - 1) - self.start;
        (at.y * (self.end.x - self.start.x) + at.x) as usize
    }
}

/// The middle of a column.
pub fn middle(at: IVec2) -> DVec2 {
    at.as_dvec2() + 0.5
}

/// A value for each place of an area.
pub struct Plot<T> {
    pub area: Area,
    values: Vec<T>,
}

impl<T: Clone + Send> Plot<T> {
    pub fn new(area: Area, values: Vec<T>) -> Self {
        Self { area, values }
    }

    pub fn filled(area: Area, value: T) -> Self {
        Self::new(area, vec![value; area.size().element_product() as usize])
    }

    /// On every core.
    pub fn from_fn(area: Area, value: impl Fn(IVec2) -> T + Sync) -> Self {
        let row = |y| Ok::<Vec<T>, Infallible>((area.start.x..area.end.x).map(|x| value(ivec2(x, y))).collect());
        let Ok(rows) = workers::map(area.start.y..area.end.y, row);
        Self::new(area, rows.concat())
    }
}

impl<T> Index<IVec2> for Plot<T> {
    type Output = T;

    fn index(&self, at: IVec2) -> &T {
        &self.values[self.area.index(at)]
    }
}

impl<T> IndexMut<IVec2> for Plot<T> {
    fn index_mut(&mut self, at: IVec2) -> &mut T {
        &mut self.values[self.area.index(at)]
    }
}

/// The random stream of a place.
pub fn dice(key: Key, at: IVec2) -> Key {
    key.at(u64::from(at.x as u32) << 32 | u64::from(at.y as u32))
}

/// Value noise from 0 to 1, with patches about `width` blocks across.
pub fn noise(key: Key, at: IVec2, width: i32) -> f32 {
    // Turned by the angle of a 3-4-5 triangle, or its patches would line up with the blocks.
    let (at, width) = (ivec2(4 * at.x - 3 * at.y, 3 * at.x + 4 * at.y), IVec2::splat(5 * width));
    let (first, share) = (at.div_euclid(width), at.rem_euclid(width).as_vec2() / width.as_vec2());
    let row = |y| {
        let [west, east] = [0, 1].map(|x| dice(key, first + ivec2(x, y)).unit());
        lerp(west, east, smoothstep(0.0, 1.0, share.x))
    };
    lerp(row(0), row(1), smoothstep(0.0, 1.0, share.y))
}
