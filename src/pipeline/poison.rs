//! In tests, makes it an error for a stage to read further than it declared. A shader would only clamp such a read.
//!
//! Each step of a tile is run again, with noise in every cell that it has no right to. It must write the same.

use std::rc::Rc;

use super::context::StageContext;
use super::schedule::Schedule;
use super::step::Input;
use super::value::Value;
use crate::error::{Error, Result};
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::kernels::resample::footprint;
use crate::random::Key;

/// The width of the ring of noise, in cells.
const RING: u32 = 4;

/// The words of `field` over `region`, and `outside` where `valid` does not reach.
fn words(run: &Run, field: &Field, valid: Region, region: Region, outside: impl Fn(u64) -> i32) -> Result<Vec<i32>> {
    let (held, [columns, rows]) = (run.download(field)?, region.size);
    let word = |at: u32| {
        let cell =
            region.grid.nearest([region.origin[0] + at % columns, region.origin[1] + at / columns].map(|at| at as i32));
        let local = valid.local(cell).and_then(|_| field.region.local(cell));
        local.map_or_else(|| outside(at.into()), |[x, y]| held[(y * field.region.size[0] + x) as usize])
    };
    Ok((0..columns * rows).map(word).collect())
}

pub fn check(
    run: &Run,
    schedule: &Schedule,
    index: usize,
    region: Region,
    inputs: Vec<Rc<Value>>,
    outputs: &[Rc<Value>],
) -> Result<()> {
    let step = &schedule.steps[index];
    if region == region.grid.whole() || step.depth == 1 {
        return Ok(());
    }
    let poisoned = |(input, value): (&Input, Rc<Value>)| {
        if schedule.steps[input.writer].depth == 0 {
            return Ok(value);
        }
        let field = value.field(run, input.quantity.bits)?;
        let valid = footprint(region.grow(input.reach), field.region.grid);
        let noise = |at| Key::new(at).bits() as i32 >> 9;
        Ok(Rc::new(run.upload(valid.grow(RING), &words(run, field, valid, valid.grow(RING), noise)?)?.into()))
    };
    let inputs = step.inputs.iter().zip(inputs).map(poisoned).collect::<Result<_>>()?;
    let mut context = StageContext::new(run, &schedule.ladder, step, region, inputs);
    context.crops = false;
    schedule.stages[index].0.run(&context)?;
    for ((quantity, first), second) in step.outputs.iter().zip(outputs).zip(context.into_outputs()?) {
        let cells = |value: &Value| words(run, value.field(run, quantity.bits)?, region, region, |_| 0);
        if cells(first)? != cells(&second)? {
            return Err(Error::Gpu(format!(
                "stage `{}` reads further than it declared, for `{}`",
                step.name, quantity.name
            )));
        }
    }
    Ok(())
}
