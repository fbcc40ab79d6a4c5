//! Whether a folder is what its manifest says.

use std::path::Path;

use super::contents::{Contents, Listing, no_world, open_folder, refuse_faults};
use super::manifest::BUNDLE_FILE;
use super::paths::exists;
use super::reader::WorldFolder;
use crate::error::Result;
use crate::layer::Layer;
use crate::progress::Cancel;

/// Checks every file of a world folder against the hashes in its `world.json`, of a shard against `shard.json`, or of
/// an atlas or export against `landkiln.json`. A world's layers must also have the size that it states. Other files in
/// the folder are ignored.
///
/// # Errors
/// [`Error::Damaged`](crate::Error::Damaged) names each file that is missing or altered.
/// [`Error::Input`](crate::Error::Input) means that `dir` is not such a folder.
pub fn verify(dir: impl AsRef<Path>) -> Result<()> {
    let dir = open_folder(dir.as_ref())?;
    let Some(contents) = Contents::read(dir)? else {
        if !exists(&dir.join(BUNDLE_FILE)) {
            return Err(no_world(dir));
        }
        return Listing::of_bundle(dir)?.verify(dir, &Cancel::new());
    };
    let name = contents.listing().name;
    refuse_faults(dir, name, contents.faults(dir)?)?;
    let Contents::World(manifest) = contents else { return Ok(()) };
    let world = WorldFolder { dir: dir.to_owned(), manifest: *manifest };
    refuse_faults(dir, name, world.impossible().map_or_else(|| misfits(&world), |fault| vec![fault]))
}

/// Each layer whose file or range does not fit the manifest.
fn misfits(world: &WorldFolder) -> Vec<String> {
    let [columns, rows] = world.manifest.size;
    let misfit = |&layer: &Layer| {
        let entry = world.entry(layer).ok().filter(|_| layer.channels() > 0)?;
        if entry.range.is_some_and(|[low, high]| low > high) {
            return Some(format!("the `range` of `{}` runs downward", layer.name()));
        }
        world
            .rows(layer)
            .is_err()
            .then(|| format!("{} is not a `{}` layer of {columns}x{rows}", entry.file, layer.name()))
    };
    Layer::ALL.iter().filter_map(misfit).collect()
}
