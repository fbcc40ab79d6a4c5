//! Joins shards into a world folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::assemble::{self, BandFeed};
use super::band::Layout;
use super::contents::Contents;
use super::manifest::{Manifest, SHARD_FILE, WorldSpec};
use super::paths::is_same_file;
use super::shard::ShardManifest;
use super::target::Target;
use super::{space, swap};
use crate::error::{Error, Result, refuse};
use crate::progress::Cancel;

/// The most missing shards that an error lists.
const MAX_NAMED: usize = 32;

/// Joins the folders that [`Job::shard`](crate::Job::shard) made, in any order, into the world folder `out`.
/// The bytes are those of one unsharded run. It needs no GPU, and `force` is as in [`Job::force`](crate::Job::force).
///
/// # Errors
/// [`Error::Input`] names each shard that is missing, given twice or from another recipe, and [`Error::Damaged`] each
/// whose files are not as they were written.
pub fn merge(dirs: &[impl AsRef<Path>], out: impl AsRef<Path>, force: bool) -> Result<()> {
    let dirs: Vec<PathBuf> = dirs.iter().map(|dir| dir.as_ref().to_owned()).collect();
    let spec = common_spec(&dirs)?;
    let (out, cancel) = (out.as_ref(), Cancel::new());
    if dirs.iter().any(|dir| is_same_file(dir, out)) {
        refuse!("{} is one of the shards; merge into another folder", out.display());
    }
    let target = Target::new(out, spec.files(), dirs.iter().map(|dir| dir.join(SHARD_FILE)).collect(), force)?;
    target.check(space::files(&spec))?;
    let (work, layout) = (target.begin()?, Layout::new(spec.manifest.size, &spec.identity()));
    let source = BandFeed { band: &|index| layout.band(index, &dirs), spool: None, progress: &|_| (), cancel: &cancel };
    work.publish(&cancel, |folder| assemble::world(&spec, &source, folder)).map(drop)
}

/// The world that `dirs` make up, if they are all of it, sound, and nothing else.
fn common_spec(dirs: &[PathBuf]) -> Result<WorldSpec> {
    let (mut wrong, mut damaged, mut shards) = (Vec::new(), Vec::new(), Vec::new());
    for dir in dirs {
        let name = dir.display();
        match swap::recover(dir).and_then(|()| Contents::read(dir)) {
            Ok(Some(contents)) => match (contents.faults(dir)?, contents) {
                (_, Contents::World(_)) => wrong.push(format!("{name} is a whole world, not a shard")),
                (faults, Contents::Shard(found)) => {
                    if !faults.is_empty() {
                        damaged.push(format!("shard {} in {name} is damaged: {}", found.shard, faults.join("; ")));
                    }
                    shards.push((name, found));
                }
            },
            Ok(None) if dir.is_dir() => wrong.push(format!("{name} is not a finished shard: it has no {}", SHARD_FILE)),
            Ok(None) => wrong.push(format!("{name} is not a folder")),
            Err(cause) => wrong.push(cause.to_string()),
        }
    }
    // The world that most of them agree on; of equals, the first.
    let mut votes = BTreeMap::<_, usize>::new();
    let ballots: Vec<_> = shards.iter().map(|(_, found)| (found.world.identity(), found.shard.count)).collect();
    ballots.iter().for_each(|ballot| *votes.entry(ballot).or_default() += 1);
    let chosen = (0..shards.len()).rev().max_by_key(|at| votes[&ballots[*at]]).map(|at| &shards[at]);
    if let Some((chosen_name, chosen)) = chosen {
        let mut seen = BTreeMap::new();
        for (name, found) in &shards {
            if let Some(how) = difference(found, chosen) {
                wrong.push(format!("shard {} in {name} does not belong with {chosen_name}: {how}", found.shard));
            } else if let Some(first) = seen.insert(found.shard.index, name) {
                wrong.push(format!("shard {} is given twice: {first} and {name}", found.shard));
            }
        }
        let count = chosen.shard.count;
        let missing = (1..=count).filter(|index| !seen.contains_key(index)).take(MAX_NAMED);
        wrong.extend(missing.map(|index| format!("shard {index}/{count} is missing")));
        if let more @ 1.. = (count as usize).saturating_sub(seen.len() + MAX_NAMED) {
            wrong.push(format!("{more} more shards are missing"));
        }
        let (theirs, ours) = (chosen.world.manifest.maker(), crate::revision::maker());
        if theirs != ours {
            wrong.push(format!(
                "{chosen_name} was baked by Landkiln {theirs}, but this is {ours}; merge with that version"
            ));
        }
    }
    let message = format!("cannot merge:\n  {}", [&damaged[..], &wrong].concat().join("\n  "));
    match chosen {
        _ if !damaged.is_empty() => Err(Error::Damaged(message)),
        _ if !wrong.is_empty() => Err(Error::Input(message)),
        Some((_, chosen)) => Ok(chosen.world.clone()),
        None => refuse!("there are no shards to merge"),
    }
}

/// Why two shards are not of one world.
fn difference(this: &ShardManifest, that: &ShardManifest) -> Option<String> {
    let (ours, theirs) = (&this.world.manifest, &that.world.manifest);
    let (keys, their_keys) = (settings(ours), settings(theirs));
    let layers = |manifest: &Manifest| manifest.layers.keys().cloned().collect::<Vec<_>>().join(",");
    let part = |manifest: &Manifest| {
        manifest.window.map_or("the whole world".into(), |[x, y, w, h]| format!("the window {x},{y},{w},{h}"))
    };
    Some(if ours.maker() != theirs.maker() {
        format!("it was baked by Landkiln {}, not {}", ours.maker(), theirs.maker())
    } else if let Some((key, value)) = keys.iter().find(|(key, value)| their_keys.get(*key) != Some(value)) {
        let other = their_keys.get(key).map_or("unset", String::as_str);
        format!("it is from another recipe, where `{key}` is {value}, not {other}")
    } else if ours.window != theirs.window {
        format!("it is of {}, not of {}", part(ours), part(theirs))
    } else if layers(ours) != layers(theirs) {
        format!("its layers are {}, not {}", layers(ours), layers(theirs))
    } else if this.world != that.world {
        "it was baked from another input map".into()
    } else if this.shard.count != that.shard.count {
        format!("it is one of {} shards, not of {}", this.shard.count, that.shard.count)
    } else {
        return None;
    })
}

/// A recipe's values by their dotted keys.
fn settings(manifest: &Manifest) -> BTreeMap<String, String> {
    let mut settings = BTreeMap::new();
    for (name, value) in &manifest.recipe {
        match value.as_table() {
            Some(table) => {
                settings.extend(table.iter().map(|(key, value)| (format!("{name}.{key}"), value.to_string())))
            }
            None => settings.extend([(name.clone(), value.to_string())]),
        }
    }
    settings
}
