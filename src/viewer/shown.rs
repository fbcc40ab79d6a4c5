//! A world as the page sees it: a description, tiles of any layer, and the values of a cell.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use serde_json::{Value as Json, json};

use super::lock;
use super::pyramid::{self, Pyramid};
use super::sketch::Sketch;
use super::source::{MAX_SHOWN_SIDE, Source};
use super::things::Things;
use crate::error::{Error, Result, refuse};
use crate::folder::block::{self, Span};
use crate::folder::reader::WorldFolder;
use crate::layer::{AnyLayer, Layer, Samples};
use crate::params::Wrap;
use crate::phrases::excerpt;
use crate::world::plan::Plan;
use crate::world::{World, planet};

/// A world folder, a preview or a close-up.
pub struct Shown {
    /// What bakes these very samples.
    pub source: Source,
    /// The world folder that holds its recipe, if any does.
    pub recipe_dir: Option<PathBuf>,
    /// What stands on a close-up.
    pub things: Things,
    size: [u32; 2],
    cell_m: [f64; 2],
    layers: Mutex<BTreeMap<AnyLayer, Arc<Slot>>>,
    /// The file of the layer `globe`, once it is baked.
    globe: OnceLock<Vec<u8>>,
    folder: Option<WorldFolder>,
}

struct Slot {
    range: [f64; 2],
    legend: Vec<String>,
    pyramid: OnceLock<std::result::Result<Arc<Pyramid>, String>>,
}

impl Shown {
    fn new(source: Source, size: [u32; 2], cell_m: [f64; 2]) -> Self {
        let (things, layers, globe) = Default::default();
        Self { source, recipe_dir: None, things, size, cell_m, layers, globe, folder: None }
    }

    /// Reads no samples until they are asked for, but refuses a folder with a file that cannot be opened.
    pub fn folder(folder: WorldFolder, source: impl Into<Source>) -> Result<Self> {
        let mut layers = BTreeMap::new();
        for layer in folder.manifest.known_layers().into_iter().filter(|&layer| can_show(layer)) {
            let entry = folder.entry(layer)?;
            if entry.file != layer.file() {
                refuse!("world.json puts `{}` in {:?}, but it must be in {}", layer.name(), entry.file, layer.file());
            } else if layer.channels() > 0 {
                folder.rows(layer)?;
                let (range, legend) = (entry.range.unwrap_or([0.0, 1.0]), entry.legend.clone());
                layers.insert(layer, Arc::new(Slot { range, legend, pyramid: OnceLock::new() }));
            }
        }
        if layers.is_empty() {
            refuse!("{} has no layer to show; bake it again with height and map in --layers", folder.dir.display());
        }
        let empty = Self::new(source.into(), folder.manifest.size, folder.manifest.cell_m);
        Ok(Self { layers: Mutex::new(layers), recipe_dir: Some(folder.dir.clone()), folder: Some(folder), ..empty })
    }

    /// These `layers` of `world`, which was made from `source`.
    pub fn baked(world: &World, layers: &[AnyLayer], source: Source) -> Self {
        let shown = Self::new(source, world.size(), world.cell_m());
        layers.iter().for_each(|&layer| shown.add(world, layer));
        shown
    }

    /// Takes one layer from `world`, which was made from the same source.
    pub fn add(&self, world: &World, layer: AnyLayer) {
        if let Some(file) = world.document(Layer::Globe).filter(|_| layer == Layer::Globe) {
            self.globe.get_or_init(|| file.to_vec());
        }
        let Some(samples) = world.named_layer(layer.name()) else { return };
        let range = match samples {
            Samples::F32(samples) => Span::of(samples).0.map(f64::from),
            Samples::U16(_) => [0.0, 1.0],
            Samples::U8(_) => [0.0, 255.0],
        };
        let (pyramid, mut whole) = (Pyramid::new(layer, self.size, self.wraps()), Some(samples.clone()));
        pyramid.fill(range, || Ok(whole.take()));
        let legend = layer.fixed().map_or(Vec::new(), |layer| world.legend(layer));
        lock(&self.layers).insert(layer, Arc::new(Slot { range, legend, pyramid: Ok(Arc::new(pyramid)).into() }));
    }

    /// The layers of `plan` that are worth baking to be shown.
    pub fn layers_of(plan: &Plan) -> Vec<AnyLayer> {
        let all = plan.available().iter().map(|&layer| layer.into()).chain(plan.named_layers());
        all.filter(|&layer| can_show(layer) && layer != Layer::Height16).collect()
    }

    /// The one of those that has this name.
    pub fn layer_of(source: &Source, name: &str) -> Result<AnyLayer> {
        Self::layers_of(&source.plan()?).into_iter().find(|layer| layer.name() == name).ok_or_else(|| no_layer(name))
    }

    fn has_globe(&self) -> bool {
        self.globe.get().is_some() || self.folder.as_ref().is_some_and(|folder| folder.has(Layer::Globe))
    }

    fn has(&self, layer: AnyLayer) -> bool {
        if layer == Layer::Globe { self.has_globe() } else { lock(&self.layers).contains_key(&layer) }
    }

    /// The layers that it lacks and that can be baked for it.
    fn more(&self) -> Vec<AnyLayer> {
        let can_bake = self.source.is_complete() && self.size.iter().all(|&side| side <= MAX_SHOWN_SIDE);
        let all = self.source.plan().ok().filter(|_| can_bake).map_or(Vec::new(), |plan| Self::layers_of(&plan));
        all.into_iter().filter(|&layer| !self.has(layer)).collect()
    }

    /// The layer of this name, if it is yet to be baked. None if it is here.
    pub fn lacking(&self, name: &str) -> Result<Option<AnyLayer>> {
        match self.more().into_iter().find(|layer| layer.name() == name) {
            None if name == Layer::Globe.name() && self.has_globe() => Ok(None),
            None => self.slot(name).map(|_| None),
            layer => Ok(layer),
        }
    }

    fn slots(&self) -> BTreeMap<AnyLayer, Arc<Slot>> {
        lock(&self.layers).clone()
    }

    fn slot(&self, name: &str) -> Result<(AnyLayer, Arc<Slot>)> {
        let is_named = [AnyLayer::MASK, AnyLayer::MATERIAL].iter().any(|start| name.starts_with(start));
        let name = if is_named { name } else { name.parse::<Layer>()?.name() };
        self.slots().into_iter().find(|(layer, _)| layer.name() == name).ok_or_else(|| no_layer(name))
    }

    /// How many samples its layers have in all.
    pub fn samples(&self) -> u64 {
        let channels: usize = lock(&self.layers).keys().map(|layer| layer.channels()).sum();
        u64::from(self.size[0]) * u64::from(self.size[1]) * channels as u64
    }

    /// The PNG file of the layer `globe`.
    pub fn globe(&self) -> Result<Vec<u8>> {
        match (self.globe.get(), &self.folder) {
            (Some(file), _) => Ok(file.clone()),
            (None, Some(folder)) if folder.has(Layer::Globe) => {
                let path = folder.path(Layer::Globe)?;
                std::fs::read(&path).map_err(|cause| Error::Damaged(format!("cannot read {}: {cause}", path.display())))
            }
            _ => Err(no_layer(Layer::Globe.name())),
        }
    }

    fn is_whole(&self) -> bool {
        self.source.recipe.provenance.window.is_none()
    }

    fn is_globe(&self) -> bool {
        self.is_whole() && self.source.recipe.is_global()
    }

    fn wraps(&self) -> bool {
        self.is_globe()
            || self.is_whole() && self.source.recipe.params().is_ok_and(|params| params.world.wrap != Wrap::None)
    }

    /// All that the page needs to know before it asks for tiles.
    pub fn describe(&self, id: u64) -> Json {
        let layer = |(layer, slot): (&AnyLayer, &Arc<Slot>)| {
            json!({
                "name": layer.name(),
                "unit": layer.unit(),
                "channels": layer.channels(),
                "floats": Pyramid::holds_floats(*layer),
                "range": slot.range,
                "legend": slot.legend,
            })
        };
        let sun = self.source.recipe.params().map(|params| [params.shade.azimuth, params.shade.altitude]);
        let tints = planet::tints(&self.source.recipe).ok();
        json!({
            "id": id,
            "size": self.size,
            "cellM": self.cell_m,
            "globe": self.is_globe(),
            "seed": self.source.recipe.seed().to_string(),
            "sun": sun.unwrap_or([315.0, 35.0]),
            "air": tints.as_ref().map(|tints| tints.sky.map(|part| f64::from(part) / 255.0 * tints.air)).unwrap_or_default(),
            "molten": tints.is_some_and(|tints| tints.glows),
            "tile": pyramid::TILE,
            "border": pyramid::BORDER,
            "top": pyramid::top_level(self.size),
            "layers": self.slots().iter().map(layer).collect::<Vec<_>>(),
            "more": self.more().iter().map(|layer| layer.name()).collect::<Vec<_>>(),
            "hasGlobe": self.has_globe(),
            "maxZoom": self.source.max_zoom(),
        })
    }

    /// The first call for a layer of a folder starts a thread that reads it.
    pub fn pyramid(&self, name: &str) -> Result<Arc<Pyramid>> {
        let (layer, slot) = self.slot(name)?;
        let started = slot.pyramid.get_or_init(|| self.start(layer, slot.range).map_err(|cause| cause.to_string()));
        started.clone().map_err(Error::Damaged)
    }

    fn start(&self, layer: AnyLayer, range: [f64; 2]) -> Result<Arc<Pyramid>> {
        let mut pyramid = Pyramid::new(layer, self.size, self.wraps());
        let Some(folder) = &self.folder else { return Ok(Arc::new(pyramid)) };
        if let Some(layer) = as_tiff(layer) {
            pyramid.finest = Some(folder.raster(layer, &crate::Cancel::new())?);
        }
        if matches!(layer.fixed(), Some(Layer::Height | Layer::Water)) {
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
        for (layer, slot) in self.slots() {
            values[layer.name()] = match (&self.folder, as_tiff(layer)) {
                _ if small || slot.pyramid.get().is_some() => {
                    json!(self.pyramid(layer.name()).and_then(|all| all.cell(cell)).ok())
                }
                (Some(folder), Some(layer)) => {
                    let samples = folder.raster(layer, &crate::Cancel::new())?.region(cell, [1, 1])?;
                    json!(bytemuck::cast_slice::<u8, f32>(block::bytes(&samples)))
                }
                _ => Json::Null,
            };
        }
        Ok(values)
    }
}

fn can_show(layer: AnyLayer) -> bool {
    layer.channels() > 0 || layer == Layer::Globe
}

fn no_layer(name: &str) -> Error {
    Error::Input(format!("this world has no `{}` layer", excerpt(name)))
}

fn as_tiff(layer: AnyLayer) -> Option<Layer> {
    layer.fixed().filter(|_| layer.sample_bytes() == 4)
}
