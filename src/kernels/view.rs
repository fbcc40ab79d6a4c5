//! How cells lie on the sphere.

use std::f64::consts::TAU;

use glam::{DVec3, UVec2};

use crate::grid::{Edges, Grid};
use crate::params::Globe;
use crate::units::fixed;

/// The ball's share of its picture's side. The rest is room for the air.
pub const BALL_SHARE: f64 = 0.93;

/// A grid, and which point of the sphere each of its cells shows.
#[derive(Debug, Clone, Copy)]
pub struct View {
    pub grid: Grid,
    /// The width of a cell in radii: on the equator of a map, or in the middle of a globe.
    pub cell: f64,
    /// Where a globe's right, down and front point. None for a map.
    axes: Option<[[f64; 3]; 3]>,
    /// How far east of its cell each point is taken, in cells of the equator.
    east: f64,
}

impl View {
    /// The equirectangular map of `size` cells.
    pub fn map(size: [u32; 2]) -> Self {
        Self { grid: Grid::new(size, Edges::WrapX), cell: TAU / f64::from(size[0]), axes: None, east: 0.0 }
    }

    /// The ball seen from far away, with north up.
    pub fn globe(side: u32, params: &Globe) -> Self {
        let (east, along) = libm::sincos(params.longitude.to_radians());
        let (north, level) = libm::sincos(params.latitude.to_radians());
        let axes = [[-east, along, 0.0], [north * along, north * east, -level], [level * along, level * east, north]];
        let cell = 2.0 / (BALL_SHARE * f64::from(side));
        Self { grid: Grid::new([side; 2], Edges::Clamp), cell, axes: Some(axes), east: 0.0 }
    }

    /// The unit vector that a pixel of a globe shows. One outside the ball shows the nearest point of its limb.
    pub fn point(self, cell: [u32; 2]) -> DVec3 {
        let at = (UVec2::from(cell).as_dvec2() + 0.5 - self.grid.extent() / 2.0) * self.cell;
        let (at, [right, down, front]) = (at.clamp_length_max(1.0), self.axes.unwrap_or_default().map(DVec3::from));
        at.x * right + at.y * down + (1.0 - at.length_squared()).max(0.0).sqrt() * front
    }

    /// The same map, with each point moved east by `cells` of the equator.
    pub fn moved(self, cells: f64) -> Self {
        Self { east: cells, ..self }
    }

    /// The rows at each pole in which `narrowing` cells are less wide than one on the equator.
    pub fn polar_rows(self, narrowing: u32) -> u32 {
        let rows = f64::from(self.grid.size[1]) * libm::asin(1.0 / f64::from(narrowing)) / (TAU / 2.0);
        if self.axes.is_some() { 0 } else { rows.round() as u32 }
    }

    /// The words of `View` in `lib/sphere.wgsl`.
    pub fn words(self) -> Vec<i32> {
        let [columns, rows] = self.grid.size.map(u64::from);
        let half_cell = [(1 << 63) / columns, (1 << 62) / rows];
        let mut words = [half_cell.map(|share| (share >> 32) as i32), half_cell.map(|share| share as i32)].concat();
        words.extend(self.axes.unwrap_or_default().iter().flat_map(|&[x, y, z]| [x, y, z, 0.0].map(|v| fixed(v, 14))));
        let half_pixel = if self.axes.is_some() { self.cell / 2.0 } else { 0.0 };
        words.extend([fixed(half_pixel, 24), fixed(self.east * self.cell, 20), 0, 0]);
        words
    }
}
