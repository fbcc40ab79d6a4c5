//! Hands stratigraphic columns to `lib/beds.wgsl`.

use std::rc::Rc;

use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::kernels::table::{ROW_BITS, table};
use crate::pipeline::{Quantity, StageContext};
use crate::stages::fields::{BEDDED, COLUMN, COLUMNS, DATUM};
use crate::terrain::column::{Column, SAMPLE_BITS};
use crate::units::fixed;

/// What a stage reads to look beds up.
pub const BEDS: [Quantity; 4] = [COLUMNS, DATUM, COLUMN, BEDDED];
/// A step is smoothed over this many widths of a cell, so that no cliff is too narrow for its grid.
const BLUR_CELLS: f64 = 0.22;
/// What each doubling of a bed's hardness adds to that of the rungs, and the limits of that.
const HARDNESS_PER_DOUBLING: f32 = 0.22;
const HARDNESS_LIMITS: [f32; 2] = [0.6, 1.6];
/// The most that one step moves the ground, in metres, so that it fits a word.
const MAX_RISE_M: f32 = 8000.0;

pub struct Beds {
    pub columns: Rc<Vec<Column>>,
    /// [`DATUM`], [`COLUMN`] and [`BEDDED`].
    pub fields: [Field; 3],
}

impl Beds {
    /// Those of a stage that reads [`BEDS`], if there are any.
    pub fn of(context: &StageContext) -> Result<Self> {
        let [datum, column, bedded] = [DATUM, COLUMN, BEDDED].map(|quantity| context.field_or_zero(quantity));
        let columns = if context.has(COLUMNS) { context.record(COLUMNS)? } else { Rc::default() };
        Ok(Self { columns, fields: [datum?, column?, bedded?] })
    }

    /// Binds them, with `words` for the heights of each column.
    pub fn bind<'a>(
        &self,
        run: &Run,
        kernel: Dispatch<'a>,
        words: impl Fn(&Column) -> Vec<i32>,
    ) -> Result<Dispatch<'a>> {
        let all = self.columns.iter().flat_map(|column| [vec![column.rate_q32 as i32], words(column)].concat());
        Ok(kernel
            .constant("ROW_BITS", ROW_BITS)
            .constant("SAMPLE_BITS", SAMPLE_BITS)
            .read("datum", &self.fields[0])
            .read("column", &self.fields[1])
            .read("bedded", &self.fields[2])
            .read("samples", &table(run, all.collect())?))
    }

    /// The heights and the hardness with the steps of the context's cells, from those with the steps of cells `from_m`
    /// wide, or with none.
    pub fn sharpen(&self, context: &StageContext, ground: [&Field; 2], from_m: Option<f64>) -> Result<[Field; 2]> {
        let blur_m = |cell_m: f64| (BLUR_CELLS * cell_m) as f32;
        let word = |(rise_m, hardness): (f32, &f32)| {
            let hardness = 1.0 + HARDNESS_PER_DOUBLING * (libm::log2f(*hardness) - 1.0);
            fixed(rise_m.clamp(-MAX_RISE_M, MAX_RISE_M).into(), 10) << 8
                | fixed(hardness.clamp(HARDNESS_LIMITS[0], HARDNESS_LIMITS[1]).into(), 7)
        };
        let words = |column: &Column| {
            let rises = column.sharpening(from_m.map(blur_m), blur_m(context.spacing.mean_m()));
            rises.into_iter().zip(&column.hardness).map(word).collect()
        };
        let kernel = context.run.kernel(shader!("landform/ledges")).read("height", ground[0]);
        let kernel = self.bind(context.run, kernel.read("old_hardness", ground[1]), words)?;
        context.run.pass("strata", || kernel.make_all(context.region, ["result", "hardness"]))
    }
}
