//! Draws textures at other sizes, for mips, tiles and the preview.

use super::finish::Maps;
use super::row::{Row, Sheet};
use crate::atlas::sheet::Rect;
use crate::error::Result;
use crate::gpu::{Field, shader};

/// The most pixels along a side that are averaged into one.
const MAX_TAPS: u32 = 32;

/// One texture of a field, on a square of another.
pub struct View {
    pub source: Rect,
    pub corner: [u32; 2],
    /// The texture's pixels along the square's side. More than its own repeat it, and fewer crop it.
    pub span: u32,
}

/// Draws each view on a square of `result` whose side is that of `squares`.
pub fn draw(squares: Sheet, source: &Field, is_colour: bool, views: &[View], result: &Field) -> Result<()> {
    let row = |view: &View| {
        (Row::default().constant("MAX_TAPS", MAX_TAPS as i32))
            .with("SOURCE", view.source.origin)
            .with("SOURCE_SIDE", view.source.size[0])
            .with("CORNER", view.corner)
            .with("SPAN", view.span)
            .with("IS_COLOUR", is_colour)
            .costing(4 * view.span.div_ceil(squares.side).min(MAX_TAPS).pow(2))
    };
    let rows: Vec<_> = views.iter().map(row).collect();
    let kernel = squares.kernel(shader!("texture/shrink"), &rows.iter().collect::<Vec<_>>())?;
    kernel.read("source", source).write("result", result).run(squares.cells(rows.len()))
}

impl Maps {
    /// The maps in these `slots` of `sheet` with `side` pixels, and their own sheet. Heights keep only their upper byte.
    pub fn resized<'a>(&self, sheet: Sheet<'a>, slots: &[usize], side: u32) -> Result<(Sheet<'a>, Self)> {
        let new = Sheet::new(sheet.run, side, slots.len());
        let view =
            |(to, &from)| View { source: sheet.slots.rect(from), corner: new.slots.rect(to).origin, span: sheet.side };
        let views: Vec<_> = slots.iter().enumerate().map(view).collect();
        let resized = |source: &Field, is_colour: bool| {
            let result = sheet.run.field(new.region())?;
            draw(new, source, is_colour, &views, &result).map(|()| result)
        };
        let (albedo, surface) = (resized(&self.albedo, true)?, resized(&self.surface, false)?);
        Ok((new, Self { albedo, surface, height: resized(&self.height, false)? }))
    }
}
