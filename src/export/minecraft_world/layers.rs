//! The world's layers, sampled at the columns of blocks. Past its edge the world is mirrored.

use glam::IVec2;

use super::blocks::Block;
use super::fit::Fit;
use super::habitat::{self, Habitat};
use super::materials;
use super::plot::{Area, Plot};
use crate::error::Result;
use crate::export::job::Stage;
use crate::export::layer_reader::LayerReader;
use crate::export::resample::Resampled;
use crate::export::side::{Side, Taps};
use crate::layer::Layer;

/// Each layer that is used if the world has it, with what is done if not.
pub const OPTIONAL: [(Layer, &str); 7] = [
    (Layer::Water, "only the sea holds water"),
    (Layer::Biome, "biomes go by height"),
    (Layer::Splat, "the ground goes by the biome"),
    (Layer::Features, "there are no roads"),
    (Layer::Soil, "the depth of soil goes by the slope"),
    (Layer::Scatter, "boulders and plants go by the ground"),
    (Layer::Zones, "towns are cleared only along their streets"),
];

/// How a layer is sampled between its cells.
#[derive(Clone, Copy)]
pub enum Filter {
    Nearest,
    Linear,
    /// Catmull-Rom, which leaves no creases along the cells' sides.
    Cubic,
}

impl Filter {
    /// As [`Side::taps`].
    pub fn taps(self, side: Side, place: f64, step: f64) -> Taps {
        let cell = |at: f64| at.clamp(0.0, f64::from(side.cells - 1)) as u32;
        match self {
            Self::Nearest => vec![(cell(place.round()), 1.0)],
            Self::Cubic if step < 1.0 => {
                let t = place - place.floor();
                let weights = [
                    t * ((2.0 - t) * t - 1.0),
                    t * t * (3.0 * t - 5.0) + 2.0,
                    t * ((4.0 - 3.0 * t) * t + 1.0),
                    t * t * (t - 1.0),
                ];
                (-1..)
                    .zip(weights)
                    .map(|(away, twice)| (cell(place.floor() + f64::from(away)), twice as f32 / 2.0))
                    .collect()
            }
            _ => Side { wraps: false, ..side }.taps(place, step),
        }
    }
}

/// The block of a side of `length` that the block `at` shows.
pub fn mirrored(at: i32, length: i32) -> i32 {
    let at = at.rem_euclid(2 * length);
    at.min(2 * length - 1 - at)
}

pub struct Layers<'a> {
    fit: &'a Fit,
    pub height: LayerReader<'a>,
    pub water: Option<LayerReader<'a>>,
    biome: Option<LayerReader<'a>>,
    pub splat: Option<LayerReader<'a>>,
    pub soil: Option<LayerReader<'a>>,
    pub ice: Option<LayerReader<'a>>,
    pub zones: Option<LayerReader<'a>>,
    /// The uppermost first.
    pub materials: Vec<(LayerReader<'a>, Block)>,
}

impl<'a> Layers<'a> {
    pub fn open(stage: &'a Stage<'a>, fit: &'a Fit) -> Result<Self> {
        let open = |layer: Layer| stage.job.world.has(layer).then(|| LayerReader::open(stage, layer)).transpose();
        let materials =
            materials::baked(stage.job).into_iter().map(|(layer, block)| Ok((LayerReader::open(stage, layer)?, block)));
        Ok(Self {
            fit,
            height: stage.heights()?,
            water: open(Layer::Water)?,
            biome: open(Layer::Biome)?,
            splat: open(Layer::Splat)?,
            soil: open(Layer::Soil)?,
            ice: open(Layer::Ice)?,
            zones: open(Layer::Zones)?,
            materials: materials.collect::<Result<_>>()?,
        })
    }

    /// A layer of `N` channels.
    pub fn sample<const N: usize>(&self, layer: &LayerReader, area: Area, filter: Filter) -> Result<Plot<[f32; N]>> {
        let (sides, size) = (layer.stage.job.sides(), self.fit.map.size());
        let taps = [0, 1].map(|axis| {
            let place = |at| (f64::from(mirrored(at, size[axis])) + 0.5) * self.fit.step[axis] - 0.5;
            let blocks = area.start[axis]..area.end[axis];
            blocks.map(|at| filter.taps(sides[axis], place(at), self.fit.step[axis])).collect()
        });
        Ok(Plot::new(area, Resampled::new(layer, taps).whole()?.as_chunks().0.to_vec()))
    }

    /// The same, if the world has it.
    pub fn sample_any<const N: usize>(
        &self,
        layer: &Option<LayerReader>,
        area: Area,
        filter: Filter,
    ) -> Result<Option<Plot<[f32; N]>>> {
        layer.as_ref().map(|layer| self.sample(layer, area, filter)).transpose()
    }

    /// The level of the ground, and its habitat.
    pub fn land(&self, area: Area) -> Result<Plot<(f32, &'static Habitat)>> {
        let job = self.height.stage.job;
        let metres = self.sample::<1>(&self.height, area, Filter::Cubic)?;
        let (ids, habitats) = (self.sample_any::<1>(&self.biome, area, Filter::Nearest)?, habitat::by_id(job));
        Ok(Plot::from_fn(area, |at: IVec2| {
            let metres = f64::from(metres[at][0]);
            let by_height = || habitat::by_height(metres / job.shared_heights_m[1]);
            (self.fit.y(metres), ids.as_ref().map_or_else(by_height, |ids| habitats[ids[at][0] as usize]))
        }))
    }
}
