//! Copies frames onto pages and into arrays, with their extrusion, and makes each frame's mips from that frame alone.

use std::collections::BTreeMap;

use super::layout::Placed;
use super::sheet::{Rect, Slots, Stock, area, table};
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::units::pack_pair;

/// The columns and rows that one row of `place.wgsl`'s table covers.
const BLOCK: [u32; 2] = [32, 64];
/// A table may be no taller than this.
const MAX_BLOCKS: usize = 8192;
/// Facing up, low and rough: the surface of sprites and of empty room.
const FLAT: i32 = i32::from_le_bytes([128, 128, 0, 255]);

/// Which field of the sheets is meant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Plane {
    Albedo,
    Surface,
}

/// One picture on its way to a frame.
struct Move {
    to: Placed,
    from: Rect,
    /// From the frame's coordinates, doubled when halving, to the picture's.
    shift: [i32; 2],
}

impl Move {
    /// The corner of the picture goes to the corner of the frame.
    fn cornered(from: Rect, to: Placed, scale: u32) -> Self {
        Self { to, from, shift: [0, 1].map(|axis| from.origin[axis] as i32 - (scale * to.frame.origin[axis]) as i32) }
    }
}

pub struct Composer<'a> {
    pub run: &'a Run<'a>,
    pub stock: &'a Stock,
    pub plane: Plane,
}

impl Composer<'_> {
    /// A page at full size, and then `mips` further levels.
    pub fn page(&self, mut size: [u32; 2], placed: &[Placed], mips: u32) -> Result<Vec<Field>> {
        let (mut levels, mut placed) = (vec![self.gather(size, placed)?], placed.to_vec());
        for level in 0..mips as usize {
            let halve = |from: &Placed| {
                let to = Placed { frame: from.frame.halved(), cell: from.cell.halved(), ..*from };
                Move { to, from: from.frame, shift: [0, 0] }
            };
            let moves: Vec<_> = placed.iter().map(halve).collect();
            size = size.map(|side| side / 2);
            levels.push(self.halve(&levels[level], size, &moves)?);
            placed = moves.iter().map(|moved| moved.to).collect();
        }
        Ok(levels)
    }

    /// Square frames of one `side` at every level down to a pixel: each level's field, and where each frame is in it.
    pub fn layers(&self, frames: &[usize], side: u32) -> Result<Vec<(Field, Vec<Placed>)>> {
        let mut levels: Vec<(Field, Vec<Placed>)> = Vec::new();
        for level in 0..=side.ilog2() {
            let slots = Slots::new(side >> level, frames.len(), [1, 1]);
            let place = |(slot, &index)| Placed { index, frame: slots.rect(slot), cell: slots.rect(slot) };
            let (size, placed) = (slots.sheet().size, frames.iter().enumerate().map(place).collect::<Vec<_>>());
            let field = match levels.last() {
                None => self.gather(size, &placed)?,
                Some((larger, before)) => {
                    let moves = before.iter().zip(&placed).map(|(from, to)| Move::cornered(from.frame, *to, 2));
                    self.halve(larger, size, &moves.collect::<Vec<_>>())?
                }
            };
            levels.push((field, placed));
        }
        Ok(levels)
    }

    fn gather(&self, size: [u32; 2], placed: &[Placed]) -> Result<Field> {
        let mut by_sheet = BTreeMap::<_, Vec<_>>::new();
        for to in placed {
            let drawn = self.stock.drawn[to.index];
            by_sheet.entry(drawn.sheet).or_default().push(Move::cornered(drawn.rect, *to, 1));
        }
        self.run.pass("compose", || {
            let result = self.blank(size, placed.iter())?;
            for (sheet, moves) in by_sheet {
                let sheet = &self.stock.sheets[sheet];
                let source = if self.plane == Plane::Albedo { Some(&sheet.albedo) } else { sheet.surface.as_ref() };
                source.into_iter().try_for_each(|source| self.place(source, &result, &moves, false))?;
            }
            Ok(result)
        })
    }

    fn halve(&self, source: &Field, size: [u32; 2], moves: &[Move]) -> Result<Field> {
        self.run.pass("mips", || {
            let result = self.blank(size, moves.iter().map(|moved| &moved.to))?;
            self.place(source, &result, moves, true).map(|()| result)
        })
    }

    /// A field that is empty wherever no cell will lie.
    fn blank<'a>(&self, size: [u32; 2], placed: impl Iterator<Item = &'a Placed>) -> Result<Field> {
        if placed.map(|placed| area(placed.cell.size).cells()).sum::<usize>() == area(size).cells() {
            return self.run.field(area(size));
        }
        let word = if self.plane == Plane::Albedo { 0 } else { FLAT };
        self.run.kernel(shader!("atlas/fill")).set("word", word).make(area(size))
    }

    fn place(&self, source: &Field, result: &Field, moves: &[Move], halve: bool) -> Result<()> {
        let ends =
            |rect: Rect| [rect.origin, rect.end().map(|end| end - 1)].map(|at| pack_pair(at.map(u32::cast_signed)));
        let mut rows = Vec::new();
        for Move { to, from, shift } in moves {
            let ([frame, picture], end) = ([to.frame, *from].map(ends), to.cell.end());
            let starts = |axis: usize| (to.cell.origin[axis]..end[axis]).step_by(BLOCK[axis] as usize);
            for origin in starts(1).flat_map(|y| starts(0).map(move |x| [x, y])) {
                let block = ends(Rect { origin, size: [0, 1].map(|axis| BLOCK[axis].min(end[axis] - origin[axis])) });
                let mean = self.stock.drawn[to.index].mean;
                rows.push([block[0], block[1], frame[0], frame[1], picture[0], picture[1], pack_pair(*shift), mean]);
            }
        }
        rows.chunks(MAX_BLOCKS).try_for_each(|rows| {
            self.run
                .kernel(shader!("atlas/place"))
                .constant("HALVE", halve)
                .constant("COLOUR", self.plane == Plane::Albedo)
                .constant(
                    "CLEAR",
                    self.plane == Plane::Albedo && self.stock.sheets.iter().any(|sheet| sheet.surface.is_none()),
                )
                .read("table", &table(self.run, rows)?)
                .read("source", source)
                .write("result", result)
                .cost(16 * BLOCK[1])
                .run(area([BLOCK[0], rows.len() as u32]))
        })
    }
}
