//! The steps that `generate` and `erode` share.

use std::path::Path;

use landkiln::{AdapterKind, Cancel, Gpu, HeightMap, Job, ReadOptions, Recipe, Report};

use crate::args::Common;
use crate::console::Console;
use crate::failure::Outcome;
use crate::report::{self, Footprint};
use crate::values::Seeds;

impl Common {
    /// Applies `--set`, and then `--seed`. Of a range it takes the first seed.
    pub fn adjust(&self, recipe: &mut Recipe, seeds: Option<&Seeds>, console: &Console) -> Outcome {
        for (key, value) in &self.set {
            recipe.set(key, value)?;
        }
        if let Some(Seeds::Random(seed)) = seeds {
            console.always(format_args!("seed {seed}"));
        }
        if let Some(seeds) = seeds {
            recipe.set("seed", seeds.first())?;
        }
        Ok(())
    }

    /// Opens a height map or a mask, and prints what was assumed about it.
    pub fn open_map(&self, path: &Path, mask: bool, console: &Console) -> Outcome<HeightMap> {
        let mut options = ReadOptions::default().mask(mask);
        if let Some([low, high]) = self.range {
            options = options.range(low, high);
        }
        if let Some(cell) = self.cell {
            options = options.cell(cell);
        }
        if let Some(size) = self.raw_size {
            options = options.raw_size(size);
        }
        if let Some(encoding) = self.encoding {
            options = options.encoding(encoding);
        }
        if let Some(voids) = self.voids {
            options = options.voids(voids);
        }
        if let Some(metres) = self.sea_level {
            options = options.sea_level(metres);
        }
        if let Some(unit) = self.unit {
            options = options.unit(unit);
        }
        if let Some(sample) = self.nodata {
            options = options.nodata(sample);
        }
        let map = HeightMap::open(path, &options)?;
        map.notes().iter().for_each(|note| console.note(note));
        Ok(map)
    }

    /// A job with the flags that say how to run it.
    pub fn job<'a>(&self, recipe: &Recipe, cancel: &Cancel) -> Job<'a> {
        let mut job = Job::new(recipe).force(self.force).cancel(cancel.clone());
        if let Some(tile) = self.tile {
            job = job.tile(tile);
        }
        if let Some(bytes) = self.memory {
            job = job.memory(bytes);
        }
        job
    }

    /// Opens the GPU and runs `work` on it, with a bar and a report. Every other refusal must come before this.
    pub fn on_gpu(
        &self,
        footprint: &Footprint,
        console: &Console,
        work: impl FnOnce(&Gpu) -> Outcome<Report>,
    ) -> Outcome {
        self.report.iter().try_for_each(|path| report::check(path, footprint))?;
        let gpu = Gpu::open_named(self.adapter.as_deref().unwrap_or_default())?;
        if gpu.adapter().kind == AdapterKind::Software {
            let name = &gpu.adapter().name;
            console.note(&format!("{name} is a software adapter: it gives the same bytes as a GPU, more slowly"));
        }
        let done = console.with_bar(|| work(&gpu))?;
        self.report.iter().try_for_each(|path| report::write(path, &done))
    }
}
