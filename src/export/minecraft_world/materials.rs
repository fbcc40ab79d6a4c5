//! The block that each of a recipe's materials is.

use super::blocks::Block::{self, *};
use super::blocks::ROCKS;
use crate::export::job::Job;
use crate::layer::AnyLayer;
use crate::params::schema::Setting;
use crate::params::settings::Colour;

/// Soft grounds, each with about the mean colour that it has in the game.
const GROUNDS: &[(Block, [u8; 3])] = &[
    (Turf, [104, 142, 68]),
    (Moss, [89, 109, 45]),
    (Podzol, [91, 63, 24]),
    (CoarseDirt, [119, 85, 59]),
    (Sand, [219, 207, 163]),
    (RedSand, [190, 102, 33]),
    (Gravel, [131, 127, 126]),
    (Clay, [160, 166, 179]),
    (Snow, [249, 254, 254]),
];
/// The built-in materials that `splat` cannot tell from others.
const BUILT_IN: [(&str, Block); 2] = [("sand", Sand), ("scree", Gravel)];

/// The block whose name is `name`, as `granite` and `moss` are, or else the one nearest to its `colour`.
fn block(name: &str, colour: [u8; 3]) -> Block {
    let choices = || GROUNDS.iter().chain(ROCKS);
    let is_named = |block: &Block| block.state().0.trim_start_matches("minecraft:").trim_end_matches("_block") == name;
    choices().map(|choice| choice.0).find(is_named).unwrap_or_else(|| Block::nearest(colour, choices()))
}

/// The layers of those that were baked and that say more than `splat` does, the uppermost first.
pub fn baked(job: &Job) -> Vec<(AnyLayer, Block)> {
    let entries = job.setting("material").and_then(toml::Value::as_array).into_iter().flatten().rev();
    let mut all: Vec<_> = entries
        .filter_map(|entry| {
            let (name, Colour(colour)) = (entry.get("name")?.as_str()?, Colour::read(entry.get("colour")?, ..)?);
            Some((name, block(name, colour)))
        })
        .collect();
    let built_in: Vec<_> = BUILT_IN.into_iter().filter(|own| all.iter().all(|other| other.0 != own.0)).collect();
    all.extend(built_in);
    let layer = |(name, block)| {
        let name = format!("{}{name}", AnyLayer::MATERIAL);
        Some((AnyLayer::named(&name).filter(|_| job.world.manifest.layers.contains_key(&name))?, block))
    };
    all.into_iter().filter_map(layer).collect()
}
