//! The stages that make kinds of land, each against something that is known of it.

pub mod built_ins;
mod dunes;
mod glaciers;
mod karst;
mod ranges;
mod rivers;
mod strata;
mod volcanoes;

use landkiln::{HeightMap, Job, Layer};

use crate::drawing::{Baked, dry};
use crate::maps::GPU;
use crate::worlds::Map;

/// `ground` after a stage with these keys. `more` holds other keys of the recipe.
fn baked(ground: &HeightMap, keys: &str, more: &str) -> Baked {
    Baked::of(
        Job::new(&dry(&format!("{more}\nstage = [{{ name = 'own', {keys} }}]"))).from(ground).named_layers(&["masks"]),
    )
}

/// One channel of another layer of the same.
fn layer(ground: &HeightMap, keys: &str, more: &str, layer: Layer) -> Map {
    let recipe = dry(&format!("{more}\nstage = [{{ name = 'own', {keys} }}]"));
    Map::of(&Job::new(&recipe).from(ground).layers(&[layer]).generate(&GPU).unwrap(), layer)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

impl Baked {
    /// The rise over run toward the east and the north, in each cell off the edge.
    fn gradients(&self) -> Vec<(usize, [f64; 2])> {
        let ([columns, rows], run_m, values) = (self.height.size, 2.0 * self.world.cell_m()[0], &self.height.values);
        let inner = (1..rows - 1).flat_map(|y| (1..columns - 1).map(move |x| y * columns + x));
        let rise = |cell: usize| [values[cell + 1] - values[cell - 1], values[cell - columns] - values[cell + columns]];
        inner.map(|cell| (cell, rise(cell).map(|metres| metres / run_m))).collect()
    }

    /// The cells that are `by_m` higher than all on the square `reach` cells away, and highest inside it. With `by_m`
    /// below zero, those that are lower.
    fn tops(&self, reach: usize, by_m: f64) -> Vec<usize> {
        let [columns, rows] = self.height.size;
        let is_top = |&[x, y]: &[usize; 2]| {
            let mut square =
                (y - reach..=y + reach).flat_map(|south| (x - reach..=x + reach).map(move |east| [east, south]));
            square.all(|other| {
                let is_rim = other[0].abs_diff(x).max(other[1].abs_diff(y)) == reach;
                (self.height.at([x, y]) - self.height.at(other)) / by_m >= f64::from(is_rim)
            })
        };
        let inner = (reach..rows - reach).flat_map(|y| (reach..columns - reach).map(move |x| [x, y]));
        inner.filter(is_top).map(|[x, y]| y * columns + x).collect()
    }
}
