//! Terrain3D for Godot: heights in metres, a control map and a colour map, in whole regions.

use super::cut::{Cut, Line};
use super::images::{materials, weights, with_alpha};
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, spacing};
use crate::error::Result;
use crate::layer::{Layer, Samples};

const MIN_REGION: u32 = 256;
const MAX_REGION: u32 = 2048;
/// Terrain3D has room for this many regions along each axis.
const REGIONS: u32 = 32;
/// The side of Godot's largest image.
const MAX_IMAGE: u32 = 16384;
/// The alpha of a colour map that changes no roughness.
const NEUTRAL: u8 = 128;
const FILE: &str = "height.exr";

pub fn write(job: &Job) -> Result<Numbers> {
    let sides = job.sides();
    let long = job.options.size.unwrap_or(job.long_side()).min(REGIONS * MAX_REGION);
    let region = long.div_ceil(REGIONS).next_power_of_two().max(MIN_REGION);
    // A side of 2^n + 1 loses its one sample, rather than growing by a region.
    let long = (long - 1).max(1).next_multiple_of(region);
    // There is one spacing for both axes, so the shorter side goes on past the world's edge to fill its last region.
    // Regions join their neighbours' edges, so a window's samples cover all its ground and stop a step short of the next.
    let line = if job.is_window() { Line::pixels } else { Line::samples };
    let spacing_m = sides.map(|side| line(side, long).spacing_m()).into_iter().fold(0.0, f64::max);
    let tile = job.tile(region, MAX_IMAGE)? / region * region;
    let cut = Cut(sides.map(|side| {
        let step = spacing_m / side.cell_m;
        let samples = ((f64::from(side.cells - 1) / step) as u32).clamp(1, long).next_multiple_of(region);
        Line::stepping(side, samples, step).tiled(tile, false)
    }));
    job.note_size(cut.samples());
    job.write(Estimate { files: &[&cut.name(FILE, [0, 0])], bytes: 10.0 * cut.area(), passes: 3 }, |stage| {
        Stage::tiles(&stage.heights()?, cut, FILE, |name, heights| stage.exr(name, heights, true, |metres| metres))?;
        let mut numbers =
            Numbers::new("Godot: addons/terrain_3d/tools/importer.tscn").say("Height File Name", cut.names(FILE));
        if job.uses(Layer::Splat, "control map") {
            Stage::tiles(&LayerReader::open(stage, Layer::Splat)?, cut, "control.exr", |name, splat| {
                stage.exr(name, splat, true, |band| weights(&band).into_iter().map(control).collect())
            })?;
            numbers = numbers.say("Control File Name", cut.names("control.exr"));
            numbers = numbers.add("layers", "Textures 0, 1, 2, 3", materials(job));
        }
        if job.world.has(Layer::Map) {
            Stage::tiles(&LayerReader::open(stage, Layer::Map)?, cut, "color.png", |name, map| {
                stage.png(name, map, (4, 8), |band| Samples::U8(with_alpha(band, NEUTRAL)))
            })?;
            numbers = numbers.say("Color File Name", cut.names("color.png"));
        }
        let [x, z] = position(job, cut, region);
        numbers = numbers.add("region_size", "Region Size", region).add("position", "Import Position X, Z", [x, z]);
        if cut.tiles() != [1, 1] {
            let places = format!("{x} + x * {tile}, {z} + y * {tile}");
            numbers = numbers.say("Position of tile _x_y", places).keep("tile_size", [tile; 2]);
        }
        Ok(numbers
            .add("import_scale", "Import Scale", 1)
            .add("height_offset", "Height Offset", 0)
            .add("vertex_spacing", "Vertex Spacing, after importing", spacing(spacing_m))
            .keep("size", cut.samples())
            .keep("first_row", "north")
            .keep("tiles", cut.tiles()))
    })
}

/// Where the first sample goes, in samples. The whole world lies about the origin.
fn position(job: &Job, cut: Cut, region: u32) -> [i64; 2] {
    let (region, samples) = (i64::from(region), cut.samples().map(i64::from));
    let centred = |samples: i64| -(samples / region / 2 * region);
    if !job.is_window() {
        return samples.map(centred);
    }
    let place = [0, 1].map(|axis| {
        let step = cut.0[axis].spacing_m() / job.world.manifest.cell_m[axis];
        let in_samples = |cells: u32| (f64::from(cells) / step).round() as i64;
        centred(in_samples(job.window.grid.size[axis])) + in_samples(job.window.origin[axis])
    });
    let reach = i64::from(REGIONS / 2) * region;
    if (0..2).all(|axis| place[axis] % region == 0 && -reach <= place[axis] && place[axis] + samples[axis] <= reach) {
        return place;
    }
    let ([x, z], [columns, rows]) = (place, samples);
    job.note(format!(
        "the window's place in the world, {x}, {z}, is not on one of Terrain3D's {REGIONS}x{REGIONS} regions of {region}, \
         so it is centred; import a neighbour {columns} further east or {rows} further south"
    ));
    samples.map(centred)
}

/// Terrain3D's bit field, held in a float: the strongest material, the next, and the share of the second.
fn control(weights: [u8; 4]) -> f32 {
    let mut order = [0, 1, 2, 3];
    order.sort_by_key(|&material| u8::MAX - weights[material as usize]);
    let [base, overlay] = [order[0], order[1]].map(|material| u32::from(weights[material as usize]));
    let blend = (255 * overlay + (base + overlay) / 2) / (base + overlay);
    f32::from_bits(order[0] << 27 | order[1] << 22 | blend << 14)
}
