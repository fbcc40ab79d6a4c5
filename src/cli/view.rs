//! `view`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use landkiln::viewer::{InputMap, Options, Viewer};

use crate::console::Console;
use crate::failure::Outcome;
use crate::reading::Reading;

const EXAMPLES: &str = "\
Examples:
  landkiln view world            a baked world or planet, of any size
  landkiln view archipelago      the editor, on a built-in or a TOML file
  landkiln view --from dem.tif   the editor, on your own heights
  landkiln view galaxy.sqlite    a galaxy, such as `landkiln galaxy` makes";

/// Show a world in the browser, with an editor and a galaxy of planets
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A world folder, a recipe or a galaxy file [default: the editor, on `island`]
    #[arg(value_name = "DIR")]
    subject: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Where planets are kept. It is made when the first is saved
    #[arg(long, value_name = "FILE", default_value = crate::galaxy::FILE)]
    galaxy: PathBuf,
    /// Bake previews on the best adapter whose name, backend or kind contains this
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    /// Edit on these heights, as `generate --from` bakes
    #[arg(long, value_name = "HEIGHTMAP", conflicts_with = "coast", help_heading = "Input")]
    from: Option<PathBuf>,
    /// Edit inside this painted land mask, as `generate --coast` bakes
    #[arg(long, value_name = "MASK", help_heading = "Input")]
    coast: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

/// The words of the command line that name and describe the map, for `generate` to be given again.
fn map_flags() -> Vec<String> {
    let command = Arguments::augment_args(clap::Command::new("view"));
    let of_map = command.get_arguments().filter(|flag| flag.get_help_heading() == Some("Input"));
    let known: Vec<_> = of_map.filter_map(|flag| Some(format!("--{}", flag.get_long()?))).collect();
    let (mut words, mut flags) = (std::env::args_os().map(|word| word.display().to_string()), Vec::new());
    while let Some(word) = words.next() {
        match word.split_once('=') {
            Some((flag, _)) if known.iter().any(|own| own == flag) => flags.push(word),
            None if known.contains(&word) => flags.extend([word].into_iter().chain(words.next())),
            _ => {}
        }
    }
    flags
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (Arguments { from, coast, reading, .. }, is_coast) = (arguments, arguments.coast.is_some());
    reading.check(from.is_some(), is_coast)?;
    let heights = from.as_ref().or(coast.as_ref()).map(|path| reading.open_map(path, is_coast, console)).transpose()?;
    let options = Options {
        subject: arguments.subject.as_deref(),
        galaxy: &arguments.galaxy,
        port: arguments.port.unwrap_or(0),
        adapter: arguments.adapter.as_deref().unwrap_or_default(),
    };
    let viewer = Viewer::open_on(options, heights.map(|heights| InputMap::new(heights, is_coast, &map_flags())))?;
    // Nobody may be listening, which is no reason to stop.
    let _ = writeln!(std::io::stdout(), "{}", viewer.url());
    console.say("Open that address in a browser. Ctrl-C stops the viewer.");
    Ok(viewer.serve()?)
}
