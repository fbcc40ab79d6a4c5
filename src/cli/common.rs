//! The flags and steps that `generate` and `erode` share.

use std::path::PathBuf;

use clap::Args;
use landkiln::machine::{first_that_compiles, open_each};
use landkiln::{AdapterKind, Cancel, Gpu, Job, Recipe, Report};

use crate::console::Console;
use crate::failure::Outcome;
use crate::reading::Reading;
use crate::report::{self, Footprint};
use crate::values::{self, Seeds};

/// What `generate` and `erode` share.
#[derive(Args, Default)]
pub struct Common {
    /// Change one key of the recipe. May be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = values::setting)]
    pub set: Vec<(String, String)>,
    /// Replace output that is already there
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub reading: Reading,
    /// Use the best adapter whose name, backend or kind contains this (see `landkiln adapters`)
    #[arg(long, value_name = "NAME", help_heading = "Running")]
    pub adapter: Option<String>,
    /// Cells along the side of a tile. It never changes the result
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Running")]
    pub tile: Option<u32>,
    /// Memory to stay within, such as 512MiB or 4G. It never changes the result
    #[arg(long, value_name = "SIZE", value_parser = values::bytes, help_heading = "Running")]
    pub memory: Option<u64>,
    /// Write the adapter, the time of each pass and the peak GPU bytes to this file, as JSON
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    pub report: Option<PathBuf>,
}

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
    /// If the driver refuses a shader, `work` runs again on the next adapter.
    pub fn on_gpu(
        &self,
        footprint: &Footprint,
        console: &Console,
        mut work: impl FnMut(&Gpu) -> Outcome<Report>,
    ) -> Outcome {
        self.report.iter().try_for_each(|path| report::check(path, footprint))?;
        let gpus = open_each(self.adapter.as_deref().unwrap_or_default())?;
        let bake = |gpu: &Gpu| {
            if gpu.adapter().kind == AdapterKind::Software {
                let name = &gpu.adapter().name;
                console.note(&format!("{name} is a software adapter: it gives the same bytes as a GPU, more slowly"));
            }
            console.with_bar(|| work(gpu))
        };
        let (_, done) = first_that_compiles(gpus, |note| console.note(note), bake)?;
        self.report.iter().try_for_each(|path| report::write(path, &done))
    }
}
