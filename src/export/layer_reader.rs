//! A layer of the world, read as floats.

use super::job::Stage;
use super::steps::Steps;
use crate::error::Result;
use crate::folder::reader::Raster;
use crate::layer::{AnyLayer, Samples};

/// Any region of a layer. Heights are metres, and bytes keep their values.
pub struct LayerReader<'a> {
    pub stage: &'a Stage<'a>,
    pub channels: usize,
    raster: Raster,
    /// The colour of each id, if they are read as colours.
    palette: Option<Vec<[f32; 3]>>,
}

impl<'a> LayerReader<'a> {
    pub fn open(stage: &'a Stage<'a>, layer: impl Into<AnyLayer>) -> Result<Self> {
        let layer = layer.into();
        let raster = stage.job.world.raster_in(stage.folder, layer, stage.job.cancel())?;
        Ok(Self { stage, channels: layer.channels(), raster, palette: None })
    }

    /// Reads a layer of ids as colours, which can be blended. An id that has none is black.
    pub fn coloured(self, palette: Vec<[f32; 3]>) -> Self {
        Self { channels: 3, palette: Some(palette), ..self }
    }

    /// `size` columns and rows from the cell `origin`, with each cell's channels side by side.
    pub fn region(&self, origin: [u32; 2], size: [u32; 2]) -> Result<Vec<f32>> {
        self.stage.advance(u64::from(size[0]) * u64::from(size[1]))?;
        Ok(match self.raster.region(origin, size)? {
            Samples::F32(samples) => samples,
            Samples::U8(ids) if let Some(palette) = &self.palette => {
                ids.into_iter().flat_map(|id| palette.get(usize::from(id)).copied().unwrap_or_default()).collect()
            }
            Samples::U8(bytes) => bytes.into_iter().map(f32::from).collect(),
            Samples::U16(words) => {
                let Steps { zero_m, step_m } = Steps::spanning(self.stage.job.heights_m);
                words.into_iter().map(|word| (zero_m + f64::from(word) * step_m) as f32).collect()
            }
        })
    }
}

impl Stage<'_> {
    /// Heights in metres.
    pub fn heights(&self) -> Result<LayerReader<'_>> {
        LayerReader::open(self, self.job.height)
    }
}
