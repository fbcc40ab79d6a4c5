//! Tells a Minecraft save that has been played from one that is as it was exported.

use std::path::Path;

use super::contents::Listing;
use super::files::sha256;
use super::paths::exists;
use crate::error::{Result, refuse};
use crate::progress::Cancel;

/// Every save has this.
pub const LEVEL_FILE: &str = "level.dat";
/// What the game, or a server, adds to a save that it opens.
const TRACES: [&str; 5] = ["session.lock", "level.dat_old", "playerdata", "entities", "data"];

/// Refuses if `dir` is a save that was opened, or whose blocks or settings are not those that `listing` records.
pub fn refuse_played(dir: &Path, shown: &Path, listing: Option<&Listing>) -> Result<()> {
    if !exists(&dir.join(LEVEL_FILE)) && listing.is_none_or(|listing| !listing.files.contains_key(LEVEL_FILE)) {
        return Ok(());
    }
    let altered = || {
        let mut own = listing?.files.iter().filter(|(name, _)| *name == LEVEL_FILE || name.ends_with(".mca"));
        let found = own.find(|(name, hash)| sha256(&dir.join(name), &Cancel::new()).is_ok_and(|found| found != **hash));
        found.map(|(name, _)| format!("{name} has changed"))
    };
    let trace = TRACES.iter().find(|name| exists(&dir.join(name))).map(|name| format!("it has {name}"));
    match trace.or_else(altered) {
        Some(sign) => refuse!(
            "{} is a Minecraft save that has been played or edited ({sign}). Even --force will not replace it; choose \
             another folder",
            shown.display()
        ),
        None => Ok(()),
    }
}
