//! Recipes: typed parameters, built-ins, overrides and validation. No GPU.

pub mod builtin;
pub mod document;
pub mod entries;
mod file;
pub mod json_schema;
pub mod loader;
pub mod model;
pub mod origin;
pub mod planet;
mod print;
mod size;
mod stage_entry;
pub mod stage_order;
pub mod text;
pub mod validate;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use toml::Value;

use crate::error::{Error, Result, refuse};
use crate::params::Params;
use crate::params::schema::{Key, Setting, Values};
use crate::phrases::{excerpt, suggest};
use entries::Entries;
pub use model::Model;
use origin::Provenance;
pub use size::{Size, Sizing};
use stage_entry::{PLACING_KEYS, StageEntry, StageList};
use stage_order::StageOrder;
use text::shortened;

const DRAWN_WIDTH: &str = "rivers.width_m";
const TRUE_WIDTH: &str = "rivers.channel_m";
/// The key that picks how detail is made, and the value that a stored world means if it does not have it.
const METHOD: (&str, &str) = ("detail.method", "gullies");

static KEYS: LazyLock<Vec<Key>> = LazyLock::new(crate::params::keys);

/// Everything that decides a world: the model, the seed, the size and each pass's parameters.
#[derive(Debug, Clone, PartialEq)]
pub struct Recipe {
    pub(crate) model: Model,
    seed: u64,
    pub(crate) sizing: Sizing,
    values: Values,
    pub(crate) stages: Entries<StageList>,
    /// The inputs that the world this recipe was read from was baked with: `from` or `coast`, and the fingerprint.
    pub(crate) inputs: BTreeMap<String, String>,
    pub(crate) provenance: Provenance,
}

impl Default for Recipe {
    /// The `island` recipe.
    fn default() -> Self {
        Self::builtin("island").expect("the built-in recipes are tested")
    }
}

impl Recipe {
    fn blank(model: Model) -> Self {
        let values = KEYS.iter().map(|key| (key.name, key.default.clone())).collect();
        let default_size = if model == Model::Landscape { 1024 } else { 384 };
        Self {
            model,
            seed: 0,
            sizing: Sizing::new(default_size),
            values,
            stages: Entries::default(),
            inputs: BTreeMap::new(),
            provenance: Provenance::default(),
        }
    }

    /// A built-in by name, or else a TOML file, a `world.json` or a world folder.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        loader::load(name_or_path.as_ref(), Path::new("")).and_then(Self::checked)
    }

    /// Reads TOML. Without `extends` it starts from `island`; a path there is relative to the working directory.
    pub fn from_toml(text: &str) -> Result<Self> {
        loader::from_toml(text).and_then(Self::checked)
    }

    fn checked(self) -> Result<Self> {
        self.stage_order().map(drop).map(|()| self)
    }

    /// Its `[[stage]]` entries, checked and in their places.
    pub(crate) fn stage_order(&self) -> Result<StageOrder<'_>> {
        match self.stages.first().filter(|_| self.model != Model::Landscape) {
            Some(entry) => {
                Err(entry.error("name", format!("only a landscape has stages, and `model` is {}", self.model.write())))
            }
            None => StageOrder::new(&self.stages),
        }
    }

    /// Sets one key, such as `gray_scott.steps`, `seed`, `size` or `NAME.KEY` of a `[[stage]]`, from its value as TOML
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

    /// The files that it was read from.
    #[doc(hidden)]
    pub fn files(&self) -> &[std::path::PathBuf] {
        &self.provenance.files
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether this recipe's model reads `key`. Setting a key that it does not read changes nothing.
    pub fn uses(&self, key: &str) -> bool {
        !key.contains('.') || self.model.uses(key)
    }

    /// Sets `NAME.KEY` of a stage. False if that is not what `key` is.
    fn set_of_stage(&mut self, key: &str, value: &Value) -> Result<bool> {
        let (name, own_key) = key.split_once('.').unwrap_or_default();
        let mut stages = self.stages.clone();
        if stage_entry::is_built_in(name) && PLACING_KEYS.contains(&own_key) {
            stages.name_one(name)?;
        } else if stage_entry::is_table(name) {
            return Ok(false);
        }
        let found = stages.set(key, value, |changed| StageEntry::read(changed).map(drop))?;
        self.stages = stages;
        Ok(found)
    }

    /// The keys that the user set on purpose.
    pub(crate) fn changed_keys(&self) -> impl Iterator<Item = &'static str> {
        self.provenance.given.iter().filter(|given| *given.1).map(|given| *given.0)
    }

    /// The tables as they would be if `key` had another value, whether or not the keys then agree.
    pub(crate) fn params_unlike(&self, key: &str) -> Option<Params> {
        let (known, mut values) = (KEYS.iter().find(|known| known.name == key)?, self.values.clone());
        let other = known.kind.examples().into_iter().find(|other| *other != self.values[key])?;
        values.insert(known.name, other);
        Some(Params::read(&values))
    }

    fn set_value(&mut self, key: &str, value: &Value) -> Result<()> {
        let wrong = |accepts: &str| Error::Input(format!("`{key}` is {}, but must be {accepts}", shortened(value)));
        match key {
            "seed" => self.seed = validate::seed(value)?,
            "size" => self.sizing.set_size(value)?,
            "shape" => self.sizing.set_shape(value)?,
            _ if self.set_of_stage(key, value)? => {}
            _ => {
                let Some(known) = KEYS.iter().find(|known| known.name == key) else {
                    let own_key = key.split_once('.').map_or("enabled", |parts| parts.1);
                    let of_stages: Vec<_> =
                        self.stages.iter().map(|entry| format!("{}.{own_key}", entry.name)).collect();
                    let others = ["seed", "size", "shape", "extends", "model", "stage"].into_iter();
                    let names = KEYS
                        .iter()
                        .map(|known| known.name)
                        .chain(others)
                        .chain(of_stages.iter().map(|key| &**key).filter(|other| *other != key));
                    refuse!(
                        "unknown key `{}`{} `landkiln recipes NAME` lists the keys",
                        excerpt(key),
                        suggest(key, names)
                    );
                };
                let accepted = (known.accept)(value).ok_or_else(|| wrong(&known.kind.to_string()))?;
                let changed = accepted != self.values[known.name];
                *self.provenance.given.entry(known.name).or_default() |= changed;
                // A recipe that says only how wide rivers are means that on the ground too.
                if changed && key == DRAWN_WIDTH && !self.provenance.given.contains_key(TRUE_WIDTH) {
                    self.values.insert(TRUE_WIDTH, accepted.clone());
                }
                self.values.insert(known.name, accepted);
            }
        }
        Ok(())
    }

    /// The typed parameters, once those that limit one another have been checked.
    pub(crate) fn params(&self) -> Result<Params> {
        let params = Params::read(&self.values);
        validate::together(self.model, &params)?;
        Ok(params)
    }

    /// The size when no input map has a say.
    pub(crate) fn own_size(&self) -> [u32; 2] {
        match self.sizing.size {
            Some(Size::Exact(size)) => size,
            _ if self.model == Model::Planet => [self.sizing.long_side(), self.sizing.long_side() / 2],
            _ => self.sizing.of_shape(self.sizing.shape.unwrap_or([1, 1])),
        }
    }

    /// The model, seed, size and every key that the model reads, as `world.json` holds them.
    pub(crate) fn resolved(&self, size: [u32; 2]) -> toml::Table {
        let mut top = toml::Table::new();
        top.insert("model".into(), self.model.write());
        top.insert("seed".into(), Value::Integer(self.seed as i64));
        top.insert("size".into(), size.to_vec().into());
        // Without these, a world with the older detail stays in format 1.
        let unsaid =
            |key: &str| [METHOD.0, TRUE_WIDTH].contains(&key) && self.values[METHOD.0].as_str() == Some(METHOD.1);
        for (key, value) in self.values.iter().filter(|(key, _)| self.model.uses(key) && !unsaid(key)) {
            let (table, name) = key.split_once('.').unwrap_or_default();
            if let Value::Table(table) = top.entry(table).or_insert(toml::Table::new().into()) {
                table.insert(name.into(), value.clone());
            }
        }
        let stages = self.stage_order().map(|order| order.resolved()).unwrap_or_default();
        top.extend((!stages.is_empty()).then(|| ("stage".into(), stages.into())));
        top
    }
}
