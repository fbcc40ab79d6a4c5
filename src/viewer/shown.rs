//! A world as the page sees it: a description, tiles of any layer, and the values of a cell.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use serde_json::{Value as Json, json};

use super::pyramid::{self, Pyramid};
use super::sketch::Sketch;
use crate::error::{Result, refuse};
use crate::folder::block::{self, Span};
use crate::folder::reader::WorldFolder;
use crate::layer::{Layer, Samples};
use crate::params::Wrap;
use crate::recipe::Recipe;
use crate::world::{World, planet};

/// A world folder, or a preview.
pub struct Shown {
    size: [u32; 2],
    cell_m: [f64; 2],
    recipe: Recipe,
    layers: BTreeMap<Layer, Slot>,
    folder: Option<WorldFolder>,
}

struct Slot {
    range: [f64; 2],
    legend: Vec<String>,
    pyramid: OnceLock<std::result::Result<Arc<Pyramid>, String>>,
}

impl Shown {
    /// Reads no samples until they are asked for, but refuses a folder with a file that cannot be opened.
    pub fn folder(folder: WorldFolder, recipe: Recipe) -> Result<Self> {
        let mut layers = BTreeMap::new();
        for &layer in Layer::ALL.iter().filter(|layer| layer.channels() > 0 && folder.has(**layer)) {
            let entry = folder.entry(layer)?;
            if entry.file != layer.file() {
                refuse!("world.json puts `{}` in {:?}, but it must be in {}", layer.name(), entry.file, layer.file());
            }
            folder.rows(layer)?;
            let range = entry.range.unwrap_or([0.0, 1.0]);
            layers.insert(layer, Slot { range, legend: entry.legend.clone(), pyramid: OnceLock::new() });
        }
        if layers.is_empty() {
            refuse!("{} has no layer to show; bake it again with height and map in --layers", folder.dir.display());
        }
        let manifest = &folder.manifest;
        Ok(Self { size: manifest.size, cell_m: manifest.cell_m, recipe, layers, folder: Some(folder) })
    }

    /// `recipe` is the one that `world` was made from.
    pub fn preview(world: &World, recipe: Recipe) -> Self {
        let (size, cell_m) = (world.size(), world.cell_m());
        let mut shown = Self { size, cell_m, recipe, layers: BTreeMap::new(), folder: None };
        for (layer, samples) in Layer::ALL.iter().filter_map(|&layer| Some((layer, world.layer(layer)?))) {
            let range = match samples {
                Samples::F32(samples) => Span::of(samples).0.map(f64::from),
                Samples::U16(_) => [0.0, 1.0],
                Samples::U8(_) => [0.0, 255.0],
            };
            let (pyramid, mut whole) = (Pyramid::new(layer, size, shown.wraps()), Some(samples.clone()));
            pyramid.fill(range, || Ok(whole.take()));
            let legend = world.legend(layer);
            shown.layers.insert(layer, Slot { range, legend, pyramid: Ok(Arc::new(pyramid)).into() });
        }
        shown
    }

    fn is_whole(&self) -> bool {
        self.folder.as_ref().is_none_or(|folder| folder.manifest.window.is_none())
    }

    fn is_globe(&self) -> bool {
        self.is_whole() && self.recipe.is_global()
    }

    fn wraps(&self) -> bool {
        self.is_globe() || self.is_whole() && self.recipe.params().is_ok_and(|params| params.world.wrap != Wrap::None)
    }

    /// All that the page needs to know before it asks for tiles.
    pub fn describe(&self, id: u64) -> Json {
        let layer = |(layer, slot): (&Layer, &Slot)| {
            json!({
                "name": layer.name(),
                "unit": layer.unit(),
                "channels": layer.channels(),
                "floats": Pyramid::holds_floats(*layer),
                "range": slot.range,
                "legend": slot.legend,
            })
        };
        let sun = self.recipe.params().map(|params| [params.shade.azimuth, params.shade.altitude]);
        let tints = planet::tints(&self.recipe).ok();
        json!({
            "id": id,
            "size": self.size,
            "cellM": self.cell_m,
            "globe": self.is_globe(),
            "seed": self.recipe.seed().to_string(),
            "sun": sun.unwrap_or([315.0, 35.0]),
            "air": tints.as_ref().map(|tints| tints.sky.map(|part| f64::from(part) / 255.0 * tints.air)).unwrap_or_default(),
            "molten": tints.is_some_and(|tints| tints.glows),
            "tile": pyramid::TILE,
            "border": pyramid::BORDER,
            "top": pyramid::top_level(self.size),
            "layers": self.layers.iter().map(layer).collect::<Vec<_>>(),
        })
    }

    /// The first call for a layer of a folder starts a thread that reads it.
    pub fn pyramid(&self, layer: Layer) -> Result<&Pyramid> {
        let Some(slot) = self.layers.get(&layer) else { refuse!("this world has no `{}` layer", layer.name()) };
        let started = slot.pyramid.get_or_init(|| self.start(layer, slot.range).map_err(|cause| cause.to_string()));
        started.as_deref().map_err(|cause| crate::Error::Damaged(cause.clone()))
    }

    fn start(&self, layer: Layer, range: [f64; 2]) -> Result<Arc<Pyramid>> {
        let mut pyramid = Pyramid::new(layer, self.size, self.wraps());
        let Some(folder) = &self.folder else { return Ok(Arc::new(pyramid)) };
        if is_tiff(layer) {
            pyramid.finest = Some(folder.raster(layer, &crate::Cancel::new())?);
        }
        if matches!(layer, Layer::Height | Layer::Water) {
            pyramid.sketch = Sketch::of(&folder.path(layer)?, self.size);
        }
        let (pyramid, mut rows) = (Arc::new(pyramid), folder.rows(layer)?);
        let filling = Arc::clone(&pyramid);
        std::thread::spawn(move || filling.fill(range, || rows.band()));
        Ok(pyramid)
    }

    /// The samples of one cell, by layer, as the files hold them. A large world's PNG gives none until it is shown.
    pub fn values(&self, cell: [u32; 2]) -> Result<Json> {
        if (0..2).any(|axis| cell[axis] >= self.size[axis]) {
            refuse!("this world has no cell {cell:?}");
        }
        let small = pyramid::is_small(self.size);
        let mut values = json!({});
        for (&layer, slot) in &self.layers {
            values[layer.name()] = match &self.folder {
                _ if small || slot.pyramid.get().is_some() => {
                    json!(self.pyramid(layer).and_then(|all| all.cell(cell)).ok())
                }
                Some(folder) if is_tiff(layer) => {
                    let samples = folder.raster(layer, &crate::Cancel::new())?.region(cell, [1, 1])?;
                    json!(bytemuck::cast_slice::<u8, f32>(block::bytes(&samples)))
                }
                _ => Json::Null,
            };
        }
        Ok(values)
    }
}

fn is_tiff(layer: Layer) -> bool {
    block::sample_bytes(layer) == 4
}
