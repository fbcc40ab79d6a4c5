//! Atlas recipes: built-ins, files, `extends` and overrides. No GPU.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use toml::Value;

use super::entry;
use super::list::AtlasEntries;
use super::params::{self, MAX_FRAMES, TABLES};
use super::texture;
use crate::error::{Result, refuse};
use crate::folder::manifest;
use crate::folder::materials::Materials;
use crate::folder::reader::WorldFolder;
use crate::params::schema::sentence;
use crate::phrases::{excerpt, suggest};
use crate::progress::Cancel;
use crate::recipe::document::{Document, Located};
use crate::recipe::entries::{Entries, List};
use crate::recipe::loader::{self, Loadable};
use crate::recipe::origin::Provenance;
use crate::recipe::{builtin, text, validate};

/// The most combinations of all sweeps together. It is above the limit on frames, as entries may be left out.
const MAX_INSTANCES: usize = 4 * MAX_FRAMES;

/// Name and TOML of each, the default first. The first line of the TOML describes it.
const BUILTINS: [(&str, &str); 5] = [
    ("terrain-tiles", include_str!("../../assets/atlases/terrain-tiles.toml")),
    ("sprites", include_str!("../../assets/atlases/sprites.toml")),
    ("planets", include_str!("../../assets/atlases/planets.toml")),
    ("gray-scott-chart", include_str!("../../assets/atlases/gray-scott-chart.toml")),
    ("textures", texture::builtin::ALL),
];

/// Each texture is also a recipe of its own.
fn builtin_text(name: &str) -> Option<&'static str> {
    BUILTINS.iter().chain(texture::builtin::EACH).find(|builtin| builtin.0 == name).map(|builtin| builtin.1)
}

/// Everything that decides an atlas: the seed, the `[atlas]` table and the entries.
#[derive(Debug, Clone, PartialEq)]
pub struct Recipe {
    pub(super) seed: u64,
    pub(super) settings: BTreeMap<&'static str, Value>,
    pub(super) entries: Entries<AtlasEntries>,
    pub(super) provenance: Provenance,
}

impl Recipe {
    /// The name and one-line description of each built-in atlas.
    pub fn builtins() -> Vec<(&'static str, &'static str)> {
        BUILTINS.iter().map(|&(name, text)| (name, builtin::summary(text))).collect()
    }

    /// A built-in by name, such as `terrain-tiles` or `granite`; a TOML file; or a world folder, for the textures of
    /// its materials.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        loader::load(name_or_path.as_ref(), Path::new("")).and_then(Self::checked)
    }

    /// Reads TOML. Without `extends` it starts with no entries. Paths are relative to the working directory.
    pub fn from_toml(text: &str) -> Result<Self> {
        loader::from_toml(text).and_then(Self::checked)
    }

    /// Sets `seed`, a key such as `atlas.tile`, or a key of a named entry such as `grass.frequency`.
    /// The value is TOML or a bare word.
    pub fn set(&mut self, key: &str, value: impl ToString) -> Result<&mut Self> {
        let (key, value) = (text::trimmed(key), text::value(&value.to_string()));
        if !self.entries.set(key, &value, |changed| entry::instances(changed).map(drop))? {
            self.put(key, &value)?;
        }
        Ok(self)
    }

    /// TOML that gives this recipe back, with every key explained.
    pub fn to_toml(&self) -> String {
        let mut text = format!("seed = {}\n\n[atlas]\n", self.seed);
        for (name, key) in params::keys_of("atlas") {
            let value = self.settings.get(key.name).unwrap_or(&key.default);
            let _ = writeln!(text, "# {}\n{name} = {value}  # {}", sentence(key.help), key.kind);
        }
        self.entries.iter().for_each(|entry| text += &entry.to_toml());
        text += "\n# The keys of entries, with their defaults. `sweep.KEY` takes a list, or { from, to, steps }.\n";
        for (table, help) in &TABLES[1..] {
            let is_kind = !["entry", "picture"].contains(table);
            let kind = if is_kind { format!("kind = \"{}\": ", table.replace('_', "-")) } else { String::new() };
            let _ = writeln!(text, "#\n# {kind}{}", sentence(help));
            for (name, key) in params::keys_of(table) {
                let _ = writeln!(text, "#   {name} = {}: {} It takes {}.", key.default, sentence(key.help), key.kind);
            }
        }
        text + "#\n# kind = \"image\": The PNG file that `from` names.\n" + &texture::manual()
    }

    /// The textures of some materials of a world, in their order.
    pub(crate) fn of_materials(world: &WorldFolder, materials: &Materials, cancel: &Cancel) -> Result<Self> {
        loader::from_embedded(&texture::world::recipe(world, materials, cancel)?)
    }

    /// Those of its recipe's materials, or else of `splat`.
    fn of_world(world: &WorldFolder) -> Result<Self> {
        let own = world.recipe_materials();
        let lack = "the world has no `materials` layers, so these are the textures of the four weights of `splat`";
        let note = own.is_none().then(|| lack.to_owned());
        let mut recipe =
            Self::of_materials(world, &own.unwrap_or_else(|| world.splat_materials()), &Cancel::default())?;
        recipe.provenance.notes.extend(note);
        recipe.provenance.files.extend(world.files());
        Ok(recipe)
    }

    fn checked(self) -> Result<Self> {
        let mut instances = 0;
        for entry in self.entries.iter() {
            instances += entry::instances(entry)?.len();
            if instances > MAX_INSTANCES {
                return Err(entry.error("name", format!("an atlas holds at most {MAX_FRAMES} frames")));
            }
        }
        Ok(self)
    }

    fn put(&mut self, key: &str, value: &Value) -> Result<()> {
        if key == "seed" {
            self.seed = validate::seed(value)?;
            return Ok(());
        }
        match key.strip_prefix("atlas.").and_then(|name| params::accept("atlas", name, value)) {
            Some(Ok((key, value))) => self.settings.insert(key, value),
            Some(Err(wrong)) => refuse!("`{key}` {wrong}"),
            None => {
                let rest = key.split_once('.').map_or("variants", |parts| parts.1);
                let of_entries: Vec<_> = self.entries.iter().map(|entry| format!("{}.{rest}", entry.name)).collect();
                let known = params::keys_of("atlas").map(|key| key.1.name).chain(["seed", "extends", "entry"]);
                let near = suggest(
                    key,
                    known.chain(of_entries.iter().map(String::as_str).filter(|_| !key.starts_with("atlas."))),
                );
                refuse!("unknown key `{}`{near} `landkiln atlas --print` lists the keys", excerpt(key))
            }
        };
        Ok(())
    }
}

impl Loadable for Recipe {
    const HEADINGS: &[&str] = &[AtlasEntries::HEADING];
    const WHEN_EMPTY: &str = "an atlas of no entries";

    fn is_builtin(name: &str) -> bool {
        BUILTINS.iter().any(|builtin| builtin.0 == name)
    }

    fn from_builtin(name: &str) -> Result<Self> {
        let Some(text) = builtin_text(name) else {
            let names: Vec<_> = BUILTINS.iter().chain(texture::builtin::EACH).map(|builtin| builtin.0).collect();
            let near = suggest(name, names.iter().copied());
            refuse!("no atlas is named `{}`{near} The built-ins are {}", excerpt(name), names.join(", "));
        };
        loader::from_embedded(text)
    }

    fn apply(base: Option<Self>, mut document: Document) -> Result<Self> {
        if document.inputs.is_some() {
            let file = document.keys.values().find_map(|given| given.origin.file.as_deref());
            let Some(file) = file.filter(|file| file.ends_with(manifest::FILE)) else {
                refuse!("this is the recipe of a world, not of an atlas; for a world's textures, give its folder")
            };
            return Self::of_world(&WorldFolder::open(file)?);
        }
        let mut recipe = base.unwrap_or_else(|| Self {
            seed: 0,
            settings: BTreeMap::new(),
            entries: Entries::default(),
            provenance: Provenance::default(),
        });
        recipe.entries.merge(&mut document)?;
        for (key, Located { value, origin }) in document.keys {
            origin.blame(recipe.put(&key, &value))?;
        }
        Ok(recipe)
    }

    fn provenance(&mut self) -> &mut Provenance {
        &mut self.provenance
    }
}
