//! Where the parts of a recipe came from.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::grid::Region;

/// The file and line of a key or an entry. A built-in and `--set` have neither.
///
/// All origins are equal, so that recipes which say the same are equal too.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub file: Option<Arc<Path>>,
    /// From 1.
    pub line: Option<usize>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Origin {
    /// The folder that a path written here is relative to.
    pub fn folder(&self) -> &Path {
        self.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    /// A refusal that starts with this place.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::Input(match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{}, line {line}: {cause}", file.display()),
            (Some(file), None) => format!("{}: {cause}", file.display()),
            (None, Some(line)) => format!("line {line}: {cause}"),
            (None, None) => cause.to_string(),
        })
    }

    /// Puts this place before an error about input.
    pub fn blame<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match error {
            Error::Input(cause) => self.error(cause),
            other => other,
        })
    }
}

/// What loading a recipe found besides its keys. Like [`Origin`], it plays no part in comparisons.
#[derive(Debug, Clone, Default)]
pub struct Provenance {
    /// The files that were read, which no job may replace. Each comes after the one that it extends.
    pub files: Vec<PathBuf>,
    /// For the job to pass on.
    pub notes: Vec<String>,
    /// The keys that the user gave, each with whether that was on purpose: by `--set`, or as a change of its value.
    pub given: BTreeMap<&'static str, bool>,
    /// The window that a `world.json` was of, which a job bakes again unless it is given another.
    pub window: Option<Region>,
}

impl PartialEq for Provenance {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
