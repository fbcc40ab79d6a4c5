//! What an editor does with a recipe: change its lists, learn what its keys may be, and write it back.

mod limits;
mod rewrite;
mod tables;

use std::path::Path;

use toml::Value;

use super::document::Document;
use super::entries::{Change, Entry, List};
use super::loader::{self, Loadable};
use super::stage_entry::StageList;
use super::surface::{MaskList, MaterialList, ScatterList};
use super::{Recipe, Size};
use crate::error::{Result, refuse};
use crate::params::schema::Values;
use crate::phrases::excerpt;
pub use limits::narrowed;
pub use rewrite::{rewritten, short};

/// The lists, by the word between their brackets.
pub const HEADINGS: &[&str] = <Recipe as Loadable>::HEADINGS;

impl Recipe {
    /// The entries of the list with this heading.
    pub(crate) fn list(&self, heading: &str) -> Vec<&Entry> {
        self.entries().filter(|entry| entry.heading == heading).collect()
    }

    /// Adds, changes, moves and removes entries of one list. They are not checked.
    pub(crate) fn patch(&mut self, heading: &str, changes: Vec<Change>) -> Result<()> {
        match heading {
            StageList::HEADING => self.stages.patch(changes),
            MaskList::HEADING => self.masks.patch(changes),
            MaterialList::HEADING => self.materials.patch(changes),
            ScatterList::HEADING => self.scatter.patch(changes),
            _ => refuse!("a recipe has no list `{}`, only {}", excerpt(heading), HEADINGS.join(", ")),
        }
    }

    /// The value of each key of each table, whether or not its model reads it.
    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// Its `size` as a file would give it, if it has one.
    pub(crate) fn written_size(&self) -> Option<Value> {
        self.sizing.size.map(|size| match size {
            Size::Side(side) => side.into(),
            Size::Exact([columns, rows]) => format!("{columns}x{rows}").into(),
        })
    }

    /// Whether both have the same value for all that their model reads.
    pub(crate) fn says_the_same_as(&self, other: &Self) -> bool {
        self.to_toml() == other.to_toml()
    }
}

/// The recipe that `text` would be in the file `path`.
fn load(text: &str, path: Option<&Path>) -> Result<Recipe> {
    loader::from_document(Document::parse(text, path.map(Into::into), HEADINGS)?)
}

/// The recipe that `text` starts from, in the file `path`.
pub fn parent(text: &str, path: Option<&Path>) -> Result<Recipe> {
    let mut document = Document::parse(text, path.map(Into::into), HEADINGS)?;
    document.keys.retain(|key, _| key == "extends" || key == "model");
    document.sections.clear();
    loader::from_document(document)
}
