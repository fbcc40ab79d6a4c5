//! Sheets: the fields on which frames are drawn, many at a time, before they are packed.

use glam::UVec2;

use super::params::MAX_PAGE;
use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::{Edges, Grid, Region};

/// The longest side of a sheet, unless one frame is longer.
pub const SIDE: u32 = 4096;
/// The most frames on one sheet, which keeps a dispatch within the limit on workgroups.
pub const MAX_ON_SHEET: usize = 1024;

/// Pixels, from a north-west corner.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rect {
    pub origin: [u32; 2],
    pub size: [u32; 2],
}

impl Rect {
    pub fn end(self) -> [u32; 2] {
        (UVec2::from(self.origin) + UVec2::from(self.size)).into()
    }

    /// Writes its own pixels, row by row, into those of a sheet that is `width` wide.
    pub fn paste(self, pixels: &[i32], sheet: &mut [i32], width: u32) {
        let rows = sheet.chunks_mut(width as usize).skip(self.origin[1] as usize);
        for (row, from) in rows.zip(pixels.chunks(self.size[0] as usize)) {
            row[self.origin[0] as usize..][..from.len()].copy_from_slice(from);
        }
    }

    /// The pixels that it touches at the next mip level.
    pub fn halved(self) -> Self {
        let (origin, end) = (UVec2::from(self.origin) / 2, (UVec2::from(self.end()) + 1) / 2);
        Self { origin: origin.into(), size: (end - origin).into() }
    }
}

/// The fields that hold some frames.
#[derive(Clone)]
pub struct Sheet {
    /// sRGB with straight alpha.
    pub albedo: Field,
    /// The normal's x and y, the height and the roughness, a byte each.
    pub surface: Option<Field>,
    /// `pack_relief` words, for their claims, until transitions are drawn. Without them, claims come from the surface.
    pub relief: Option<Field>,
}

/// Where a frame has been drawn.
#[derive(Debug, Clone, Copy, Default)]
pub struct Drawn {
    pub sheet: usize,
    pub rect: Rect,
    /// The columns and rows that trimming took from its west and north.
    pub trimmed: [u32; 2],
    /// Its mean colour, with no alpha.
    pub mean: i32,
}

/// Everything that has been drawn.
pub struct Stock {
    pub sheets: Vec<Sheet>,
    /// For each frame of the plan.
    pub drawn: Vec<Drawn>,
}

impl Stock {
    /// Records a sheet, and where each of these frames lies on it.
    pub fn add(&mut self, sheet: Sheet, frames: impl IntoIterator<Item = (usize, Rect)>) {
        for (frame, rect) in frames {
            self.drawn[frame] = Drawn { sheet: self.sheets.len(), rect, ..Drawn::default() };
        }
        self.sheets.push(sheet);
    }
}

/// Square tiles row by row: `Slots` in `lib/atlas/slots.wgsl`.
#[derive(Debug, Clone, Copy)]
pub struct Slots {
    size: u32,
    count: u32,
    columns: u32,
    pitch: [u32; 2],
}

impl Slots {
    /// Each tile starts at a multiple of `step`.
    pub fn new(size: u32, count: usize, step: [u32; 2]) -> Self {
        let (count, pitch) = (count as u32, step.map(|step| size.next_multiple_of(step)));
        // Of the nearly square shapes, the one with the fewest empty slots.
        let least = (count - 1).isqrt() + 1;
        let columns = (least..=(least + least / 2).min(MAX_PAGE / pitch[0]))
            .min_by_key(|&columns| count.next_multiple_of(columns));
        Self { size, count, columns: columns.unwrap_or(least), pitch }
    }

    /// How many tiles of this size to put on one sheet.
    pub fn capacity(size: u32) -> usize {
        ((SIDE / size).max(1).pow(2) as usize).min(MAX_ON_SHEET)
    }

    pub fn sheet(self) -> Region {
        let size = [self.columns * self.pitch[0], self.count.div_ceil(self.columns) * self.pitch[1]];
        Grid::new(size, Edges::WrapBoth).whole()
    }

    /// The cells that a kernel runs on, for `count` of the tiles.
    pub fn column(self, count: usize) -> Region {
        area([self.size, self.size * count as u32])
    }

    pub fn rect(self, slot: usize) -> Rect {
        let [column, row] = [slot as u32 % self.columns, slot as u32 / self.columns];
        Rect { origin: [column * self.pitch[0], row * self.pitch[1]], size: [self.size; 2] }
    }

    pub fn words(self) -> [u32; 4] {
        [self.size, self.columns, self.pitch[0], self.pitch[1]]
    }
}

/// The size of a sheet, and where each frame lies on it.
pub type Shelves = ([u32; 2], Vec<(usize, Rect)>);

/// Lays pictures in rows on as many sheets as they need.
pub fn shelve(pictures: impl IntoIterator<Item = (usize, [u32; 2])>) -> Vec<Shelves> {
    let (mut sheets, mut next) = (Vec::<Shelves>::new(), [0, 0]);
    for (frame, size) in pictures {
        if next[0] + size[0] > SIDE / 2 {
            next = [0, sheets.last().map_or(0, |sheet| sheet.0[1])];
        }
        if sheets.last().is_none_or(|sheet| next[1] + size[1] > SIDE || sheet.1.len() == MAX_ON_SHEET) {
            sheets.push(Default::default());
            next = [0, 0];
        }
        let (rect, last) = (Rect { origin: next, size }, sheets.len() - 1);
        sheets[last].0 = UVec2::from(sheets[last].0).max(rect.end().into()).into();
        sheets[last].1.push((frame, rect));
        next[0] += size[0];
    }
    sheets
}

/// A region with plain edges.
pub fn area(size: [u32; 2]) -> Region {
    Grid::new(size, Edges::Clamp).whole()
}

/// A field with a row of words for each thing.
pub fn table<const N: usize>(run: &Run, rows: &[[i32; N]]) -> Result<Field> {
    run.upload(area([N as u32, rows.len() as u32]), rows.as_flattened())
}

/// A rectangle of a field that is `width` wide.
pub fn cut(words: &[i32], width: u32, Rect { origin: [x, y], size: [columns, rows] }: Rect) -> Vec<i32> {
    let lines = words.chunks(width as usize).skip(y as usize).take(rows as usize);
    lines.map(|line| &line[x as usize..][..columns as usize]).collect::<Vec<_>>().concat()
}
