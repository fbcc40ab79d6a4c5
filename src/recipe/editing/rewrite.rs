//! Changes the text of a recipe as little as will make it say another.

use std::path::Path;

use toml::Value;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table};

use super::tables::{name_of, put, remove};
use super::{HEADINGS, load, parent};
use crate::error::{Error, Result, refuse};
use crate::recipe::entries::Entry;
use crate::recipe::{Recipe, planet, text, validate};

/// Some keys move others, which a later round moves back: first a planet's variant, then the size, then the shape.
const ROUNDS: usize = 4;
/// The keys that come first in a new entry.
const FIRST_KEYS: [&str; 5] = ["kind", "at", "points", "polygon", "radius_m"];
/// A place in the file after all that it has.
const END: isize = isize::MAX / 2;

/// `recipe` as changes to the built-in that needs the fewest.
pub fn short(recipe: &Recipe) -> Result<String> {
    let mut bases = Vec::new();
    for (name, _) in Recipe::builtins() {
        let base = Recipe::builtin(name)?;
        let differing = recipe.values.iter().filter(|(key, value)| recipe.uses(key) && base.values[*key] != **value);
        bases.extend((base.model == recipe.model).then(|| (differing.count(), name)));
    }
    bases.sort_by_key(|base| base.0);
    // One that has entries which `recipe` lacks will not do.
    let mut texts = bases.iter().map(|(_, name)| rewritten(&format!("extends = \"{name}\"\n"), None, recipe));
    let first = texts.next().unwrap_or_else(|| Ok(recipe.to_toml()));
    first.or_else(|cause| texts.find_map(Result::ok).ok_or(cause))
}

/// `text`, which lies in the file `path`, changed so that it gives `wanted`. Its comments and its order stay, and its
/// lines end in `\n`.
pub fn rewritten(text: &str, path: Option<&Path>, wanted: &Recipe) -> Result<String> {
    wanted.lists()?;
    let (given, parent) = (load(text, path)?, parent(text, path)?);
    let unreadable = |cause| Error::Input(format!("the recipe cannot be rewritten: {cause}"));
    let mut document: DocumentMut = text::normalised(text).parse().map_err(unreadable)?;
    for (heading, end) in HEADINGS.iter().zip(END..) {
        let [inherited, given, wanted] = [&parent, &given, wanted].map(|recipe| recipe.list(heading));
        if given != wanted {
            put_list(&mut document, heading, end, [&inherited, &given, &wanted]);
        }
    }
    for _ in 0..ROUNDS {
        let text = document.to_string();
        let now = load(&text, path)?;
        if now.says_the_same_as(wanted) {
            return Ok(text);
        }
        differences(&now, wanted).iter().for_each(|(key, value)| put_key(&mut document, key, value));
    }
    refuse!("a recipe cannot remove or reorder the entries of the one that it extends, or their keys; switch them off")
}

/// The keys to set next.
fn differences(now: &Recipe, wanted: &Recipe) -> Vec<(&'static str, Value)> {
    let differing = wanted.values.iter().filter(|(key, value)| wanted.uses(key) && now.values[*key] != **value);
    let plain = |value: &Value| validate::whole(value).map_or_else(|| value.clone(), Value::from);
    let mut keys: Vec<_> = differing.map(|(key, value)| (*key, plain(value))).collect();
    if keys.iter().any(|key| key.0 == planet::VARIANT) {
        keys.retain(|key| key.0 == planet::VARIANT);
    }
    let seed = (now.seed != wanted.seed).then_some(("seed", Value::Integer(wanted.seed as i64)));
    let size = wanted.written_size().filter(|_| now.sizing.size != wanted.sizing.size).map(|size| ("size", size));
    let shape = wanted.sizing.shape.filter(|_| size.is_none() && now.sizing.shape != wanted.sizing.shape);
    let shape = shape.map(|[width, height]| ("shape", format!("{width}x{height}").into()));
    [seed, size, shape].into_iter().flatten().chain(keys).collect()
}

/// Sets a key of a table where the file has it, which may be in the `[[stage]]` of the table's name.
fn put_key(document: &mut DocumentMut, key: &str, value: &Value) {
    let (name, own) = key.split_once('.').unwrap_or_default();
    let stages = document.get_mut("stage").and_then(Item::as_array_of_tables_mut);
    match stages.and_then(|all| all.iter_mut().find(|stage| name_of(stage) == name && stage.contains_key(own))) {
        Some(stage) => put(stage, own, value),
        None => put(document.as_table_mut(), key, value),
    }
}

fn named<'a>(entries: &[&'a Entry], name: &str) -> Option<&'a Entry> {
    entries.iter().copied().find(|entry| entry.name == name)
}

/// Whether `new` is likely to be `old` under another name: it has its kind, and one of its other values.
fn is_renamed(old: &Entry, new: &Entry) -> bool {
    old.get("kind") == new.get("kind") && new.iter().any(|(key, value)| key != "kind" && old.get(key) == Some(value))
}

/// Makes the tables of one list give `wanted`. If there are none yet, they go at the place `end`.
fn put_list(document: &mut DocumentMut, heading: &str, end: isize, [inherited, given, wanted]: [&[&Entry]; 3]) {
    let list = document.remove(heading).and_then(|item| item.into_array_of_tables().ok());
    let mut unused: Vec<Table> = list.into_iter().flatten().collect();
    let last = unused.iter().filter_map(Table::position).max().unwrap_or(end);
    let mut tables = Vec::new();
    for entry in wanted {
        let was_renamed = |table: &Table| {
            named(wanted, name_of(table)).is_none()
                && named(given, name_of(table)).is_some_and(|old| is_renamed(old, entry))
        };
        let found = unused.iter().position(|table| name_of(table) == entry.name);
        let found = found.or_else(|| unused.iter().position(was_renamed)).map(|index| unused.remove(index));
        let former = named(given, found.as_ref().map_or(&entry.name, name_of));
        if found.is_some() || former != Some(entry) {
            let mut table = found.unwrap_or_default();
            put_entry(&mut table, former, entry);
            table.set_position(table.position().or(Some(last)));
            tables.push(table);
        }
    }
    // An entry that is inherited has its place already. The others take their places in the file anew, in order.
    let mut own: Vec<_> = tables.iter_mut().filter(|table| named(inherited, name_of(table)).is_none()).collect();
    let mut places: Vec<_> = own.iter().map(|table| table.position()).collect();
    places.sort();
    own.iter_mut().zip(places).for_each(|(table, place)| table.set_position(place));
    tables.sort_by_key(Table::position);
    for removed in unused.iter().rev() {
        keep_banner(removed, &mut tables, document);
    }
    document.insert(heading, Item::ArrayOfTables(ArrayOfTables::from_iter(tables)));
}

/// Makes a table that gave `former` give `entry`.
fn put_entry(table: &mut Table, former: Option<&Entry>, entry: &Entry) {
    put(table, "name", &entry.name.as_str().into());
    for (key, _) in former.iter().flat_map(|former| former.iter()).filter(|(key, _)| entry.get(key).is_none()) {
        remove(table, key);
    }
    let mut keys: Vec<_> =
        entry.iter().filter(|(key, value)| former.and_then(|old| old.get(key)) != Some(value)).collect();
    keys.sort_by_key(|(key, _)| FIRST_KEYS.iter().position(|first| first == key).unwrap_or(FIRST_KEYS.len()));
    keys.into_iter().for_each(|(key, value)| put(table, key, value));
    // Its inner tables follow it wherever it goes.
    table.iter_mut().filter_map(|(_, item)| item.as_table_mut()).for_each(|inner| inner.set_position(None));
}

/// Comments that a blank line parts from a table are not about it alone, so they pass to the next when it is removed.
fn keep_banner(removed: &Table, tables: &mut [Table], document: &mut DocumentMut) {
    let above = |table: &Table| table.decor().prefix().and_then(|raw| raw.as_str()).unwrap_or("\n").to_owned();
    let comments = above(removed);
    let Some((banner, _)) = comments.rsplit_once("\n\n").filter(|parts| parts.0.contains('#')) else { return };
    match tables.iter_mut().find(|table| table.position() >= removed.position()) {
        Some(next) => {
            let joined = format!("{banner}\n{}", above(next));
            next.decor_mut().set_prefix(joined);
        }
        None => document.set_trailing(format!("{banner}\n{}", document.trailing().as_str().unwrap_or_default())),
    }
}
