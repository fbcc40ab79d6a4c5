//! Ising maps and dungeons: an annealed lattice, with the distance from its coast as height.

use super::dungeon;
use super::fields::{Lattice, light, metres};
use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::kernels::anneal::anneal;
use crate::kernels::distance;
use crate::pipeline::OnProgress;
use crate::recipe::Model;
use crate::world::plan::Plan;

pub fn lattice(plan: &Plan, run: &Run, on_progress: OnProgress) -> Result<Lattice> {
    on_progress("annealing", 0.0);
    let spins = anneal(run, plan.grid, &plan.params.ising, plan.key.named("ising"))?;
    let (spins, ends) = match plan.model {
        Model::Dungeon => dungeon::dig(plan, run, &spins).map(|(spins, ends)| (spins, Some(ends)))?,
        _ => (spins, None),
    };

    on_progress("distance", 0.7);
    let shore = distance::from_shore(run, &spins)?;
    drop(spins);
    let level = run.pass("distance", || share_of_greatest(run, &shore))?;
    let height = metres(plan, run, &level, 0.0)?;

    on_progress("colour", 0.9);
    let map = run.pass("colour", || {
        let kernel = match plan.model {
            Model::Dungeon => run.kernel(shader!("lattice/dungeon")).set("key", plan.key.named("grit").bits()),
            _ => run
                .kernel(shader!("lattice/ising_map"))
                .read("level", &level)
                .read("light", &light(plan, run, &height)?),
        };
        kernel.read("shore", &shore).make(shore.region)
    })?;
    Ok(Lattice { height, map, pattern: None, ends })
}

/// Distances in Q16, scaled so that the land furthest from the sea has 1.
fn share_of_greatest(run: &Run, shore: &Field) -> Result<Field> {
    let greatest = super::fields::extremes(run, shore)?[1].max(1);
    run.kernel(shader!("lattice/share")).read("shore", shore).set("greatest", greatest).make(shore.region)
}
