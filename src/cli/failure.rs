//! How the command ends when it does not end well.

use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Mutex;

use landkiln::Error;

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const NO_ADAPTER: u8 = 3;
pub const INTERRUPTED: u8 = 130;

/// An exit status and its reason.
pub struct Failure {
    pub status: u8,
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn input(message: impl Into<String>) -> Self {
        Self { status: BAD_INPUT, message: message.into() }
    }

    pub fn running(message: impl Into<String>) -> Self {
        Self { status: FAILED, message: message.into() }
    }

    pub fn writing(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::running(format!("cannot write {}: {cause}", path.display()))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Input(_) => BAD_INPUT,
            Error::NoAdapter(_) => NO_ADAPTER,
            Error::Cancelled => INTERRUPTED,
            _ => FAILED,
        };
        Self { status, message: error.to_string() }
    }
}

/// Runs `work`, and turns a panic that reaches here into a failure. Those that the library catches print nothing.
pub fn without_panics(work: impl FnOnce() -> Outcome) -> Outcome {
    static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        let cause = format!("{} ({place})", panic.payload_as_str().unwrap_or("unknown cause"));
        PANICS.lock().iter_mut().for_each(|panics| panics.push(cause.clone()));
    }));
    std::panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let causes = PANICS.lock().map(|panics| panics.join("; ")).unwrap_or_default();
        Err(Failure { status: FAILED, message: format!("a bug in Landkiln stopped it: {causes}") })
    })
}
