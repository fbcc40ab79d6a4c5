//! Sets and removes dotted keys in TOML, and leaves the comments round them.

use toml::Value;
use toml_edit::{Item, Table, TableLike};

/// The `name` of an entry's table.
pub fn name_of(table: &Table) -> &str {
    table.get("name").and_then(Item::as_str).unwrap_or_default()
}

/// A table that is not there yet is written as part of the key, as in `world.extent_m`.
pub fn put(table: &mut dyn TableLike, key: &str, value: &Value) {
    if let Some(old) = table.get_mut(key).and_then(Item::as_value_mut) {
        assign(old, value);
    } else if let Some((outer, inner)) = key.split_once('.') {
        let mut dotted = Table::new();
        dotted.set_dotted(true);
        if let Some(table) = table.entry(outer).or_insert(Item::Table(dotted)).as_table_like_mut() {
            put(table, inner, value);
        }
    } else {
        table.insert(key, Item::Value(written(value)));
    }
}

/// Does nothing if the key is not there.
pub fn remove(table: &mut dyn TableLike, key: &str) {
    if table.remove(key).is_none()
        && let Some((outer, inner)) = key.split_once('.')
        && let Some(table) = table.get_mut(outer).and_then(Item::as_table_like_mut)
    {
        remove(table, inner);
    }
}

fn written(value: &Value) -> toml_edit::Value {
    value.to_string().parse().expect("a value is printed as TOML")
}

/// An array is changed an item at a time, as each may have a line and a comment of its own.
fn assign(old: &mut toml_edit::Value, new: &Value) {
    if let (Some(items), Some(wanted)) = (old.as_array_mut(), new.as_array()) {
        while items.len() > wanted.len() {
            items.remove(wanted.len());
        }
        items.iter_mut().zip(wanted).for_each(|(item, wanted)| assign(item, wanted));
        wanted[items.len()..].iter().for_each(|added| items.push(written(added)));
    } else if old.clone().decorated("", "").to_string().parse::<Value>().as_ref() != Ok(new) {
        let decor = old.decor().clone();
        *old = written(new);
        *old.decor_mut() = decor;
    }
}
