//! `world.json`, and the description of a world that it is made from.

use std::collections::BTreeMap;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::formats::Georef;
use crate::grid::{Edges, Grid, MAX_SIDE, Region};
use crate::layer::{AnyLayer, Layer};
use crate::params::NEWER_KEYS;
use crate::phrases::excerpt;

/// Its name in a world folder.
pub const FILE: &str = "world.json";
/// What a shard's folder has in its place.
pub const SHARD_FILE: &str = "shard.json";
/// What an atlas or an export has in its place.
pub const BUNDLE_FILE: &str = "landkiln.json";
/// Every kind of manifest.
pub const MANIFESTS: &[&str] = &[FILE, SHARD_FILE, BUNDLE_FILE];
/// The layout of all that release 0.2 can read.
pub const FORMAT: u64 = 1;
/// That of a world with members that it lacks, and the newest that this version reads.
const NEWEST_FORMAT: u64 = 2;
/// The `detail.method` of a landscape that states none. The revisions count it as a model of its own.
const OLDER_DETAIL: &str = "gullies";

/// What a world folder holds, and how it was made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    /// See [`Self::oldest_format`].
    pub format: u64,
    /// The version of Landkiln that baked it.
    pub version: String,
    /// Its [revision](crate::revision). Release 0.2 stored none.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub revision: u32,
    /// Columns and rows.
    pub size: [u32; 2],
    /// Its first column and row, columns and rows in the grid of `recipe.size`, if it is not all of that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub window: Option<[u32; 4]>,
    /// The heights that every window of that grid lies between, if this is one and has heights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shared_range_m: Option<[f64; 2]>,
    /// The width of a cell in metres, east and south.
    pub cell_m: [f64; 2],
    /// The fingerprint of the `from` or `coast` input, if there was one.
    #[serde(default)]
    pub inputs: BTreeMap<String, String>,
    /// Each layer by name.
    pub layers: BTreeMap<String, Entry>,
    /// The fully resolved recipe.
    pub recipe: toml::Table,
}

fn is_zero(number: &u32) -> bool {
    *number == 0
}

/// One layer's file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Its name in the folder.
    pub file: String,
    /// What its samples measure.
    pub unit: String,
    /// The least and greatest sample; for a 16-bit layer, what 0 and 65535 stand for. None if it is not a raster.
    pub range: Option<[f64; 2]>,
    /// The hash of the file, in hex.
    pub sha256: String,
    /// What each id or channel stands for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub legend: Vec<String>,
}

impl Manifest {
    /// Those of its layers that this version knows, in their order.
    pub fn known_layers(&self) -> Vec<AnyLayer> {
        let mut layers: Vec<_> = self.layers.keys().filter_map(|name| AnyLayer::named(name)).collect();
        layers.sort();
        layers
    }

    /// The oldest format whose readers can bake this world again.
    pub fn oldest_format(&self) -> u64 {
        let has = |table: &str, key: &str| self.recipe.get(table).is_some_and(|table| table.get(key).is_some());
        let is_new = has("detail", "method")
            || self.known_layers().iter().any(|&layer| {
                matches!(layer.fixed(), Some(Layer::Soil | Layer::Ice | Layer::States | Layer::Population) | None)
            })
            || NEWER_KEYS.iter().filter_map(|key| key.split_once('.')).any(|(table, key)| has(table, key))
            || matches!(
                self.recipe.get("coast").and_then(|coast| coast.get("outline")?.as_str()),
                Some("none" | "mainland")
            )
            || self.window.is_some()
            || ["shape", "stage", "mask", "material", "scatter"].iter().any(|key| self.recipe.contains_key(*key));
        if is_new { NEWEST_FORMAT } else { FORMAT }
    }

    /// Where it lies in the whole world, if it is a window.
    pub fn window_region(&self) -> Result<Option<Region>> {
        let Some(window @ [x, y, columns, rows]) = self.window else { return Ok(None) };
        let whole = self.recipe.get("size").and_then(|size| size.clone().try_into::<[u32; 2]>().ok());
        let grid = whole.map(|size| Grid::new(size, Edges::Clamp)).filter(|grid| grid.long_side() <= MAX_SIDE);
        match grid.map(|grid| Region { grid, origin: [x, y], size: [columns, rows] }) {
            Some(region) if region.is_inside() => Ok(Some(region)),
            _ => refuse!("its `window`, {window:?}, is not inside the columns and rows of its recipe's `size`"),
        }
    }

    /// What to tell someone who bakes it again, if its samples would then differ.
    pub fn revision_warning(&self) -> Option<String> {
        let model = self.recipe.get("model").and_then(toml::Value::as_str).unwrap_or_default();
        let method =
            self.recipe.get("detail").and_then(|detail| detail.get("method")?.as_str()).unwrap_or(OLDER_DETAIL);
        let model = if model == "landscape" && method == OLDER_DETAIL { OLDER_DETAIL } else { model };
        crate::revision::warning(self.revision, model, self.layers.keys().map(String::as_str))
    }

    /// The release and revision that baked it.
    pub fn maker(&self) -> String {
        crate::revision::name(&self.version, self.revision)
    }

    /// Reads the text of a `world.json`.
    pub fn parse(text: &str) -> Result<Self> {
        parse(text, FILE)
    }
}

/// Reads a JSON file of ours, once its format is known to be one that this version understands.
pub fn parse<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    let foreign =
        |cause: serde_json::Error| Error::Input(format!("not a {name} of Landkiln's: {}", excerpt(&cause.to_string())));
    let value: serde_json::Value = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(foreign)?;
    if let Some(format) = value["format"].as_u64().filter(|format| *format > NEWEST_FORMAT) {
        refuse!("it has format {format}, but this version reads only up to format {NEWEST_FORMAT}; upgrade Landkiln");
    }
    serde_json::from_value(value).map_err(foreign)
}

/// Writes a JSON file of ours.
pub fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    use std::io::Write;
    let mut output = crate::formats::Output::create(path)?;
    let written = serde_json::to_writer_pretty(&mut output, value).map_err(std::io::Error::from);
    written.and_then(|()| output.write_all(b"\n")).map_err(Error::writing(path))?;
    output.finish(true)
}

/// All that decides the bytes of a world folder.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WorldSpec {
    /// Its manifest, with no ranges or hashes yet.
    pub manifest: Manifest,
    /// Where its cells lie.
    pub georef: Georef,
}

impl WorldSpec {
    /// The layers that get a file.
    pub fn layers(&self) -> Vec<AnyLayer> {
        self.manifest.known_layers()
    }

    /// The layers that are computed. `height16` is made from `height`, and is among them only as a window's range.
    pub fn stored(&self) -> Vec<AnyLayer> {
        let source = |layer| if layer == Layer::Height16 { Layer::Height.into() } else { layer };
        let mut layers: Vec<_> = self.layers().into_iter().map(source).collect();
        layers.dedup();
        if self.manifest.window.is_some() && layers.contains(&Layer::Height.into()) {
            layers.push(Layer::Height16.into());
        }
        if layers.contains(&Layer::States.into()) {
            layers.push(AnyLayer::Legend);
        }
        layers
    }

    /// The names of its files.
    pub fn files(&self) -> Vec<String> {
        self.layers().into_iter().map(AnyLayer::file).chain([FILE]).map(String::from).collect()
    }

    /// A text that differs between any two specs.
    pub fn identity(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
