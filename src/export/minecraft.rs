//! A height map for WorldPainter: one pixel for each column of blocks, over the whole build height.

use super::cut::{Cut, Line};
use super::job::{Estimate, Job, Stage};
use super::numbers::{Numbers, spacing, to_digits};
use super::steps::Steps;
use crate::error::Result;
use crate::layer::Layer;

/// The blocks that samples 0 and 65535 stand for.
const LEVELS: [f64; 2] = [-64.0, 319.0];
const WATER_LEVEL: f64 = 62.0;
/// Blocks kept free for bedrock below the ground, and for trees above it.
const MARGIN: f64 = 8.0;
/// At its true proportions, land that is tens of metres to a block looks flat in the game.
const EXAGGERATION: f64 = 2.0;
const FILE: &str = "height.png";

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, long) = (job.sides(), job.options.size.unwrap_or(job.long_side()));
    let extent_m = sides.map(|side| f64::from(side.cells) * side.cell_m);
    let across_m = extent_m[0].max(extent_m[1]) / f64::from(long);
    let cut = Cut::of(|axis| Line::pixels(sides[axis], ((extent_m[axis] / across_m).round() as u32).max(1)));
    let blocks = LEVELS.map(|level| level - WATER_LEVEL);
    let [low, high] = job.shared_heights_m;
    let fitting_m = (low / (blocks[0] + MARGIN)).max(high / (blocks[1] - MARGIN));
    let block_m = job.options.block_m.unwrap_or(to_digits(fitting_m.max(across_m / EXAGGERATION), 3, f64::ceil));
    let steps = Steps::spanning(blocks.map(|blocks| blocks * block_m));
    job.write(Estimate { files: &[FILE], bytes: 2.0 * cut.area(), passes: 2 }, |stage| {
        job.note_clipping(steps.range_m());
        Stage::tiles(&stage.heights()?, cut, FILE, |name, heights| stage.png16(name, heights, steps))?;
        let mut numbers = Numbers::new("WorldPainter: File > Import new world > From height map")
            .say("File", FILE)
            .add("scale_percent", "Scale (%)", 100)
            .add("image_levels", "From image: low, high", [0, u16::MAX])
            .add("block_levels", "To Minecraft: low, high", LEVELS)
            .add("water_level", "Water level", WATER_LEVEL)
            .add("size", "Blocks east, south", cut.samples())
            .add("block_width_m", "Metres across a block", spacing(across_m))
            .add("block_height_m", "Metres up a block", block_m)
            .keep("first_row", "north");
        if job.is_window() {
            let offset = job.offset_m([0.0; 2]).map(|metres| (metres / across_m).round() as i64);
            numbers = numbers.add("offset", "Offset: blocks east, south", offset);
        }
        Ok(match job.uses(Layer::Splat, "mask") {
            true => numbers.say("Masks", stage.weight_maps(cut, "mask")?.join(", ")),
            false => numbers,
        })
    })
}
