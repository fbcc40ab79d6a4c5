//! Where the cells of a grid lie.

use super::{Outcome, fault};

/// A grid that is turned by less than this, in radians, is north up: its far corner moves by a hundredth of a cell.
const MAX_TURN: f64 = 1e-7;
/// Two places are the same if no corner differs by this share of a cell.
const SAME_PLACE: f64 = 1e-3;

/// The coordinates of a grid, whatever they mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// The outer corner of the first cell.
    pub corner: [f64; 2],
    /// From one column to the next, and from one row to the next.
    pub step: [f64; 2],
}

impl Transform {
    pub fn new(corner: [f64; 2], step: [f64; 2]) -> Outcome<Self> {
        if !corner.iter().all(|at| at.is_finite()) || !step.iter().all(|step| step.is_normal()) {
            fault!("the georeference is damaged: the corner is {corner:?} and the cell size {step:?}");
        }
        Ok(Self { corner, step })
    }

    /// From the six terms of GDAL's geotransform.
    pub fn from_affine([x, width, turn_x, y, turn_y, height]: [f64; 6]) -> Outcome<Self> {
        if turn_x.abs() > MAX_TURN * width.abs() || turn_y.abs() > MAX_TURN * height.abs() {
            fault!("the grid is rotated against its coordinates; `gdalwarp` turns it north up");
        }
        Self::new([x, y], [width, height])
    }

    /// The outer corner of the last cell.
    pub fn far_corner(self, size: [u32; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.step[axis] * f64::from(size[axis]))
    }

    pub fn agrees(self, other: Self, size: [u32; 2]) -> bool {
        let near =
            |a: [f64; 2], b: [f64; 2]| (0..2).all(|axis| ((a[axis] - b[axis]) / self.step[axis]).abs() < SAME_PLACE);
        near(self.corner, other.corner) && near(self.far_corner(size), other.far_corner(size))
    }

    /// Whether cells this small, at coordinates this near zero, are more likely degrees than metres.
    pub fn looks_like_degrees(self, size: [u32; 2]) -> bool {
        let ([west, north], [east, south], cell) = (self.corner, self.far_corner(size), self.step[0]);
        let on_earth = west >= -181.0 - cell / 2.0
            && east <= 361.0 + cell / 2.0
            && south.abs().max(north.abs()) <= 91.0 + cell / 2.0;
        let from_origin = west.abs() <= cell && south.abs() <= cell;
        let circles = (east - west - 360.0).abs() < 1.5 + cell;
        on_earth && (cell < 0.01 || (!from_origin && (cell < 0.25 || circles)))
    }
}
