//! Writes a recipe as commented TOML.

use std::fmt::Write;

use super::stage_entry::phases_of;
use super::{KEYS, Model, Recipe, Size};
use crate::params::TABLES;
use crate::params::materials::MATERIALS;
use crate::params::schema::{Key, Setting, Table, sentence};
use crate::params::settings::unset;
use crate::pipeline::Phase;
use crate::stages::kinds::KINDS;
use crate::stages::list::PLACES;
use crate::stages::{mask::Mask, material::Material, scatter::Scatter};

const ABOUT_STAGES: &str = "
# A [[stage]] with a `name` and a `kind` adds a stage. `phase` says when it runs, and `before` or `after` names the stage
# that it stands beside. Without them it takes the first phase that is listed for its kind. `enabled = false` drops it.
# `mask` names a [[mask]] that limits what it does to the heights.
# `before`, `after`, `enabled` and `mask` also apply to the built-in stages, which are, by phase:
";

impl Recipe {
    /// TOML that gives this recipe back, with every key that its model reads, explained.
    pub fn to_toml(&self) -> String {
        let mut text = format!("# The chain of passes.\nmodel = {}\nseed = {}\n", self.model.write(), self.seed);
        let given = |shape: &[u32; 2]| self.sizing.size == Some(Size::Exact(*shape));
        if let Some([width, height]) = self.sizing.shape.filter(|shape| !given(shape)) {
            let _ = writeln!(text, "# Width to height, at every size.\nshape = \"{width}x{height}\"");
        }
        let _ = match self.sizing.size {
            _ if self.model == Model::Erosion => Ok(()),
            None => writeln!(text, "# Cells a side, or \"WxH\".\nsize = {}", self.sizing.long_side()),
            Some(Size::Side(side)) => writeln!(text, "size = {side}"),
            Some(Size::Exact([columns, rows])) => writeln!(text, "size = \"{columns}x{rows}\""),
        };
        let comment = |lines: &[&str]| lines.iter().map(|line| format!("#{line}\n")).collect::<String>();
        for (table, help) in TABLES {
            let mut heading = format!("\n{}[{table}]\n", comment(help));
            for key in KEYS.iter().filter(|key| self.uses(key.name)) {
                if let Some(name) = key.name.strip_prefix(table).and_then(|rest| rest.strip_prefix('.')) {
                    let (heading, value) = (std::mem::take(&mut heading), &self.values[key.name]);
                    let _ = writeln!(text, "{heading}{}{name} = {value}  # {}", comment(key.help), key.kind);
                }
            }
        }
        self.entries().for_each(|entry| text += &entry.to_toml());
        if self.model == Model::Landscape { text + &about_stages() } else { text }
    }
}

/// Comments on `[[stage]]` and on every kind.
fn about_stages() -> String {
    let mut text = String::from(ABOUT_STAGES);
    for phase in [Phase::World, Phase::Rung, Phase::Finish] {
        let names: Vec<_> = PLACES.iter().filter(|place| place.1 == phase).map(|place| place.0).collect();
        let _ = writeln!(text, "#   {}: {}", phase.write(), names.join(", "));
    }
    for kind in KINDS {
        let _ =
            writeln!(text, "#\n# kind = \"{}\", in the phase {}: {}", kind.name, phases_of(kind), sentence(kind.help));
        text += &about_keys(&(kind.keys)());
    }
    for (list, help, keys) in [
        ("mask", Mask::HELP, Mask::keys()),
        ("material", Material::HELP, Material::keys()),
        ("scatter", Scatter::HELP, Scatter::keys()),
    ] {
        let _ = write!(text, "#\n# [[{list}]], with a `name`: {}\n{}", sentence(help), about_keys(&keys));
    }
    text + &format!("#\n# The built-in materials, the lowest first, are {}.\n", MATERIALS.join(", "))
}

/// A line of comment for each key, with its default and what it takes.
pub fn about_keys<'a>(keys: impl IntoIterator<Item = &'a Key>) -> String {
    let line = |key: &Key| {
        let default = if key.default == unset() { String::new() } else { format!(" = {}", key.default) };
        format!("#   {}{default}: {} It takes {}.\n", key.short_name(), sentence(key.help), key.kind)
    };
    keys.into_iter().map(line).collect()
}
