//! Renames that outlast a virus scanner or an indexer, which on Windows hold a new file open for a moment.

use std::io;
use std::path::Path;
use std::time::Duration;

use tempfile::TempPath;

/// Windows' `ERROR_ACCESS_DENIED`, `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const HELD: &[i32] = if cfg!(windows) { &[5, 32, 33] } else { &[] };
/// Each pause is twice the one before, so that they come to 5 s.
const FIRST_PAUSE: Duration = Duration::from_millis(5);
const PAUSES: u32 = 10;

fn retrying(codes: &[i32], first_pause: Duration, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for pause in 0..PAUSES {
        match attempt() {
            Err(cause) if cause.raw_os_error().is_some_and(|code| codes.contains(&code)) => {
                std::thread::sleep(first_pause * (1 << pause));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// As [`std::fs::rename`].
pub fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    retrying(HELD, FIRST_PAUSE, || std::fs::rename(&from, &to))
}

/// Gives a temporary file the name `to`. A file of that name is an error unless `replace` is set.
pub fn persist(temporary: TempPath, to: &Path, replace: bool) -> io::Result<()> {
    let mut unnamed = Some(temporary);
    retrying(HELD, FIRST_PAUSE, || {
        let Some(temporary) = unnamed.take() else { return Ok(()) };
        let named = if replace { temporary.persist(to) } else { temporary.persist_noclobber(to) };
        named.map_err(|failure| {
            unnamed = Some(failure.path);
            failure.error
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The attempts made at something that fails `failures` times with `code`, and whether it worked in the end.
    fn attempts(code: i32, failures: u32) -> (u32, bool) {
        let mut made = 0;
        let outcome = retrying(&[32], Duration::ZERO, || {
            made += 1;
            if made <= failures { Err(io::Error::from_raw_os_error(code)) } else { Ok(()) }
        });
        (made, outcome.is_ok())
    }

    #[test]
    fn only_a_held_file_is_tried_again_and_not_for_ever() {
        assert_eq!([attempts(32, 3), attempts(2, 3), attempts(32, 99)], [(4, true), (1, false), (PAUSES + 1, false)]);
    }
}
