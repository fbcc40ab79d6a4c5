//! One `[[entry]]` of a recipe: its keys as they were given, and as each combination of its sweep has them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use toml::Value;

use super::params::{self, Params};
use super::sweep::{self, Sweep};
use super::texture::Design;
use crate::error::Result;
use crate::params::schema::{Setting, choice};
use crate::phrases::{excerpt, suggest};
use crate::recipe::entries::Entry;
use crate::recipe::text::shortened;

choice! {
    /// What an entry makes. `params` describes each.
    Kind {
        /// A built-in material.
        Material = "material",
        /// Fractal noise.
        Noise = "noise",
        /// Reaction-diffusion.
        GrayScott = "gray-scott",
        /// Corner Wang tiles, or a blob set.
        Transition = "transition",
        /// A tree.
        Tree = "tree",
        /// A mountain symbol.
        Mountain = "mountain",
        /// A town symbol.
        Town = "town",
        /// A layer of a world.
        World = "world",
        /// A PNG file.
        Image = "image",
        /// A texture that is built in layers.
        Layers = "layers",
        /// A texture from the user's shader.
        Wgsl = "wgsl",
    }
}

/// An entry with one combination of its sweep.
pub struct Instance {
    pub kind: Kind,
    /// The entry's name, and the combination if there is one.
    pub name: String,
    pub params: Params,
    /// `size` and `variants`, if the entry gives them.
    pub size: Option<u32>,
    pub variants: Option<u32>,
    pub from: String,
    /// The folder that `from` is relative to.
    pub beside: PathBuf,
    /// Keys for the recipe of a world.
    pub passed_on: Vec<(String, Value)>,
    pub design: Option<Arc<Design>>,
}

/// The length of a row, if the entry's sweep makes a chart.
pub fn chart_columns(entry: &Entry) -> Option<u32> {
    Sweep::of(entry).ok().filter(|sweep| sweep.0.len() > 1)?.0.values().last().map(|row| row.len() as u32)
}

pub fn instances(entry: &Entry) -> Result<Vec<Instance>> {
    Sweep::of(entry)?.combinations().iter().map(|swept| instance(entry, swept)).collect()
}

fn instance(entry: &Entry, swept: &[(&str, &Value)]) -> Result<Instance> {
    let as_given = |key| entry.iter().find(|given| sweep::subject(*given).0 == key).map_or(key, |given| given.0);
    let wrong = |key, cause: String| Err(entry.error(as_given(key), cause));
    let given = entry.get("kind");
    let Some(kind) = given.and_then(|kind| Kind::read(kind, ..)) else {
        let given = given.map_or("missing".into(), shortened);
        return wrong("kind", format!("`kind` is {given}, but must be {}", Kind::kind(..)));
    };
    let table = kind.write().as_str().unwrap_or_default().replace('-', "_");
    let from_file = matches!(kind, Kind::World | Kind::Image);
    let tables: Vec<_> = [&*table, "entry"].into_iter().chain(from_file.then_some("picture")).collect();
    let (mut values, mut from, mut passed_on) = (BTreeMap::new(), String::new(), Vec::new());
    let unswept = || {
        let fixed = entry.only(|key| !key.starts_with("sweep."));
        swept.iter().fold(fixed, |fixed, (key, value)| fixed.with(key, value, entry.origin(as_given(key))))
    };
    let design = match kind {
        Kind::Layers => Some(Design::of_layers(&unswept())?.into()),
        Kind::Wgsl => Some(Design::of_shader(&unswept())?.into()),
        _ => None,
    };
    let fixed = entry.iter().filter(|(key, _)| *key != "kind" && !key.starts_with("sweep."));
    for (key, value) in fixed.chain(swept.iter().copied()) {
        match tables.iter().find_map(|table| params::accept(table, key, value)) {
            Some(Ok((key, value))) => drop(values.insert(key, value)),
            Some(Err(cause)) => return wrong(key, format!("`{key}` {cause}")),
            None if design.is_some() => {}
            None if from_file && key == "from" => from = value.as_str().unwrap_or_default().into(),
            None if kind == Kind::World && key.contains('.') => passed_on.push((key.into(), value.clone())),
            None => {
                let own = tables.iter().flat_map(|table| params::keys_of(table)).map(|key| key.0);
                let known: Vec<_> = own.chain(from_file.then_some("from")).collect();
                let (near, known) = (suggest(key, known.iter().copied()), known.join(", "));
                return wrong(key, format!("unknown key `{}`{near} This kind has {known} and sweep.KEY", excerpt(key)));
            }
        }
    }
    if from_file && from.is_empty() {
        return wrong("from", "it needs `from`: a name or a path, in quotes".into());
    }
    // An entry that is named for a material need not say so twice.
    if kind == Kind::Material && !values.contains_key("material.material") {
        match params::accept("material", "material", &entry.name.as_str().into()) {
            Some(Ok((key, value))) => drop(values.insert(key, value)),
            _ => return wrong("material", format!("it needs `material`: {}", super::material::Preset::kind(..))),
        }
    }
    let params = Params::read(&values);
    Ok(Instance {
        kind,
        name: if swept.is_empty() { entry.name.clone() } else { format!("{}/{}", entry.name, sweep::label(swept)) },
        size: values.contains_key("entry.size").then_some(params.entry.size),
        variants: values.contains_key("entry.variants").then_some(params.entry.variants),
        params,
        from,
        beside: entry.origin(as_given("from")).folder().into(),
        passed_on,
        design,
    })
}
