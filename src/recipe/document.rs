//! One file of a recipe: its keys and entries, each with its line.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};
use toml::{Spanned, Value};

use super::origin::Origin;
use super::text;
use crate::error::{Error, Result};
use crate::grid::Region;
use crate::phrases::excerpt;

/// Far above any real key, with its tables. Each key of a table repeats the table's name.
const MAX_KEY_BYTES: usize = 256;

/// A value, and where it was given.
#[derive(Debug, Clone, PartialEq)]
pub struct Located {
    pub value: Value,
    pub origin: Origin,
}

/// Values under their dotted keys.
pub type Keys = BTreeMap<String, Located>;

/// One table of an array such as `[[entry]]`.
pub struct Section {
    pub origin: Origin,
    pub keys: Keys,
}

/// What one file says. Nothing in it has been checked.
#[derive(Default)]
pub struct Document {
    pub keys: Keys,
    /// The tables under each of the headings that were asked for.
    pub sections: BTreeMap<&'static str, Vec<Section>>,
    /// The `inputs` of a `world.json`. None for any other file.
    pub inputs: Option<BTreeMap<String, String>>,
    /// The `window` of one that has any.
    pub window: Option<Region>,
}

impl Document {
    /// Reads the user's TOML. Each of `headings` names an array of tables.
    pub fn parse(text: &str, file: Option<Arc<Path>>, headings: &[&'static str]) -> Result<Self> {
        let text = text::normalised(text);
        let line_ends = Some(text.match_indices('\n').map(|(at, _)| at).collect());
        Parser { text: &text, file, line_ends }.document(headings)
    }

    /// The same for TOML that the user never sees, whose lines would mean nothing.
    pub fn unnumbered(text: &str, file: Option<Arc<Path>>, headings: &[&'static str]) -> Result<Self> {
        Parser { text, file, line_ends: None }.document(headings)
    }

    /// Whether it says nothing at all.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty() && self.sections.values().all(Vec::is_empty)
    }
}

struct Parser<'a> {
    text: &'a str,
    file: Option<Arc<Path>>,
    line_ends: Option<Vec<usize>>,
}

impl Parser<'_> {
    fn origin(&self, at: usize) -> Origin {
        let line = self.line_ends.as_ref().map(|ends| 1 + ends.partition_point(|end| *end < at));
        Origin { file: self.file.clone(), line }
    }

    fn error(&self, cause: &toml::de::Error) -> Error {
        let at = cause.span().map_or(0, |span| span.start);
        self.origin(at).error(text::syntax_error(self.text, at, cause.message()))
    }

    fn document(&self, headings: &[&'static str]) -> Result<Document> {
        let mut top = DeTable::parse(self.text).map_err(|cause| self.error(&cause))?.into_inner();
        let mut document = Document::default();
        for &heading in headings {
            if let Some(array) = top.remove(heading) {
                document.sections.insert(heading, self.sections(heading, array)?);
            }
        }
        self.flatten("", top, &mut document.keys)?;
        Ok(document)
    }

    fn sections(&self, heading: &str, array: Spanned<DeValue>) -> Result<Vec<Section>> {
        let wrong = |at| self.origin(at).error(format!("each {heading} must begin with the line `[[{heading}]]`"));
        let section = |item: Spanned<DeValue>| {
            let (at, mut keys) = (item.span().start, Keys::new());
            let DeValue::Table(table) = item.into_inner() else { return Err(wrong(at)) };
            self.flatten("", table, &mut keys)?;
            Ok(Section { origin: self.origin(at), keys })
        };
        match (array.span().start, array.into_inner()) {
            (_, DeValue::Array(items)) => items.into_iter().map(section).collect(),
            (at, _) => Err(wrong(at)),
        }
    }

    fn flatten(&self, prefix: &str, table: DeTable, keys: &mut Keys) -> Result<()> {
        for (name, value) in table {
            let (key, origin) = (format!("{prefix}{}", name.get_ref()), self.origin(name.span().start));
            if key.len() > MAX_KEY_BYTES {
                return Err(origin.error(format!("unknown key `{}`, longer than any", excerpt(&key))));
            }
            match (value.span(), value.into_inner()) {
                (_, DeValue::Table(inner)) => self.flatten(&format!("{key}."), inner, keys)?,
                (span, leaf) => {
                    let value = Value::deserialize(ValueDeserializer::from(Spanned::new(span, leaf)));
                    keys.insert(key, Located { value: value.map_err(|cause| self.error(&cause))?, origin });
                }
            }
        }
        Ok(())
    }
}
