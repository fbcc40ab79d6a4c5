//! The rows of the layer `scatter` on the final ground, which is drawn again for them, square by square.

use glam::DVec2;

use crate::error::{Error, Result};
use crate::formats::BLOCK;
use crate::gpu::Run;
use crate::grid::Region;
use crate::life::Life;
use crate::life::documents::Row;
use crate::life::geojson::rounded;
use crate::pipeline::{Quantity, Runner};
use crate::recipe::surface::Checked;
use crate::stages::fields::{self, HEIGHT};
use crate::stages::scatter::Scatter;
use crate::units::{METRE, Q12};
use crate::world::plan::Plan;

/// The most places that all entries together may try, as the file is made in memory.
const MAX_CANDIDATES: f64 = 8e6;
/// The side of the squares, in cells, until memory runs short.
const SQUARE: u32 = 2048;

/// The recipe's enabled entries.
fn entries<'a>(plan: &'a Plan) -> Vec<Checked<'a, Scatter>> {
    let all = plan.recipe.lists().map_or(Vec::new(), |lists| lists.surface.scatter);
    all.into_iter().filter(|own| own.enabled).collect()
}

/// The fields that it is made from. With none, the rows have the world grid's heights.
pub fn needs(plan: &Plan) -> Vec<Quantity> {
    let chances: Vec<_> = entries(plan).iter().map(|own| fields::chance(&own.entry.name)).collect();
    let is_final = !chances.is_empty() || plan.setup().edits.paved;
    is_final.then_some(HEIGHT).into_iter().chain(chances).collect()
}

/// Refuses more things than the limit.
pub fn check(plan: &Plan) -> Result<()> {
    let (area_m2, mut count) = (plan.window.cells() as f64 * plan.spacing.0[0] * plan.spacing.0[1], 0.0);
    for Checked { entry, keys, .. } in entries(plan) {
        count += area_m2 / keys.square_m().powi(2);
        if keys.width_m[0] > keys.width_m[1] {
            return Err(entry.error("width_m", "the least of `width_m` comes first"));
        } else if count > MAX_CANDIDATES {
            let cause = format!(
                "{count:.0} places would be tried, and the limit is {MAX_CANDIDATES}; lower `density`, or bake a --region"
            );
            return Err(entry.error("density", cause));
        }
    }
    Ok(())
}

/// The rows of `life`, then those of each entry from the south-west, which `write` makes into a file.
pub fn rows<T>(run: &Run, plan: &Plan, runner: &Runner, life: &Life, write: impl FnOnce(&[Row]) -> T) -> Result<T> {
    let (entries, wanted, plane) = (entries(plan), needs(plan), runner.schedule.ladder.plane(plan.grid));
    let (mut rows, mut things, scale) = (life.rows(), Vec::new(), plan.grid.extent() / life.land.size());
    let mut squares: Vec<Region> = plan.window.squares(SQUARE).filter(|_| !wanted.is_empty()).collect();
    while let Some(square) = squares.pop() {
        let drawn = runner.tile(run, square, &wanted).and_then(|fields| {
            let parts = wanted.iter().map(|&quantity| Ok((fields.field(run, quantity)?, square)));
            run.download_as(&parts.collect::<Result<Vec<_>>>()?, |_, word| word)
        });
        let words: Vec<_> = match drawn {
            Err(Error::OutOfMemory(_)) if square.size.iter().any(|&side| side > BLOCK) => {
                squares.extend(square.squares((square.size[0].max(square.size[1]) / 2).max(BLOCK)));
                continue;
            }
            drawn => drawn?,
        };
        let index = |cells: DVec2| {
            let cell = cells.floor().as_ivec2().into();
            let [x, y] = plan.grid.index(cell).and_then(|_| square.local(plan.grid.nearest(cell)))?;
            Some((y * square.size[0] + x) as usize)
        };
        let height_m = |index: usize| rounded(words[0][index] as f32 / METRE, 2);
        for row in &mut rows {
            row.height_m = index(row.at * scale).map_or(row.height_m, height_m);
        }
        let [north_west, south_east] = square.corners().map(|corner| plane.place(corner));
        let corners = [north_west.min(south_east), north_west.max(south_east)];
        for (number, Checked { entry, keys, .. }) in entries.iter().enumerate() {
            for (own, at, key) in keys.candidates(corners, plan.key.named("scatter entry").named(&entry.name)) {
                let stands =
                    |&index: &usize| ((key.named("chance").bits() >> (32 - Q12)) as i32) < words[1 + number][index];
                let Some(index) = index(plane.cells(at)).filter(|_| at.cmplt(plane.size_m).all()).filter(stands) else {
                    continue;
                };
                let width_m =
                    keys.width_m[0] + (keys.width_m[1] - keys.width_m[0]) * key.named("width").share().powi(2);
                let row = Row {
                    kind: if keys.kind.is_empty() { &entry.name } else { &keys.kind },
                    species: &entry.name,
                    at: plane.cells(at) / scale,
                    height_m: height_m(index),
                    width_m: rounded(width_m, 2),
                    degrees: key.named("turn").bits() % 360,
                    name: None,
                };
                things.push(((number, own.y, own.x), row));
            }
        }
    }
    things.sort_by_key(|thing| thing.0);
    rows.extend(things.into_iter().map(|thing| thing.1));
    Ok(write(&rows))
}
