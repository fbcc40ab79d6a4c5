//! Godot: a project, and for Terrain3D heights in metres, a control map and a colour map, in whole regions.

mod project;

use super::cut::{Cut, Line};
use super::engine::{self, Axes, Frame, fitting_scale, textures};
use super::images::with_alpha;
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, spacing};
use super::weights::{Tiles, Weights};
use crate::error::Result;
use crate::folder::materials::Materials;
use crate::formats::write_exr;
use crate::layer::{Layer, Samples};

const MIN_REGION: u32 = 256;
const MAX_REGION: u32 = 2048;
/// Terrain3D has room for this many regions along each axis.
const REGIONS: u32 = 32;
/// The side of Godot's largest image.
const MAX_IMAGE: u32 = 16384;
/// The alpha of a colour map that changes no roughness.
const NEUTRAL: u8 = 128;
/// The vertex spacings that Terrain3D takes. It clamps any other, and says nothing.
const SPACINGS: [f64; 2] = [0.25, 100.0];
/// To come within those, a world is given up to this many samples a side unasked.
const MAX_REFINED: u32 = 4096;
/// The furthest position that the importer's field takes.
const MAX_POSITION: i64 = 8192;
/// The textures that a control map can name.
const MAX_TEXTURES: usize = 32;
const FILE: &str = "height.exr";
const CONTROL: &str = "control.exr";

/// For about `long` samples along the longer side: how many there are, the size of a region, and their spacing.
fn layout(job: &Job, long: u32) -> (u32, u32, f64) {
    let long = long.min(REGIONS * MAX_REGION);
    let region = long.div_ceil(REGIONS).next_power_of_two().max(MIN_REGION);
    // A side of 2^n + 1 loses its one sample, rather than growing by a region.
    let long = (long - 1).max(1).next_multiple_of(region);
    // Regions join their neighbours' edges, so a window's samples cover all its ground and stop a step short of the next.
    let line = if job.is_window() { Line::pixels } else { Line::samples };
    (long, region, job.sides().map(|side| line(side, long).spacing_m()).into_iter().fold(0.0, f64::max))
}

/// The layout for `--size`. Without that, the world's own, doubled if that brings the spacing within Terrain3D's.
fn chosen_layout(job: &Job) -> (u32, u32, f64) {
    let own = layout(job, job.options.size.unwrap_or(job.long_side()));
    let doubled = std::iter::successors(Some(own.0), |long| Some(2 * long).filter(|long| *long <= MAX_REFINED));
    let fitting = doubled.map(|long| layout(job, long)).find(|layout| layout.2 <= SPACINGS[1]);
    let chosen = fitting.filter(|_| job.options.size.is_none()).unwrap_or(own);
    if chosen.0 != own.0 {
        job.note(format!("Terrain3D's vertices are at most {} m apart, so there are {} a side", SPACINGS[1], chosen.0));
    }
    chosen
}

/// The recipe's materials if the world has them and Terrain3D has room, or else those of `splat`.
fn materials(job: &Job) -> Materials {
    match job.world.recipe_materials().filter(|_| !job.options.bare) {
        Some(materials) if materials.names.len() <= MAX_TEXTURES => return materials,
        Some(_) => {
            job.note(format!("Godot's terrain takes {MAX_TEXTURES} materials at most, so it has those of `splat`"))
        }
        None => {}
    }
    job.world.splat_materials()
}

pub fn write(job: &Job) -> Result<Numbers> {
    let (long, region, spacing_m) = chosen_layout(job);
    let tile = job.tile(region, MAX_IMAGE)? / region * region;
    // There is one spacing for both axes, so the shorter side goes on past the world's edge to fill its last region.
    let cut = Cut(job.sides().map(|side| {
        let step = spacing_m / side.cell_m;
        let samples = ((f64::from(side.cells - 1) / step) as u32).clamp(1, long).next_multiple_of(region);
        Line::stepping(side, samples, step).tiled(tile, false)
    }));
    job.note_size(cut.samples());
    let position = position(job, cut, region);
    let frame = Frame::new(job, &Axes::GODOT, cut, position.map(|samples| samples as f64 * spacing_m));
    let (first, has_project) = (cut.name(FILE, [0, 0]), project::is_wanted(job, frame.grid));
    let files: Vec<_> = [&*first].into_iter().chain(has_project.then_some(project::FILE)).collect();
    job.write(Estimate { files: &files, bytes: 16.0 * cut.area() + textures::bytes(job), passes: 12 }, |stage| {
        Stage::tiles(&stage.heights()?, cut, FILE, |name, heights| stage.exr(name, heights, true))?;
        let mut numbers =
            Numbers::new("Godot: addons/terrain_3d/tools/importer.tscn").say("Height File Name", cut.names(FILE));
        let materials = materials(job);
        let has_weights = materials.layers[0].fixed().is_none() || job.uses(Layer::Splat, "control map");
        numbers = textures::write(stage, &materials, numbers)?;
        let materials = has_weights.then(|| Weights::open(stage, materials)).transpose()?;
        if let Some(materials) = &materials {
            for place in cut.places() {
                let (size, bands) = materials.bands(cut, place);
                let fields = |band: Vec<u8>| band.chunks(materials.names.len()).map(control).collect();
                let bands = bands.map(|band| band.map(fields).map_err(std::io::Error::other));
                stage.file(&cut.name(CONTROL, place), |file| write_exr(file, size, true, bands))?;
            }
            numbers = numbers.say("Control File Name", cut.names(CONTROL));
            numbers = numbers.add("layers", "Textures, from 0", &materials.names);
        }
        if job.world.has(Layer::Map) {
            Stage::tiles(&LayerReader::open(stage, Layer::Map)?, cut, "color.png", |name, map| {
                stage.png(name, map, (4, 8), |band| Samples::U8(with_alpha(band, NEUTRAL)))
            })?;
            numbers = numbers.say("Color File Name", cut.names("color.png"));
        }
        numbers = placement(job, cut, position, numbers.add("region_size", "Region Size", region));
        let pictures = Tiles { cut, name: &|file, place| cut.name(file, place) };
        let (numbers, things) = engine::write(stage, &frame, pictures, numbers)?;
        if has_project { project::write(stage, &frame, materials.as_ref(), &things, numbers) } else { Ok(numbers) }
    })
}

/// Adds where Terrain3D is to put the samples, and how far apart.
fn placement(job: &Job, cut: Cut, [x, z]: [i64; 2], mut numbers: Numbers) -> Numbers {
    let (spacing_m, tile) = (cut.0[0].spacing_m(), cut.0[0].tile.max(cut.0[1].tile));
    numbers = numbers.add("position", "Import Position X, Z", [x, z]);
    if cut.tiles() != [1, 1] {
        let places = format!("{x} + x * {tile}, {z} + y * {tile}");
        numbers = numbers.say("Position of tile _x_y", places).keep("tile_size", [tile; 2]);
    }
    let last = cut.tiles().map(|count| i64::from((count - 1) * tile));
    if [x, z, x + last[0], z + last[1]].iter().any(|position| position.abs() > MAX_POSITION) {
        job.note(format!(
            "the importer's position field stops at {MAX_POSITION}, so call `import_images` from a script"
        ));
    }
    let scale = fitting_scale(spacing_m, SPACINGS);
    if scale != 1.0 {
        let [least, most] = SPACINGS;
        let remedy = match scale < 1.0 {
            true => ", or give a larger --size",
            false if cut.samples() == [MIN_REGION; 2] => "",
            false => ", or give a smaller --size",
        };
        job.note(format!(
            "Terrain3D's vertices are {least} to {most} m apart, not {spacing_m:.2}, so its numbers multiply every length \
             by {scale}. Put the water and the things under a node of that scale{remedy}"
        ));
    }
    numbers
        .add("import_scale", "Import Scale", if scale == 1.0 { 1.into() } else { serde_json::Value::from(scale) })
        .add("height_offset", "Height Offset", 0)
        .add("vertex_spacing", "Vertex Spacing, after importing", spacing(spacing_m * scale))
        .keep("size", cut.samples())
        .keep("first_row", "north")
        .keep("tiles", cut.tiles())
}

/// Where the first sample goes, in samples. The whole world lies about the origin.
fn position(job: &Job, cut: Cut, region: u32) -> [i64; 2] {
    let (region, samples) = (i64::from(region), cut.samples().map(i64::from));
    let centred = |samples: i64| -(samples / region / 2 * region);
    if !job.is_window() || job.is_on_sphere() {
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
fn control(weights: &[u8]) -> f32 {
    let strongest = |but: Option<usize>| {
        (0..weights.len()).filter(|&material| Some(material) != but).min_by_key(|&material| u8::MAX - weights[material])
    };
    let base = strongest(None).unwrap_or(0);
    let overlay = strongest(Some(base));
    let [under, over] = [weights[base], overlay.map_or(0, |material| weights[material])].map(u32::from);
    let blend = (255 * over + (under + over) / 2) / (under + over);
    f32::from_bits((base as u32) << 27 | (overlay.unwrap_or(0) as u32) << 22 | blend << 14)
}
