//! A Godot project that needs no plug-in. Its scripts build the scene from the export's files as they are.

use std::collections::BTreeMap;

use serde_json::json;

use crate::error::{Error, Result};
use crate::export::cut::Cut;
use crate::export::engine::Frame;
use crate::export::images::png;
use crate::export::job::{Job, Stage};
use crate::export::layer_reader::LayerReader;
use crate::export::models::{self, Standing};
use crate::export::numbers::Numbers;
use crate::export::resample::Resampled;
use crate::export::weights::{Tiles, Weights};
use crate::folder::files::walk;
use crate::formats::glb::Glb;
use crate::layer::{Layer, Samples};

pub const FILE: &str = "project.godot";
/// The scripts hold the whole terrain in memory, and on the GPU.
const MAX_SIDE: u32 = 8192;
/// Godot leaves a file with this beside it as it is, and packs it into an exported game.
const KEEP: &str = "[remap]\n\nimporter=\"keep\"\n";
/// The endings that Godot would otherwise import.
const IMPORTED: [&str; 4] = [".png", ".exr", ".glb", ".csv"];

macro_rules! sources {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../assets/godot/", $name)))),+] };
}

const SOURCES: [(&str, &str); 12] = sources!(
    "project.godot",
    "main.tscn",
    "scene/data.gd",
    "scene/terrain.gd",
    "scene/surfaces.gd",
    "scene/things.gd",
    "scene/splines.gd",
    "scene/camera.gd",
    "scene/ground.gdshaderinc",
    "scene/terrain.gdshader",
    "scene/water.gdshader",
    "scene/thing.gdshader"
);

/// Whether this export gets a project. If the world is what stands in the way, says so.
pub fn is_wanted(job: &Job, grid: Cut) -> bool {
    let obstacle = match grid.samples() {
        _ if job.options.bare => return false,
        _ if job.radius_m().is_some() => "a planet is not flat; --to gltf gives Godot a sphere".into(),
        [columns, rows] if columns.max(rows) > MAX_SIDE => {
            format!("it takes {MAX_SIDE} samples a side at most; give a smaller --size, or bake a --region")
        }
        [columns, rows] if columns.min(rows) < 2 => "it needs 2x2 samples or more".into(),
        _ => return true,
    };
    job.note(format!("there are files for Terrain3D, but no project: {obstacle}"));
    false
}

/// A picture that is red in broad-leaved woods and green in pine woods.
fn woods(stage: &Stage, grid: Cut) -> Result<()> {
    let colour = |biome: &String| match biome.as_str() {
        "boreal forest" => [0.0, 255.0, 0.0],
        other if other.ends_with("forest") => [255.0, 0.0, 0.0],
        _ => [0.0; 3],
    };
    let palette = stage.job.world.entry(Layer::Biome)?.legend.iter().map(colour).collect();
    let biomes = LayerReader::open(stage, Layer::Biome)?.coloured(palette);
    stage.png8("scene/woods.png", &biomes, grid, [0, 0])
}

/// Writes the project, on the grid of `frame`.
pub fn write(
    stage: &Stage,
    frame: &Frame,
    weights: Option<&Weights>,
    things: &Standing,
    numbers: Numbers,
) -> Result<Numbers> {
    let (job, grid) = (stage.job, frame.grid);
    for (name, text) in SOURCES {
        // The same bytes, whatever a checkout has done to the ends of lines.
        stage.put(name, text.replace('\r', ""))?;
    }
    // A game cannot read EXR, so the four bytes of each float are a pixel.
    let floats = |band: Vec<f32>| Samples::U8(band.into_iter().flat_map(f32::to_le_bytes).collect());
    let heights = stage.heights()?;
    let bands = Resampled::new(&heights, grid.taps([0, 0])).map(|band| band.map(floats));
    stage.file("scene/heights.png", |file| png(file, grid.samples(), (4, 8), bands, job.cancel()))?;
    if job.world.has(Layer::Map) {
        stage.png8("scene/map.png", &LayerReader::open(stage, Layer::Map)?, grid, [0, 0])?;
    }
    let tiles = Tiles { cut: grid, name: &|file, _| file.into() };
    let weight_files = weights.map_or(Ok(Vec::new()), |weights| weights.write_packed(tiles, "scene/weights-"))?;
    let bare_ground = [if job.is("model", "dungeon") { "floor" } else { "soil" }.into()];
    let materials = weights.map_or(&bare_ground[..], |weights| &weights.names);
    let grows_woods = things.symbols && job.world.has(Layer::Biome);
    if grows_woods {
        woods(stage, grid)?;
    }
    let mut model_from_species: BTreeMap<_, _> = ["oak", "pine"].map(|tree| (tree, tree)).into();
    model_from_species
        .extend(things.groups.keys().map(|(kind, species)| (species.as_str(), models::name(kind, species))));
    let mut glb = Glb::new(stage.folder).map_err(Error::writing(stage.folder))?;
    stage.file("scene/models.glb", |file| {
        for &model in model_from_species.values().collect::<std::collections::BTreeSet<_>>() {
            for (name, is_rough) in [(model.to_owned(), false), (format!("{model}_rough"), true)] {
                let parts = models::parts(&mut glb, model, is_rough);
                glb.node(&name, &parts)?;
            }
        }
        glb.finish(file, json!({}))
    })?;
    let shade =
        |key: &str, usual: f64| job.setting(&format!("shade.{key}")).and_then(toml::Value::as_float).unwrap_or(usual);
    let usual = crate::params::Shade::DEFAULT;
    let settings = json!({
        "first_vertex": frame.place(glam::DVec2::splat(0.5), 0.0), "spacing": grid.0[0].spacing_m(),
        "size": grid.samples(), "heights": job.heights_m, "materials": materials, "weights": weight_files,
        "models": model_from_species, "woods": grows_woods,
        "azimuth": shade("azimuth", usual.azimuth), "altitude": shade("altitude", usual.altitude),
        "exaggeration": shade("exaggeration", usual.exaggeration),
    });
    stage.put("scene/settings.json", format!("{settings:#}\n"))?;
    for name in walk(stage.folder).map_err(Error::writing(stage.folder))? {
        if IMPORTED.iter().any(|ending| name.ends_with(ending)) {
            stage.put(&(name + ".import"), KEEP)?;
        }
    }
    Ok(numbers.add("project", "Or, with no plug-in, open", FILE))
}
