//! Says so when a recipe does not give what it asks for.

use super::plan::Plan;
use crate::life::Life;
use crate::life::symbol::Kind;
use crate::params::{Outline, StreamPower};
use crate::recipe::Model;

/// A summit that reaches this share of `stream_power.peak_m` is about as high as was asked.
const NEAR_PEAK: f64 = 0.85;

/// That a world whose highest ground is at `summit_m` has no land.
pub fn on_no_land(plan: &Plan, summit_m: f64) -> Option<String> {
    let params = &plan.params;
    let on_lattice =
        plan.model != Model::Landscape || params.coast.outline == Outline::Ising && plan.inputs.coast.is_none();
    let remedy = match plan.model {
        _ if plan.setup().edits.world => "see what its stages do to the heights",
        _ if plan.inputs.from.is_some() => "all the map is at or below 0 m, which --sea-level can change",
        _ if plan.grid.is_sphere() => "lower `planet.ocean`",
        Model::FourEquations => "lower `heat.suppression`, `lattice.low` or `lattice.water`",
        _ if on_lattice && !params.ising.steer => "without `ising.steer` the sea can take it all; try another seed",
        _ => "raise its `land_fraction`, or try another seed",
    };
    (summit_m <= 0.0).then(|| format!("this world has no land: {remedy}"))
}

/// Whether the user gave a peak, and no map or stage of their own decides the summit instead.
pub fn asks_for_peak(plan: &Plan) -> bool {
    plan.is_given("stream_power.peak_m")
        && !plan.grid.is_sphere()
        && plan.inputs.from.is_none()
        && !plan.setup().edits.world
}

/// That the summit falls short of that peak, and why.
pub fn on_peak(plan: &Plan, summit_m: f64, slope_limited: bool) -> Option<String> {
    let StreamPower { peak_m, max_slope, .. } = plan.params.stream_power;
    let cause = match slope_limited {
        true => format!("`stream_power.max_slope` ({max_slope}) holds it down; raise that, or `world.extent_m`"),
        false => "`coast.drowning` and a coarse `world.grid` lower it; ask for more".into(),
    };
    (summit_m > 0.0 && summit_m < NEAR_PEAK * peak_m)
        .then(|| format!("the summit reaches {summit_m:.0} m, not the {peak_m} m of `stream_power.peak_m`: {cause}"))
}

/// That fewer trees, towns or states fit than were asked for.
pub fn on_life(plan: &Plan, life: &Life) -> Vec<String> {
    let trees = life.symbols.iter().filter(|symbol| matches!(symbol.kind, Kind::Tree(_))).count();
    let counts = [
        ("trees", trees, plan.params.trees.count, "`trees.size`, `trees.cover` and `trees.highest` decide"),
        ("towns", life.towns.len(), plan.params.towns.count, "`towns.size` and `towns.highest` decide"),
        ("states", life.realm.states.len(), plan.params.states.count, "each needs a capital, so the towns decide"),
    ];
    let note = |(table, placed, asked, room): (&str, usize, u32, &str)| {
        let key = format!("{table}.count");
        (placed < asked as usize && plan.is_given(&key) && plan.recipe.uses(&key))
            .then(|| format!("only {placed} {table} fit, not the {asked} of `{key}`; {room} the room for them"))
    };
    counts.into_iter().filter_map(note).collect()
}
