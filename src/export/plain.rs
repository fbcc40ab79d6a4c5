//! Heights alone, as PNG, RAW or EXR.

use super::Target;
use super::cut::{Cut, Line};
use super::job::{Estimate, Job, Stage};
use super::numbers::Numbers;
use super::steps::Steps;
use crate::error::Result;

/// Smaller tiles would make a great many files of next to nothing.
const MIN_TILE: u32 = 16;

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, wanted, tile) = (job.sides(), job.wanted(), job.tile(MIN_TILE, u32::MAX)?);
    let (target, overlap) = (job.target, job.options.overlap);
    let cut = Cut::of(|axis| Line::samples(sides[axis], wanted[axis]).tiled(tile, overlap));
    let (file, heading) = match target {
        Target::Png16 => ("height.png", "16-bit grey PNG"),
        Target::R16 => ("height.r16", "16-bit RAW, unsigned and little-endian"),
        _ => ("height.exr", "Float EXR in metres, in the channel Y"),
    };
    let estimate = Estimate { files: &[&cut.name(file, [0, 0])], bytes: 2.5 * cut.area(), passes: 1 };
    job.write(estimate, |stage| {
        let range_m = job.range_m();
        Stage::tiles(&stage.heights()?, cut, file, |name, heights| match target {
            Target::Png16 => stage.png16(name, heights, Steps::spanning(range_m)),
            Target::R16 => stage.raw(name, heights, Steps::spanning(range_m)),
            _ => stage.exr(name, heights, false),
        })?;
        let mut numbers = Numbers::new(heading)
            .say("File", cut.names(file))
            .add("size", "Columns, rows", cut.samples())
            .add("spacing_m", "Metres between samples", cut.0.map(Line::spacing_m))
            .add("first_row", "First row", "north")
            .keep("tiles", cut.tiles());
        if cut.tiles() != [1, 1] {
            numbers =
                numbers.add("tile_size", "Tile", cut.0.map(|line| line.tile)).add("overlap", "Shared edges", overlap);
        }
        Ok(match target {
            Target::Exr => numbers.add("range_m", "Lowest, highest (m)", job.heights_m),
            _ => numbers.add("range_m", "Samples 0, 65535 (m)", range_m),
        })
    })
}
