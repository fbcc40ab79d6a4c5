//! The files that a job reads, which it may never remove or replace.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::paths::{FileId, resolved};
use crate::error::{Result, refuse};

/// A job's input files.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// Maps with their side files, pictures, recipes, and the files of worlds and shards.
    pub files: Vec<PathBuf>,
    /// The file that was given as the recipe, which is not among `files`. If it is the `world.json` of the output, a new
    /// `world.json` may take its place, as that holds the whole recipe again.
    pub recipe: Option<PathBuf>,
}

impl FromIterator<PathBuf> for Sources {
    fn from_iter<I: IntoIterator<Item = PathBuf>>(files: I) -> Self {
        Self { files: files.into_iter().collect(), recipe: None }
    }
}

impl Sources {
    /// The same, where the recipe's own file may be replaced.
    pub fn without_recipe(self) -> Self {
        Self { recipe: None, ..self }
    }

    /// Refuses if an input is among `doomed`, the files that a job would remove or replace.
    pub fn check_spared(&self, doomed: impl IntoIterator<Item = PathBuf>) -> Result<()> {
        let ids: BTreeSet<_> = self.all().filter_map(|file| FileId::of(file)).collect();
        match doomed.into_iter().find(|file| FileId::of(file).is_some_and(|id| ids.contains(&id))) {
            Some(file) => refuse!(
                "{} is the input, which even --force does not replace; write to another place, or read from a copy",
                file.display()
            ),
            None => Ok(()),
        }
    }

    /// Refuses if an input lies in the hidden folder `work`, which a job deletes.
    pub fn check_outside(&self, work: &Path) -> Result<()> {
        let work = resolved(work);
        match self.all().find(|file| work.exists() && resolved(file).starts_with(&work)) {
            Some(file) => refuse!("{} lies in this job's working folder, which is deleted; move it", file.display()),
            None => Ok(()),
        }
    }

    fn all(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.recipe)
    }
}
