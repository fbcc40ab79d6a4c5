//! How far a key can go, with the others as they are.

use std::collections::BTreeMap;

use crate::params::schema::{Key, Kind, Values};
use crate::recipe::{KEYS, Recipe, validate};

/// Halvings that bring any key's range well under the step that a limit is rounded to.
const BISECTIONS: u32 = 48;
/// Limits are rounded to one part in this many.
const PARTS: f64 = 10_000.0;

/// The least and greatest value of each number whose range other keys cut short.
pub fn narrowed(recipe: &Recipe) -> BTreeMap<&'static str, [f64; 2]> {
    let mut values = recipe.values.clone();
    let keys = KEYS.iter().filter(|key| recipe.uses(key.name));
    let of_key = |key: &'static Key| {
        let found = limits(recipe, key, &mut values);
        values.insert(key.name, recipe.values[key.name].clone());
        Some((key.name, found?))
    };
    keys.filter_map(of_key).collect()
}

fn limits(recipe: &Recipe, key: &Key, values: &mut Values) -> Option<[f64; 2]> {
    let (Kind::Number(range), Some(own)) = (&key.kind, recipe.values[key.name].as_float()) else { return None };
    let mut accepts = |value: f64| {
        values.insert(key.name, value.into());
        validate::together(recipe.model, &recipe.read(values)).is_ok()
    };
    let ends = [*range.start(), *range.end()];
    if ends.into_iter().all(&mut accepts) || !accepts(own) {
        return None;
    }
    Some(ends.map(|end| {
        if accepts(end) {
            return end;
        }
        let (mut good, mut bad) = (own, end);
        for _ in 0..BISECTIONS {
            let middle = good.midpoint(bad);
            *(if accepts(middle) { &mut good } else { &mut bad }) = middle;
        }
        let rounded = [0.0, (own - end).signum()].map(|inward| ((good * PARTS).round() + inward) / PARTS);
        rounded.into_iter().find(|&value| accepts(value)).unwrap_or(own)
    }))
}
