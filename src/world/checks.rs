//! All that a job refuses before any work, and the description of the world that it will make.

use std::collections::BTreeMap;
use std::path::Path;

use super::job::Job;
use super::plan::Plan;
use super::{landscape, memory, window};
use crate::error::{Result, refuse};
use crate::folder::manifest::{Entry, FORMAT, Manifest, WorldSpec};
use crate::folder::paths::{check_creatable, resolved};
use crate::folder::shard::Shard;
use crate::folder::sources::Sources;
use crate::folder::space;
use crate::folder::target::Target;
use crate::formats::{BLOCK, Georef, HeightMap};
use crate::grid::Region;
use crate::layer::{AnyLayer, Layer};
use crate::phrases::{excerpt, suggest};
use crate::pipeline::Cache;

impl<'a> Job<'a> {
    /// The files of the recipe and of the input maps.
    pub(crate) fn sources(&self) -> Sources {
        let mut files = self.recipe.files().to_vec();
        let recipe = files.pop();
        files.extend(
            [self.inputs.from, self.inputs.coast, self.mask].into_iter().flatten().flat_map(HeightMap::files).cloned(),
        );
        files.extend(self.recipe.entry_files().into_iter().filter(|file| file.exists()));
        Sources { files, recipe }
    }

    /// Refuses a tile size, folder of frames, cache or shard that cannot be.
    pub(crate) fn check_limits(&self) -> Result<()> {
        if let Some(side) = self.tile.filter(|side| *side < BLOCK) {
            refuse!("the tile size is {side}, but must be {BLOCK} or more");
        }
        self.frames.iter().try_for_each(|frames| frames.check(&self.sources(), self.force))?;
        if let Some(dir) = self.cache.as_ref().and_then(Cache::dir).filter(|dir| !dir.is_dir()) {
            check_creatable(&dir.join("stage"))
                .or_else(|cause| refuse!("the cache cannot be in {}: {cause}", dir.display()))?;
        }
        self.shard.map_or(Ok(()), Shard::check)
    }

    /// The layers to make.
    fn chosen_layers(&self, plan: &Plan) -> Result<Vec<AnyLayer>> {
        let fixed = match self.layers.as_deref() {
            None if self.named_layers.is_empty() => plan.default_layers(),
            Some(Layer::ALL) => plan.available(),
            layers => layers.unwrap_or_default(),
        };
        let available = || plan.available().iter().map(|layer| layer.name()).collect::<Vec<_>>().join(", ");
        if let Some(layer) = fixed.iter().find(|layer| !plan.available().contains(layer)) {
            let cause = match super::layers::SEASONAL.contains(layer) {
                true => ", as only a landscape on a sphere, such as terra, has seasons",
                false => "",
            };
            refuse!("this recipe has no layer `{}`{cause}; it has {}", layer.name(), available());
        }
        let (mut layers, named) =
            (Vec::from_iter(fixed.iter().map(|&layer| AnyLayer::from(layer))), plan.named_layers());
        for name in &self.named_layers {
            let start = name
                .strip_suffix('s')
                .map(|list| format!("{list}-"))
                .filter(|start| [AnyLayer::MASK, AnyLayer::MATERIAL].contains(&&**start));
            let is_meant = |layer: &&AnyLayer| {
                start.as_ref().map_or(layer.name() == name, |start| layer.name().starts_with(start))
            };
            if start.is_none() && named.iter().find(is_meant).is_none() {
                let near = suggest(name, named.iter().map(|layer| layer.name()));
                refuse!(
                    "this recipe has no layer `{}`{near} Each [[mask]] and material of a landscape has one",
                    excerpt(name)
                );
            }
            layers.extend(named.iter().filter(is_meant));
        }
        if self.layers.is_none() && self.named_layers.is_empty() && plan.has_states() {
            layers.push(Layer::States.into());
        }
        if layers.is_empty() {
            refuse!("no layer is chosen; this recipe has {}", available());
        }
        Ok(layers)
    }

    /// Checks all but the output folder, and describes the world.
    pub(crate) fn spec(&self) -> Result<(Plan<'a>, WorldSpec)> {
        self.check_limits()?;
        let plan_of = |recipe| window::plan(recipe, self.inputs, self.window, self.region);
        let (inputs, mut plan) = (self.fingerprints()?, plan_of(&self.recipe)?);
        let layers = self.chosen_layers(&plan)?;
        let with_states = super::life::with_states(&self.recipe, &plan, &layers)?;
        if let Some(recipe) = &with_states {
            plan = plan_of(recipe)?;
        }
        plan.layers = layers;
        if self.mask.is_some() {
            refuse!("only erosion takes a mask picture; a stage takes a [[mask]] with a `file`");
        }
        if plan.layers.contains(&Layer::Fantasy.into()) {
            crate::fantasy::check(&plan.params.names)?;
        }
        if plan.layers.contains(&Layer::Scatter.into()) {
            landscape::scatter::check(&plan)?;
        }
        memory::check(self.memory, self.min_memory(&plan)?)?;
        let entry = |layer: &AnyLayer| {
            let legend = layer.fixed().map_or(&[][..], Plan::legend).iter().map(|name| name.to_string()).collect();
            let (file, unit) = (layer.file().into(), layer.unit().into());
            (layer.name().into(), Entry { file, unit, range: None, sha256: String::new(), legend })
        };
        let mut manifest = Manifest {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            revision: *crate::revision::REVISION,
            size: plan.window.size,
            window: plan.part().map(|Region { origin: [x, y], size: [columns, rows], .. }| [x, y, columns, rows]),
            shared_range_m: None,
            cell_m: plan.cell_m(),
            inputs,
            layers: plan.layers.iter().map(entry).collect(),
            recipe: with_states.as_ref().unwrap_or(&self.recipe).resolved(plan.grid.size),
        };
        manifest.recipe.extend(plan.built.resolved.clone());
        manifest.recipe.extend(plan.shape_to_store().map(|shape| ("shape".into(), shape.to_vec().into())));
        // Exports learn from the recipe that a world wraps, also when its map decided that.
        if self.inputs.from.or(self.inputs.coast).is_some_and(HeightMap::circles_the_globe)
            && let Some(toml::Value::Table(world)) = manifest.recipe.get_mut("world")
        {
            world.insert("wrap".into(), "east-west".into());
        }
        manifest.format = manifest.oldest_format();
        let georef = Georef { corner: plan.georef.place(plan.window.origin.map(f64::from)), ..plan.georef.clone() };
        Ok((plan, WorldSpec { manifest, georef }))
    }

    /// The fingerprint of each input. A recipe read from a `world.json` must get the inputs that it had.
    fn fingerprints(&self) -> Result<BTreeMap<String, String>> {
        let given = [("from", self.inputs.from), ("coast", self.inputs.coast)].into_iter();
        let given: BTreeMap<_, _> =
            given.filter_map(|(name, map)| Some((name.to_owned(), map?.fingerprint()))).collect();
        for (name, recorded) in &self.recipe.inputs {
            match given.get(name) {
                None => refuse!("this recipe's world was baked with --{name}, so it needs the same map again"),
                Some(found) if found != recorded => refuse!(
                    "this recipe's world was baked with another --{name} map, or with other options for reading it. \
                     To use its settings on this map, remove `inputs` from a copy of its world.json"
                ),
                Some(_) => {}
            }
        }
        Ok(given)
    }

    pub(super) fn target(&self, plan: &Plan, spec: &WorldSpec, dir: &Path) -> Result<Target> {
        let files = self.shard.map_or_else(|| spec.files(), |shard| shard.files(plan.window.size));
        self.frames.iter().try_for_each(|frames| frames.check_apart(dir))?;
        if let Some(cache) =
            self.cache.as_ref().and_then(Cache::dir).filter(|cache| resolved(cache).starts_with(resolved(dir)))
        {
            refuse!(
                "the cache cannot be in {}, as the output is written whole; choose a folder beside it",
                cache.display()
            );
        }
        let target = Target::new(dir, files, self.sources(), self.force)?;
        target.check(self.disk_bytes(plan, spec)).map(|()| target)
    }

    /// The least GPU memory that it can run in, or the refusal of its stages.
    pub(super) fn min_memory(&self, plan: &Plan) -> Result<u64> {
        Ok(memory::min_to_bake(plan)? + if self.frames.is_some() { memory::FRAME_BYTES } else { 0 })
    }

    /// About the most disk that it takes while it is written.
    pub(super) fn disk_bytes(&self, plan: &Plan, spec: &WorldSpec) -> u64 {
        match self.shard {
            Some(shard) => {
                2 * space::blocks(spec, shard.regions(plan.output()).iter().map(|region| region.cells() as u64).sum())
            }
            None => space::blocks(spec, plan.window.cells() as u64) + space::files(spec),
        }
    }
}
