//! A recipe as the editor holds it: one to start from, and what was changed.
//!
//! The page never sends TOML, whose `extends` could name any file on this machine.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::error::{Error, Result, refuse};
use crate::phrases::excerpt;
use crate::recipe::entries::Change;
use crate::recipe::{Recipe, json_schema, planet};

/// What the editor sends. It holds only changes, so it still applies when its base has been changed elsewhere.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    /// The recipe to start from.
    pub base: Base,
    /// Values by key, as for `--set`. The seed is a string, as JavaScript's numbers cannot hold every one.
    #[serde(default)]
    pub set: BTreeMap<String, Json>,
    /// The entries of each list that has changes, in their new order.
    #[serde(default)]
    pub lists: BTreeMap<String, Vec<EntryDraft>>,
}

/// The changes to one entry.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EntryDraft {
    name: String,
    /// Null removes a key.
    #[serde(default)]
    keys: BTreeMap<String, Json>,
    #[serde(default)]
    removed: bool,
}

/// A recipe that the server has.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Base {
    /// A built-in, by name.
    Builtin(String),
    /// The one that the command was given, or that of its world. The name is only for show.
    Opened(String),
    /// That of a planet in the galaxy, by id.
    Planet(i64),
}

fn to_toml(key: &str, value: &Json) -> Result<toml::Value> {
    let wrong = |_| Error::Input(format!("`{}` is {}, which no key can be", excerpt(key), excerpt(&value.to_string())));
    toml::Value::try_from(value).map_err(wrong)
}

impl EntryDraft {
    fn change(&self) -> Result<Change> {
        let read = |(key, value): (&String, &Json)| {
            Ok((key.clone(), (!value.is_null()).then(|| to_toml(key, value)).transpose()?))
        };
        let mut keys: BTreeMap<_, _> = self.keys.iter().map(read).collect::<Result<_>>()?;
        keys.remove("name");
        Ok(Change { name: self.name.clone(), keys: (!self.removed).then_some(keys) })
    }
}

impl Draft {
    /// With no changes.
    pub fn of(base: Base) -> Self {
        Self { base, set: BTreeMap::new(), lists: BTreeMap::new() }
    }

    /// Whether it has no changes.
    pub fn is_empty(&self) -> bool {
        self.set.is_empty() && self.lists.is_empty()
    }

    /// With no change but that of a planet's variant, which the other keys' own values follow.
    pub fn only_variant(&self) -> Self {
        let variant = self.set.get(planet::VARIANT).map(|value| (planet::VARIANT.into(), value.clone()));
        Self { set: variant.into_iter().collect(), ..Self::of(self.base.clone()) }
    }

    /// As it is stored.
    pub fn to_json(&self) -> String {
        format!("{}\n", json!(self))
    }

    /// A checksum of its changes, or 0 if it has none.
    pub fn revision(&self) -> u32 {
        if self.is_empty() { 0 } else { crc32fast::hash(json!([&self.set, &self.lists]).to_string().as_bytes()) }
    }

    /// `base` with the changes.
    pub fn apply(&self, mut base: Recipe) -> Result<Recipe> {
        // The editor shows all of a world, as the TOML that it saves has no window.
        base.provenance.window = None;
        let files = base.entry_files();
        for (heading, entries) in &self.lists {
            base.patch(heading, entries.iter().map(EntryDraft::change).collect::<Result<_>>()?)?;
        }
        // Other keys follow a planet's variant, so it is set first.
        let mut changes: Vec<_> = self.set.iter().collect();
        changes.sort_by_key(|(key, _)| *key != planet::VARIANT);
        for (key, value) in changes {
            match value {
                Json::String(word) => base.set(key, word)?,
                _ => base.set(key, to_toml(key, value)?)?,
            };
        }
        if base.entry_files().iter().any(|file| !files.contains(file)) {
            refuse!("the editor cannot name a file; give it in the recipe");
        }
        Ok(base)
    }
}

/// The JSON Schema of a recipe, and the order in which the keys were declared.
pub fn form(recipe: &Recipe) -> Json {
    let order: Vec<_> = json_schema::described(Some(recipe)).iter().map(|(key, _)| key.name).collect();
    json!({
        "schema": json_schema::schema(Some(recipe)),
        "order": order,
        "seed": recipe.seed().to_string(),
        "size": recipe.own_size(),
    })
}
