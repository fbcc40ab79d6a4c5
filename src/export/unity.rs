//! A Unity terrain: square RAW heights of 2^n + 1 samples, south first, and a splat map of 2^n.

use super::cut::{Cut, Line, span};
use super::images::{bytes, materials, weights};
use super::job::{Estimate, Job};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, spacing};
use super::resample::Resampled;
use super::steps::{Formula, Steps};
use crate::error::Result;
use crate::layer::{Layer, Samples};

const MIN: u32 = 33;
const MAX: u32 = 4097;
const FORMULA: Formula = Formula { origin: 0.0, per_scale: 65536.0, unit_m: 1.0 };

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, wanted) = (job.sides(), job.wanted());
    let most_quads = 1 << (job.tile(MIN, MAX)? - 1).ilog2();
    let tiles = wanted.map(|samples| (samples - 1).div_ceil(most_quads));
    let quads = (0..2).map(|axis| (wanted[axis] - 1).div_ceil(tiles[axis])).fold(MIN - 1, u32::max).next_power_of_two();
    let cut = |quads: u32| Cut::of(|axis| Line::vertices(sides[axis], tiles[axis] * quads + 1).tiled(quads + 1, true));
    // Unity puts the outer texels of a splat map on the terrain's edges, as it does the outer heights.
    let (heights, textures) = (cut(quads), cut(quads - 1));
    job.note_size(heights.samples());
    // Tiles count from the south-west, as X runs east and Z north.
    let name = |file: &str, [x, y]: [u32; 2]| match tiles {
        [1, 1] => file.to_owned(),
        _ => file.replace('.', &format!("_{x}_{}.", tiles[1] - 1 - y)),
    };
    let names = |file: &str| span(name(file, [0, tiles[1] - 1]), name(file, [tiles[0] - 1, 0]));
    let estimate = Estimate { files: &[&name("height.raw", [0, 0])], bytes: 5.0 * heights.area(), passes: 3 };
    job.write(estimate, |stage| {
        let (([height, y], steps), source) = (Steps::for_engine(job.range_m(), FORMULA), stage.heights()?);
        for place in heights.places() {
            let mut taps = heights.taps(place);
            taps[1].reverse();
            stage.raw(&name("height.raw", place), Resampled::new(&source, taps), steps)?;
        }
        let [width, length] = heights.0.map(|line| spacing(line.spacing_m() * f64::from(quads)));
        let [east, south] = job.offset_m([0.0, 1.0]).map(spacing);
        let north = 0.0 - south;
        let mut numbers = Numbers::new("Unity: Terrain Settings > Import Raw")
            .say("File", names("height.raw"))
            .add("depth", "Depth (bits)", 16)
            .add("resolution", "Resolution", quads + 1)
            .add("byte_order", "Byte Order", "Windows")
            .add("flip_vertically", "Flip Vertically", false)
            .add("terrain_size", "Terrain Size X, Y, Z", [width, height, length])
            .add("position", "Transform Position X, Y, Z", [east, y, north])
            .keep("first_row", "south")
            .keep("tiles", tiles);
        if tiles != [1, 1] {
            let [east, north] =
                [east, north].map(|start| if job.is_window() { format!("{start} + ") } else { "".into() });
            numbers = numbers.say("Position of tile _x_z", format!("{east}x * {width}, {y}, {north}z * {length}"));
        }
        let picture = |layer: Layer, encode: &dyn Fn(&[f32]) -> Samples| {
            let source = LayerReader::open(stage, layer)?;
            textures.places().try_for_each(|place| {
                let picture = Resampled::new(&source, textures.taps(place));
                stage.png(&name(layer.file(), place), picture, (layer.channels(), 8), encode)
            })
        };
        if job.uses(Layer::Splat, "splat map") {
            picture(Layer::Splat, &|band| Samples::U8(weights(band).into_flattened()))?;
            numbers = numbers
                .say("Splat map", names(Layer::Splat.file()))
                .add("splat_resolution", "Control Texture Resolution", quads)
                .add("layers", "Terrain Layers R, G, B, A", materials(job));
        }
        if job.world.has(Layer::Map) {
            picture(Layer::Map, &bytes)?;
            numbers = numbers.say("Colour", names(Layer::Map.file()));
        }
        Ok(numbers)
    })
}
