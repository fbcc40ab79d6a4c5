//! Drives the kernels built on `lib/stencil.wgsl`.

use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run};
use crate::grid::{Grid, Region};

/// The cells and steps that one invocation takes. It changes speed and nothing else.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Strip {
    /// Cells across.
    pub columns: u32,
    /// Cells down.
    pub rows: u32,
    /// Steps fused into one dispatch.
    pub steps: u32,
}

impl Strip {
    /// Few enough live values to stay in a GPU's registers, and enough invocations to fill it.
    pub const HARDWARE: Self = Self { columns: 2, rows: 8, steps: 2 };
    /// A processor pays most for loads and stores, and spills cheaply.
    pub const SOFTWARE: Self = Self { columns: 8, rows: 64, steps: 4 };
    /// Repeats less of its neighbours' work. It takes a second or two to compile, and SwiftShader cannot compile a
    /// kernel so long in any useful time.
    const LAVAPIPE_LARGE: Self = Self { columns: 32, rows: 256, steps: 4 };

    /// The shape that suits the adapter.
    pub fn of(run: &Run) -> Self {
        if run.is_software() { Self::SOFTWARE } else { Self::HARDWARE }
    }

    /// The shape that suits the adapter and a region of this size.
    pub fn over(run: &Run, region: Region) -> Self {
        if run.is_lavapipe() && region.cells() >= 1 << 21 { Self::LAVAPIPE_LARGE } else { Self::of(run) }
    }

    /// As [`Self::over`], for a run that may be long enough to repay a kernel of its own. The usual strips leave lavapipe
    /// half-empty workgroups on a field a few hundred cells wide; these make one full workgroup for each core.
    pub fn lasting(run: &Run, region: Region, steps: u32) -> Self {
        let ([width, height], cores) = (region.size, rayon::current_num_threads() as u32);
        if run.is_lavapipe() && steps >= 256 && (257..=512).contains(&width) {
            return Self {
                columns: width.div_ceil(32),
                rows: height.div_ceil(2 * cores).clamp(32, 128),
                ..Self::SOFTWARE
            };
        }
        Self::over(run, region)
    }

    /// The shape for `steps` steps of a stencil so light that loads and stores are most of its cost. It fuses more of
    /// them, unless that would leave more to go one at a time.
    pub fn for_light_steps(self, steps: u32) -> Self {
        if self == Self::LAVAPIPE_LARGE && steps % 8 < 4 { Self { steps: 8, ..self } } else { self }
    }

    /// A stencil's kernel in this shape.
    pub fn shape(self, kernel: Dispatch) -> Dispatch {
        let Self { columns, rows, steps } = self;
        kernel.constant("COLUMNS", columns).constant("ROWS", rows).constant("STEPS", steps)
    }

    /// Runs `steps` steps of a stencil. Inside a tile, each step spoils one more cell of the halo.
    pub fn iterate<'a>(self, source: &Field, steps: u32, kernel: impl Fn() -> Dispatch<'a>) -> Result<Field> {
        let mut field = source.clone();
        let mut left = steps;
        while left > 0 {
            // A remainder goes a step at a time, in narrow strips, whose kernel compiles quickly.
            let strip @ Self { columns, rows, steps, .. } =
                if left >= self.steps { self } else { Self { columns: self.columns.min(4), steps: 1, ..self } };
            let ([width, height], edges) = (field.region.size, field.region.grid.edges);
            field = strip
                .shape(kernel())
                .read("source", &field)
                .invocations(Grid::new([width.div_ceil(columns), height.div_ceil(rows)], edges).whole())
                .cost((columns + 2 * steps) * (rows + 2 * steps) * steps)
                .make(field.region)?;
            left -= steps;
        }
        Ok(field)
    }
}
