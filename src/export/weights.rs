//! The materials of the ground, resampled so that their weights still sum to 255.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::cut::Cut;
use super::images::{byte, materials};
use super::job::{Job, Stage};
use super::layer_reader::LayerReader;
use super::resample::Resampled;
use crate::error::{Error, Result};
use crate::formats::PngWriter;
use crate::kernels::cover::MATERIALS;
use crate::layer::{AnyLayer, Layer, Samples};

/// The materials in one RGBA picture.
pub const PACKED: usize = 4;

/// Where the pixels of some pictures lie, and what a file's tile at a column and row is called.
#[derive(Clone, Copy)]
pub struct Tiles<'a> {
    pub cut: Cut,
    pub name: &'a dyn Fn(&str, [u32; 2]) -> String,
}

fn all_entries<'a>(job: &'a Job, list: &str) -> impl Iterator<Item = &'a toml::Value> + use<'a> {
    job.setting(list).and_then(toml::Value::as_array).into_iter().flatten()
}

fn is_enabled(entry: &toml::Value) -> bool {
    entry.get("enabled").and_then(toml::Value::as_bool).unwrap_or(true)
}

/// The enabled entries of one of the recipe's lists.
pub fn entries<'a>(job: &'a Job, list: &str) -> impl Iterator<Item = &'a toml::Value> + use<'a> {
    all_entries(job, list).filter(|entry| is_enabled(entry))
}

fn layer(material: &str) -> Option<AnyLayer> {
    AnyLayer::named(&format!("{}{material}", AnyLayer::MATERIAL))
}

/// Materials, and the layers whose channels are their weights.
pub struct Weights<'a> {
    pub names: Vec<String>,
    stage: &'a Stage<'a>,
    sources: Vec<LayerReader<'a>>,
}

impl<'a> Weights<'a> {
    /// The four of `splat`.
    pub fn of_splat(stage: &'a Stage<'a>) -> Result<Self> {
        Ok(Self { names: materials(stage.job).into(), stage, sources: vec![LayerReader::open(stage, Layer::Splat)?] })
    }

    /// The recipe's materials, the lowest first, if the world has a layer for every one.
    pub fn recipe_names(job: &Job) -> Option<Vec<String>> {
        let name = |entry: &toml::Value| entry.get("name")?.as_str().map(String::from);
        let has_mask = |entry: &&toml::Value| entry.get("mask").is_some();
        let dropped = all_entries(job, "material").filter(|entry| has_mask(entry) || !is_enabled(entry));
        let dropped: Vec<_> = dropped.filter_map(name).collect();
        let kept =
            |names: &'static [&str]| names.iter().map(ToString::to_string).filter(|name| !dropped.contains(name));
        let (under, road) = MATERIALS.split_at(MATERIALS.len() - 1);
        let own = entries(job, "material").filter(has_mask).filter_map(name);
        let names: Vec<_> = kept(under).chain(own).chain(kept(road)).collect();
        names.iter().all(|name| layer(name).is_some_and(|layer| job.world.has(layer))).then_some(names)
    }

    /// Those of [`Self::recipe_names`].
    pub fn of_recipe(stage: &'a Stage<'a>) -> Result<Option<Self>> {
        let Some(names) = Self::recipe_names(stage.job) else { return Ok(None) };
        let sources = names.iter().filter_map(|name| layer(name)).map(|layer| LayerReader::open(stage, layer));
        Ok(Some(Self { sources: sources.collect::<Result<_>>()?, names, stage }))
    }

    /// The size of one tile, and its bands, with a byte for each material in each pixel.
    pub fn bands(&self, cut: Cut, place: [u32; 2]) -> ([u32; 2], impl Iterator<Item = Result<Vec<u8>>>) {
        let mut pictures: Vec<_> = self.sources.iter().map(|source| Resampled::new(source, cut.taps(place))).collect();
        let (size, channels, count) = (pictures[0].size(), self.sources[0].channels, self.names.len());
        let round = move |bands: Vec<Vec<f32>>| {
            let mut weights = vec![0; bands[0].len() * bands.len()];
            for (pixel, weights) in weights.chunks_mut(count).enumerate() {
                // The running sums are what is rounded.
                let (mut sum, mut given) = (0.0, 0);
                let samples = bands.iter().flat_map(|band| &band[pixel * channels..][..channels]);
                for (weight, sample) in weights[..count - 1].iter_mut().zip(samples) {
                    sum += sample;
                    *weight = byte(sum) - given;
                    given += *weight;
                }
                weights[count - 1] = u8::MAX - given;
            }
            weights
        };
        let next = move || pictures.iter_mut().map(Iterator::next).collect::<Option<Result<Vec<_>>>>();
        (size, std::iter::from_fn(next).map(move |bands| bands.map(round)))
    }

    /// Writes each of `files` with the next `channels` materials. Channels that are left over are 0.
    pub fn write(&self, tiles: Tiles, files: &[String], channels: usize) -> Result<()> {
        let (stage, failed) = (self.stage, Error::writing(self.stage.folder));
        for place in tiles.cut.places() {
            let (size, bands) = self.bands(tiles.cut, place);
            let create = |file: &String| {
                let file = File::create(stage.folder.join((tiles.name)(file, place)))?;
                PngWriter::new(BufWriter::new(file), size, channels, 8)
            };
            let mut writers = files.iter().map(create).collect::<io::Result<Vec<_>>>().map_err(&failed)?;
            for band in bands {
                let band = band?;
                for (writer, first) in writers.iter_mut().zip((0..).step_by(channels)) {
                    let own = band.chunks(self.names.len()).flat_map(|pixel| {
                        (first..first + channels).map(|material| pixel.get(material).copied().unwrap_or(0))
                    });
                    writer.write_rows(&Samples::U8(own.collect()), stage.job.cancel()).map_err(&failed)?;
                }
            }
            writers.into_iter().try_for_each(|writer| writer.finish()?.flush()).map_err(&failed)?;
        }
        Ok(())
    }

    /// A grey picture for each material. Gives the files.
    pub fn write_grey(&self, tiles: Tiles, prefix: &str) -> Result<Vec<String>> {
        let files: Vec<_> = self.names.iter().map(|name| format!("{prefix}{name}.png")).collect();
        self.write(tiles, &files, 1).map(|()| files)
    }

    /// An RGBA picture for each four materials. Gives the files.
    pub fn write_packed(&self, tiles: Tiles, prefix: &str) -> Result<Vec<String>> {
        let files: Vec<_> =
            (0..self.names.len().div_ceil(PACKED)).map(|index| format!("{prefix}{index}.png")).collect();
        self.write(tiles, &files, PACKED).map(|()| files)
    }
}

impl Stage<'_> {
    /// One grey picture for each channel of `splat`. Gives their names.
    pub fn weight_maps(&self, cut: Cut, prefix: &str) -> Result<Vec<String>> {
        let tiles = Tiles { cut, name: &|file, place| cut.name(file, place) };
        let files = Weights::of_splat(self)?.write_grey(tiles, &format!("{prefix}-"))?;
        Ok(files.iter().map(|file| cut.names(file)).collect())
    }
}
