//! Built-in materials as textures for an engine that lights them, for exports.

use std::fmt::Write;

use super::bake;
use super::material::Preset;
use super::params::MAX_PAGE;
use super::plan::Plan;
use super::recipe::Recipe;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::progress::Cancel;

/// Some shade stays in the hollows, which a normal map cannot darken.
const LIGHT: f64 = 0.3;

/// What [`column`] takes.
pub fn material_names() -> impl Iterator<Item = &'static str> {
    Preset::ALL.into_iter().map(Preset::name)
}

/// The files of an atlas with one tile of `side` pixels for each material, from the top down and with no margins.
pub fn column(gpu: &Gpu, materials: &[&str], side: u32, cancel: &Cancel) -> Result<Vec<(String, Vec<u8>)>> {
    let mut text = format!(
        "[atlas]\ntile = {side}\npage = {MAX_PAGE}\ncolumns = 1\nextrude = 0\nmips = 0\nlight = {LIGHT}\nktx2 = 'none'\n"
    );
    materials.iter().for_each(|name| _ = writeln!(text, "[[entry]]\nname = '{name}'\nkind = 'material'"));
    bake::in_memory(&Plan::new(&Recipe::from_toml(&text)?)?, gpu, cancel)
}
