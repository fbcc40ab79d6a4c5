//! A recipe as the editor holds it: one to start from, and the keys that were changed.
//!
//! The page never sends TOML, whose `extends` could name any file on this machine.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::error::{Error, Result, refuse};
use crate::recipe::{Recipe, json_schema, planet};

/// What the editor sends.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    /// The recipe to start from.
    pub base: Base,
    /// Values by key, as for `--set`. The seed is a string, as JavaScript's numbers cannot hold every one.
    #[serde(default)]
    set: BTreeMap<String, Json>,
}

/// A recipe that the server has.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Base {
    /// A built-in, by name.
    Builtin(String),
    /// The one that the command was given, or that of its world. The name is only for show.
    Opened(#[allow(dead_code)] String),
    /// That of a planet in the galaxy, by id.
    Planet(i64),
}

impl Draft {
    /// `base` with the changes.
    pub fn apply(&self, mut base: Recipe) -> Result<Recipe> {
        if let Some(flag) = base.inputs.keys().next() {
            refuse!("this world was baked with --{flag}, and the editor does not have that map");
        }
        // The editor shows all of a world, as the TOML that it saves has no window.
        base.provenance.window = None;
        // Other keys follow a planet's variant, so it is set first.
        let mut changes: Vec<_> = self.set.iter().collect();
        changes.sort_by_key(|(key, _)| *key != planet::VARIANT);
        let files = base.entry_files();
        for (key, value) in changes {
            let wrong = |_| Error::Input(format!("`{key}` is {value}, which no key can be"));
            match value {
                Json::String(word) => base.set(key, word)?,
                _ => base.set(key, toml::Value::try_from(value).map_err(wrong)?)?,
            };
        }
        if base.entry_files().iter().any(|file| !files.contains(file)) {
            refuse!("the editor cannot name a file; give it in the recipe");
        }
        Ok(base)
    }
}

/// What the editor builds its controls from: the JSON Schema, and the order in which the keys were declared.
pub fn form(recipe: &Recipe) -> Json {
    let order: Vec<_> = json_schema::described(Some(recipe)).iter().map(|(key, _)| key.name).collect();
    json!({
        "schema": json_schema::schema(Some(recipe)),
        "order": order,
        "seed": recipe.seed().to_string(),
        "size": recipe.own_size(),
    })
}
