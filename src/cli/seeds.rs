//! `generate --seed A..B`: a world folder for each seed, and a contact sheet of them all.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use landkiln::disk::resolved;
use landkiln::{Error, Event, Layer, Report};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::request::{Request, seed_folder};
use crate::sheet;

pub fn run(mut request: Request, seeds: RangeInclusive<u64>, console: &Console) -> Outcome {
    let (output, common) = (&request.arguments.output, &request.arguments.common);
    if request.arguments.shard.is_some() {
        return Err(Failure::input("--shard splits one world, so it takes one seed and not a range"));
    }
    if !request.layers.is_empty() && !request.layers.contains(&Layer::Map.name().into()) {
        console.note("the contact sheet is made from the `map` layer, so that is baked too");
        request.layers.push(Layer::Map.name().into());
    }
    let (sheet_file, dir_of) = (output.join(sheet::FILE), |seed: u64| seed_folder(output, seed));
    let mut waiting = Vec::new();
    for seed in seeds.clone() {
        let mut recipe = request.recipe.clone();
        let job = request.job(recipe.set("seed", seed)?);
        if common.force || !job.is_baked(dir_of(seed)) {
            job.check(dir_of(seed))?;
            waiting.push(recipe);
        }
    }
    let footprint = request.footprint();
    sheet::check(&sheet_file, &footprint.inputs, common.force)?;
    let kept = seeds.clone().count() - waiting.len();
    if kept > 0 {
        console.note(&format!("{kept} of the seeds are baked already, and are kept"));
    }
    common.on_gpu(&footprint, console, |gpu| {
        let bake = |index: usize, on_bar: bool| {
            let recipe = &waiting[index];
            if on_bar {
                console.label(format!("seed {}: ", recipe.seed()));
            }
            let job = request.job(recipe).on_event(|event| {
                if on_bar || matches!(event, Event::Note(_)) {
                    console.show(event, [index, waiting.len()]);
                }
            });
            job.bake(gpu, dir_of(recipe.seed()))
        };
        // A memory limit and a report each describe one bake at a time.
        Ok(bake_all(waiting.len(), common.memory.is_none() && common.report.is_none(), bake)?)
    })?;
    let pictures: Vec<_> =
        seeds.map(|seed| (format!("seed {seed}"), resolved(&dir_of(seed)).join(Layer::Map.file()))).collect();
    sheet::write(&sheet_file, &pictures)?;
    console.say(format_args!("Wrote {} and a folder for each seed", sheet_file.display()));
    Ok(())
}

/// Calls `bake(index, on_bar)` for each of `count` worlds, and starts no more once one fails.
///
/// A small world keeps the host and the GPU busy by turns. So if the first is one tile, the rest go two at a time.
fn bake_all(
    count: usize,
    may_pair: bool,
    bake: impl Fn(usize, bool) -> Result<Report, Error> + Sync,
) -> Result<Report, Error> {
    if count == 0 {
        return Ok(Report::default());
    }
    let (mut total, next) = (bake(0, true)?, AtomicUsize::new(1));
    let lane = |on_bar: bool| -> Result<Vec<Report>, Error> {
        std::iter::from_fn(|| Some(next.fetch_add(1, Ordering::Relaxed)).filter(|index| *index < count))
            .map(|index| bake(index, on_bar).inspect_err(|_| next.store(count, Ordering::Relaxed)))
            .collect()
    };
    let mut second = Ok(Vec::new());
    let first = std::thread::scope(|scope| {
        if may_pair && total.tiles == 1 {
            scope.spawn(|| second = lane(false));
        }
        lane(true)
    });
    first?.into_iter().chain(second?).for_each(|report| total += report);
    Ok(total)
}
