//! The grids and steps of one landscape.

use super::layers::needs;
use crate::error::Result;
use crate::grid::Grid;
use crate::layer::AnyLayer;
use crate::params::Method;
use crate::pipeline::ladder::detail_rungs;
use crate::pipeline::{Ladder, Level, Phase, Schedule};
use crate::stages::fields::{EXTREMES, SLOPE_LIMITED};
use crate::stages::list;
use crate::world::notes;
use crate::world::plan::Plan;

/// The ladder, then the world grid, the grid that detail starts from, each doubling of that, and the output.
fn grids(plan: &Plan) -> (Ladder, Vec<Level>) {
    let (output, world) = (plan.grid, &plan.params.world);
    let map = plan.inputs.from.map(|map| Grid { size: map.size(), ..output });
    let ladder = match map {
        None => Ladder::doubling(Grid { size: plan.shape, ..output }, world.grid, world.extent_m),
        Some(map) => Ladder::single(
            // A sphere's rungs have far to go, and need streams on the grid that they start from.
            if output.is_sphere() && map.long_side() <= 2 * world.grid {
                map
            } else {
                map.with_long_side(map.long_side().min(world.grid))
            },
            [0, 1].map(|axis| plan.spacing.0[axis] * f64::from(output.size[axis])),
        ),
    };
    let level = |phase, grid| Level { phase, grid, spacing: ladder.spacing(grid) };
    let start = map.unwrap_or(ladder.world());
    let rungs = detail_rungs(start, output);
    // A map that is finer than the output is averaged as it is read, unless streams need every rung to be a doubling.
    let doubles = plan.params.detail.method == Method::Streams && !rungs.is_empty();
    let base = if map.is_some() && output.long_side() < start.long_side() && !doubles { output } else { start };
    let rungs = rungs.into_iter().map(|grid| level(Phase::Rung, grid));
    let finish = Level { phase: Phase::Finish, grid: output, spacing: plan.spacing };
    let levels = [level(Phase::World, ladder.world()), level(Phase::Base, base)]
        .into_iter()
        .chain(rungs)
        .chain([finish])
        .collect();
    (ladder, levels)
}

/// The steps that `layers` need, or the refusal of the recipe's stages.
pub fn schedule<'a>(plan: &Plan<'a>, layers: &[AnyLayer]) -> Result<Schedule<'a>> {
    let ((ladder, levels), lists, setup) = (grids(plan), plan.recipe.lists()?, plan.setup());
    let mut wanted: Vec<_> = layers.iter().flat_map(|&layer| needs(plan, layer)).collect();
    wanted.extend((setup.inputs.from.is_none() || setup.edits.world).then_some(EXTREMES));
    wanted.extend(notes::asks_for_peak(plan).then_some(SLOPE_LIMITED));
    let mut rungs = levels.iter().filter(|level| level.phase == Phase::Rung).map(|level| level.spacing);
    let base_spacing =
        ladder.spacing(plan.inputs.from.map_or(ladder.world(), |map| Grid { size: map.size(), ..plan.grid }));
    let finest = rungs.clone().next_back().unwrap_or(base_spacing);
    let (has_rungs, last_of_several) = (rungs.next().is_some(), rungs.next_back());
    let grids = list::Grids {
        base: levels[1].grid,
        base_spacing,
        finest,
        has_rungs,
        last_of_several,
        starts_on_world: levels[1].grid == levels[0].grid,
    };
    let list = lists.apply(&plan.built, list::built_in(&plan.params, setup, grids), setup.edits.paved)?;
    Schedule::new(&list, ladder, levels, plan.key, &wanted).map_err(|fault| lists.blame(fault))
}
