//! Sweeps: one entry made again for every combination of the values of some of its keys.

use std::collections::BTreeMap;

use toml::Value;

use super::params::MAX_FRAMES;
use crate::error::Result;
use crate::recipe::entries::Entry;

/// The values of each swept key. Keys are in alphabetical order, and the last changes fastest.
pub struct Sweep(pub BTreeMap<String, Vec<Value>>);

impl Sweep {
    /// From `sweep.KEY = [..]`, and from `sweep.KEY.from`, `.to` and `.steps`, among an entry's keys.
    pub fn of(entry: &Entry) -> Result<Self> {
        let mut axes = BTreeMap::new();
        for (given, value) in entry.iter() {
            let Some(key) = given.strip_prefix("sweep.") else { continue };
            let (name, values) = match (value, key.rsplit_once('.')) {
                (Value::Array(values), _) => (key, Some(values.clone()).filter(|values| !values.is_empty())),
                (_, Some((name, "from" | "to" | "steps"))) => {
                    (name, range(["from", "to", "steps"].map(|part| entry.get(&format!("sweep.{name}.{part}")))))
                }
                _ => (key, None),
            };
            let Some(values) = values else {
                return Err(entry.error(given, format!(
                    "`sweep.{name}` must be a list of values, or a range such as {{ from = 0.01, to = 0.07, steps = 8 }} \
                     with 2 to {MAX_FRAMES} steps"
                )));
            };
            if ["kind", "variants"].contains(&name) {
                return Err(entry.error(given, format!("`{name}` cannot be swept")));
            }
            axes.insert(name.to_owned(), values);
        }
        if axes.values().fold(1usize, |count, values| count.saturating_mul(values.len())) > MAX_FRAMES {
            return Err(entry.error("name", format!("its sweep has over {MAX_FRAMES} combinations")));
        }
        Ok(Self(axes))
    }

    /// Every combination. With nothing swept there is one, which is empty.
    pub fn combinations(&self) -> Vec<Vec<(&str, &Value)>> {
        self.0.iter().fold(vec![Vec::new()], |so_far, (key, values)| {
            let longer =
                so_far.iter().flat_map(|start| values.iter().map(|value| [start, &[(&**key, value)][..]].concat()));
            longer.collect()
        })
    }
}

/// The key that `key` sets or sweeps, and whether it is one part of a range.
pub fn subject<'a>((key, value): (&'a str, &Value)) -> (&'a str, bool) {
    match key.strip_prefix("sweep.").map(|swept| (swept, swept.rsplit_once('.'))) {
        Some((_, Some((name, "from" | "to" | "steps")))) if !value.is_array() => (name, true),
        Some((swept, _)) => (swept, false),
        None => (key, false),
    }
}

/// Such as `feed=0.03,kill=0.06`.
pub fn label(combination: &[(&str, &Value)]) -> String {
    fn plain(value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join("+"),
            other => other.to_string(),
        }
    }
    combination.iter().map(|(key, value)| format!("{key}={}", plain(value))).collect::<Vec<_>>().join(",")
}

/// Even steps from one end to the other. They are whole if the ends are, and lie far enough apart.
fn range([from, to, steps]: [Option<&Value>; 3]) -> Option<Vec<Value>> {
    let number = |value: &Value| value.as_float().or(value.as_integer().map(|whole| whole as f64));
    let gaps = steps?.as_integer().filter(|steps| (2..=MAX_FRAMES as i64).contains(steps))? - 1;
    let (first, span) = (number(from?)?, number(to?)? - number(from?)?);
    let whole = from?.is_integer() && to?.is_integer() && span.abs() >= gaps as f64;
    let value = |step: i64| {
        let exact = first + span * step as f64 / gaps as f64;
        if whole { Value::Integer(exact.round() as i64) } else { Value::Float((exact * 1e6).round() / 1e6) }
    };
    Some((0..=gaps).map(value).collect())
}
