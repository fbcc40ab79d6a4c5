//! Entries that are made from others: a table inside one, or one laid over another.

use toml::Value;

use super::Entry;
use crate::recipe::document::{Keys, Located};
use crate::recipe::origin::Origin;

impl Entry {
    /// The table `name` inside this entry. Messages call it `ENTRY.NAME`.
    pub fn part(&self, name: &str) -> Self {
        let own = |(key, given): (&String, &Located)| {
            Some((key.strip_prefix(name)?.strip_prefix('.')?.to_owned(), given.clone()))
        };
        let keys: Keys = self.keys.iter().filter_map(own).collect();
        let first = keys.values().map(|given| &given.origin).min_by_key(|origin| origin.line.unwrap_or(usize::MAX));
        let origin = first.unwrap_or(&self.origin).clone();
        Self { name: format!("{}.{name}", self.name), heading: self.heading, origin, keys }
    }

    /// With only the keys that are `wanted`.
    pub fn only(&self, wanted: impl Fn(&str) -> bool) -> Self {
        let mut entry = self.clone();
        entry.keys.retain(|key, _| wanted(key));
        entry
    }

    /// With the keys of `base` that it does not give. They count as given at its heading.
    pub fn over(mut self, base: &Self) -> Self {
        for (key, value) in base.iter() {
            self.keys
                .entry(key.into())
                .or_insert_with(|| Located { value: value.clone(), origin: self.origin.clone() });
        }
        self
    }

    /// With one more key.
    pub fn with(mut self, key: &str, value: &Value, origin: &Origin) -> Self {
        self.keys.insert(key.into(), Located { value: value.clone(), origin: origin.clone() });
        self
    }
}
