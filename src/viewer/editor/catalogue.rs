//! Every key that a recipe can have, in order, as the editor builds its controls from them.

use serde_json::{Value as Json, json};

use crate::kernels::cover::BIOMES;
use crate::params::materials::MATERIALS;
use crate::params::schema::{Form, Key, Kind, Setting, Table, sentence};
use crate::params::settings::unset;
use crate::params::{self, TABLES};
use crate::stages::kinds::{self, KINDS};
use crate::stages::list::PLACES;
use crate::stages::{mask::Mask, material::Material, scatter::Scatter};

/// The key that takes only the powers of two in its range.
const GRID: &str = "world.grid";

/// The tables, the kinds of stage, the keys of the other lists, and the names that those can refer to.
pub fn catalogue() -> Json {
    let keys = params::keys();
    let table = |(name, help): &(&str, &[&str])| {
        let own = keys.iter().filter(|key| key.name.split_once('.').is_some_and(|parts| parts.0 == *name));
        json!({ "name": name, "help": sentence(help), "keys": own.map(described).collect::<Json>() })
    };
    let kind = |kind: &kinds::Kind| {
        let phases: Vec<_> = kind.phases.iter().map(Setting::write).collect();
        let keys: Json = (kind.keys)().iter().map(described).collect();
        json!({ "name": kind.name, "help": sentence(kind.help), "keys": keys, "phases": phases })
    };
    json!({
        "tables": TABLES.iter().map(table).collect::<Json>(),
        "kinds": KINDS.iter().map(kind).collect::<Json>(),
        "lists": { "mask": list::<Mask>("mask"), "material": list::<Material>("material"), "scatter": list::<Scatter>("scatter") },
        "reserved": TABLES.iter().map(|table| table.0).chain(PLACES.iter().map(|place| place.0)).collect::<Json>(),
        "materials": MATERIALS,
        "biomes": BIOMES,
    })
}

fn list<T: Table>(name: &str) -> Json {
    json!({ "name": name, "help": sentence(T::HELP), "keys": T::keys().iter().map(described).collect::<Json>() })
}

fn described(key: &Key) -> Json {
    let mut described = match &key.kind {
        Kind::Whole(range) if key.name == GRID => {
            json!({ "type": "choice", "choices": range.clone().filter(|side| side.is_power_of_two()).collect::<Json>() })
        }
        Kind::Whole(range) => json!({ "type": "whole", "range": [range.start(), range.end()] }),
        Kind::Number(range) => json!({ "type": "number", "range": [range.start(), range.end()] }),
        Kind::Pair(range) => json!({ "type": "pair", "range": [range.start(), range.end()] }),
        Kind::Points(range) => json!({ "type": "pairs", "range": [range.start(), range.end()] }),
        Kind::Numbers(range) => json!({ "type": "numbers", "range": [range.start(), range.end()] }),
        Kind::Choice(words) => json!({ "type": "choice", "choices": words }),
        Kind::Places(Form::Point) => json!({ "type": "place" }),
        Kind::Places(_) => json!({ "type": "places" }),
        Kind::Switch => json!({ "type": "switch" }),
        Kind::List => json!({ "type": "lines" }),
        Kind::Text => json!({ "type": "text" }),
        Kind::File => json!({ "type": "file" }),
        Kind::Code => json!({ "type": "code" }),
        Kind::Colour => json!({ "type": "colour" }),
        Kind::Colours => json!({ "type": "colours" }),
        Kind::Names => json!({ "type": "names" }),
    };
    described["name"] = key.short_name().into();
    described["help"] = sentence(key.help).into();
    if key.default != unset() || key.kind == Kind::List {
        described["default"] = json!(key.default);
    }
    described
}
