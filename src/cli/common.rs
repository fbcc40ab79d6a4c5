//! The flags and steps that `generate` and `erode` share.

use std::path::{Path, PathBuf};

use clap::Args;
use landkiln::{AdapterKind, Cancel, Encoding, Gpu, HeightMap, HeightUnit, Job, ReadOptions, Recipe, Report, Voids};

use crate::console::Console;
use crate::failure::Outcome;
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
    /// Metres at sample 0 and at full scale, for a height map that has no unit [default: 0:1000]
    #[arg(long, value_name = "MIN:MAX", value_parser = values::range, allow_hyphen_values = true, help_heading = "Input")]
    pub range: Option<[f64; 2]>,
    /// Width of the height map's cells [default: the file's, or else a map 5000 m across]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Input")]
    pub cell: Option<f64>,
    /// `terrarium` or `terrain-rgb` for heights in a picture's colours; `big-endian` or `little-endian` for a raw file
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub encoding: Option<Encoding>,
    /// Columns and rows of an .r16, .raw or .r32 file that is not square
    #[arg(long, value_name = "WxH", value_parser = values::sides, help_heading = "Input")]
    pub raw_size: Option<[u32; 2]>,
    /// What stands in for cells with no height: `sea`, or `fill` from the ground around [default: fill; sea in a mask]
    #[arg(long, value_name = "sea|fill", help_heading = "Input")]
    pub voids: Option<Voids>,
    /// Height of the sea in the height map. A world's heights are measured from it [default: 0]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Input")]
    pub sea_level: Option<f64>,
    /// Unit of the height map's heights [default: the file's, or else m]
    #[arg(long, value_name = "m|ft|us-ft", help_heading = "Input")]
    pub unit: Option<HeightUnit>,
    /// A sample that marks a void, besides those that the file marks
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = "Input")]
    pub nodata: Option<f64>,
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
