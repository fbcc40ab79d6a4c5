//! Finds the map of a world that was baked with `--from` or `--coast`. Its `world.json` has only a fingerprint.

use std::path::{Path, PathBuf};

use crate::error::{Result, refuse};
use crate::viewer::source::InputMap;
use crate::{HeightMap, Layer, ReadOptions, Recipe};

/// Each file that is tried is read whole, so only so many are, and none that is larger.
const MAX_TRIED: usize = 24;
const MAX_BYTES: u64 = 64 << 20;
const ENDINGS: [&str; 12] = ["tif", "tiff", "png", "exr", "jpg", "jpeg", "bmp", "tga", "asc", "hgt", "r16", "r32"];

fn open(path: &Path, flag: &str) -> Result<InputMap> {
    let is_coast = flag == "coast";
    let heights = HeightMap::open(path, &ReadOptions::default().mask(is_coast))?;
    Ok(InputMap::new(heights, is_coast, &[format!("--{flag}"), path.display().to_string()]))
}

/// The files of `folder` that may be maps.
fn candidates(folder: &Path) -> Vec<PathBuf> {
    let files = std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
    let small = files.filter(|file| file.metadata().is_ok_and(|file| file.len() <= MAX_BYTES));
    let is_map = |path: &PathBuf| {
        ENDINGS.iter().any(|known| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known)))
    };
    let mut paths: Vec<_> = small.map(|file| folder.join(file.file_name())).filter(is_map).collect();
    paths.sort();
    paths
}

/// Whether `map` is the one that `recipe`'s world was baked with.
pub fn is_of(map: &InputMap, recipe: &Recipe) -> bool {
    recipe.inputs.get(if map.is_coast { "coast" } else { "from" }) == Some(&map.heights.fingerprint())
}

/// The map with the fingerprint, if it lies beside the `world` folder or in the working folder. Or else the world's own
/// heights, if they are all there and no stage has changed them.
pub fn find(recipe: &Recipe, flag: &str, world: Option<&Path>) -> Result<InputMap> {
    let mut folders: Vec<_> = world.and_then(Path::parent).into_iter().chain([Path::new("")]).collect();
    folders.dedup();
    let mut maps = folders.into_iter().flat_map(candidates).take(MAX_TRIED).filter_map(|path| open(&path, flag).ok());
    if let Some(map) = maps.find(|map| is_of(map, recipe)) {
        return Ok(map);
    }
    let is_plain = flag == "from" && recipe.stages.is_empty() && recipe.provenance.window.is_none();
    match world.map(|world| world.join(Layer::Height.file())).filter(|heights| is_plain && heights.exists()) {
        Some(heights) => open(&heights, flag),
        None => refuse!(
            "this world was baked with --{flag}, and that map is not beside it. To edit it, start `landkiln view` with \
             the same --{flag} and options"
        ),
    }
}
