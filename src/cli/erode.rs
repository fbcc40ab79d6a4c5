//! `erode`.

use landkiln::{HeightMap, ReadOptions, Recipe, Voids};

use crate::args::Erode;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::report::Footprint;
use crate::values::Seeds;

pub fn run(arguments: &Erode, console: &Console) -> Outcome {
    let (Erode { input, output, seed, layers, common, .. }, cancel) = (arguments, interrupt::watch());
    if let Some(Seeds::Range(_)) = seed {
        return Err(Failure::input("`erode` takes one seed, not a range"));
    }
    let mut recipe = arguments.recipe.as_ref().map_or_else(|| Ok(Recipe::erosion()), Recipe::load)?;
    if !recipe.uses("erosion.coarsest_m") {
        console.note(
            "--recipe makes a world, so its light droplets are used; `extends = \"erosion\"` gives the usual ones",
        );
    }
    common.adjust(&mut recipe, seed.as_ref(), console)?;
    let map = common.reading.open_map(input, false, console)?;
    let mask = arguments
        .mask
        .as_ref()
        .map(|path| HeightMap::open(path, &ReadOptions::default().cell(1.0).voids(Voids::Sea)))
        .transpose()?;
    let mut job = common.job(&recipe, &cancel).layers(layers).on_event(|event| console.show(event, [0, 1]));
    if let Some(mask) = &mask {
        job = job.mask(mask);
    }
    job.check_erode(&map, output)?;
    let footprint = Footprint {
        inputs: [recipe.files(), map.files(), mask.as_ref().map_or(&[], HeightMap::files)].concat(),
        files: layers.iter().map(|layer| output.with_extension(layer.file())).chain([output.clone()]).collect(),
        ..Footprint::default()
    };
    common.on_gpu(&footprint, console, |gpu| Ok(job.erode(gpu, &map, output)?))?;
    console.say(format_args!("Wrote {}", output.display()));
    Ok(())
}
