//! Makes pixels of a drawing.

use glam::DVec2;

use super::table::{ROW_BITS, table};
use crate::draw::bins::{Bins, SIDE, STROKED, WINDING_SHIFT};
use crate::draw::{Colour, Drawing};
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};

/// The longest side that is painted at once, which bounds the host's lists.
pub const MAX_SIDE: u32 = 2048;

/// A drawing, and how it is to be painted.
pub struct Painting<'a> {
    /// What to paint.
    pub drawing: &'a Drawing,
    /// Pixels for each unit of the drawing, east and south.
    pub scale: DVec2,
    /// Whether colours are ids, which are never blended.
    pub ids: bool,
}

/// A canvas of one premultiplied colour, for any region.
pub fn plain(run: &Run, colour: Colour) -> Result<Field> {
    run.upload(Grid::new([1, 1], Edges::Clamp).whole(), &[i32::from_le_bytes(colour)])
}

impl Painting<'_> {
    /// Premultiplied RGBA over `region`: the drawing on top of `canvas`. The region must not cross a wrapped side.
    pub fn over(&self, run: &Run, canvas: &Field, region: Region) -> Result<Field> {
        run.pass("paint", || {
            let result = run.field(region)?;
            region.squares(MAX_SIDE).try_for_each(|part| self.part(run, canvas, part, &result))?;
            Ok(result)
        })
    }

    fn part(&self, run: &Run, canvas: &Field, part: Region, result: &Field) -> Result<()> {
        let flush = |bins: &mut Bins, canvas: &Field, result: &Field| {
            let words = bins.take();
            let cost = 32 + 4 * words.len() * (SIDE * SIDE) as usize / part.cells();
            run.kernel(shader!("picture/paint"))
                .constant("ROW_BITS", ROW_BITS)
                .constant("SIDE_BITS", SIDE.ilog2())
                .constant("STROKED", STROKED)
                .constant("WINDING_SHIFT", WINDING_SHIFT)
                .read("canvas", canvas)
                .read("table", &table(run, words)?)
                .write("result", result)
                .set("first", bins.first.map(|at| at as i32))
                .set("columns", bins.count[0] as i32)
                .set("ids", self.ids)
                .cost(cost as u32)
                .run(Region { grid: Grid { edges: Edges::Clamp, ..part.grid }, ..part })
        };
        let (mut bins, mut canvas) = (Bins::new(part, self.scale), canvas.clone());
        for shape in &self.drawing.shapes {
            if bins.is_full() {
                let so_far = run.field(part)?;
                flush(&mut bins, &canvas, &so_far)?;
                canvas = so_far;
            }
            bins.add(shape);
        }
        flush(&mut bins, &canvas, result)
    }
}
