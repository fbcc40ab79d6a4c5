//! The recipe of the textures that a world's materials call for.

use std::fmt::Write;

use toml::Value;

use crate::error::Result;
use crate::folder::materials::Materials;
use crate::folder::reader::WorldFolder;
use crate::params::materials::BuiltinTexture::{self, *};
use crate::params::schema::Setting;
use crate::params::settings::Colour;
use crate::progress::Cancel;

/// The rock of a world that has a stage of each kind. Any other has granite.
const ROCKS: [(&str, BuiltinTexture); 3] = [("karst", Limestone), ("strata", Sandstone), ("volcano", Basalt)];
/// These keep their own colours, as the map shows the trees, the water or the sky over them, or draws them as a line.
const UNTINTED: [BuiltinTexture; 5] = [ForestFloor, Pebbles, Snow, Ice, Road];
/// The name of an atlas's own table, which no entry may have.
const RESERVED: &str = "atlas";

/// The texture of a material that names none.
fn usual(world: &WorldFolder, material: &str) -> BuiltinTexture {
    let has = |kind: &str| world.entries("stage").any(|stage| stage.get("kind").and_then(Value::as_str) == Some(kind));
    match material {
        "cliff" | "rock" => ROCKS.into_iter().find(|rock| has(rock.0)).map_or(Granite, |rock| rock.1),
        "lava" => Basalt,
        "river_bed" | "wash" | "gravel" => Pebbles,
        "plants" | "scrub" | "paddy" | "marsh" => Grass,
        "juniper" => ForestFloor,
        _ => BuiltinTexture::read(&material.replace('_', "-").into(), ..).unwrap_or(Soil),
    }
}

/// The name of a material's entry, and so of its files.
fn entry_name(material: &str) -> String {
    if material == RESERVED { format!("{material}-material") } else { material.into() }
}

/// The TOML of an entry for each material, in their order.
pub fn recipe(world: &WorldFolder, materials: &Materials, cancel: &Cancel) -> Result<String> {
    let mut text = world.manifest.recipe.get("seed").map_or(String::new(), |seed| format!("seed = {seed}\n"));
    for (name, in_map) in materials.names.iter().zip(materials.colours(world, cancel)?) {
        let entry = world.entries("material").find(|entry| entry.get("name").and_then(Value::as_str) == Some(name));
        let given = |key: &str| entry?.get(key);
        let texture =
            given("texture").and_then(|texture| Setting::read(texture, ..)).unwrap_or_else(|| usual(world, name));
        let in_map = in_map.filter(|_| !UNTINTED.contains(&texture)).map(Colour);
        let colour = given("colour").and_then(|colour| Colour::read(colour, ..)).or(in_map);
        let (name, from) = (Value::from(entry_name(name)), texture.write());
        _ = writeln!(text, "[[entry]]\nname = {name}\nkind = 'layers'\nfrom = {from}");
        colour.iter().for_each(|colour| _ = writeln!(text, "colour = {}", colour.write()));
    }
    Ok(text)
}
