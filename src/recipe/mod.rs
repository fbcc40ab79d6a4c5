//! Recipes: typed parameters, built-ins, overrides and validation. No GPU.

pub mod builtin;
pub mod document;
#[cfg(feature = "viewer")]
pub mod editing;
pub mod entries;
mod file;
pub mod files;
pub mod json_schema;
pub mod lists;
pub mod loader;
pub mod model;
pub mod origin;
mod overrides;
mod places;
pub mod planet;
pub mod print;
mod size;
mod stage_entry;
pub mod stage_order;
pub mod surface;
pub mod text;
pub mod validate;
pub mod values;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use toml::Value;

use crate::error::Result;
use crate::params::schema::{Key, Setting, Table, Values};
use crate::params::{NEWER_KEYS, Params, Wrap};
use crate::stages::mask::Mask;
use entries::{Entries, Entry, List};
use files::Files;
use lists::{Built, Lists};
pub use model::Model;
use origin::Provenance;
pub use size::{Size, Sizing};
use stage_entry::{StageEntry, StageList};
use stage_order::StageOrder;
use surface::{MaskList, MaterialList, ScatterList, Surface};

const WRAP: &str = "world.wrap";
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
    masks: Entries<MaskList>,
    materials: Entries<MaterialList>,
    scatter: Entries<ScatterList>,
    files: Files,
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
        let mut blank = Self {
            model,
            seed: 0,
            sizing: Sizing::new(0),
            values,
            stages: Entries::default(),
            masks: Entries::default(),
            materials: Entries::default(),
            scatter: Entries::default(),
            files: Files::default(),
            inputs: BTreeMap::new(),
            provenance: Provenance::default(),
        };
        blank.sizing.default_side = blank.default_side();
        blank
    }

    /// Cells along the longer side, if neither a size nor an input map says.
    fn default_side(&self) -> u32 {
        match self.model {
            Model::Landscape if self.is_sphere() => 2048,
            Model::Landscape => 1024,
            _ => 384,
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
        self.lists().map(drop).map(|()| self)
    }

    /// The entries of all its lists.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        [&self.stages[..], &self.masks, &self.materials, &self.scatter].into_iter().flatten()
    }

    /// Its entries, checked, with the stages in their places. No file is read.
    pub(crate) fn lists(&self) -> Result<Lists<'_>> {
        if let Some(entry) = self.entries().next().filter(|_| self.model != Model::Landscape) {
            let lists = if entry.heading == StageList::HEADING { "stages" } else { "masks, materials and scatter" };
            return Err(
                entry.error("name", format!("only a landscape has {lists}, and `model` is {}", self.model.write()))
            );
        }
        let (order, surface) =
            (StageOrder::new(&self.stages)?, Surface::new(&self.masks, &self.materials, &self.scatter)?);
        for stage in order.entries().iter().filter(|stage| stage.enabled) {
            stage.mask.iter().try_for_each(|mask| surface.parts(stage.entry, "mask", mask).map(drop))?;
        }
        Ok(Lists { order, surface })
    }

    /// The stages that its entries make, with their files read.
    pub(crate) fn build(&self) -> Result<Built> {
        self.lists()?.build(&self.files)
    }

    /// The files that its entries name, whether or not they are enabled. None is opened.
    #[doc(hidden)]
    pub fn entry_files(&self) -> Vec<std::path::PathBuf> {
        let stages = self.stages.iter().filter_map(|entry| Some((entry, (StageEntry::read(entry).ok()?.kind?.keys)())));
        let all = stages.chain(self.masks.iter().map(|entry| (entry, Mask::keys())));
        all.flat_map(|(entry, keys)| files::paths(entry, &keys)).collect()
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
        !key.contains('.') || if self.is_sphere() { model::sphere_uses(key) } else { self.model.uses(key) }
    }

    /// Whether it is a landscape on a sphere.
    pub(crate) fn is_sphere(&self) -> bool {
        self.model == Model::Landscape && self.values[WRAP] == Wrap::Sphere.write()
    }

    /// Whether its map is that of a whole globe.
    pub(crate) fn is_global(&self) -> bool {
        self.model == Model::Planet || self.is_sphere()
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
        Some(self.read(&values))
    }

    /// The tables of `values`. The longer side of a sphere's map is its equator.
    fn read(&self, values: &Values) -> Params {
        let mut params = Params::read(values);
        if self.is_sphere() {
            params.world.extent_m = std::f64::consts::TAU * params.planet.radius_m;
        }
        params
    }

    /// The typed parameters, once those that limit one another have been checked.
    pub(crate) fn params(&self) -> Result<Params> {
        let params = self.read(&self.values);
        validate::together(self.model, &params)?;
        Ok(params)
    }

    /// The size when no input map has a say.
    pub(crate) fn own_size(&self) -> [u32; 2] {
        match self.sizing.size {
            Some(Size::Exact(size)) => size,
            _ if self.is_global() => [self.sizing.long_side(), self.sizing.long_side() / 2],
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
        let is_default = |key: &str| KEYS.iter().any(|known| known.name == key && known.default == self.values[key]);
        let unsaid = |key: &str| {
            self.values[METHOD.0].as_str() == Some(METHOD.1)
                && ([METHOD.0, TRUE_WIDTH].contains(&key) || NEWER_KEYS.contains(&key) && is_default(key))
        };
        for (key, value) in self.values.iter().filter(|(key, _)| self.uses(key) && !unsaid(key)) {
            let (table, name) = key.split_once('.').unwrap_or_default();
            if let Value::Table(table) = top.entry(table).or_insert(toml::Table::new().into()) {
                table.insert(name.into(), value.clone());
            }
        }
        top
    }
}
