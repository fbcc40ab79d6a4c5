//! `recipes` and `adapters`, the commands that print to standard output.

use std::io::{ErrorKind, Write};
use std::path::Path;

use landkiln::{Gpu, Recipe};

use crate::failure::{Failure, Outcome};

/// A reader that closes the pipe, as `head` does, has all that it wants.
fn print(text: &str) -> Outcome {
    let mut output = std::io::stdout();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::writing(Path::new("standard output"), cause))
        }
        _ => Ok(()),
    }
}

pub fn recipes(name: Option<&Path>) -> Outcome {
    if let Some(name) = name {
        return print(&Recipe::load(name)?.to_toml());
    }
    print(&Recipe::builtins().iter().map(|(name, summary)| format!("{name:16}{summary}\n")).collect::<String>())
}

pub fn adapters() -> Outcome {
    let line = |adapter: &landkiln::Adapter| {
        let kind = format!("{:?}", adapter.kind).to_lowercase();
        format!("{}: {kind}, {}, {}\n", adapter.name, adapter.backend, adapter.driver)
    };
    print(&Gpu::adapters()?.iter().map(line).collect::<String>())
}
