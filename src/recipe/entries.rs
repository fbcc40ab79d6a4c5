//! Lists of named tables, such as `[[entry]]`. A later file or `--set NAME.KEY` changes an entry by its name.

mod parts;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::marker::PhantomData;

use toml::Value;

use super::document::{Document, Keys, Located, Section};
use super::origin::Origin;
use super::text::shortened;
use crate::error::{Error, Result};
use crate::phrases::{MAX_CHARACTERS, is_plain_name};

/// Far above the keys of any kind of entry.
const MAX_KEYS: usize = 1024;

/// What sets one list apart from the others.
pub trait List {
    /// The word between the brackets, and its plural.
    const HEADING: &str;
    const PLURAL: &str;
    const MAX_ENTRIES: usize;

    /// Whether `NAME.KEY` already means something else.
    fn is_reserved(name: &str) -> bool;

    /// Whether giving the key `new` drops the key `old`, as another way to say the same thing.
    fn replaces(_new: (&str, &Value), _old: (&str, &Value)) -> bool {
        false
    }
}

/// A named table, with its keys as they were given: unchecked, under dotted names, and without `name`.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub name: String,
    pub heading: &'static str,
    /// Its heading in the last file that named it.
    origin: Origin,
    keys: Keys,
}

impl Entry {
    fn empty<L: List>(name: String) -> Self {
        Self { name, heading: L::HEADING, origin: Origin::default(), keys: Keys::new() }
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.keys.get(key).map(|given| &given.value)
    }

    /// In alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.keys.iter().map(|(key, given)| (&**key, &given.value))
    }

    /// Where `key` was given, or where the entry was if it has no such key.
    pub fn origin(&self, key: &str) -> &Origin {
        self.keys.get(key).map_or(&self.origin, |given| &given.origin)
    }

    /// A refusal that names this entry, at the line of `key`.
    pub fn error(&self, key: &str, cause: impl Display) -> Error {
        self.origin(key).error(format_args!("{} `{}`: {cause}", self.heading, self.name))
    }

    /// The key with which a message about it begins, if one does.
    pub fn key_that_opens(&self, cause: &str) -> Option<&str> {
        self.iter().map(|(key, _)| key).find(|key| cause.starts_with(&format!("`{key}`")))
    }

    /// Names this entry and its line in an error about input.
    pub fn blame<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match error {
            Error::Input(cause) => self.error("name", cause),
            other => other,
        })
    }

    /// With its heading, and `kind` first.
    pub fn to_toml(&self) -> String {
        let (kind, rest): (Vec<_>, Vec<_>) = self.iter().partition(|(key, _)| *key == "kind");
        let lines: String = kind.iter().chain(&rest).map(|(key, value)| format!("{key} = {value}\n")).collect();
        format!("\n[[{}]]\nname = \"{}\"\n{lines}", self.heading, self.name)
    }

    fn put<L: List>(&mut self, key: String, given: Located) {
        self.keys.retain(|old, was| !L::replaces((&key, &given.value), (old, &was.value)));
        self.keys.insert(key, given);
    }
}

/// What an editor does to the entry of a name, which it adds if there is none.
#[cfg(feature = "viewer")]
pub struct Change {
    pub name: String,
    /// None to remove the entry. A key with no value is removed.
    pub keys: Option<BTreeMap<String, Option<Value>>>,
}

/// The entries of one list, in the order in which they were first named.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Entries<L>(Vec<Entry>, PhantomData<L>);

impl<L> std::ops::Deref for Entries<L> {
    type Target = [Entry];

    fn deref(&self) -> &[Entry] {
        &self.0
    }
}

impl<L: List> Entries<L> {
    /// Takes this list's tables out of `document`. An entry that is here already keeps its place, and the keys that
    /// are not given again.
    pub fn merge(&mut self, document: &mut Document) -> Result<()> {
        let index_from_name: BTreeMap<_, _> = self.iter().map(|entry| entry.name.clone()).zip(0..).collect();
        let mut named = BTreeSet::new();
        for Section { origin, mut keys } in document.sections.remove(L::HEADING).unwrap_or_default() {
            let name = Self::name(keys.remove("name"), &origin)?;
            if !named.insert(name.clone()) {
                return Err(origin.error(format!("two {} are named `{name}`", L::PLURAL)));
            }
            let index = index_from_name.get(&name).copied().unwrap_or(self.len());
            Self::check_room(index, &origin)?;
            if index == self.len() {
                self.0.push(Entry::empty::<L>(name));
            }
            let entry = &mut self.0[index];
            entry.origin = origin;
            if entry.keys.len() + keys.len() > MAX_KEYS {
                return Err(entry.error("name", format!("it has over {MAX_KEYS} keys")));
            }
            keys.into_iter().for_each(|(key, given)| entry.put::<L>(key, given));
        }
        Ok(())
    }

    /// Adds an entry with no keys, unless there is one of this name.
    pub fn name_one(&mut self, name: &str) -> Result<()> {
        if self.iter().all(|entry| entry.name != name) {
            Self::check_room(self.len(), &Origin::default())?;
            self.0.push(Entry::empty::<L>(name.into()));
        }
        Ok(())
    }

    /// Puts the entries in the order of `changes`. One that they do not name keeps its place.
    #[cfg(feature = "viewer")]
    pub fn patch(&mut self, changes: Vec<Change>) -> Result<()> {
        let (former, nowhere, mut named) = (std::mem::take(&mut self.0), Origin::default(), BTreeSet::new());
        for Change { name, keys } in changes {
            let name = Self::name(Some(Located { value: name.into(), origin: Origin::default() }), &nowhere)?;
            if !named.insert(name.clone()) {
                return Err(nowhere.error(format!("two {} are named `{name}`", L::PLURAL)));
            }
            let found = former.iter().find(|entry| entry.name == name).cloned();
            let Some(keys) = keys.filter(|keys| found.is_some() || !keys.is_empty()) else { continue };
            let mut entry = found.unwrap_or(Entry::empty::<L>(name));
            for (key, value) in keys {
                let Some(value) = value else {
                    entry.keys.remove(&key);
                    continue;
                };
                // A path stays relative to the file that gave it, whatever its entry is now called.
                let given = former.iter().find_map(|other| other.keys.get(&key).filter(|given| given.value == value));
                let origin = given.filter(|_| value.is_str()).map(|given| given.origin.clone()).unwrap_or_default();
                entry.put::<L>(key, Located { value, origin });
            }
            Self::check_room(self.len(), &nowhere)?;
            self.0.push(entry);
        }
        for (index, entry) in former.into_iter().enumerate().filter(|(_, entry)| !named.contains(&entry.name)) {
            Self::check_room(self.len(), &nowhere)?;
            self.0.insert(index.min(self.0.len()), entry);
        }
        Ok(())
    }

    fn check_room(index: usize, origin: &Origin) -> Result<()> {
        if index == L::MAX_ENTRIES {
            return Err(origin.error(format!("a recipe holds at most {} {}", L::MAX_ENTRIES, L::PLURAL)));
        }
        Ok(())
    }

    /// Sets `NAME.KEY`, if `check` accepts the entry that results. False if there is no entry of that name.
    pub fn set(&mut self, key: &str, value: &Value, check: impl FnOnce(&Entry) -> Result<()>) -> Result<bool> {
        let Some((name, key)) = key.split_once('.') else { return Ok(false) };
        let Some(entry) = self.0.iter_mut().find(|entry| entry.name == name) else { return Ok(false) };
        let mut changed = entry.clone();
        changed.put::<L>(key.into(), Located { value: value.clone(), origin: Origin::default() });
        check(&changed)?;
        *entry = changed;
        Ok(true)
    }

    fn name(given: Option<Located>, heading: &Origin) -> Result<String> {
        let Some(Located { value, origin }) = given else {
            return Err(heading.error(format!("this {} has no `name`", L::HEADING)));
        };
        let wrong = match value.as_str().filter(|name| is_plain_name(name)) {
            Some(name) if !L::is_reserved(name) => return Ok(name.into()),
            Some(_) => "that is the name of a table".into(),
            None => format!("must be 1 to {MAX_CHARACTERS} letters, digits, spaces, `-` or `_`"),
        };
        Err(origin.error(format!("this {}'s `name` is {}, but {wrong}", L::HEADING, shortened(&value))))
    }
}
