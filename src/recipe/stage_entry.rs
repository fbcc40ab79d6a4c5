//! What one `[[stage]]` means: a stage of the recipe's own, or a change to a built-in one.

use toml::Value;

use super::entries::{Entry, List};
use super::text::shortened;
use crate::error::Result;
use crate::params::TABLES;
use crate::params::schema::{Setting, Values};
use crate::phrases::{excerpt, suggest};
use crate::pipeline::Phase;
use crate::stages::list::PLACES;
use crate::stages::operators::{KINDS, Kind};

/// The keys that any stage takes, built-in or not.
pub const PLACING_KEYS: [&str; 3] = ["enabled", "before", "after"];

/// The list `[[stage]]`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StageList;

impl List for StageList {
    const HEADING: &str = "stage";
    const PLURAL: &str = "stages";
    const MAX_ENTRIES: usize = 256;

    fn is_reserved(name: &str) -> bool {
        is_table(name) && !is_built_in(name)
    }

    fn replaces((new, _): (&str, &Value), (old, _): (&str, &Value)) -> bool {
        matches!((new, old), ("before", "after") | ("after", "before"))
    }
}

pub fn is_table(name: &str) -> bool {
    TABLES.iter().any(|table| table.0 == name)
}

pub fn is_built_in(name: &str) -> bool {
    PLACES.iter().any(|place| place.0 == name)
}

/// Where an entry asks to stand.
#[derive(Clone, Copy)]
pub struct Anchor<'a> {
    /// `before` or `after`.
    pub key: &'static str,
    pub name: &'a str,
}

/// A checked entry.
pub struct StageEntry<'a> {
    pub entry: &'a Entry,
    pub enabled: bool,
    pub anchor: Option<Anchor<'a>>,
    /// None for a built-in stage.
    pub kind: Option<&'static Kind>,
    pub phase: Option<Phase>,
    /// Every key of its kind.
    pub values: Values,
}

impl<'a> StageEntry<'a> {
    pub fn read(entry: &'a Entry) -> Result<Self> {
        let wrong = |key: &str, value: &Value, accepts: &str| {
            entry.error(key, format!("`{key}` is {}, but must be {accepts}", shortened(value)))
        };
        let kind = kind_of(entry)?;
        let keys = kind.map_or(Vec::new(), |kind| (kind.keys)());
        let values = keys.iter().map(|key| (key.name, key.default.clone())).collect();
        let mut read = Self { entry, enabled: true, anchor: None, kind, phase: None, values };
        for (key, value) in entry.iter() {
            match (key, kind) {
                ("kind", _) => {}
                ("enabled", _) => read.enabled = value.as_bool().ok_or_else(|| wrong(key, value, "true or false"))?,
                ("before" | "after", _) => {
                    let name = value.as_str().ok_or_else(|| wrong(key, value, "the name of a stage, in quotes"))?;
                    read.anchor = Some(Anchor { key: if key == "before" { "before" } else { "after" }, name });
                }
                ("phase", Some(kind)) => {
                    let accepts = || format!("{} for kind \"{}\"", phases_of(kind), kind.name);
                    let phase = Phase::read(value, ..).filter(|phase| kind.phases.contains(phase));
                    read.phase = Some(phase.ok_or_else(|| wrong(key, value, &accepts()))?);
                }
                (_, None) => return Err(entry.error(key, not_for_built_in(&entry.name, key))),
                (_, Some(kind)) => {
                    let Some(known) = keys.iter().find(|known| known.short_name() == key) else {
                        let own: Vec<_> = keys.iter().map(|known| known.short_name()).collect();
                        let near = suggest(key, own.iter().copied().chain(PLACING_KEYS).chain(["phase"]));
                        let (key_shown, all) = (excerpt(key), own.join(", "));
                        return Err(entry
                            .error(key, format!("unknown key `{key_shown}`{near} Kind \"{}\" has {all}", kind.name)));
                    };
                    let accepted = (known.accept)(value).ok_or_else(|| wrong(key, value, &known.kind.to_string()))?;
                    read.values.insert(known.name, accepted);
                }
            }
        }
        Ok(read)
    }

    /// With every key, so that it means the same if a default changes.
    pub fn resolved(&self) -> toml::Table {
        let given = self.entry.iter().map(|(key, value)| (key, value.clone()));
        let own = self.values.iter().filter_map(|(key, value)| Some((key.split_once('.')?.1, value.clone())));
        let all = given.chain(own).chain([("name", self.entry.name.as_str().into())]);
        all.map(|(key, value)| (key.to_owned(), value)).collect()
    }
}

/// Such as `"world" or "finish"`.
pub fn phases_of(kind: &Kind) -> String {
    kind.phases.iter().map(|phase| phase.write().to_string()).collect::<Vec<_>>().join(" or ")
}

/// Why a built-in stage does not take `key`.
pub fn not_for_built_in(name: &str, key: &str) -> String {
    let near = suggest(key, PLACING_KEYS.into_iter());
    format!("`{name}` is a built-in stage, with no key `{}`{near} A stage of your own needs another name", excerpt(key))
}

fn kind_of(entry: &Entry) -> Result<Option<&'static Kind>> {
    let names = || KINDS.iter().map(|kind| kind.name);
    let all = names().collect::<Vec<_>>().join(", ");
    let cause = match (entry.get("kind"), is_built_in(&entry.name)) {
        (None, true) => return Ok(None),
        (Some(kind), true) if kind.as_str().is_some_and(|kind| kind.replace('-', "_") == entry.name) => {
            return Ok(None);
        }
        (Some(_), true) => "that is the name of a built-in stage; a stage of your own needs another".into(),
        (None, false) => {
            let near = suggest(&entry.name, PLACES.iter().map(|place| place.0));
            format!("it has no `kind`, and no built-in or earlier stage has this name{near} The kinds are {all}")
        }
        (Some(given), false) => match KINDS.iter().find(|kind| given.as_str() == Some(kind.name)) {
            Some(kind) => return Ok(Some(kind)),
            None => {
                let near = suggest(given.as_str().unwrap_or_default(), names());
                format!("there is no kind {}{near} The kinds are {all}", shortened(given))
            }
        },
    };
    Err(entry.error("kind", cause))
}
