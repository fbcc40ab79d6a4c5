//! Built-in recipes, and the keys of worlds, erosion and atlases.

use landkiln::{Recipe, atlas};
use toml::{Table, Value};

use super::stored;

fn table(toml: &str) -> Table {
    toml.parse().unwrap()
}

fn words(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|word| word.as_str().unwrap())
}

/// Each key of a table with each of its values.
fn settings(keys: &Value) -> impl Iterator<Item = (&String, &Value)> {
    let keys = keys.as_table().unwrap().iter();
    keys.flat_map(|(key, values)| values.as_array().unwrap().iter().map(move |value| (key, value)))
}

/// The value under a dotted key.
fn under<'a>(table: &'a Value, key: &str) -> Option<&'a Value> {
    key.split('.').try_fold(table, |table, name| table.get(name))
}

#[test]
fn every_built_in_and_model_keeps_its_name() {
    let (worlds, atlases) = (table(&stored("recipes.toml")), table(&stored("atlases.toml")));
    for name in words(&worlds["builtins"]) {
        assert!(Recipe::builtins().iter().any(|listed| listed.0 == name), "{name}");
        assert_eq!(Recipe::from_toml(&format!("extends = '{name}'")).unwrap(), Recipe::builtin(name).unwrap());
    }
    for (variant, name) in [("earthlike", "planet"), ("desert", "planet-desert"), ("moon", "planet-moon")]
        .into_iter()
        .chain([("ice", "planet-ice"), ("lava", "planet-lava")])
    {
        assert_eq!(Recipe::load(variant).unwrap(), Recipe::load(name).unwrap());
    }
    assert_eq!(Recipe::load("erosion").unwrap(), Recipe::erosion());
    for model in words(&worlds["models"]) {
        let recipe = Recipe::from_toml(&format!("model = '{model}'\nseed = 3\nsize = [64, 32]")).unwrap();
        assert_eq!((table(&recipe.to_toml())["model"].as_str(), recipe.seed()), (Some(model), 3));
    }
    for name in words(&atlases["builtins"]) {
        assert!(atlas::Recipe::builtins().iter().any(|listed| listed.0 == name), "{name}");
        let extended = atlas::Recipe::from_toml(&format!("extends = '{name}'")).unwrap();
        assert_eq!(extended.to_toml(), atlas::Recipe::load(name).unwrap().to_toml());
    }
}

#[test]
fn every_key_of_a_world_or_an_erosion_takes_its_whole_range_from_a_file_and_from_set() {
    let stored = table(&stored("recipes.toml"));
    let keys = stored["keys"].as_table().unwrap();
    assert_eq!(keys.len(), 149);
    for (key, about) in keys {
        for name in words(&about["read_by"]) {
            for value in about["takes"].as_array().unwrap() {
                let mut set = Recipe::load(name).unwrap();
                assert!(set.set(key, value).unwrap().uses(key), "{name} no longer reads {key}");
                for recipe in [set, Recipe::from_toml(&format!("extends = '{name}'\n{key} = {value}")).unwrap()] {
                    assert_eq!(under(&table(&recipe.to_toml()).into(), key), Some(value), "{key} in {name}");
                }
            }
        }
    }
}

#[test]
fn every_key_of_an_atlas_takes_its_whole_range() {
    for (key, value) in settings(&table(&stored("atlases.toml"))["atlas"]) {
        let mut set = atlas::Recipe::from_toml("").unwrap();
        set.set(&format!("atlas.{key}"), value).unwrap();
        for recipe in [set, atlas::Recipe::from_toml(&format!("[atlas]\n{key} = {value}")).unwrap()] {
            assert_eq!(table(&recipe.to_toml())["atlas"].get(key), Some(value), "{key}");
        }
    }
}

#[test]
fn every_key_of_every_kind_of_entry_takes_its_whole_range_and_can_be_swept() {
    let stored = table(&stored("atlases.toml"));
    let kinds = stored["kinds"].as_table().unwrap();
    assert_eq!(kinds.len(), 9);
    for (kind, keys) in kinds {
        let from = keys.get("from").map_or(String::new(), |names| format!("from = {}", names[0]));
        let entry = format!("[[entry]]\nname = 'grass'\nkind = '{kind}'\n{from}\n");
        for (key, value) in settings(keys).chain(settings(&stored["entry"])) {
            let mut recipe = atlas::Recipe::from_toml(&entry).unwrap();
            let again = atlas::Recipe::from_toml(&recipe.set(&format!("grass.{key}"), value).unwrap().to_toml());
            assert_eq!(under(&table(&again.unwrap().to_toml())["entry"][0], key), Some(value), "{key} of a {kind}");
        }
        for sweep in ["[1, 2]", "{ from = 1, to = 3, steps = 3 }"] {
            let swept = atlas::Recipe::from_toml(&format!("{entry}sweep.seed = {sweep}")).unwrap();
            assert!(under(&table(&swept.to_toml())["entry"][0], "sweep.seed").is_some(), "{kind}");
        }
    }
}
