//! `recipes`, `adapters` and `completions`, the commands that print to standard output.

use std::path::Path;

use clap::CommandFactory;
use landkiln::{Gpu, Recipe, atlas};

use crate::args::Arguments;
use crate::console::Console;
use crate::failure::Outcome;
use crate::stdout::print;

fn listed(builtins: &[(&str, &str)]) -> String {
    builtins.iter().map(|(name, summary)| format!("{name:15} {summary}\n")).collect()
}

pub fn recipes(name: Option<&Path>, schema: bool, console: &Console) -> Outcome {
    match (name, name.map(Recipe::load).transpose()) {
        (Some(name), Err(refusal)) if !schema => print(&atlas::Recipe::load(name).map_err(|_| refusal)?.to_toml()),
        (_, Err(refusal)) => Err(refusal.into()),
        (_, Ok(recipe)) if schema => print(&Recipe::json_schema(recipe.as_ref())),
        (_, Ok(Some(recipe))) => print(&recipe.to_toml()),
        (_, Ok(None)) => {
            // Scripts give each line of standard output to `generate`.
            print(&listed(&Recipe::builtins()))?;
            console.say(format_args!("\nFor `landkiln atlas`:\n{}", listed(&atlas::Recipe::builtins()).trim_end()));
            Ok(())
        }
    }
}

pub fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "landkiln", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub fn adapters() -> Outcome {
    print(&Gpu::adapters()?.iter().map(|adapter| format!("{adapter}\n")).collect::<String>())
}
