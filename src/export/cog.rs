//! Each GeoTIFF of a world again, with overviews and in the cloud-optimised layout.

use super::job::{Estimate, Job};
use super::numbers::Numbers;
use crate::error::{Error, Result};
use crate::formats::cog::CogWriter;
use crate::layer::{Layer, Samples};

/// Overviews add a third to a layer, and its tiles are on the disk twice until it is whole.
const ROOM: f64 = 2.0 * 4.0 / 3.0;

pub fn write(job: &Job) -> Result<Numbers> {
    job.world.entry(Layer::Height)?;
    let (size, georef) = (job.world.manifest.size, job.georef()?);
    let layers: Vec<_> =
        job.world.manifest.known_layers().into_iter().filter(|layer| layer.file().ends_with(".tif")).collect();
    let files: Vec<_> = layers.iter().map(|layer| layer.file()).collect();
    let stored = layers.iter().filter_map(|&layer| Some(job.world.path(layer).ok()?.metadata().ok()?.len()));
    job.write(Estimate { files: &files, bytes: ROOM * stored.sum::<u64>() as f64, passes: layers.len() }, |stage| {
        let mut overviews = 0;
        for &layer in &layers {
            let (mut rows, failed) = (job.world.rows(layer)?, Error::writing(stage.folder));
            let mut writer = CogWriter::new(stage.folder, size, layer.channels()).map_err(&failed)?;
            while let Some(Samples::F32(band)) = rows.band()? {
                stage.advance((band.len() / layer.channels()) as u64)?;
                writer.write_band(band, job.cancel()).map_err(&failed)?;
            }
            overviews = writer.overviews();
            stage.file(layer.file(), |file| writer.finish(file, &georef, u32::MAX))?;
        }
        Ok(Numbers::new("Cloud-optimised GeoTIFF")
            .add("files", "Files", &files)
            .add("size", "Columns, rows", size)
            .add("overviews", "Overviews", overviews))
    })
}
