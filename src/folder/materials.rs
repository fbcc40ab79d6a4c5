//! The materials of a baked world: their names, in the order of its weights, and their colours in its map.

use toml::Value;

use super::reader::{Rows, WorldFolder};
use crate::error::Result;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::params::materials::MATERIALS;
use crate::progress::Cancel;
use crate::workers;

/// The channels of `splat`, where its legend does not tell them apart.
const SPLAT: [&str; 4] = ["soil", "plants", "rock", "snow"];
/// A cell of the map with this much more blue than red is water.
const WATER_BLUE: u8 = 12;
/// A material has a colour if it lies on as much as this many whole cells.
const MIN_CELLS: u64 = 16;

fn is_enabled(entry: &Value) -> bool {
    entry.get("enabled").and_then(Value::as_bool).unwrap_or(true)
}

/// Materials, and the layers whose channels are their weights.
pub struct Materials {
    pub names: Vec<String>,
    pub layers: Vec<AnyLayer>,
}

impl WorldFolder {
    fn all_entries<'a>(&'a self, list: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.manifest.recipe.get(list).and_then(Value::as_array).into_iter().flatten()
    }

    /// The enabled entries of one of the recipe's lists.
    pub fn entries<'a>(&'a self, list: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.all_entries(list).filter(|entry| is_enabled(entry))
    }

    /// The recipe's materials, the lowest first, if the world has a layer for every one.
    pub fn recipe_materials(&self) -> Option<Materials> {
        let name = |entry: &Value| entry.get("name")?.as_str().map(String::from);
        let has_mask = |entry: &&Value| entry.get("mask").is_some();
        let dropped = self.all_entries("material").filter(|entry| has_mask(entry) || !is_enabled(entry));
        let dropped: Vec<_> = dropped.filter_map(name).collect();
        let kept =
            |names: &'static [&str]| names.iter().map(ToString::to_string).filter(|name| !dropped.contains(name));
        let (under, road) = MATERIALS.split_at(MATERIALS.len() - 1);
        let own = self.entries("material").filter(has_mask).filter_map(name);
        let names: Vec<_> = kept(under).chain(own).chain(kept(road)).collect();
        let layer = |name| AnyLayer::named(&format!("{}{name}", AnyLayer::MATERIAL)).filter(|&layer| self.has(layer));
        Some(Materials { layers: names.iter().map(layer).collect::<Option<_>>()?, names })
    }

    /// The four of `splat`, each named by the first word of its legend.
    pub fn splat_materials(&self) -> Materials {
        let legend = self.entry(Layer::Splat).map(|entry| &entry.legend[..]).unwrap_or_default();
        let word = |name: &String| name.chars().take_while(char::is_ascii_lowercase).collect();
        let words: [String; 4] = std::array::from_fn(|channel| legend.get(channel).map(word).unwrap_or_default());
        let distinct = (0..4).all(|channel| !words[channel].is_empty() && !words[..channel].contains(&words[channel]));
        let names = if distinct { words } else { SPLAT.map(String::from) };
        Materials { names: names.into(), layers: vec![Layer::Splat.into()] }
    }
}

impl Materials {
    /// The mean colour of each one's dry cells in the map, where it has enough. Pure cells count the most.
    pub fn colours(&self, world: &WorldFolder, cancel: &Cancel) -> Result<Vec<Option<[u8; 3]>>> {
        if !self.layers.iter().chain([&Layer::Map.into()]).all(|&layer| world.has(layer)) {
            return Ok(vec![None; self.names.len()]);
        }
        let mut map = world.rows(Layer::Map)?;
        let mut layers = self.layers.iter().map(|&layer| world.rows(layer)).collect::<Result<Vec<_>>>()?;
        let channels = self.names.len() / layers.len();
        let mut sums = vec![[0; 4]; self.names.len()];
        while let Some(Samples::U8(colours)) = map.band()? {
            cancel.check()?;
            let add = |(layer, sums): (&mut Rows, &mut [[u64; 4]])| {
                let Some(Samples::U8(weights)) = layer.band()? else { return Ok(()) };
                let cells = colours.as_chunks().0.iter().zip(weights.chunks(channels));
                for (&[red, green, blue], weights) in
                    cells.filter(|([red, _, blue], _)| blue.saturating_sub(*red) < WATER_BLUE)
                {
                    for (sum, &weight) in sums.iter_mut().zip(weights) {
                        let parts = [red, green, blue, 1].map(|part| u64::from(part) * u64::from(weight).pow(2));
                        *sum = std::array::from_fn(|channel| sum[channel] + parts[channel]);
                    }
                }
                Ok(())
            };
            workers::map(layers.iter_mut().zip(sums.chunks_mut(channels)), add)?;
        }
        let mean = |[parts @ .., weight]: [u64; 4]| {
            (weight >= MIN_CELLS * u64::from(u8::MAX).pow(2))
                .then(|| parts.map(|part| ((part + weight / 2) / weight) as u8))
        };
        Ok(sums.into_iter().map(mean).collect())
    }
}
