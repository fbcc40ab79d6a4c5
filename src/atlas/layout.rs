//! Where each frame lies: tiles in a grid, and the rest packed round them.

use super::margins::Margins;
use super::pack::{Limits, pack};
use super::params::Atlas;
use super::plan::Plan;
use super::sheet::{Drawn, Rect};

impl Margins {
    /// A frame in the middle of the cell at `origin`.
    fn place(self, index: usize, size: [u32; 2], origin: [u32; 2]) -> Placed {
        let cell = Rect { origin, size: size.map(|side| self.cell(side)) };
        let origin = [0, 1].map(|axis| origin[axis] + (cell.size[axis] - size[axis]) / 2);
        Placed { index, cell, frame: Rect { origin, size } }
    }
}

/// A frame on a page.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    /// In the plan.
    pub index: usize,
    pub frame: Rect,
    /// The frame with its extrusion.
    pub cell: Rect,
}

#[derive(Debug, Default)]
pub struct Page {
    pub size: [u32; 2],
    pub placed: Vec<Placed>,
    /// How many of those, from the first, are tiles in a grid.
    pub tiles: usize,
}

pub fn pages(plan: &Plan, drawn: &[Drawn]) -> Vec<Page> {
    let (settings, tiles) = (&plan.settings, plan.tiles());
    let margins = Margins::of(settings);
    let limits = Limits { side: margins.page / margins.step, power_of_two: settings.power_of_two };
    let mut pages = grids(&tiles, settings, margins);
    let others: Vec<_> = (0..drawn.len()).filter(|index| tiles.binary_search(index).is_err()).collect();
    // The last grid is packed too, as one rectangle that stays where it is.
    let mut shared = pages.pop();
    let cells = others.iter().map(|&index| drawn[index].rect.size.map(|side| margins.cell(side)));
    let cells = shared.iter().map(|page| page.size).chain(cells);
    let sizes: Vec<_> = cells.map(|cell| cell.map(|side| side / margins.step)).collect();
    let pinned = usize::from(shared.is_some());
    for packed in pack(&sizes, limits, shared.is_some()) {
        let mut page = Page { size: packed.size.map(|side| side * margins.step), ..shared.take().unwrap_or_default() };
        let frames = packed.placed.iter().filter_map(|(at, origin)| Some((others[at.checked_sub(pinned)?], origin)));
        page.placed.extend(
            frames.map(|(index, origin)| {
                margins.place(index, drawn[index].rect.size, origin.map(|at| at * margins.step))
            }),
        );
        page.placed[page.tiles..].sort_by_key(|placed| placed.index);
        pages.push(page);
    }
    pages.iter_mut().for_each(|page| page.size = page.size.map(|side| limits.round(side)));
    pages
}

fn grids(tiles: &[usize], settings: &Atlas, margins: Margins) -> Vec<Page> {
    let (cell, count) = (margins.cell(settings.tile), tiles.len() as u32);
    let most = (margins.page / cell).max(1);
    let wanted = if settings.columns == 0 { count.saturating_sub(1).isqrt() + 1 } else { settings.columns };
    // Longer rows are better than a second page, which would split a Wang set.
    let columns = wanted.max(count.div_ceil(most)).min(most);
    let grid = |tiles: &[usize]| {
        let place =
            |(slot, &index)| margins.place(index, [settings.tile; 2], [slot % columns * cell, slot / columns * cell]);
        let count = tiles.len() as u32;
        let size = [count.min(columns) * cell, count.div_ceil(columns) * cell];
        Page { size, placed: (0u32..).zip(tiles).map(place).collect(), tiles: tiles.len() }
    };
    tiles.chunks((columns * most) as usize).map(grid).collect()
}

/// What the names of a page's files start with.
pub fn stem(page: usize) -> String {
    if page == 0 { "atlas".into() } else { format!("atlas-{page}") }
}
