//! Standard output.

use crate::failure::{Failure, Outcome};
use std::io::{ErrorKind, Write};
use std::path::Path;

/// A reader that closes the pipe, as `head` does, has all that it wants.
pub fn print(text: &str) -> Outcome {
    let mut output = std::io::stdout();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::writing(Path::new("standard output"), cause))
        }
        _ => Ok(()),
    }
}
