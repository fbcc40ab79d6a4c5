//! An Unreal landscape: 16-bit heights at a recommended size, and a weight map for each layer.

use super::cut::{Cut, Line};
use super::engine::{self, Axes, Frame, textures};
use super::job::{Estimate, Job, Stage};
use super::numbers::{Numbers, spacing};
use super::steps::{Formula, Steps};
use super::weights::Tiles;
use crate::error::Result;
use crate::layer::Layer;

/// The recommended sides, each with the quads of its sections. A component is 2x2 sections.
const SIZES: [(u32, u32); 7] = [(127, 63), (253, 63), (505, 63), (1009, 63), (2017, 63), (4033, 63), (8129, 127)];
const FORMULA: Formula = Formula { origin: 32768.0, per_scale: 128.0, unit_m: Axes::UNREAL.unit_m };
/// A world may lose this share of its cells to fit a size, as 1024 does to become 1009.
const SHRINK: f64 = 0.03;
const FILE: &str = "height.png";

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, wanted, most) = (job.sides(), job.wanted(), job.tile(SIZES[0].0, u32::MAX)?);
    let needed = wanted.map(|samples| (f64::from(samples) * (1.0 - SHRINK)) as u32);
    let long = needed[0].max(needed[1]);
    let allowed = || SIZES.into_iter().filter(|size| size.0 <= most);
    let count = long.div_ceil(allowed().next_back().unwrap_or(SIZES[0]).0);
    let (side, section) = allowed().find(|size| size.0 * count >= long).unwrap_or(SIZES[0]);
    // The shorter side is a whole number of components, or of tiles, so cells stay about square.
    let unit = if count == 1 { 2 * section } else { side - 1 };
    let units = f64::from(count * (side - 1) / unit) / f64::from(wanted[0].max(wanted[1]));
    let quads = wanted.map(|samples| unit * ((f64::from(samples) * units).round() as u32).max(1));
    let cut = Cut::of(|axis| Line::vertices(sides[axis], quads[axis] + 1).tiled(side, job.options.overlap).padded());
    let resolution = quads.map(|quads| quads + 1);
    job.note_size(resolution);
    job.write(
        Estimate { files: &[&cut.name(FILE, [0, 0])], bytes: 5.0 * cut.area() + textures::bytes(job), passes: 7 },
        |stage| {
            let ([scale_z, z], steps) = Steps::for_engine(job.range_m(), FORMULA);
            Stage::tiles(&stage.heights()?, cut, FILE, |name, heights| stage.png16(name, heights, steps))?;
            let [scale_x, scale_y] = cut.0.map(|line| spacing(line.spacing_m() / FORMULA.unit_m));
            let [x, y] = job.offset_m([0.5; 2]).map(|metres| spacing(metres / FORMULA.unit_m));
            let mut numbers = Numbers::new("Unreal: Landscape mode > Manage > New > Import from File")
                .say("Heightmap File", cut.names(FILE))
                .add("flip_y", "Flip Y Axis", false)
                .add("location", "Location X, Y, Z", [x, y, z])
                .add("scale", "Scale X, Y, Z", [scale_x, scale_y, scale_z])
                .add("section_size", "Section Size (quads)", [section; 2])
                .add("sections_per_component", "Sections Per Component", [2, 2])
                .add("components", "Number of Components", quads.map(|quads| quads / (2 * section)))
                .add("resolution", "Overall Resolution", resolution)
                .keep("first_row", "north")
                .keep("tiles", cut.tiles());
            if cut.tiles() != [1, 1] {
                numbers =
                    numbers.add("tile_size", "Tile", [side; 2]).add("overlap", "Shared edges", job.options.overlap);
            }
            if job.uses(Layer::Splat, "weight map") {
                let names = job.world.splat_materials().names;
                for (material, files) in names.iter().zip(stage.weight_maps(cut, "weight")?) {
                    numbers = numbers.say(&format!("Layer {material}"), files);
                }
                numbers = numbers.keep("layers", names);
            }
            // The location is the middle of the landscape.
            let first_m = [0, 1]
                .map(|axis| job.offset_m([0.5; 2])[axis] - cut.0[axis].spacing_m() * f64::from(quads[axis]) / 2.0);
            let pictures = Tiles { cut, name: &|file, place| cut.name(file, place) };
            numbers = textures::write(stage, &textures::materials(job), numbers)?;
            Ok(engine::write(stage, &Frame::new(job, &Axes::UNREAL, cut, first_m), pictures, numbers)?.0)
        },
    )
}
