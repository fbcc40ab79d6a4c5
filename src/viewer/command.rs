//! The command line that bakes what the page shows.

use serde_json::{Value as Json, json};

use super::shown::Shown;
use crate::error::{Error, Result};
use crate::grid::Region;
use crate::layer::{AnyLayer, Layer};

/// The `line` that writes the samples of `shown` to the folder `output`, with the usual layers and the `extra` ones.
/// Unless its recipe is in a world folder, the line reads it from the file `recipe`, which the page offers.
pub fn of(shown: &Shown, extra: &[String], output: &str) -> Result<Json> {
    let (source, file) = (&shown.source, format!("{output}.toml"));
    let plan = source.plan()?;
    let recipe = shown.recipe_dir.as_ref().map_or(file.as_str().into(), |dir| dir.to_string_lossy());
    let recipe =
        shlex::try_quote(&recipe).map_err(|cause| Error::Input(format!("no shell takes this path: {cause}")))?;
    let mut line = format!("landkiln generate {recipe}");
    if let Some(map) = &source.map {
        line += &format!(" {}", map.flags.trim());
    }
    line += &format!(" --size {}", source.size_text(plan.grid.size));
    if let Some(Region { origin: [x, y], size: [columns, rows], .. }) = plan.part() {
        line += &format!(" --window {x},{y},{columns},{rows}");
    }
    let usual = plan.default_layers().iter().map(|&layer| AnyLayer::from(layer));
    let mut names = Vec::from_iter(usual.map(AnyLayer::name));
    let count = names.len();
    names.extend(super::things::needs(&plan).contains(&Layer::Scatter.into()).then_some(Layer::Scatter.name()));
    for name in extra {
        if !names.contains(&name.as_str()) {
            names.push(Shown::layer_of(source, name)?.name());
        }
    }
    if names.len() > count {
        line += &format!(" --layers {}", names.join(","));
    }
    Ok(json!({ "line": format!("{line} -o {output}"), "recipe": shown.recipe_dir.is_none().then_some(file) }))
}
