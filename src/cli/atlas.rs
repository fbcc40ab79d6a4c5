//! `atlas`.

use std::path::PathBuf;

use landkiln::atlas::{Job, Recipe};

use crate::common::Common;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::report::Footprint;
use crate::values::{self, Seeds};
use crate::{interrupt, stdout};

const EXAMPLES: &str = "\
Examples:
  landkiln atlas -o tiles                                   terrain tiles, with a Tiled tileset
  landkiln atlas --set atlas.tile=256 --set grass.frequency=2 -o tiles
  landkiln atlas sprites --seed 7 -o sprites
  landkiln atlas granite --set atlas.sets=unreal -o rock    one texture for a 3D engine
  landkiln atlas world -o world-textures                    those of a baked world's materials
  landkiln atlas --print > mine.toml                        a recipe to edit, with every key explained";

/// Bake a texture atlas into a folder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// terrain-tiles, sprites, planets, gray-scott-chart, textures, one of those such as granite, a TOML file, or a
    /// world folder
    #[arg(default_value = "terrain-tiles")]
    recipe: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR", default_value = "atlas")]
    output: PathBuf,
    /// A number or `random` [default: the recipe's, or 0]
    #[arg(long, value_name = "N", value_parser = values::seeds, allow_negative_numbers = true)]
    seed: Option<Seeds>,
    /// Change one key, such as atlas.ktx2=rgba8, or ENTRY.KEY for a named entry. May be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = values::setting)]
    set: Vec<(String, String)>,
    /// Print the recipe as commented TOML, and bake nothing
    #[arg(long)]
    print: bool,
    /// Replace an atlas that is already there
    #[arg(long)]
    force: bool,
    /// Use the best adapter whose name, backend or kind contains this (see `landkiln adapters`)
    #[arg(long, value_name = "NAME", help_heading = "Running")]
    adapter: Option<String>,
    /// Write the adapter, the time of each pass and the peak GPU bytes to this file, as JSON
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    report: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (Arguments { output, report, adapter, .. }, cancel) = (arguments, interrupt::watch());
    let mut recipe = Recipe::load(&arguments.recipe)?;
    arguments.set.iter().try_for_each(|(key, value)| recipe.set(key, value).map(drop))?;
    match &arguments.seed {
        Some(Seeds::Range(_)) => return Err(Failure::input("`atlas` takes one seed, not a range")),
        Some(Seeds::Random(seed)) => console.always(format_args!("seed {seed}")),
        _ => {}
    }
    arguments.seed.iter().try_for_each(|seed| recipe.set("seed", seed.first()).map(drop))?;
    if arguments.print {
        return stdout::print(&recipe.to_toml());
    }
    let job = Job::new(&recipe).force(arguments.force).cancel(cancel).on_event(|event| console.show(event, [0, 1]));
    job.check(output)?;
    let mut summary = String::new();
    let (adapter, report) = (adapter.clone(), report.clone());
    let footprint = Footprint { inputs: job.files()?, folders: vec![output.clone()], ..Footprint::default() };
    Common { adapter, report, ..Common::default() }.on_gpu(&footprint, console, |gpu| {
        let baked = job.bake(gpu, output)?;
        let pages = match baked.pages[..] {
            [[columns, rows]] => format!("a {columns}x{rows} page"),
            _ => format!("{} pages", baked.pages.len()),
        };
        let counted = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
        let frames = counted(baked.frames, "frame");
        let frames = (baked.frames > 0).then(|| format!("{frames} on {pages}, {:.0}% full", 100.0 * baked.fill));
        let textures = (baked.textures > 0).then(|| counted(baked.textures, "texture"));
        summary = textures.into_iter().chain(frames).collect::<Vec<_>>().join(" and ");
        Ok(baked.report)
    })?;
    console.say(format_args!("Wrote {}: {summary}", output.display()));
    Ok(())
}
