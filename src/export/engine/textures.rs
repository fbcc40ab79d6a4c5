//! The textures of the ground's materials, in the channel packing that an engine wants.

use crate::atlas::{self, Set};
use crate::error::{Error, Result};
use crate::export::Target;
use crate::export::job::{Job, Stage};
use crate::export::numbers::Numbers;
use crate::folder::materials::Materials;
use crate::gpu::Gpu;

/// Pixels along a side, unless `--texture-size` is given.
const USUAL_SIDE: u32 = 1024;
/// About what one pixel of one material takes in its files.
const PIXEL_BYTES: f64 = 7.0;

fn side(job: &Job) -> u32 {
    if job.options.bare { 0 } else { job.options.texture_size.unwrap_or(USUAL_SIDE) }
}

/// The recipe's materials, or else those of `splat`.
pub fn materials(job: &Job) -> Materials {
    job.world.recipe_materials().unwrap_or_else(|| job.world.splat_materials())
}

/// About what they take on disk.
pub fn bytes(job: &Job) -> f64 {
    PIXEL_BYTES * f64::from(side(job)).powi(2) * materials(job).names.len() as f64
}

/// Bakes them, if they are wanted and there is an adapter.
pub fn write(stage: &Stage, materials: &Materials, numbers: Numbers) -> Result<Numbers> {
    let job = stage.job;
    if side(job) == 0 {
        return Ok(numbers);
    }
    let gpu = match Gpu::open_named(&job.options.adapter) {
        Err(Error::NoAdapter(_)) if job.options.adapter.is_empty() => {
            job.note("there is no adapter to bake the materials' textures on, so there are none".into());
            return Ok(numbers);
        }
        opened => opened?,
    };
    let set = match job.target {
        Target::Unity => Set::Unity,
        Target::Unreal => Set::Unreal,
        _ => Set::Terrain3d,
    };
    let recipe = atlas::Recipe::of_materials(&job.world, materials, job.cancel())?;
    let sink = |name: String, bytes: Vec<u8>| stage.put(&name, bytes);
    atlas::bake_textures(recipe, set, side(job), &gpu, job.cancel(), &sink)?;
    Ok(numbers.add("textures", "The materials' textures and sizes", atlas::TEXTURE_LIST))
}
