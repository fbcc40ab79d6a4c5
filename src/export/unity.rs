//! A Unity terrain: square RAW heights of 2^n + 1 samples, south first, and a splat map of 2^n.

use super::cut::{Cut, Line, span};
use super::engine::{self, Axes, Frame, fitting_scale, textures};
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, spacing};
use super::resample::Resampled;
use super::steps::{Formula, Steps};
use super::weights::{PACKED, Tiles, Weights};
use crate::error::{Error, Result};
use crate::layer::Layer;

const MIN: u32 = 33;
const MAX: u32 = 4097;
/// The widest and the tallest terrain that Unity takes. Terrain Tools holds a whole batch of tiles to the same.
const MAX_WIDTH: f64 = 100_000.0;
const MAX_HEIGHT: f64 = 10_000.0;
/// The shortest side that Terrain Tools takes.
const MIN_SIDE: f64 = 1.0;
/// The most that rounding adds to a terrain's height.
const ROUNDING: f64 = 1.002;
/// Terrain Tools sorts the files of a batch as text, so past ten tiles an axis it needs these copies with padded names.
const BATCH: &str = "batch";
const FILE: &str = "height.raw";

/// The scale at which Unity takes tiles that are `widest_m` across and span `relief_m`. Says so if it is not 1.
fn scale(job: &Job, widest_m: f64, relief_m: f64) -> f64 {
    let across = fitting_scale(widest_m, [0.0, MAX_WIDTH]);
    let scale = across.min(fitting_scale(relief_m * ROUNDING, [0.0, MAX_HEIGHT]));
    if scale < 1.0 {
        let least_tile_m = f64::from(MIN - 1) * job.world.manifest.cell_m[1];
        let remedy = match across < 1.0 {
            true if least_tile_m > MAX_WIDTH => "a --region of the world",
            true => "a smaller --tile, or a --region of the world,",
            false => "a narrower --range",
        };
        job.note(format!(
            "a Unity terrain is at most {MAX_WIDTH} m wide and {MAX_HEIGHT} m high, so every length is multiplied by \
             {scale}; {remedy} keeps the true size"
        ));
    }
    scale
}

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, wanted) = (job.sides(), job.wanted());
    let most_quads = 1 << (job.tile(MIN, MAX)? - 1).ilog2();
    let tiles = wanted.map(|samples| (samples - 1).div_ceil(most_quads));
    let quads = (0..2).map(|axis| (wanted[axis] - 1).div_ceil(tiles[axis])).fold(MIN - 1, u32::max).next_power_of_two();
    let cut = |quads: u32| Cut::of(|axis| Line::vertices(sides[axis], tiles[axis] * quads + 1).tiled(quads + 1, true));
    // Unity puts the outer texels of a splat map on the terrain's edges, as it does the outer heights.
    let (heights, texels) = (cut(quads), cut(quads - 1));
    job.note_size(heights.samples());
    // Tiles count from the south-west, as X runs east and Z north.
    let padded = |file: &str, [x, y]: [u32; 2], digits: usize| match tiles {
        [1, 1] => file.to_owned(),
        _ => file.replace('.', &format!("_{x:0digits$}_{:0digits$}.", tiles[1] - 1 - y)),
    };
    let name = |file: &str, place| padded(file, place, 1);
    let names = |file: &str| span(name(file, [0, tiles[1] - 1]), name(file, [tiles[0] - 1, 0]));
    let digits = (tiles[0].max(tiles[1]) - 1).to_string().len();
    let estimate =
        Estimate { files: &[&name(FILE, [0, 0])], bytes: 8.0 * heights.area() + textures::bytes(job), passes: 8 };
    job.write(estimate, |stage| {
        let ([low, high], tile_m) = (job.range_m(), heights.0.map(|line| line.spacing_m() * f64::from(quads)));
        let scale = scale(job, tile_m[0].max(tile_m[1]), high - low);
        let formula = Formula { origin: 0.0, per_scale: 65536.0, unit_m: 1.0 / scale };
        let ([height, y], steps) = Steps::for_engine([low, high.max(low + MIN_SIDE / scale)], formula);
        let source = stage.heights()?;
        for place in heights.places() {
            let mut taps = heights.taps(place);
            taps[1].reverse();
            stage.raw(&name(FILE, place), Resampled::new(&source, taps), steps)?;
            if digits > 1 {
                let path = stage.folder.join(name(FILE, place));
                let mut raw = std::fs::File::open(&path).map_err(|cause| Error::reading(&path, cause))?;
                let copy = format!("{BATCH}/{}", padded(FILE, place, digits));
                stage.file(&copy, |file| std::io::copy(&mut raw, file).map(drop))?;
            }
        }
        let [width, length] = tile_m.map(|metres| spacing(metres * scale));
        let corner_m = job.offset_m([0.0, 1.0]);
        let [east, north] = [corner_m[0], 0.0 - corner_m[1]].map(|metres| spacing(metres * scale));
        let mut numbers = Numbers::new("Unity: Terrain Settings > Import Raw")
            .say("File", names(FILE))
            .add("depth", "Depth (bits)", 16)
            .add("resolution", "Resolution", quads + 1)
            .add("byte_order", "Byte Order", "Windows")
            .add("flip_vertically", "Flip Vertically", false)
            .add("terrain_size", "Terrain Size X, Y, Z", [width, height, length])
            .add("position", "Transform Position X, Y, Z", [east, y, north])
            .keep("scale", scale)
            .keep("first_row", "south")
            .keep("tiles", tiles);
        if tiles != [1, 1] {
            let [east, north] =
                [east, north].map(|start| if job.is_window() { format!("{start} + ") } else { "".into() });
            numbers = numbers.say("Position of tile _x_z", format!("{east}x * {width}, {y}, {north}z * {length}"));
            let total = [0, 1].map(|axis| spacing(f64::from(tiles[axis]) * tile_m[axis] * scale));
            if total[0].max(total[1]) > MAX_WIDTH {
                job.note(format!(
                    "Terrain Tools takes no batch wider than {MAX_WIDTH} m, so use Import Raw on each tile"
                ));
            } else {
                numbers = numbers
                    .add("batch_folder", "Terrain Tools: Batch folder", if digits > 1 { BATCH } else { "." })
                    .add("total_size", "  Total Width, Height, Length", [total[0], height, total[1]])
                    .add("tiles", "  Tiles X, Z", tiles)
                    .say("  Heightmap Resolution", (quads + 1).to_string())
                    .say("  Height Remap Min, Max", format!("0, {height}"));
            }
        }
        let pictures = Tiles { cut: texels, name: &name };
        numbers = texture_maps(stage, pictures, &names, numbers)?;
        numbers = textures::write(stage, &textures::materials(job), numbers)?;
        let first_m = [corner_m[0], corner_m[1] - f64::from(tiles[1]) * tile_m[1]];
        let frame = Frame::new(job, &Axes::UNITY, heights, first_m).scaled(scale);
        Ok(engine::write(stage, &frame, pictures, numbers)?.0)
    })
}

/// The splat maps and the colour. `names` gives all the tiles of a file, for a person to read.
fn texture_maps(stage: &Stage, tiles: Tiles, names: &dyn Fn(&str) -> String, mut numbers: Numbers) -> Result<Numbers> {
    let job = stage.job;
    if job.uses(Layer::Splat, "splat map") {
        let splat = Weights::of_splat(stage)?;
        splat.write(tiles, &[Layer::Splat.file().into()], PACKED)?;
        numbers = numbers
            .say("Splat map", names(Layer::Splat.file()))
            .add("splat_resolution", "Control Texture Resolution", tiles.cut.0[0].tile)
            .add("layers", "Terrain Layers R, G, B, A", splat.names);
    }
    if !job.options.bare
        && let Some(materials) = Weights::of_recipe(stage)?
    {
        let files = materials.write_packed(tiles, "materials-")?;
        for (file, layers) in files.iter().zip(materials.names.chunks(PACKED)) {
            numbers = numbers.say(&format!("Or the splat map {}", names(file)), layers.join(", "));
        }
        numbers = numbers.keep("splat_maps", files);
    }
    if job.world.has(Layer::Map) {
        let map = LayerReader::open(stage, Layer::Map)?;
        for place in tiles.cut.places() {
            stage.png8(&(tiles.name)(Layer::Map.file(), place), &map, tiles.cut, place)?;
        }
        numbers = numbers.say("Colour", names(Layer::Map.file()));
    }
    Ok(numbers)
}
