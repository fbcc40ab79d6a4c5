//! What to type into an import dialog, as text and as JSON.

use std::fmt;
use std::path::Path;

use serde_json::{Map, Value, json};

use crate::error::{Error, Result};
use crate::folder::manifest;

const TEXT: &str = "import.txt";
const JSON: &str = "export.json";
/// The files that [`Numbers::save`] writes.
pub const FILES: [&str; 2] = [TEXT, JSON];

/// The settings that an export is to be imported with. It displays as the text of `import.txt`.
#[derive(Debug, Clone)]
pub struct Numbers {
    heading: String,
    lines: Vec<(String, String)>,
    values: Map<String, Value>,
}

impl Numbers {
    pub(super) fn new(heading: &str) -> Self {
        Self { heading: heading.into(), lines: Vec::new(), values: Map::new() }
    }

    /// The text of `export.json`.
    pub fn json(&self) -> String {
        format!("{:#}\n", json!(self.values))
    }

    /// Adds a value under `key` in the JSON, and after `label` in the text.
    pub(super) fn add(self, key: &str, label: &str, value: impl serde::Serialize) -> Self {
        let value = json!(value);
        self.say(label, plain(&value)).keep(key, value)
    }

    /// Adds a line to the text alone.
    pub(super) fn say(mut self, label: &str, text: impl Into<String>) -> Self {
        self.lines.push((label.into(), text.into()));
        self
    }

    /// Adds a value to the JSON alone.
    pub(super) fn keep(mut self, key: &str, value: impl serde::Serialize) -> Self {
        self.values.insert(key.into(), json!(value));
        self
    }

    pub(super) fn save(&self, folder: &Path, world: &manifest::Manifest, target: &str) -> Result<Self> {
        let whole = self.clone().keep("format", manifest::FORMAT).keep("target", target);
        let whole = whole.keep("world", json!({"size": world.size, "cell_m": world.cell_m}));
        put(&folder.join(TEXT), whole.to_string())?;
        put(&folder.join(JSON), whole.json()).map(|()| whole)
    }
}

impl fmt::Display for Numbers {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = self.lines.iter().map(|line| line.0.len()).max().unwrap_or(0);
        writeln!(out, "{}", self.heading)?;
        self.lines.iter().try_for_each(|(label, text)| writeln!(out, "  {label:width$}  {text}"))
    }
}

/// As a person would type it: no quotes, brackets or exponent.
fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        Value::Bool(on) => if *on { "on" } else { "off" }.into(),
        other => other.as_f64().map_or_else(|| other.to_string(), |number| (number + 0.0).to_string()),
    }
}

fn put(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    std::fs::write(path, bytes).map_err(Error::writing(path))
}

/// `value` to so many significant `digits`, rounded by `round`. It prints as just those digits.
pub fn to_digits(value: f64, digits: i32, round: fn(f64) -> f64) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let power = libm::log10(value.abs()).floor() as i32 + 1 - digits;
    format!("{}e{power}", round(value / libm::exp10(power.into()))).parse().unwrap_or(value)
}

/// A distance along the ground, to enough digits that the last of many samples is still in place.
pub fn spacing(value: f64) -> f64 {
    to_digits(value, 10, f64::round)
}

/// A length with the digits that the single-precision field of a dialog keeps.
pub fn typed(value: f64) -> f64 {
    to_digits(value, 7, f64::round)
}
