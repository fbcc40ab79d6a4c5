//! What a shown world is baked from, and the same world on other grids.

use std::sync::Arc;

use crate::error::{Result, refuse};
use crate::grid::{Edges, Grid, MAX_SIDE, Region};
use crate::recipe::{Model, Recipe};
use crate::world::plan::{Inputs, Plan};
use crate::{HeightMap, Job};

/// The longest side of a preview or a close-up, in cells.
pub const MAX_SHOWN_SIDE: u32 = 2048;
/// Close-ups stop at the first grid whose cells are no wider than this.
const FINEST_CELL_M: f64 = 1.0;

/// A recipe, perhaps with a window, and the user's own land.
#[derive(Clone)]
pub struct Source {
    pub recipe: Recipe,
    pub map: Option<Arc<InputMap>>,
}

/// The map of `--from` or `--coast`.
pub struct InputMap {
    pub(super) heights: HeightMap,
    pub(super) is_coast: bool,
    /// The flags that open it, as a shell takes them.
    pub(super) flags: String,
}

impl InputMap {
    /// `words` are those of a command line that name the map and say how to read it.
    pub fn new(heights: HeightMap, is_coast: bool, words: &[String]) -> Self {
        let quoted = |word: &String| format!(" {}", shlex::try_quote(word).unwrap_or_default());
        Self { heights, is_coast, flags: words.iter().map(quoted).collect() }
    }
}

impl From<Recipe> for Source {
    fn from(recipe: Recipe) -> Self {
        Self { recipe, map: None }
    }
}

impl Source {
    pub fn inputs(&self) -> Inputs<'_> {
        let given = |is_coast| self.map.as_deref().filter(|map| map.is_coast == is_coast).map(|map| &map.heights);
        Inputs { from: given(false), coast: given(true) }
    }

    pub fn plan(&self) -> Result<Plan<'_>> {
        crate::world::window::plan(&self.recipe, self.inputs(), None, None)
    }

    pub fn job(&self) -> Job<'_> {
        let mut job = Job::new(&self.recipe);
        job.inputs = self.inputs();
        job
    }

    /// Whether it has all that it takes to be baked.
    pub fn is_complete(&self) -> bool {
        self.recipe.inputs.is_empty() || self.map.is_some()
    }

    /// A lattice model makes another world at each size.
    fn has_one_size(&self) -> bool {
        matches!(self.recipe.model, Model::FourEquations | Model::IsingMap | Model::Dungeon)
    }

    /// The value of `size` that gives this world these columns and rows.
    pub fn size_text(&self, [columns, rows]: [u32; 2]) -> String {
        let is_plain = self.recipe.is_global() || columns == rows && self.map.is_none();
        if is_plain { columns.to_string() } else { format!("{columns}x{rows}") }
    }

    fn resized(&self, side: u32) -> Result<Self> {
        let (mut resized, shape) = (self.clone(), Grid::new(self.plan()?.shape, Edges::Clamp));
        resized.recipe.set("size", self.size_text(shape.with_long_side(side).size))?;
        Ok(resized)
    }

    /// The same world on at most `side` cells a side.
    pub fn shrunk(self, side: u32) -> Result<Self> {
        if !(16..=MAX_SHOWN_SIDE).contains(&side) {
            refuse!("the preview size is {side}, but must be from 16 to {MAX_SHOWN_SIDE}");
        }
        let own = self.plan()?.grid.long_side();
        if self.has_one_size() && own > MAX_SHOWN_SIDE {
            refuse!(
                "this model makes another world at each size, so it has no preview above {MAX_SHOWN_SIDE} cells a side"
            );
        }
        if self.has_one_size() || own <= side { Ok(self) } else { self.resized(side) }
    }

    /// How many times a close-up may halve its cells. None if it has no close-ups.
    pub fn max_zoom(&self) -> Option<u32> {
        let plan = self.plan().ok().filter(|_| self.is_complete() && !self.has_one_size())?;
        let cell_m = plan.spacing.0[0].max(plan.spacing.0[1]);
        let most = (MAX_SIDE / plan.grid.long_side()).ilog2();
        Some((0..most).find(|zoom| cell_m / f64::from(1 << zoom) <= FINEST_CELL_M).unwrap_or(most))
    }

    /// A window on the grid whose cells are halved `zoom` times. It is counted from this source's own first cell, and is
    /// cut off where the source ends.
    pub fn close_up(&self, zoom: u32, [x, y, columns, rows]: [u32; 4]) -> Result<Self> {
        let Some(most) = self.max_zoom() else { refuse!("this world has no close-ups") };
        if zoom > most {
            refuse!("the zoom is {zoom}, but must be at most {most} for this world");
        } else if ![columns, rows].iter().all(|side| (1..=MAX_SHOWN_SIDE).contains(side)) {
            refuse!("the close-up is {columns}x{rows}, but each side must be from 1 to {MAX_SHOWN_SIDE}");
        }
        let own = self.plan()?.window;
        let mut finer = self.resized(own.grid.long_side() << zoom)?;
        let grid = Grid::new(finer.plan()?.grid.size, Edges::Clamp);
        let start = [0, 1].map(|axis| i64::from(own.origin[axis] << zoom) + i64::from([x, y][axis]));
        let limit = [0, 1].map(|axis| i64::from(((own.origin[axis] + own.size[axis]) << zoom).min(grid.size[axis])));
        if (0..2).any(|axis| start[axis] >= limit[axis]) {
            refuse!("this world has no cell {:?} at zoom {zoom}", [x, y]);
        }
        let size = [0, 1].map(|axis| (limit[axis] - start[axis]).min([columns, rows][axis].into()) as u32);
        finer.recipe.provenance.window = Some(Region { grid, origin: start.map(|cells| cells as u32), size });
        Ok(finer)
    }
}
