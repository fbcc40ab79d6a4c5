//! Sets one key, as a file or `--set` gives it: that of a table, or `NAME.KEY` of an entry in any list.

use toml::Value;

use super::entries::{Entries, List};
use super::stage_entry::{self, PLACING_KEYS, StageEntry};
use super::surface::{COMMON_KEYS, Checked, MaterialList};
use super::text::{self, shortened};
use super::{KEYS, Model, Recipe, TRUE_WIDTH, WRAP, planet, validate};
use crate::error::{Error, Result};
use crate::params::materials::MATERIALS;
use crate::params::schema::Table;
use crate::phrases::{excerpt, suggest};
use crate::stages::mask::Mask;
use crate::stages::material::Material;
use crate::stages::scatter::Scatter;

/// What a file may say that is no key to be set.
const FILE_KEYS: [&str; 6] = ["extends", "model", "stage", "mask", "material", "scatter"];
const DRAWN_WIDTH: &str = "rivers.width_m";

/// Sets `NAME.KEY` if the list has that name and, unless `any_key`, that key; or else `LIST.NAME.KEY`.
fn set_in_list<L: List + Clone, T: Table>(
    entries: &mut Entries<L>,
    key: &str,
    value: &Value,
    any_key: bool,
) -> Result<bool> {
    let listed = key.strip_prefix(L::HEADING).and_then(|rest| rest.strip_prefix('.')).filter(|rest| rest.contains('.'));
    let (name, own) = listed.unwrap_or(key).split_once('.').unwrap_or_default();
    let has_key = COMMON_KEYS.contains(&own) || T::keys().iter().any(|known| known.short_name() == own);
    if !(has_key || any_key || listed.is_some()) {
        return Ok(false);
    }
    let mut changed = entries.clone();
    if L::HEADING == MaterialList::HEADING && MATERIALS.contains(&name) {
        changed.name_one(name)?;
    }
    let found = changed.set(listed.unwrap_or(key), value, |entry| Checked::<T>::read(entry).map(drop))?;
    *entries = changed;
    Ok(found)
}

impl Recipe {
    /// Sets one key, such as `gray_scott.steps`, `seed`, `size` or `NAME.KEY` of an entry, from its value as TOML
    /// or as a bare word.
    pub fn set(&mut self, key: &str, value: impl ToString) -> Result<&mut Self> {
        let (key, value) = (text::trimmed(key), text::value(&value.to_string()));
        if key == planet::VARIANT {
            self.follow(&value)?;
        }
        self.set_value(key, &value)?;
        self.provenance.given.get_mut(key).into_iter().for_each(|on_purpose| *on_purpose = true);
        Ok(self)
    }

    pub(super) fn set_value(&mut self, key: &str, value: &Value) -> Result<()> {
        let wrong = |accepts: &str| Error::Input(format!("`{key}` is {}, but must be {accepts}", shortened(value)));
        match key {
            "seed" => self.seed = validate::seed(value)?,
            "size" => self.sizing.set_size(value)?,
            "shape" => self.sizing.set_shape(value)?,
            _ if self.set_of_entry(key, value)? => {}
            _ => {
                let known = KEYS.iter().find(|known| known.name == key).ok_or_else(|| self.unknown(key))?;
                let accepted = (known.accept)(value).ok_or_else(|| wrong(&known.kind.to_string()))?;
                let changed = accepted != self.values[known.name];
                *self.provenance.given.entry(known.name).or_default() |= changed;
                // A recipe that says only how wide rivers are means that on the ground too.
                if changed && key == DRAWN_WIDTH && !self.provenance.given.contains_key(TRUE_WIDTH) {
                    self.values.insert(TRUE_WIDTH, accepted.clone());
                }
                self.values.insert(known.name, accepted);
                if changed && key == WRAP && self.model == Model::Landscape {
                    self.sizing.default_side = self.default_side();
                }
            }
        }
        Ok(())
    }

    /// The refusal of a key that is in no table and no entry.
    fn unknown(&self, key: &str) -> Error {
        let own_key = key.split_once('.').map_or("enabled", |parts| parts.1);
        let of_entries: Vec<_> = self.entries().map(|entry| format!("{}.{own_key}", entry.name)).collect();
        let of_entries = of_entries.iter().map(String::as_str).filter(|other| *other != key);
        if FILE_KEYS.contains(&key) {
            return Error::Input(format!("unknown key `{key}` here: only a recipe file can give it"));
        }
        let others = ["seed", "size", "shape"].into_iter().chain(FILE_KEYS);
        let near = suggest(key, KEYS.iter().map(|known| known.name).chain(others).chain(of_entries));
        Error::Input(format!("unknown key `{}`{near} `landkiln recipes NAME` lists the keys", excerpt(key)))
    }

    /// False if `key` is not that of an entry. Entries of several lists may share a name: a stage then comes first, and
    /// after it the first list that has the key.
    fn set_of_entry(&mut self, key: &str, value: &Value) -> Result<bool> {
        let (name, own) = key.split_once('.').unwrap_or_default();
        let mut stages = self.stages.clone();
        if stage_entry::is_built_in(name) && PLACING_KEYS.contains(&own) {
            stages.name_one(name)?;
        } else if KEYS.iter().any(|known| known.name == key) {
            return Ok(false);
        }
        let is_colour =
            own == "colour" && (MATERIALS.contains(&name) || self.materials.iter().any(|entry| entry.name == name));
        let may_be_stage = !is_colour && (!stage_entry::is_table(name) || PLACING_KEYS.contains(&own));
        if may_be_stage && stages.set(key, value, |changed| StageEntry::read(changed).map(drop))? {
            self.stages = stages;
            return Ok(true);
        }
        for any_key in [false, true] {
            if set_in_list::<_, Mask>(&mut self.masks, key, value, any_key)?
                || set_in_list::<_, Material>(&mut self.materials, key, value, any_key)?
                || set_in_list::<_, Scatter>(&mut self.scatter, key, value, any_key)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
