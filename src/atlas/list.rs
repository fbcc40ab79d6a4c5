//! How the entries of one recipe merge with those of another.

use toml::Value;

use super::params::MAX_FRAMES;
use super::sweep;
use crate::recipe::entries::List;

/// The list `[[entry]]`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct AtlasEntries;

impl List for AtlasEntries {
    const HEADING: &str = "entry";
    const PLURAL: &str = "entries";
    const MAX_ENTRIES: usize = MAX_FRAMES;

    fn is_reserved(name: &str) -> bool {
        name == "atlas"
    }

    /// A key's value, its list and its range replace one another.
    fn replaces(new: (&str, &Value), old: (&str, &Value)) -> bool {
        let ((new, new_is_range), (old, old_is_range)) = (sweep::subject(new), sweep::subject(old));
        new == old && !(new_is_range && old_is_range)
    }
}
