//! Writes a recipe as commented TOML.

use std::fmt::Write;

use super::{KEYS, Model, Recipe, Size};
use crate::params::TABLES;
use crate::params::schema::Setting;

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
            for key in KEYS.iter().filter(|key| self.model.uses(key.name)) {
                if let Some(name) = key.name.strip_prefix(table).and_then(|rest| rest.strip_prefix('.')) {
                    let (heading, value) = (std::mem::take(&mut heading), &self.values[key.name]);
                    let _ = writeln!(text, "{heading}{}{name} = {value}  # {}", comment(key.help), key.kind);
                }
            }
        }
        text
    }
}
