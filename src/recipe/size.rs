//! A recipe's size, and its shape. The shape decides which world it is; the size only how finely that is sampled.

use toml::Value;

use super::text::shortened;
use super::validate::whole;
use crate::error::{Result, refuse};
use crate::grid::{Edges, Grid, MAX_SIDE};

/// A shape with a shorter long side, such as 3x2, is an exact ratio and not a size that was rounded.
const MIN_ROUNDED_SIDE: u32 = 64;

/// A size as the user gave it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Size {
    /// The longer side.
    Side(u32),
    /// Columns and rows.
    Exact([u32; 2]),
}

/// The shape that a size did away with. It is only for a note, so it plays no part in comparisons.
#[derive(Debug, Clone, Default)]
pub struct Former(pub Option<[u32; 2]>);

impl PartialEq for Former {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The keys `size` and `shape`.
#[derive(Debug, Clone, PartialEq)]
pub struct Sizing {
    /// The size, if one was chosen. Otherwise an input map's size or the default holds.
    pub size: Option<Size>,
    /// Width to height. Without one, the world is square or has its input map's shape.
    pub shape: Option<[u32; 2]>,
    pub former_shape: Former,
    pub(super) default_side: u32,
}

/// Whether `size` is `shape` to within a cell, and within the rounding that `shape` may have had itself.
fn same_shape(shape: [u32; 2], size: [u32; 2]) -> bool {
    let [shape, size] = [shape, size].map(|sides| Grid::new(sides, Edges::Clamp));
    let rounding = if shape.long_side() < MIN_ROUNDED_SIDE { 0.0 } else { 0.5 / f64::from(shape.long_side()) };
    let slack = 1.0 / f64::from(size.long_side()) + rounding;
    shape.shape().into_iter().zip(size.shape()).all(|(own, other)| (own - other).abs() < slack)
}

/// Reads `1024`, `"1024x512"` or `[1024, 512]`.
fn sides(value: &Value, min_side: u32) -> Option<Vec<u32>> {
    let sides: Vec<i64> = match value {
        Value::String(text) => {
            text.split(['x', 'X', '×']).map(|side| side.trim().parse().ok()).collect::<Option<_>>()?
        }
        Value::Array(sides) => sides.iter().map(whole).collect::<Option<_>>()?,
        side => vec![whole(side)?],
    };
    sides.into_iter().map(|side| u32::try_from(side).ok().filter(|side| (min_side..=MAX_SIDE).contains(side))).collect()
}

impl Sizing {
    pub fn new(default_side: u32) -> Self {
        Self { size: None, shape: None, former_shape: Former(None), default_side }
    }

    /// Columns and rows that are not of the shape so far become the new shape.
    pub fn set_size(&mut self, value: &Value) -> Result<()> {
        self.size = Some(match sides(value, 2).as_deref() {
            Some(&[side]) => Size::Side(side),
            Some(&[columns, rows]) => {
                let size = [columns, rows];
                if !self.shape.is_some_and(|shape| same_shape(shape, size)) {
                    let former = self.shape.replace(size).unwrap_or([1, 1]);
                    self.former_shape.0 = Some(former).filter(|former| !same_shape(*former, size));
                }
                Size::Exact(size)
            }
            _ => refuse!("`size` is {}, but must be N or WxH, with sides from 2 to {MAX_SIDE}", shortened(value)),
        });
        Ok(())
    }

    /// The size so far keeps its longer side.
    pub fn set_shape(&mut self, value: &Value) -> Result<()> {
        let Some(&[width, height]) = sides(value, 1).as_deref() else {
            refuse!("`shape` is {}, but must be WxH, with sides from 1 to {MAX_SIDE}", shortened(value));
        };
        self.size = self.size.map(|_| Size::Side(self.long_side()));
        (self.shape, self.former_shape.0) = (Some([width, height]), None);
        Ok(())
    }

    /// Cells along the longer side.
    pub fn long_side(&self) -> u32 {
        match self.size {
            None => self.default_side,
            Some(Size::Side(side)) => side,
            Some(Size::Exact([columns, rows])) => columns.max(rows),
        }
    }

    /// The columns and rows of `shape`, with that longer side.
    pub fn of_shape(&self, shape: [u32; 2]) -> [u32; 2] {
        Grid::new(shape, Edges::Clamp).with_long_side(self.long_side()).size
    }
}
