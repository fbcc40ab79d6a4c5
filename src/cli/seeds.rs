//! `generate --seed A..B`: a world folder for each seed, and a contact sheet of them all.

use std::ops::RangeInclusive;

use landkiln::{Layer, Report};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::generate::Request;
use crate::sheet;

pub fn run(mut request: Request, seeds: RangeInclusive<u64>, console: &Console) -> Outcome {
    let (output, common) = (&request.arguments.output, &request.arguments.common);
    if request.arguments.shard.is_some() {
        return Err(Failure::input("--shard splits one world, so it takes one seed and not a range"));
    }
    if !request.layers.is_empty() && !request.layers.contains(&Layer::Map) {
        console.note("the contact sheet is made from the `map` layer, so that is baked too");
        request.layers.push(Layer::Map);
    }
    let (sheet_file, dir_of) = (output.join(sheet::FILE), |seed: u64| output.join(format!("seed-{seed}")));
    let mut waiting = Vec::new();
    for seed in seeds.clone() {
        let mut recipe = request.recipe.clone();
        let job = request.job(recipe.set("seed", seed)?);
        if common.force || !job.is_baked(dir_of(seed)) {
            job.check(dir_of(seed))?;
            waiting.push(recipe);
        }
    }
    sheet::check(&sheet_file, common.force)?;
    let kept = seeds.clone().count() - waiting.len();
    if kept > 0 {
        console.note(&format!("{kept} of the seeds are baked already, and are kept"));
    }
    common.on_gpu(output, console, |gpu| {
        let mut total = Report::default();
        for (index, recipe) in waiting.iter().enumerate() {
            console.label(format!("seed {}: ", recipe.seed()));
            let job = request.job(recipe).on_event(|event| console.show(event, [index, waiting.len()]));
            total += job.bake(gpu, dir_of(recipe.seed()))?;
        }
        Ok(total)
    })?;
    let pictures: Vec<_> = seeds.map(|seed| (format!("seed {seed}"), dir_of(seed).join(Layer::Map.file()))).collect();
    sheet::write(&sheet_file, &pictures).map_err(|cause| Failure::writing(&sheet_file, cause))?;
    console.say(format_args!("Wrote {} and a folder for each seed", sheet_file.display()));
    Ok(())
}
