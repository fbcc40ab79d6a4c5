//! What the flags of `generate` ask for.

use std::path::{Path, PathBuf};

use landkiln::{Cache, Cancel, HeightMap, Job, Layer, Recipe};

use crate::args::Generate;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::report::Footprint;
use crate::values::{self, Seeds};

/// All that the flags ask for, with the input opened.
pub struct Request<'a> {
    pub arguments: &'a Generate,
    pub recipe: Recipe,
    /// Empty for the recipe's usual ones.
    pub layers: Vec<String>,
    input: Option<HeightMap>,
    cache: Option<Cache>,
    cancel: Cancel,
}

impl<'a> Request<'a> {
    pub fn new(arguments: &'a Generate, console: &Console) -> Outcome<Self> {
        let (Generate { from, coast, common, .. }, cancel) = (arguments, interrupt::watch());
        common.reading.check(from.is_some(), coast.is_some())?;
        let mut recipe = Recipe::load(&arguments.recipe)?;
        common.adjust(&mut recipe, arguments.seed.as_ref(), console)?;
        if let Some(size) = &arguments.size {
            recipe.set("size", arguments.region.map_or_else(|| Ok(size.clone()), |region| long_side(size, region))?)?;
        }
        let input =
            from.as_ref().or(coast.as_ref()).map(|path| common.reading.open_map(path, coast.is_some(), console));
        let cache = arguments.cache.as_ref().map(|dir| Cache::on_disk(dir, arguments.cache_size));
        Ok(Self { arguments, recipe, layers: arguments.layers.clone(), input: input.transpose()?, cache, cancel })
    }

    /// What it reads, and the folders that it writes.
    pub fn footprint(&self) -> Footprint {
        let Generate { output, frames, seed, .. } = self.arguments;
        let inputs =
            [self.recipe.files(), &self.recipe.entry_files(), self.input.as_ref().map_or(&[], HeightMap::files)]
                .concat();
        let mut folders: Vec<_> = frames.iter().chain([output]).cloned().collect();
        if let Some(Seeds::Range(seeds)) = seed {
            let of_seeds = folders.iter().flat_map(|dir| seeds.clone().map(|seed| seed_folder(dir, seed)));
            folders.extend(of_seeds.collect::<Vec<_>>());
        }
        folders.extend(self.arguments.cache.clone());
        Footprint { inputs, folders, ..Footprint::default() }
    }

    /// The job that bakes `recipe` as the flags ask.
    pub fn job(&self, recipe: &Recipe) -> Job<'_> {
        let mut job = self.arguments.common.job(recipe, &self.cancel);
        if !self.layers.is_empty() {
            let fixed: Vec<Layer> = self.layers.iter().filter_map(|name| name.parse().ok()).collect();
            let named: Vec<_> =
                self.layers.iter().map(String::as_str).filter(|name| name.parse::<Layer>().is_err()).collect();
            job = job.layers(&fixed).named_layers(&named);
        }
        if let Some(cells) = self.arguments.window {
            job = job.window(cells);
        }
        if let Some(metres) = self.arguments.region {
            job = job.region(metres);
        }
        if let Some(cache) = &self.cache {
            job = job.cache(cache);
        }
        if let Some([index, count]) = self.arguments.shard {
            job = job.shard(index, count);
        }
        if let Some(dir) = &self.arguments.frames {
            let many = matches!(self.arguments.seed, Some(Seeds::Range(_)));
            job = job.frames(if many { seed_folder(dir, recipe.seed()) } else { dir.clone() });
        }
        match &self.input {
            Some(mask) if self.arguments.coast.is_some() => job.coast(mask),
            Some(map) => job.from(map),
            None => job,
        }
    }
}

/// The `--size` of a region as one number. As columns and rows it would change the shape of the world.
fn long_side(size: &str, [.., width_m, height_m]: [f64; 4]) -> Outcome<String> {
    let Ok([columns, rows]) = values::sides(size) else { return Ok(size.into()) };
    let long = columns.max(rows);
    let [across, down] = [width_m, height_m].map(|side| f64::from(long) * side / width_m.max(height_m));
    let differs = (across - f64::from(columns)).abs() >= 1.0 || (down - f64::from(rows)).abs() >= 1.0;
    if differs && width_m.min(height_m) > 0.0 {
        return Err(Failure::input(format!(
            "--size {columns}x{rows} is not the shape of the region, which is {width_m} by {height_m} m; \
             give {across:.0}x{down:.0}, or its longer side alone"
        )));
    }
    Ok(long.to_string())
}

/// Where one seed of a range goes in `dir`.
pub fn seed_folder(dir: &Path, seed: u64) -> PathBuf {
    dir.join(format!("seed-{seed}"))
}
