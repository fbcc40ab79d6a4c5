//! A key with its stated range, and values from it.

use serde_json::Value;

pub struct Key {
    pub name: String,
    pub range: Range,
}

pub enum Range {
    Numbers { low: f64, high: f64, whole: bool },
    Choices(Vec<String>),
}

/// Each key of a recipe's JSON Schema, by its full name.
pub fn schema_keys(schema: &Value) -> Vec<(String, Value)> {
    let tables = schema["properties"].as_object().unwrap().iter();
    let tables = tables.filter_map(|(name, table)| Some((name, table["properties"].as_object()?)));
    tables
        .flat_map(|(table, keys)| keys.iter().map(move |(name, key)| (format!("{table}.{name}"), key.clone())))
        .collect()
}

impl Key {
    pub fn choice(name: &str, choices: &[impl ToString]) -> Self {
        Self { name: name.into(), range: Range::Choices(choices.iter().map(ToString::to_string).collect()) }
    }

    pub fn of_schema((name, schema): (String, Value)) -> Self {
        let limit = |limit: &Value| limit.as_u64().unwrap() as usize;
        match (schema["type"].as_str(), schema["enum"].as_array()) {
            (_, Some(words)) => Self::choice(&name, words),
            (Some("boolean"), _) => Self::choice(&name, &[false, true]),
            (Some("string"), _) => {
                Self::choice(&name, &["", "Ærø <&>", &"W".repeat(limit(&schema["maxLength"]))].map(Value::from))
            }
            (Some("array"), _) => {
                let longest = vec!["W".repeat(limit(&schema["items"]["maxLength"])); limit(&schema["maxItems"])];
                Self::choice(&name, &[vec![], vec!["Ærø <&>".into(), "\"A\", b".into()], longest].map(Value::from))
            }
            (kind, _) => {
                let [low, high] = ["minimum", "maximum"].map(|end| schema[end].as_f64().unwrap());
                Self { name, range: Range::Numbers { low, high, whole: kind == Some("integer") } }
            }
        }
    }

    /// The value that lies `share` of the way through the range, or through the part of it up to `cap`.
    pub fn at(&self, share: f64, cap: f64) -> String {
        match &self.range {
            Range::Choices(choices) => {
                choices[((share * choices.len() as f64) as usize).min(choices.len() - 1)].clone()
            }
            &Range::Numbers { low, high, whole } => {
                let high = high.min(cap);
                let value = if share == 1.0 { high } else { low + share * (high - low) };
                (if whole { value.round() } else { value }).to_string()
            }
        }
    }

    /// Every choice, or both ends and the values at `shares` between them.
    pub fn spread(&self, shares: &[f64], cap: f64) -> Vec<String> {
        match &self.range {
            Range::Choices(choices) => choices.clone(),
            Range::Numbers { .. } => [0.0, 1.0].iter().chain(shares).map(|&share| self.at(share, cap)).collect(),
        }
    }
}

#[test]
fn a_spread_holds_both_stated_ends_exactly() {
    let key = Key::of_schema(("a.b".into(), serde_json::json!({"type": "number", "minimum": 0.1, "maximum": 0.3})));
    assert_eq!(key.spread(&[0.5], f64::INFINITY), ["0.1", "0.3", "0.2"]);
    assert_eq!(key.spread(&[], 0.25), ["0.1", "0.25"]);
}
