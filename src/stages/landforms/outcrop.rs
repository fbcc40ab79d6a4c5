//! What landforms show at the surface: the colours of beds, lava, ash and ice, and the shares of each deposit.

use super::beds::{BEDS, Beds};
use crate::error::Result;
use crate::gpu::shader;
use crate::kernels::detail::cell_q12;
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::stages::fields::*;
use crate::units::Spacing;

/// What it may find on the ground, each with its name in the shader.
const FOUND: [(Quantity, &str); 5] =
    [(ICE_DEPTH, "ice"), (SAND_DEPTH, "sand"), (MORAINE, "moraine"), (LAVA, "lava"), (ASH, "ash")];
/// The colours of beds are smoothed over this many widths of a cell, or thin ones would be moire.
const BLUR_CELLS: f64 = 0.3;

#[derive(Debug)]
pub struct Outcrop;

impl Stage for Outcrop {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&[ROCK_COLOUR, DEPOSITS, SOIL]).reads(&[HEIGHT, MOTTLE, SOIL]);
        access.may_read(&FOUND.map(|found| found.0)).may_read(&BEDS).given(&[COLUMNS, BURIED, LAVA])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let run = context.run;
        let mut kernel = (run.kernel(shader!("landform/outcrop")))
            .constant("STRATA", context.has(COLUMNS))
            .constant("GLACIERS", context.has(MORAINE))
            .constant("VOLCANOES", context.has(LAVA))
            .read("height", context.field(HEIGHT)?)
            .read("mottle", context.field(MOTTLE)?)
            .read("old_soil", context.field(SOIL)?)
            .set("drape", cell_q12(context.ladder.spacing(context.ladder.world())))
            .set("key", context.key("outcrop").bits());
        for (quantity, name) in FOUND {
            kernel = kernel.read(name, &context.field_or_zero(quantity)?);
        }
        let word = |[red, green, blue]: [u8; 3]| i32::from_le_bytes([red, green, blue, 0]);
        let blur_m = (BLUR_CELLS * context.spacing.mean_m()) as f32;
        let kernel =
            Beds::of(context)?.bind(run, kernel, |column| column.colours(blur_m).into_iter().map(word).collect())?;
        let made = run.pass("outcrop", || kernel.make_all(context.region, ["colour", "deposits", "soil"]))?;
        context.put_all([ROCK_COLOUR, DEPOSITS, SOIL], made)
    }
}
