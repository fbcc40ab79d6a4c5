//! Ledges, blocks and scree where the rock is bare, and lumps and swells where it is not.

use super::soil::LIE_REACH;
use super::{ByScale, rung_key};
use crate::error::Result;
use crate::gpu::shader;
use crate::grid::Grid;
use crate::kernels::detail::cell_q12;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{BEDDED, DEBRIS, HARDNESS, HEIGHT, LAKE_INSET, SEA_LEVEL_C, SOIL};
use crate::units::{Spacing, q12};

/// A bed is from this many widths of a cell thick, up to twice that.
const BED_CELLS: i32 = 4;
/// Beds fold over 2 to the first power of the first grid's cells, or to the second of the rung's if that is less.
const FOLD_SCALES: [u32; 2] = [3, 10];

/// How much of the first grid's unevenness each doubling shows. It says little of ground ten times as fine.
const MEMORY: [f64; 6] = [0.8, 0.7, 0.5, 0.2, 0.07, 0.03];

/// How far the ground between streams rises, in widths of a cell up to [`MAX_SWELL_CELL_M`].
const SWELL: ByScale = ByScale { cells_m: [2.0, 16.0], values: [0.0, 0.03] };
const MAX_SWELL_CELL_M: f64 = 40.0;
/// The share of the first grid's unevenness that becomes lumps.
const LUMPINESS: ByScale = ByScale { cells_m: [1.0, 16.0], values: [1.95, 0.9] };
/// What is added to that on cells so wide that a lump is a hill.
const HILLINESS: ByScale = ByScale { cells_m: [32.0, 128.0], values: [0.0, 0.25] };
/// Beds show through less soil than this. Wide cells hide the steepness that would bare them.
const THIN_SOIL_M: ByScale = ByScale { cells_m: [3.0, 24.0], values: [0.2, 1.9] };

#[derive(Debug)]
pub struct Weathering {
    /// The key `detail.roughness`.
    pub roughness: f64,
    /// The grid that detail starts from.
    pub base: Grid,
    /// As for [`Soil`](super::soil::Soil).
    pub slipping: f64,
}

impl Stage for Weathering {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, LIE_REACH)
            .also_writes(&[SOIL, HARDNESS, DEBRIS])
            .refines(2, &[SOIL, HARDNESS, DEBRIS])
            .reads(&[SEA_LEVEL_C, LAKE_INSET])
            .may_read(&[BEDDED])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region, spacing) = (context.run, context.region, context.relief_spacing());
        let doublings = region.grid.factor(self.base).into_iter().max().unwrap_or(1).ilog2();
        let remembered = MEMORY[(doublings.max(1) as usize).min(MEMORY.len()) - 1];
        let swell = SWELL.here(context) * spacing.mean_m().min(MAX_SWELL_CELL_M);
        let kernel = run
            .kernel(shader!("ground/weathering"))
            .constant("STRATA", context.has(BEDDED))
            .read("strata", &context.field_or_zero(BEDDED)?)
            .read("height", context.field(HEIGHT)?)
            .read("sea_level", context.field(SEA_LEVEL_C)?)
            .read("old_soil", context.field(SOIL)?)
            .read("old_hardness", context.field(HARDNESS)?)
            .read("old_debris", context.field(DEBRIS)?)
            .read("lake_inset", context.field(LAKE_INSET)?)
            .set("spacing", spacing.words())
            .set("key", rung_key(context, "weathering").bits())
            .set("fold_key", context.key("folds").bits())
            .set("fold_scale", (FOLD_SCALES[0] + doublings).min(FOLD_SCALES[1]))
            .set("bed_bits", (2 * BED_CELLS * cell_q12(spacing)).ilog2())
            .set("cell_m", cell_q12(spacing))
            .set("roughness", q12(self.roughness))
            .set("lumpiness", q12(remembered * (LUMPINESS.here(context) + HILLINESS.here(context))))
            .set("thin_soil", q12(THIN_SOIL_M.here(context)))
            .set("slipping", q12(self.slipping))
            .set("swell_m", q12(swell));
        let made =
            run.pass("weathering", || kernel.cost(128).make_all(region, ["result", "soil", "hardness", "debris"]))?;
        context.put_all([HEIGHT, SOIL, HARDNESS, DEBRIS], made)
    }
}
