//! The materials of the ground, resampled so that their weights still sum to 255.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::cut::Cut;
use super::images::byte;
use super::job::Stage;
use super::layer_reader::LayerReader;
use super::resample::Resampled;
use crate::error::{Error, Result};
use crate::folder::materials::Materials;
use crate::formats::PngWriter;
use crate::layer::Samples;

/// The materials in one RGBA picture.
pub const PACKED: usize = 4;

/// Where the pixels of some pictures lie, and what a file's tile at a column and row is called.
#[derive(Clone, Copy)]
pub struct Tiles<'a> {
    pub cut: Cut,
    pub name: &'a dyn Fn(&str, [u32; 2]) -> String,
}

/// Materials, and readers of their layers.
pub struct Weights<'a> {
    pub names: Vec<String>,
    stage: &'a Stage<'a>,
    sources: Vec<LayerReader<'a>>,
}

impl<'a> Weights<'a> {
    pub fn open(stage: &'a Stage<'a>, Materials { names, layers }: Materials) -> Result<Self> {
        let sources = layers.into_iter().map(|layer| LayerReader::open(stage, layer)).collect::<Result<_>>()?;
        Ok(Self { names, stage, sources })
    }

    /// The four of `splat`.
    pub fn of_splat(stage: &'a Stage<'a>) -> Result<Self> {
        Self::open(stage, stage.job.world.splat_materials())
    }

    /// The recipe's materials, if the world has a layer for every one.
    pub fn of_recipe(stage: &'a Stage<'a>) -> Result<Option<Self>> {
        stage.job.world.recipe_materials().map(|materials| Self::open(stage, materials)).transpose()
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
