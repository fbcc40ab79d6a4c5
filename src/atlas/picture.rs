//! Frames that come from outside the atlas: a PNG file, a layer of a baked world, or a world baked for the purpose.

use std::path::{Path, PathBuf};

use super::entry::{Instance, Kind};
use super::png_file::{decode, open, rgba};
use crate::error::{Error, Result, refuse};
use crate::folder::files::sha256;
use crate::folder::reader::WorldFolder;
use crate::gpu::{Gpu, Run};
use crate::layer::{Layer, Samples};
use crate::progress::Cancel;
use crate::recipe::{Recipe, builtin, loader};
use crate::world::{Job, planet};

enum Origin {
    /// A PNG, and the hash that its world recorded.
    File(PathBuf, Option<String>),
    Recipe(Box<Recipe>, Layer),
}

pub struct Import {
    origin: Origin,
    /// The size of its frame.
    pub size: [u32; 2],
}

impl Import {
    /// Whether the entry is read and not made, and so has no variants.
    pub fn is_file(Instance { kind, from, beside, .. }: &Instance) -> bool {
        *kind == Kind::Image || (*kind == Kind::World && builtin::text_of(from).is_none() && beside.join(from).is_dir())
    }

    /// A world that is baked here takes its recipe's seed plus `seed_step`. An image with no `size` keeps its own.
    pub fn new(instance: &Instance, side: u32, seed_step: u64) -> Result<Self> {
        let (path, layer) = (instance.beside.join(&instance.from), instance.params.world.layer.0);
        if !Self::is_file(instance) {
            let mut recipe = loader::load::<Recipe>(Path::new(&instance.from), &instance.beside)?;
            instance.passed_on.iter().try_for_each(|(key, value)| recipe.set(key, value).map(drop))?;
            if let Some((key, _)) = instance.passed_on.iter().find(|(key, _)| !recipe.uses(key)) {
                refuse!("the recipe `{}` does not read `{key}`", instance.from);
            }
            if layer == Layer::Globe && recipe.is_sphere() {
                refuse!("the globe of `{}` comes from a whole bake; bake it first, and give its folder", instance.from);
            }
            recipe.provenance.window = None;
            let (whole, seed) = (recipe.own_size(), recipe.seed().wrapping_add(seed_step) & i64::MAX as u64);
            // A planet's map must be twice as wide as it is high, and its globe has a size of its own.
            let size = scaled(whole, side).map(|side| side.max(2));
            let size = if recipe.is_global() { [side, side / 2] } else { size };
            recipe.set("seed", seed)?.set("size", format!("{}x{}", size[0], size[1]))?;
            let size = if layer == Layer::Globe { [side; 2] } else { size };
            Job::new(&recipe).layers(&[layer]).spec()?;
            return Ok(Self { origin: Origin::Recipe(recipe.into(), layer), size });
        }
        if let Some((key, _)) = instance.passed_on.first() {
            refuse!(
                "{} is baked already, so `{key}` cannot change it; give its world.json to bake it again",
                path.display()
            );
        }
        let (path, hash, side) = match instance.kind {
            Kind::Image => (path, None, instance.size.unwrap_or(u32::MAX)),
            _ => {
                let world = WorldFolder::open(&path)?;
                (world.path(layer)?, Some(world.entry(layer)?.sha256.clone()), side)
            }
        };
        let whole: [u32; 2] = open(&path).map_err(|cause| Error::reading(&path, cause))?.info().size().into();
        Ok(Self { origin: Origin::File(path, hash), size: scaled(whole, side.min(whole[0].max(whole[1]))) })
    }

    /// The files that it reads.
    pub fn files(&self) -> &[PathBuf] {
        match &self.origin {
            Origin::File(path, _) => std::slice::from_ref(path),
            Origin::Recipe(recipe, _) => recipe.files(),
        }
    }

    /// RGBA words with straight alpha, row by row.
    pub fn pixels(&self, run: &Run, gpu: &Gpu, cancel: &Cancel) -> Result<Vec<i32>> {
        let words = |bytes: &[u8], channels| bytes.chunks(channels).map(rgba).map(i32::from_le_bytes).collect();
        match &self.origin {
            Origin::File(path, hash) => {
                if hash.as_ref().is_some_and(|hash| sha256(path, cancel).is_ok_and(|found| found != *hash)) {
                    return Err(Error::Damaged(format!("{} has been altered since it was baked", path.display())));
                }
                let decoded = open(path).and_then(|png| decode(png, self.size, cancel));
                cancel.check()?;
                decoded.map_err(|cause| Error::reading(path, cause))
            }
            Origin::Recipe(recipe, Layer::Globe) => Ok(words(&planet::globe(run, recipe, self.size[0])?, 4)),
            Origin::Recipe(recipe, layer) => {
                match Job::new(recipe).layers(&[*layer]).cancel(cancel.clone()).generate(gpu)?.layer(*layer) {
                    Some(Samples::U8(bytes)) => Ok(words(bytes, layer.channels())),
                    Some(Samples::U16(levels)) => {
                        Ok(words(&levels.iter().map(|level| level.to_be_bytes()[0]).collect::<Vec<_>>(), 1))
                    }
                    _ => refuse!("the `{}` layer is not a picture", layer.name()),
                }
            }
        }
    }
}

/// The same shape with `side` along its longer side.
fn scaled(whole: [u32; 2], side: u32) -> [u32; 2] {
    super::sheet::area(whole).grid.with_long_side(side).size
}
