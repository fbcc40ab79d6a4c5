//! `--set NAME.KEY` for an entry of any list.

use toml::Value;

use super::entries::{Entries, List};
use super::stage_entry::{self, PLACING_KEYS, StageEntry};
use super::surface::{COMMON_KEYS, Checked, MaterialList};
use super::{KEYS, Recipe};
use crate::error::Result;
use crate::params::materials::MATERIALS;
use crate::params::schema::Table;
use crate::stages::mask::Mask;
use crate::stages::material::Material;
use crate::stages::scatter::Scatter;

/// Sets `NAME.KEY` if the list has that name and, unless `any_key`, that key; or else `LIST.NAME.KEY`.
fn set<L: List + Clone, T: Table>(entries: &mut Entries<L>, key: &str, value: &Value, any_key: bool) -> Result<bool> {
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
    /// False if `key` is not that of an entry. Entries of several lists may share a name: a stage then comes first, and
    /// after it the first list that has the key.
    pub(super) fn set_of_entry(&mut self, key: &str, value: &Value) -> Result<bool> {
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
            if set::<_, Mask>(&mut self.masks, key, value, any_key)?
                || set::<_, Material>(&mut self.materials, key, value, any_key)?
                || set::<_, Scatter>(&mut self.scatter, key, value, any_key)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
