//! What the editor is told of a draft. No GPU.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use crate::error::Result;
use crate::params::schema::Setting;
use crate::pipeline::Phase;
use crate::recipe::editing::{self, HEADINGS};
use crate::recipe::entries::Entry;
use crate::recipe::{Model, Recipe};
use crate::viewer::source::Source;
use crate::world::plan::{Plan, size_and_shape};
use crate::world::{idle_keys, landscape};

/// All that can be known of a recipe's bake before it starts.
pub struct Forecast {
    /// The name and phase of each step.
    steps: Vec<(String, Phase)>,
    /// The sides of the map, and of a cell of the world grid.
    extent_m: [f64; 2],
    cell_m: f64,
    notes: Vec<String>,
}

impl Forecast {
    /// Refuses what a bake would refuse before it opens a device.
    pub fn new(source: &Source) -> Result<Self> {
        let plan = Plan::new(&source.recipe, source.inputs())?;
        let mut steps = Vec::new();
        if plan.model == Model::Landscape {
            let layers: Vec<_> =
                plan.available().iter().map(|&layer| layer.into()).chain(plan.named_layers()).collect();
            steps.extend(
                landscape::schedule(&plan, &layers)?.steps.into_iter().map(|step| (step.name, step.level.phase)),
            );
        }
        let extent_m = [0, 1].map(|axis| plan.spacing.0[axis] * f64::from(plan.grid.size[axis]));
        let cell_m = extent_m[0].max(extent_m[1]) / f64::from(plan.params.world.grid);
        Ok(Self { steps, extent_m, cell_m, notes: idle_keys::notes(&plan) })
    }
}

/// The recipe's stages in the order in which they run, among the built-in ones that run or that it names.
pub fn order(recipe: &Recipe, forecast: Option<&Forecast>) -> Json {
    let Ok(lists) = recipe.lists() else { return json!([]) };
    let runs = |name: &str, phase| forecast.is_some_and(|own| own.steps.contains(&(name.to_owned(), phase)));
    let is_named = |name: &str| recipe.stages.iter().any(|entry| entry.name == name);
    let shown = lists.order.names().into_iter().filter(|&(name, phase)| is_named(name) || runs(name, phase));
    shown
        .filter(|stage| stage.1 != Phase::Base)
        .map(|(name, phase)| json!({ "name": name, "phase": phase.write() }))
        .collect()
}

/// The entries of each list.
pub fn lists(recipe: &Recipe) -> Json {
    let whole = |entry: &Entry| {
        let mut keys = json!(entry.iter().collect::<BTreeMap<_, _>>());
        keys["name"] = entry.name.as_str().into();
        keys
    };
    HEADINGS.iter().map(|&heading| (heading, recipe.list(heading).into_iter().map(whole).collect::<Json>())).collect()
}

/// The seed, the size and the keys of the tables that `wanted` picks.
pub fn values(source: &Source, wanted: impl Fn(&str) -> bool) -> Json {
    let (recipe, inputs) = (&source.recipe, source.inputs());
    let mut values = json!(recipe.values().iter().filter(|(key, _)| wanted(key)).collect::<BTreeMap<_, _>>());
    let [columns, rows] = size_and_shape(recipe, inputs.from.or(inputs.coast))[0];
    values["seed"] = recipe.seed().to_string().into();
    values["size"] = if columns == rows { columns.to_string() } else { format!("{columns}x{rows}") }.into();
    values
}

/// A recipe's values and entries, and how its bake would go.
pub fn described(source: &Source, forecast: &Result<Forecast>) -> Json {
    let (recipe, foreseen) = (&source.recipe, forecast.as_ref().ok());
    json!({
        "model": recipe.model.write(),
        "globe": recipe.is_global(),
        "values": values(source, |key| recipe.uses(key)),
        "limits": editing::narrowed(recipe),
        "lists": lists(recipe),
        "order": order(recipe, foreseen),
        "extentM": foreseen.map(|own| own.extent_m),
        "cellM": foreseen.map(|own| own.cell_m),
        "notes": foreseen.map_or(&[][..], |own| &own.notes),
        "fault": forecast.as_ref().err().map(ToString::to_string),
        "flags": source.map.as_ref().map_or("", |map| &map.flags),
    })
}
