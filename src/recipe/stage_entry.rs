//! What one `[[stage]]` means: a stage of the recipe's own, or a change to a built-in one.

use toml::Value;

use super::entries::{Entry, List};
use super::text::shortened;
use super::values::{self, HASH_KEY, wrong};
use crate::error::Result;
use crate::params::TABLES;
use crate::params::schema::{Setting, Values};
use crate::phrases::{excerpt, suggest};
use crate::pipeline::Phase;
use crate::stages::kinds::{KINDS, Kind};
use crate::stages::list::PLACES;

/// The keys that any stage takes, built-in or not.
pub const PLACING_KEYS: [&str; 4] = ["enabled", "before", "after", "mask"];
/// Those, and the keys that only a stage of the recipe's own takes.
pub const STAGE_KEYS: [&str; 6] = ["enabled", "before", "after", "mask", "kind", "phase"];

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

    fn replaces((new, value): (&str, &Value), (old, _): (&str, &Value)) -> bool {
        matches!((new, old), ("before", "after") | ("after", "before") | ("file", "text" | HASH_KEY))
            || matches!((new, old), ("at" | "points" | "polygon", HASH_KEY)) && value.is_str()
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
    pub mask: Option<&'a str>,
    /// None for a built-in stage.
    pub kind: Option<&'static Kind>,
    pub phase: Option<Phase>,
    /// Every key of its kind.
    pub values: Values,
}

impl<'a> StageEntry<'a> {
    pub fn read(entry: &'a Entry) -> Result<Self> {
        let kind = kind_of(entry)?;
        let name_in = |key: &'static str, what: &str| {
            let name = |value: &'a Value| {
                value.as_str().ok_or_else(|| wrong(entry, key, value, &format!("the name of a {what}, in quotes")))
            };
            entry.get(key).map(name).transpose().map(|name| name.map(|name| Anchor { key, name }))
        };
        let (anchor, mask) = (
            name_in("before", "stage")?.or(name_in("after", "stage")?),
            name_in("mask", "mask")?.map(|mask| mask.name),
        );
        let mut read =
            Self { entry, enabled: values::is_enabled(entry)?, anchor, mask, kind, phase: None, values: Values::new() };
        let Some(kind) = kind else {
            return match entry.iter().find(|(key, _)| *key != "kind" && !PLACING_KEYS.contains(key)) {
                Some((key, _)) => Err(entry.error(key, not_for_built_in(&entry.name, key))),
                None => Ok(read),
            };
        };
        if let Some(value) = entry.get("phase") {
            let phase = Phase::read(value, ..).filter(|phase| kind.phases.contains(phase));
            let accepts = format!("{} for kind \"{}\"", phases_of(kind), kind.name);
            read.phase = Some(phase.ok_or_else(|| wrong(entry, "phase", value, &accepts))?);
        }
        read.values = values::read(entry, &(kind.keys)(), &STAGE_KEYS, &format!("Kind \"{}\"", kind.name))?;
        Ok(read)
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
