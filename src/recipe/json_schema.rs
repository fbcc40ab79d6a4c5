//! Describes recipes as JSON Schema, for editors.

use serde_json::{Value as Json, json};

use super::{KEYS, Model, Recipe, builtin};
use crate::grid::MAX_SIDE;
use crate::params::TABLES;
use crate::params::schema::{Key, Kind, MOST_CHARACTERS, MOST_ITEMS, Setting, sentence};

impl Recipe {
    /// JSON Schema (draft 7) of recipe files, with each key's type, range, default and help.
    ///
    /// With a recipe, it has only the keys which that recipe reads, and its values are the defaults.
    pub fn json_schema(of: Option<&Self>) -> String {
        format!("{:#}\n", schema(of))
    }
}

/// The keys of the tables in the order of their declaration, each with its value in `island`.
/// With a recipe, only the keys that it reads, each with its value there.
pub fn described(of: Option<&Recipe>) -> Vec<(&'static Key, toml::Value)> {
    let recipe = of.cloned().unwrap_or_default();
    let keys = KEYS.iter().filter(|key| of.is_none() || recipe.uses(key.name));
    keys.map(|key| (key, recipe.values[key.name].clone())).collect()
}

/// The schema of one value.
pub fn property(kind: &Kind, help: &str, default: &toml::Value) -> Json {
    let mut property = match kind {
        Kind::Number(range) => json!({ "type": "number", "minimum": range.start(), "maximum": range.end() }),
        Kind::Whole(range) => json!({ "type": "integer", "minimum": range.start(), "maximum": range.end() }),
        Kind::Switch => json!({ "type": "boolean" }),
        Kind::Choice(words) => json!({ "type": "string", "enum": words }),
        Kind::Text => json!({ "type": "string", "maxLength": MOST_CHARACTERS }),
        Kind::List => json!({
            "type": "array",
            "maxItems": MOST_ITEMS,
            "items": {
                "type": "string",
                "minLength": 1,
                "maxLength": MOST_CHARACTERS,
                "pattern": "^[^\\u0000-\\u001f\\u007f-\\u009f]*$",
            },
        }),
    };
    (property["description"], property["default"]) = (help.into(), json!(default));
    property
}

/// What [`Recipe::json_schema`] prints.
pub fn schema(of: Option<&Recipe>) -> Json {
    let side = json!({ "type": "integer", "minimum": 2, "maximum": MAX_SIDE });
    let model = of.map_or(Model::Landscape, |recipe| recipe.model).write();
    let mut top = json!({
        "extends": {
            "description": "The recipe to start from: a built-in, or a path relative to this file.",
            "type": "string",
            "minLength": 1,
            "examples": builtin::BUILTINS.iter().map(|builtin| builtin.0).collect::<Vec<_>>(),
        },
        "model": property(&Model::kind(..), "The chain of passes.", &model),
        "seed": {
            "description": "Picks one of the worlds that the recipe can make.",
            "type": "integer",
            "minimum": 0,
            "maximum": i64::MAX,
            "default": of.map_or(0, Recipe::seed),
        },
        "shape": {
            "description": "Width to height, as \"WxH\" or [W, H], which every size keeps. Without it, `size` gives it.",
            "anyOf": [
                { "type": "string", "pattern": "^ *[0-9]+ *[xX] *[0-9]+ *$" },
                { "type": "array", "items": { "type": "integer", "minimum": 1, "maximum": MAX_SIDE }, "minItems": 2, "maxItems": 2 },
            ],
        },
        "size": {
            "description": "Cells along the longer side, or columns and rows as \"WxH\" or [W, H].",
            "anyOf": [
                side,
                { "type": "string", "pattern": "^ *[0-9]+ *([xX] *[0-9]+ *)?$" },
                { "type": "array", "items": side, "minItems": 1, "maxItems": 2 },
            ],
        },
    });
    let keys = described(of);
    for (table, help) in TABLES {
        let entry = |(key, value): &(&Key, toml::Value)| {
            let name = key.name.strip_prefix(table)?.strip_prefix('.')?;
            Some((name.to_owned(), property(&key.kind, &sentence(key.help), value)))
        };
        let properties: serde_json::Map<_, _> = keys.iter().filter_map(entry).collect();
        if !properties.is_empty() {
            top[table] = closed(&sentence(help), properties.into());
        }
    }
    let mut schema = closed("A Landkiln recipe.", top);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema
}

/// A table that has no other keys than these.
fn closed(help: &str, properties: Json) -> Json {
    json!({ "description": help, "type": "object", "properties": properties, "additionalProperties": false })
}
