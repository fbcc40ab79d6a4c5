//! The world as every region reads it.

use glam::IVec2;

use super::beyond::Beyond;
use super::fit::Fit;
use super::layers::Layers;
use super::roads::Roads;
use super::rock::Rock;
use crate::error::Result;
use crate::export::features::Feature;
use crate::export::job::{Job, Stage};
use crate::layer::Layer;
use crate::random::Key;

/// The most letters of a save's name.
const MAX_NAME: usize = 64;

/// All that the regions share.
pub struct Land<'a> {
    pub fit: &'a Fit,
    pub layers: Layers<'a>,
    pub beyond: Beyond,
    pub rock: Rock,
    pub roads: Roads,
    pub has_sea: bool,
    /// The spawn is as near to this as it can be.
    pub home: IVec2,
    pub key: Key,
}

impl<'a> Land<'a> {
    /// With the save's name.
    pub fn open(stage: &'a Stage<'a>, fit: &'a Fit, features: &[Feature], seed: u64) -> Result<(Self, String)> {
        let (job, key) = (stage.job, Key::new(seed).named("minecraft"));
        let layers = Layers::open(stage, fit)?;
        let has_sea = has_sea(job);
        let town = features.iter().find(|feature| feature.kind() == "town");
        let names = [job.setting("names.title").and_then(toml::Value::as_str), town.map(|town| town.text("name"))];
        let name = names.into_iter().flatten().find(|name| !name.is_empty()).unwrap_or("Landkiln");
        let land = Self {
            fit,
            beyond: Beyond::new(fit, &layers, has_sea)?,
            layers,
            rock: Rock::new(job, fit, Key::new(seed)),
            roads: Roads::new(fit, features),
            has_sea,
            home: town.map_or(fit.map.end / 2, |town| fit.place(town.points[0]).as_ivec2()),
            key,
        };
        Ok((land, name.chars().take(MAX_NAME).collect()))
    }
}

/// A moon has ground below 0 m, but no water on it.
pub fn has_sea(job: &Job) -> bool {
    let is_dry = job.world.entry(Layer::Water).is_ok_and(|water| water.range.is_some_and(|range| range[1] <= 0.0));
    job.heights_m[0] <= 0.0 && !is_dry
}
