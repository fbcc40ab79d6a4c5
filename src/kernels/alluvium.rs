//! Sediment that settles into valley floors and fans.

use super::stencil::Strip;
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};

/// The stencil, with nothing bound.
pub fn kernel<'a>(run: &'a Run) -> Dispatch<'a> {
    run.kernel(shader!("land/alluvium"))
}

/// Lets what `surface` holds above `rock` creep for `steps` steps.
pub fn spread(run: &Run, surface: &Field, rock: &Field, steps: u32) -> Result<Field> {
    run.pass("alluvium", || Strip::over(run, surface.region).iterate(surface, steps, || kernel(run).read("rock", rock)))
}
