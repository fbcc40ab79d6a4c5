//! What the files of a world's recipe mean.

use toml::Value;

use super::document::{Document, Located};
use super::entries::List;
use super::loader::{self, Loadable};
use super::origin::Provenance;
use super::stage_entry::{self, PLACING_KEYS, StageList};
use super::surface::{MaskList, MaterialList, ScatterList};
use super::text::shortened;
use super::{KEYS, METHOD, Model, Recipe, Sizing, TRUE_WIDTH, builtin, planet};
use crate::error::{Result, refuse};
use crate::params::schema::Setting;
use crate::phrases::{excerpt, suggest};

impl Loadable for Recipe {
    const HEADINGS: &[&str] = &[StageList::HEADING, MaskList::HEADING, MaterialList::HEADING, ScatterList::HEADING];
    const WHEN_EMPTY: &str = "the built-in `island`";

    fn is_builtin(name: &str) -> bool {
        builtin::of_erosion(name).or(builtin::text_of(name)).is_some()
    }

    fn from_builtin(name: &str) -> Result<Self> {
        builtin::of_erosion(name).map_or_else(|| Self::builtin(name), builtin)
    }

    fn apply(base: Option<Self>, mut document: Document) -> Result<Self> {
        let model = take_model(&mut document)?;
        let base = match (base, model) {
            (Some(base), _) => base,
            (None, None | Some(Model::Landscape)) => Self::builtin("island")?,
            (None, Some(model)) => Self::from_builtin(model.write().as_str().unwrap_or_default())?,
        };
        let stored = document.inputs.is_some();
        let inputs = document.inputs.take().unwrap_or(base.inputs);
        let mut recipe = Self { model: model.unwrap_or(base.model), inputs, ..base };
        recipe.provenance.window = document.window.or(recipe.provenance.window);
        if let Some(variant) = document.keys.get(planet::VARIANT) {
            recipe.follow(&variant.value)?;
        }
        if stored && recipe.model == Model::Landscape {
            recipe.values.insert(METHOD.0, METHOD.1.into());
            // Its drawn width says nothing of a width that it was stored without.
            recipe.provenance.given.insert(TRUE_WIDTH, false);
        }
        let mut recipe = fill(recipe, document)?;
        if stored {
            recipe.provenance.given.clear();
        }
        Ok(recipe)
    }

    fn provenance(&mut self) -> &mut Provenance {
        &mut self.provenance
    }
}

/// A built-in that names its model starts from the keys' defaults. Its size is only a default: an input map may
/// replace it.
fn builtin(text: &str) -> Result<Recipe> {
    let mut document = Document::unnumbered(text, None, Recipe::HEADINGS)?;
    let mut recipe = match take_model(&mut document)? {
        Some(model) => fill(Recipe::blank(model), document)?,
        None => loader::from_embedded(text)?,
    };
    recipe.provenance.given.clear();
    recipe.sizing = Sizing::new(recipe.sizing.long_side());
    Ok(recipe)
}

fn take_model(document: &mut Document) -> Result<Option<Model>> {
    let wrong = |value: &Value| format!("`model` is {}, but must be {}", shortened(value), Model::kind(..));
    let read = |Located { value, origin }| Model::read(&value, ..).ok_or_else(|| origin.error(wrong(&value)));
    document.keys.remove("model").map(read).transpose()
}

/// Moves the keys that a `[[stage]]` gives a built-in stage to the table of that name.
fn move_to_tables(document: &mut Document) -> Result<()> {
    for section in document.sections.get_mut(StageList::HEADING).into_iter().flatten() {
        if let Some(before) = section.keys.get("before").filter(|_| section.keys.contains_key("after")) {
            return Err(before.origin.error("this stage has both `before` and `after`; keep one"));
        }
        let name = section.keys.get("name").and_then(|name| name.value.as_str()).unwrap_or_default().to_owned();
        if stage_entry::is_table(&name) && stage_entry::is_built_in(&name) {
            let own = |key: &String, _: &mut Located| {
                !["name", "kind", "phase"].contains(&&**key) && !PLACING_KEYS.contains(&&**key)
            };
            let has_kind = section.keys.contains_key("kind");
            for (key, given) in section.keys.extract_if(.., own) {
                let full = format!("{name}.{key}");
                if has_kind && KEYS.iter().all(|known| known.name != full) {
                    return Err(given.origin.error(stage_entry::not_for_built_in(&name, &key)));
                }
                document.keys.insert(full, given);
            }
        }
    }
    Ok(())
}

fn fill(mut recipe: Recipe, mut document: Document) -> Result<Recipe> {
    move_to_tables(&mut document)?;
    recipe.stages.merge(&mut document)?;
    recipe.masks.merge(&mut document)?;
    recipe.materials.merge(&mut document)?;
    recipe.scatter.merge(&mut document)?;
    let shaped = recipe.sizing.shape.is_some() || document.keys.contains_key("shape");
    for (key, Located { value, origin }) in document.keys {
        origin.blame(recipe.set_value(&key, &value))?;
    }
    // The first size that a file gives is the recipe's own shape, not a change of it.
    recipe.sizing.former_shape.0.take_if(|_| !shaped);
    Ok(recipe)
}

impl Recipe {
    /// The name and one-line description of each built-in recipe.
    pub fn builtins() -> Vec<(&'static str, &'static str)> {
        builtin::BUILTINS.iter().map(|&(name, text)| (name, builtin::summary(text))).collect()
    }

    /// A built-in recipe, such as `island`.
    pub fn builtin(name: &str) -> Result<Self> {
        let names = || builtin::BUILTINS.iter().map(|builtin| builtin.0);
        match builtin::text_of(name).or(planet::text_of(name)) {
            Some(text) => builtin(text),
            None => refuse!(
                "no recipe is named `{}`{} The built-ins are {}",
                excerpt(name),
                suggest(name, names()),
                names().collect::<Vec<_>>().join(", ")
            ),
        }
    }

    /// The default settings of [`Job::erode`](crate::Job::erode): the `droplets` and `erosion` tables, and a seed.
    pub fn erosion() -> Self {
        builtin(builtin::EROSION).expect("the built-in recipes are tested")
    }

    /// Moves each key that still has the value of this planet's variant to the value that it has in `variant`.
    pub(super) fn follow(&mut self, variant: &Value) -> Result<()> {
        let preset = |variant: &Value| variant.as_str().and_then(planet::text_of).map(builtin).transpose();
        if self.model != Model::Planet || self.values[planet::VARIANT] == *variant {
            return Ok(());
        }
        if let (Some(old), Some(new)) = (preset(&self.values[planet::VARIANT])?, preset(variant)?) {
            let untouched = self.values.iter_mut().filter(|(key, value)| old.values[*key] == **value);
            untouched.for_each(|(key, value)| *value = new.values[key].clone());
        }
        Ok(())
    }
}
