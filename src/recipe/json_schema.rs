//! Describes recipes as JSON Schema, for editors.

use serde_json::{Value as Json, json};

use super::entries::List;
use super::stage_entry::StageList;
use super::surface::{MaskList, MaterialList, ScatterList};
use super::values::HASH_KEY;
use super::{KEYS, Model, Recipe, builtin};
use crate::grid::MAX_SIDE;
use crate::params::TABLES;
use crate::params::schema::{
    Form, Key, Kind, MAX_CHARACTERS, MAX_CODE_BYTES, MAX_ITEMS, MAX_NAMES, MAX_PLACES, MAX_POINTS, Setting, Table,
    sentence,
};
use crate::params::settings::unset;
use crate::stages::kinds::{self, KINDS};
use crate::stages::{mask::Mask, material::Material, scatter::Scatter};

impl Recipe {
    /// JSON Schema (draft 7) of recipe files, with each key's type, range, default and help.
    ///
    /// With a recipe, it has only the keys which that recipe reads, and its values are the defaults.
    pub fn json_schema(of: Option<&Self>) -> String {
        format!("{:#}\n", schema(of))
    }
}

fn add_keys(properties: &mut Json, keys: Vec<Key>) {
    for key in keys {
        properties[key.short_name()] = property(&key.kind, &sentence(key.help), &key.default);
        if matches!(key.kind, Kind::File | Kind::Places(_)) {
            properties[HASH_KEY] = json!({ "description": "The hash that its file must have.", "type": "string" });
        }
    }
}

/// Adds a list of entries that all have the keys of `T`.
fn add_list<L: List, T: Table>(top: &mut Json) {
    let mut keys = json!({
        "name": { "description": "What other entries, `--set` and layers call it.", "type": "string", "minLength": 1, "maxLength": MAX_CHARACTERS },
        "enabled": property(&Kind::Switch, "Whether it counts.", &true.into()),
    });
    add_keys(&mut keys, T::keys());
    let mut entry = closed(&sentence(T::HELP), keys);
    entry["required"] = json!(["name"]);
    top[L::HEADING] =
        json!({ "description": sentence(T::HELP), "type": "array", "maxItems": L::MAX_ENTRIES, "items": entry });
}

/// Adds `[[stage]]` to the properties of a recipe.
fn add_stages(top: &mut Json) {
    let name =
        |help: &str| json!({ "description": help, "type": "string", "minLength": 1, "maxLength": MAX_CHARACTERS });
    let common = json!({
        "name": name("What `--set`, `before`, `after` and later files call it. It also picks its random numbers."),
        "enabled": property(&Kind::Switch, "Whether it runs.", &true.into()),
        "before": name("The stage that it stands before."),
        "after": name("The stage that it stands after."),
        "mask": name("The mask that limits what it does to the heights."),
    });
    let of_kind = |kind: &kinds::Kind| {
        let (mut keys, phases) = (common.clone(), kind.phases.iter().map(Setting::write).collect::<Vec<_>>());
        keys["phase"] = json!({ "description": "When it runs.", "enum": phases, "default": phases[0] });
        keys["kind"] = json!({ "const": kind.name });
        add_keys(&mut keys, (kind.keys)());
        let is_kind = json!({ "properties": { "kind": { "const": kind.name } }, "required": ["kind"] });
        json!({ "if": is_kind, "then": closed(&sentence(kind.help), keys) })
    };
    // An entry with no kind changes a built-in or earlier stage, whose keys cannot be known here.
    let mut entry = json!({ "type": "object", "properties": common, "required": ["name"] });
    let kinds: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
    entry["properties"]["kind"] = json!({ "description": "What it does.", "enum": kinds });
    entry["allOf"] = KINDS.iter().map(of_kind).collect();
    let help = "Stages to add to the landscape, and changes to its built-in ones.";
    top["stage"] = json!({ "description": help, "type": "array", "maxItems": StageList::MAX_ENTRIES, "items": entry });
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
    let number = |range: &std::ops::RangeInclusive<f64>| json!({ "type": "number", "minimum": range.start(), "maximum": range.end() });
    let pair = |number: Json| json!({ "type": "array", "items": number, "minItems": 2, "maxItems": 2 });
    let colour = json!({ "type": "string", "pattern": "^#([0-9a-fA-F]{3}){1,2}$" });
    let mut property = match kind {
        Kind::Number(range) => number(range),
        Kind::Whole(range) => json!({ "type": "integer", "minimum": range.start(), "maximum": range.end() }),
        Kind::Points(range) => json!({ "type": "array", "items": pair(number(range)), "maxItems": MAX_POINTS }),
        Kind::Pair(range) => pair(number(range)),
        Kind::Places(form) => {
            let place = pair(json!({ "type": "number" }));
            let several = json!({ "type": "array", "items": place, "minItems": form.fewest(), "maxItems": MAX_PLACES });
            json!({ "anyOf": [if *form == Form::Point { place } else { several }, { "type": "string" }] })
        }
        Kind::File => json!({ "type": "string", "minLength": 1 }),
        Kind::Code => json!({ "type": "string", "maxLength": MAX_CODE_BYTES }),
        Kind::Colour => colour,
        Kind::Colours => json!({ "type": "array", "items": colour, "minItems": 1, "maxItems": MAX_POINTS }),
        Kind::Names => json!({ "type": ["string", "array"], "items": { "type": "string" }, "maxItems": MAX_NAMES }),
        Kind::Numbers(range) => {
            json!({ "type": "object", "additionalProperties": number(range), "maxProperties": MAX_NAMES })
        }
        Kind::Switch => json!({ "type": "boolean" }),
        Kind::Choice(words) => json!({ "type": "string", "enum": words }),
        Kind::Text => json!({ "type": "string", "maxLength": MAX_CHARACTERS }),
        Kind::List => json!({
            "type": "array",
            "maxItems": MAX_ITEMS,
            "items": {
                "type": "string",
                "minLength": 1,
                "maxLength": MAX_CHARACTERS,
                "pattern": "^[^\\u0000-\\u001f\\u007f-\\u009f]*$",
            },
        }),
    };
    property["description"] = help.into();
    if *default != unset() || *kind == Kind::List {
        property["default"] = json!(default);
    }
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
    if of.is_none_or(|recipe| recipe.model == Model::Landscape) {
        add_stages(&mut top);
        add_list::<MaskList, Mask>(&mut top);
        add_list::<MaterialList, Material>(&mut top);
        add_list::<ScatterList, Scatter>(&mut top);
    }
    let mut schema = closed("A Landkiln recipe.", top);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema
}

/// A table that has no other keys than these.
fn closed(help: &str, properties: Json) -> Json {
    json!({ "description": help, "type": "object", "properties": properties, "additionalProperties": false })
}
