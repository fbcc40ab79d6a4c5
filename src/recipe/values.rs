//! The checked keys of one entry, whatever its list.

use toml::Value;

use super::entries::Entry;
use super::text::shortened;
use crate::error::{Error, Result};
use crate::params::schema::{Key, Kind, Setting, Values};
use crate::params::settings::{FileName, unset};
use crate::phrases::{excerpt, suggest};

/// The key that holds the hash of an entry's file.
pub const HASH_KEY: &str = "sha256";

/// The refusal of a key's value.
pub fn wrong(entry: &Entry, key: &str, value: &Value, accepts: &str) -> Error {
    entry.error(key, format!("`{key}` is {}, but must be {accepts}", shortened(value)))
}

/// The value of the key `enabled`.
pub fn is_enabled(entry: &Entry) -> Result<bool> {
    entry
        .get("enabled")
        .map_or(Ok(true), |value| value.as_bool().ok_or_else(|| wrong(entry, "enabled", value, "true or false")))
}

/// Each of `keys`, as `entry` gives it or else at its default. The entry may have the `others` too, and no more.
/// A file's name is kept as it is given. `owner` is what a message says has the keys.
pub fn read(entry: &Entry, keys: &[Key], others: &[&str], owner: &str) -> Result<Values> {
    let mut values: Values = keys.iter().map(|key| (key.name, key.default.clone())).collect();
    for (key, value) in entry.iter().filter(|(key, _)| !others.contains(key) && *key != HASH_KEY) {
        let (own, member) = key.split_once('.').map_or((key, None), |(own, member)| (own, Some(member)));
        let is_it =
            |known: &&Key| known.short_name() == own && (member.is_none() || matches!(known.kind, Kind::Numbers(_)));
        let Some(known) = keys.iter().find(is_it) else {
            let names: Vec<_> = keys.iter().map(Key::short_name).collect();
            let near = suggest(key, names.iter().chain(others).copied());
            return Err(
                entry.error(key, format!("unknown key `{}`{near} {owner} has {}", excerpt(key), names.join(", ")))
            );
        };
        let whole = member.map_or(value.clone(), |member| {
            let mut table = values[known.name].as_table().cloned().unwrap_or_default();
            table.insert(member.into(), value.clone());
            table.into()
        });
        let accepted = if names_file(known, value) { Some(whole) } else { (known.accept)(&whole) };
        values.insert(known.name, accepted.ok_or_else(|| wrong(entry, own, value, &known.kind.to_string()))?);
    }
    Ok(values)
}

/// Whether this value of `key` is the name of a file.
pub fn names_file(key: &Key, value: &Value) -> bool {
    FileName::read(value, ..).is_some_and(|FileName(name)| match key.kind {
        Kind::Places(_) => name.to_ascii_lowercase().contains("json"),
        ref kind => *kind == Kind::File,
    })
}

/// The entry with every key that has a value, so that it means the same if a default changes.
pub fn resolved(entry: &Entry, values: &Values, others: &[&str]) -> toml::Table {
    let given = entry
        .iter()
        .filter(|(key, _)| others.contains(key) || *key == HASH_KEY)
        .map(|(key, value)| (key, value.clone()));
    let own = values.iter().filter(|(_, value)| **value != unset());
    let own = own.filter_map(|(key, value)| Some((key.split_once('.')?.1, value.clone())));
    let all = given.chain(own).chain([("name", entry.name.as_str().into())]);
    all.map(|(key, value)| (key.to_owned(), value)).collect()
}
