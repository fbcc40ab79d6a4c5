//! A save of Minecraft: Java Edition.
//!
//! Every block is a function of its place and the world, so regions are made one after another, each on every core, and
//! meet with no seam. For each, `relief` shapes the columns, `cover` and `woods` clothe them, and `chunk` stacks blocks.

mod anvil;
mod beyond;
mod blocks;
mod chunk;
mod cottage;
mod cover;
mod fit;
pub mod habitat;
mod houses;
mod land;
pub mod layers;
mod level;
mod materials;
mod plot;
mod region;
mod relief;
mod roads;
mod rock;
pub mod shapes;
mod water;
mod woods;

use super::cut::{Cut, Line};
use super::features;
use super::job::{Estimate, Job};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, spacing};
use crate::error::{Error, Result, refuse};
use crate::folder::played::LEVEL_FILE;
use crate::layer::Layer;
use blocks::VERSION;
use fit::Fit;
use land::{Land, has_sea};
use woods::Woods;

/// About what a column takes on disk, and the blocks of skirt that are reckoned with.
const COLUMN_BYTES: f64 = 20.0;
const USUAL_SKIRT: i32 = 64;
/// The picture in the game's list of saves.
const ICON: (&str, u32) = ("icon.png", 64);

fn no_dry_land(job: &Job) -> Error {
    Error::Input(format!("{} has no dry land to spawn on", job.world.dir.display()))
}

/// Refuses a world that cannot be walked in, and says what this one lacks.
fn check(job: &Job) -> Result<()> {
    if job.is("model", "dungeon") {
        refuse!("a dungeon's heights are rooms and walls, not land, so it makes no Minecraft save; try --to tiled");
    }
    if job.is("model", "planet") && job.is("planet.variant", "lava") {
        refuse!("this planet's seas are lava, which a Minecraft save cannot hold in place of water");
    }
    if has_sea(job) && job.heights_m[1] <= 0.0 {
        return Err(no_dry_land(job));
    }
    if job.radius_m().is_some() {
        job.note("the planet is laid flat as its map is, so land near the poles is stretched".into());
    }
    let lacking: Vec<_> = layers::OPTIONAL.iter().filter(|layer| !job.world.has(layer.0)).collect();
    if job.setting("material").is_some_and(|list| list.as_array().is_some_and(|list| !list.is_empty()))
        && materials::baked(job).is_empty()
    {
        job.note("the recipe's materials become blocks only if they are baked: add `materials` to --layers".into());
    }
    if !lacking.is_empty() {
        let effects: Vec<_> = lacking.iter().map(|(layer, effect)| format!("`{}`, {effect}", layer.name())).collect();
        job.note(format!("some layers were not baked. Without {}", effects.join("; without ")));
    }
    Ok(())
}

pub fn write(job: &Job) -> Result<Numbers> {
    check(job)?;
    let (fit, seed) = (Fit::new(job), job.setting("seed").and_then(toml::Value::as_integer).unwrap_or(0) as u64);
    let columns = fit.map.grown(USUAL_SKIRT).size().as_dvec2().element_product();
    // Heights are read twice, and the margins and the skirt add to all.
    let passes = 2
        * (2 + materials::baked(job).len()
            + layers::OPTIONAL.iter().filter(|own| job.world.has(own.0) && own.0.channels() > 0).count());
    job.write(Estimate { files: &[LEVEL_FILE], bytes: COLUMN_BYTES * columns, passes }, |stage| {
        fit.explain(job);
        let features = features::read(job)?;
        let (land, name) = Land::open(stage, &fit, &features, seed)?;
        let woods = Woods::new(&fit, &features::things(job, &features)?, land.key.named("woods"));
        drop(features);
        let regions = land.beyond.save.squares(region::SIDE).places();
        let spawns = regions.map(|number| region::write(stage, &land, &woods, number)).collect::<Result<Vec<_>>>()?;
        let (_, spawn) = spawns.into_iter().flatten().min_by_key(|spawn| spawn.0).ok_or_else(|| no_dry_land(job))?;
        stage.file(LEVEL_FILE, |file| level::write(file, &name, seed, spawn, &land.beyond))?;
        if job.world.has(Layer::Map) {
            let cut = Cut::of(|axis| Line::pixels(job.sides()[axis], ICON.1));
            stage.png8(ICON.0, &LayerReader::open(stage, Layer::Map)?, cut, [0, 0])?;
        }
        let beyond = if land.beyond.is_sea() { "open sea" } else { "a plain" };
        Ok(Numbers::new("Minecraft: move this folder into .minecraft/saves, then choose Singleplayer")
            .add("name", "Name", &name)
            .say("Version", format!("Java Edition {VERSION}; later ones convert it"))
            .keep("version", VERSION)
            .add("size", "Blocks east, south of 0, 0", fit.map.size())
            .add("block_width_m", "Metres across a block", spacing(fit.across_m))
            .add("block_height_m", "Metres up a block", fit.up_m)
            .add("zero_y", "Y of 0 m", fit.zero_y)
            .add("spawn", "Spawn X, Y, Z", spawn)
            .say("Beyond the edge", format!("{beyond}, with its ground at Y {}", land.beyond.y))
            .keep("beyond_y", land.beyond.y))
    })
}
