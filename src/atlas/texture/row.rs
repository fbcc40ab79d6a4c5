//! What a kernel is told of each texture, and the dispatch that runs it over a sheet of them.

use crate::atlas::sheet::{Slots, area};
use crate::error::Result;
use crate::gpu::{Dispatch, Run, Shader, Words};
use crate::grid::{Edges, Grid, Region};

/// The pixels of a column that share one reading of the row. A load costs a processor as much as a noise's corner.
const SOFTWARE_BLOCK: u32 = 16;

/// One texture's row of a kernel's table. The kernel gets a constant for each column, so no layout is typed twice.
#[derive(Clone, Default, PartialEq)]
pub struct Row {
    constants: Vec<(&'static str, i32)>,
    words: Vec<i32>,
    /// The work of one pixel, in texel loads or their like.
    cost: u32,
}

impl Row {
    /// Adds the columns that start at `name`. Only the last may differ in number from one texture to the next.
    pub fn with(self, name: &'static str, value: impl Words) -> Self {
        let column = self.words.len() as i32;
        let mut row = self.constant(name, column);
        row.words.extend(value.words().into_iter().map(u32::cast_signed));
        row
    }

    /// Declares a constant that is the same for every texture.
    pub fn constant(mut self, name: &'static str, value: i32) -> Self {
        self.constants.push((name, value));
        self
    }

    /// Adds to the work of one pixel.
    pub fn costing(self, cost: u32) -> Self {
        Self { cost: self.cost + cost, ..self }
    }
}

/// Textures of one size that lie on the same fields: `lib/texture/sheet.wgsl`.
#[derive(Clone, Copy)]
pub struct Sheet<'a> {
    pub run: &'a Run<'a>,
    pub slots: Slots,
    pub side: u32,
    pub count: usize,
    block: u32,
}

impl<'a> Sheet<'a> {
    pub fn new(run: &'a Run<'a>, side: u32, count: usize) -> Self {
        let block = if run.is_software() { SOFTWARE_BLOCK } else { 1 };
        Self { run, slots: Slots::new(side, count, [1, 1]), side, count, block }
    }

    /// For a kernel whose one pixel may take all the loops that a driver allows.
    pub fn pixel_by_pixel(self) -> Self {
        Self { block: 1, ..self }
    }

    pub fn region(self) -> Region {
        self.slots.sheet()
    }

    /// The cells that a kernel runs on, for so many of the textures.
    pub fn cells(self, count: usize) -> Region {
        Grid::new([self.side, self.side.div_ceil(self.block) * count as u32], Edges::WrapBoth).whole()
    }

    /// A dispatch over every texture, each with its row.
    pub fn kernel(self, shader: Shader, rows: &[&Row]) -> Result<Dispatch<'a>> {
        self.kernel_from(0, shader, rows)
    }

    /// The same for the textures from the slot `first` on.
    pub fn kernel_from(self, first: usize, shader: Shader, rows: &[&Row]) -> Result<Dispatch<'a>> {
        let width = rows.iter().map(|row| row.words.len()).fold(1, usize::max);
        let mut words = vec![0; width * rows.len()];
        for (words, row) in words.chunks_mut(width).zip(rows) {
            words[..row.words.len()].copy_from_slice(&row.words);
        }
        let table = self.run.upload(area([width as u32, rows.len() as u32]), &words)?;
        let kernel = self.run.kernel(shader).constant("BLOCK", self.block);
        Ok((rows[0].constants.iter().fold(kernel, |kernel, &(name, value)| kernel.constant(name, value)))
            .read("table", &table)
            .set("slots", self.slots.words())
            .set("first", first as u32)
            .invocations(self.cells(rows.len()))
            .cost(self.block * rows.iter().map(|row| row.cost).fold(32, u32::max)))
    }
}
