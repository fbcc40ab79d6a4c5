//! Finds what a recipe sets that cannot act, before any work.

use super::landscape::schedule;
use super::plan::Plan;
use crate::phrases::excerpt;
use crate::pipeline::{Phase, Schedule};
use crate::recipe::Model;
use crate::recipe::lists::Lists;
use crate::stages::fields::HEIGHT;

/// The tables that are read outside the stages.
const OF_DRAWINGS: [&str; 2] = ["fantasy.", "globe."];
/// The stages whose results show if the heights change after them.
const MADE_FROM_HEIGHTS: [&str; 7] = ["rivers", "sun", "towns", "river_beds", "cover", "shade", "normals"];

fn of_all_layers<'a>(plan: &Plan<'a>) -> crate::Result<Schedule<'a>> {
    schedule(plan, &Vec::from_iter(plan.available().iter().map(|&layer| layer.into())))
}

/// All that a landscape's stages are given.
fn signature(plan: &Plan) -> Option<String> {
    of_all_layers(plan).ok().map(|schedule| format!("{:?}{}", schedule.ladder, schedule.signature()))
}

/// A note for each key that was set in vain, each stage that has nothing to run on, and a change of shape.
pub fn notes(plan: &Plan) -> Vec<String> {
    let (recipe, mut notes) = (&plan.recipe, unread(&plan.recipe));
    if plan.model != Model::Landscape {
        return notes;
    }
    let (own, Ok(schedule)) = (signature(plan), of_all_layers(plan)) else { return notes };
    // A key cannot act if the stages would be given the same with another value.
    let is_idle = |key: &&str| {
        let other = recipe.params_unlike(key).and_then(|params| Plan::with(recipe, params, plan.inputs).ok());
        recipe.uses(key)
            && !OF_DRAWINGS.iter().any(|table| key.starts_with(table))
            && other.is_some_and(|other| signature(&other) == own)
    };
    let has_rungs = schedule.levels.iter().any(|level| level.phase == Phase::Rung);
    let no_rungs = "at this size, which adds no detail rung";
    for key in recipe.changed_keys().filter(is_idle) {
        let reason = match plan.inputs {
            inputs
                if !has_rungs
                    && (key.starts_with("detail.") || key.starts_with("droplets.") && inputs.from.is_some()) =>
            {
                no_rungs
            }
            inputs if inputs.from.is_some() => "with this --from map",
            inputs if inputs.coast.is_some() => "with this --coast mask",
            _ => "in this recipe, as no stage that reads it runs",
        };
        notes.push(format!("`{key}` changes nothing {reason}"));
    }
    if let Ok(Lists { order, .. }) = recipe.lists() {
        let on_rungs = order.added_in(Phase::Rung).filter(|_| !has_rungs);
        notes.extend(on_rungs.map(|(name, _)| format!("stage `{}` changes nothing {no_rungs}", excerpt(name))));
        let changed =
            |name| format!("`{name}` is a built-in stage, which its entry changes; a new stage needs another name");
        notes.extend(order.mistaken_for_new().map(changed));
        notes.extend(
            [Phase::World, Phase::Finish]
                .into_iter()
                .flat_map(|phase| order.added_in(phase))
                // Dunes are meant to follow the rivers, and keep clear of them.
                .filter(|(_, kind)| kind.name != "dunes")
                .filter_map(|(name, _)| too_late(&schedule, name)),
        );
    }
    notes.extend(reshaped(plan));
    notes
}

/// A note for each key that was set and that the recipe's model does not read.
pub fn unread(recipe: &crate::Recipe) -> Vec<String> {
    let unread = recipe.changed_keys().filter(|key| !recipe.uses(key));
    unread.map(|key| format!("this recipe does not read `{key}`, so setting it changes nothing")).collect()
}

/// That the stage `name` changes the heights after others have made water, towns or pictures from them.
fn too_late(schedule: &Schedule, name: &str) -> Option<String> {
    let own = schedule.steps.iter().position(|step| step.name == name && step.outputs.contains(&HEIGHT))?;
    let earlier = schedule.steps[..own].iter().filter(|step| step.depth == schedule.steps[own].depth);
    let stale: Vec<_> = earlier.map(|step| step.kind).filter(|kind| MADE_FROM_HEIGHTS.contains(kind)).collect();
    let stale = (!stale.is_empty()).then(|| stale.join("`, `"))?;
    Some(format!(
        "stage `{name}` changes the heights after `{stale}` read them, so water, towns or pictures may not fit the ground"
    ))
}

fn reshaped(plan: &Plan) -> Option<String> {
    let (is_free, [columns, rows]) = (plan.inputs.from.or(plan.inputs.coast).is_none(), plan.grid.size);
    let [width, height] = plan.recipe.sizing.former_shape.0.filter(|_| is_free && !plan.grid.is_sphere())?;
    let former = if width == height { "square".into() } else { format!("{width}x{height}") };
    Some(format!(
        "the size {columns}x{rows} changes the recipe's shape, which was {former}, so this is another world. \
         For the same one at other sizes, add --set shape={columns}x{rows} or bake from its folder, and give --size N"
    ))
}
