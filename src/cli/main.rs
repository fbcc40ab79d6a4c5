//! The `landkiln` command.

mod args;
mod atlas;
mod common;
mod console;
mod doctor;
mod erode;
mod export;
mod failure;
mod galaxy;
mod generate;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod interrupt;
mod list;
mod reading;
mod report;
mod request;
mod seeds;
mod sheet;
mod stdout;
mod values;
mod view;

use std::process::ExitCode;

use clap::Parser;

use args::{Arguments, Command};
use console::Console;
use failure::Outcome;

/// Unicode's General Punctuation, which has the curly quotes and the long dashes, and on to its minus sign.
const PUNCTUATION: std::ops::RangeInclusive<char> = '\u{2000}'..='\u{2212}';

/// With no display, Mesa's device-select layer prints errors about one. Landkiln chooses its own adapter anyway.
#[allow(unsafe_code)]
fn turn_off_device_select() {
    if cfg!(target_os = "linux") && std::env::var_os("MESA_VK_DEVICE_SELECT").is_none() {
        // SAFETY: `main` calls this first, so no other thread exists that could read the environment.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}

/// The arguments. If they are refused, it names any character that a web page or a word processor put among them.
fn parse() -> Arguments {
    Arguments::try_parse().unwrap_or_else(|refusal| {
        let typed: String = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        let odd = typed.chars().find(|odd| !odd.is_ascii() && (odd.is_whitespace() || PUNCTUATION.contains(odd)));
        let Some(odd) = odd.filter(|_| refusal.use_stderr()) else { refusal.exit() };
        let _ = refusal.print();
        let code = odd as u32;
        Console::new(false)
            .note(&format!("the command has `{odd}` (U+{code:04X}); type plain spaces, dashes and quotes"));
        std::process::exit(refusal.exit_code())
    })
}

fn run(command: Command, console: &Console) -> Outcome {
    match command {
        Command::Generate(arguments) => generate::run(&arguments, console),
        Command::Erode(arguments) => erode::run(&arguments, console),
        Command::Atlas(arguments) => atlas::run(&arguments, console),
        Command::Export(arguments) => export::run(&arguments, console),
        Command::View(arguments) => view::run(&arguments, console),
        Command::Galaxy(arguments) => galaxy::run(&arguments, console),
        Command::Recipes { name, schema } => list::recipes(name.as_deref(), schema, console),
        Command::Completions { shell } => list::completions(shell),
        Command::Adapters => list::adapters(),
        Command::Doctor(arguments) => doctor::run(&arguments, console),
        Command::Verify { dir } => {
            landkiln::verify(&dir)?;
            console.say(format_args!("{} matches its hashes", dir.display()));
            Ok(())
        }
        Command::Merge { dirs, output, force } => {
            landkiln::merge(&dirs, &output, force)?;
            console.say(format_args!("Wrote {}", output.display()));
            Ok(())
        }
    }
}

fn main() -> ExitCode {
    turn_off_device_select();
    interrupt::survive_file_size_limit();
    let Arguments { command, quiet } = parse();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::tune(matches!(&command, Command::Generate(own) if own.common.memory.is_none() && own.common.tile.is_none()));
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    let console = Console::new(quiet);
    match failure::without_panics(|| run(command, &console)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console.always(format_args!("error: {}", failure.message));
            ExitCode::from(failure.status)
        }
    }
}
