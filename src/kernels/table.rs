//! Lists of words as fields, for `lib/table.wgsl`.

use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::{Edges, Grid};

/// A row holds two to this power of words.
pub const ROW_BITS: u32 = 11;
const ROW_WORDS: usize = 1 << ROW_BITS;

/// A list of words as a field.
pub fn table(run: &Run, mut words: Vec<i32>) -> Result<Field> {
    let rows = words.len().div_ceil(ROW_WORDS).max(1);
    words.resize(rows * ROW_WORDS, 0);
    run.upload(Grid::new([ROW_WORDS as u32, rows as u32], Edges::Clamp).whole(), &words)
}
