//! What Unity, Unreal and Godot get beside their heights: materials, textures, masks, water, splines and things.

mod frame;
mod probe;
mod splines;
pub mod textures;

use std::io::Write;

use glam::DVec2;
use serde_json::{Value, json};

pub use frame::{Axes, Frame, fitting_scale};

use super::features::{self, Feature, Things};
use super::gltf::water;
use super::job::{Job, Stage};
use super::layer_reader::LayerReader;
use super::models::{self, Standing};
use super::numbers::Numbers;
use super::weights::{Tiles, Weights};
use crate::error::{Error, Result};
use crate::formats::glb::{Glb, Material, Mesh};
use crate::layer::{AnyLayer, Layer};
use splines::Spline;

const FEATURES: &str = "features.json";
const INSTANCES: &str = "instances.csv";
const ROAD: Material = Material { name: "road", colour: [0.36, 0.29, 0.18, 1.0], roughness: 1.0, texture: None };

/// Writes all of it. Masks and materials lie on `pictures`. Gives the things too.
pub fn write(stage: &Stage, frame: &Frame, pictures: Tiles, numbers: Numbers) -> Result<(Numbers, Standing)> {
    let job = stage.job;
    if job.options.bare {
        return Ok((numbers, Standing::default()));
    }
    note_missing_layers(job);
    let features = features::read(job)?;
    let splines = splines::of(stage, frame, &features)?;
    let mut numbers = weight_maps(stage, pictures, numbers)?.keep("axes", frame.axes.about);
    numbers = numbers.keep("units_per_metre", frame.scale / frame.axes.unit_m);
    numbers = surfaces(stage, frame, &splines, numbers)?;
    if job.world.has(Layer::Features) {
        let lists = feature_lists(stage, frame, &features, &splines)?;
        stage.file(FEATURES, |file| Ok(serde_json::to_writer(file, &lists)?))?;
        numbers = numbers.add("features", "Splines, lakes and towns", FEATURES);
    }
    let things = models::standing(job, &features, frame.grid)?;
    if !things.groups.is_empty() {
        instances(stage, frame, &things.groups)?;
        let count: usize = things.groups.values().map(Vec::len).sum();
        numbers = numbers.say("Things to place", format!("{INSTANCES}, with {count}")).keep("instances", INSTANCES);
    }
    Ok((numbers, things))
}

/// Says what the recipe has and the folder lacks.
fn note_missing_layers(job: &Job) {
    let is_baked = |mask: &toml::Value| {
        let name = mask.get("name").and_then(toml::Value::as_str).unwrap_or_default();
        AnyLayer::named(&format!("{}{name}", AnyLayer::MASK)).is_some_and(|layer| job.world.has(layer))
    };
    let (layers, losses): (Vec<_>, Vec<_>) = [
        (Layer::Water.name(), !job.world.has(Layer::Water), "there are no lakes"),
        (Layer::Features.name(), !job.world.has(Layer::Features), "there are no rivers or roads"),
        ("materials", job.world.recipe_materials().is_none(), "the four of `splat` stand in"),
        ("masks", !job.world.entries("mask").all(is_baked), "the recipe's are left out"),
        (
            Layer::Scatter.name(),
            !job.world.has(Layer::Scatter) && job.world.entries("scatter").count() > 0,
            "there are no things but trees",
        ),
    ]
    .into_iter()
    .filter(|(_, lacks, _)| *lacks)
    .map(|(layer, _, loss)| (layer, format!("`{layer}`, so {loss}")))
    .unzip();
    if job.is("model", "landscape") && !layers.is_empty() {
        let held = job.world.manifest.layers.keys().map(String::as_str);
        let all: Vec<_> = held.chain(layers.iter().copied()).collect();
        job.note(format!(
            "layers that the world lacks: {}. To export them, bake with --layers {}",
            losses.join("; "),
            all.join(",")
        ));
    }
}

/// A grey picture for each material and mask.
fn weight_maps(stage: &Stage, tiles: Tiles, mut numbers: Numbers) -> Result<Numbers> {
    let materials = Weights::of_recipe(stage)?;
    if let Some(materials) = &materials {
        materials.write_grey(tiles, AnyLayer::MATERIAL)?;
        numbers = numbers.add("materials", "Weights, as material-NAME.png", &materials.names);
    }
    // Some materials without the others have no sum to keep, and are as good as masks.
    let is_mask =
        |layer: &AnyLayer| layer.fixed().is_none() && (materials.is_none() || layer.name().starts_with(AnyLayer::MASK));
    let masks: Vec<_> = stage.job.world.manifest.known_layers().into_iter().filter(is_mask).collect();
    for &mask in &masks {
        let source = LayerReader::open(stage, mask)?;
        for place in tiles.cut.places() {
            stage.png8(&(tiles.name)(mask.file(), place), &source, tiles.cut, place)?;
        }
    }
    let files: Vec<_> = masks.into_iter().map(AnyLayer::file).collect();
    Ok(if files.is_empty() { numbers } else { numbers.add("masks", "Masks", files) })
}

/// The meshes of the water and of the roads.
fn surfaces(stage: &Stage, frame: &Frame, splines: &[Spline], mut numbers: Numbers) -> Result<Numbers> {
    let [mut sea, mut lakes, mut rivers, mut roads] = std::array::from_fn(|_| Mesh::default());
    for sheet in water::sheets(stage, &stage.heights()?)? {
        let place = |[x, y]: [i64; 2], level_m| frame.vertex(DVec2::new(x as f64, y as f64) + 0.5, level_m);
        water::add(if sheet.1 == 0.0 { &mut sea } else { &mut lakes }, sheet, place);
    }
    for spline in splines.iter().filter(|spline| spline.feature.text("class") != "street") {
        spline.add_to(if spline.feature.kind() == "river" { &mut rivers } else { &mut roads }, frame);
    }
    for (key, label, material, mut meshes) in [
        ("water", "Water surfaces", water::MATERIAL, vec![("sea", sea), ("lakes", lakes), ("rivers", rivers)]),
        ("roads", "Road surfaces", ROAD, vec![("roads", roads)]),
    ] {
        meshes.retain(|mesh| !mesh.1.triangles.is_empty());
        if meshes.is_empty() {
            continue;
        }
        let (name, mut glb) = (format!("{key}.glb"), Glb::new(stage.folder).map_err(Error::writing(stage.folder))?);
        stage.file(&name, |file| {
            let material = glb.material(material);
            meshes.into_iter().try_for_each(|(name, mesh)| glb.node(name, &[(mesh, material)]))?;
            glb.finish(file, json!({}))
        })?;
        numbers = numbers.add(key, label, name);
    }
    Ok(numbers)
}

/// A place as Unity's `JsonUtility` and Unreal's converter read a vector.
#[derive(serde::Serialize)]
struct Vector {
    x: f64,
    y: f64,
    z: f64,
}

/// A river, a road, a lake's ring or a town.
#[derive(serde::Serialize)]
struct Listed {
    #[serde(flatten)]
    about: serde_json::Map<String, Value>,
    points: Vec<Vector>,
}

/// The content of [`FEATURES`].
fn feature_lists(
    stage: &Stage,
    frame: &Frame,
    features: &[Feature],
    splines: &[Spline],
) -> Result<std::collections::BTreeMap<&'static str, Vec<Listed>>> {
    const KEPT: [&str; 7] = ["name", "number", "class", "rank", "ends", "closed", "flow_m3_per_s"];
    let listed = |feature: &Feature, more: Option<(&str, Value)>, points: &mut dyn Iterator<Item = splines::Point>| {
        let kept = KEPT.into_iter().filter_map(|key| Some((key, feature.properties.get(key)?.clone())));
        let about = kept.filter(|kept| !kept.1.is_null()).chain(more).map(|(key, value)| (key.into(), value)).collect();
        let points = points.map(|(at, height_m)| frame.place(at, height_m)).map(|[x, y, z]| Vector { x, y, z });
        Listed { about, points: points.collect() }
    };
    let lines = |kind: &str| {
        let lines = splines.iter().filter(|spline| spline.feature.kind() == kind).map(|spline| {
            listed(
                spline.feature,
                Some(("width", frame.length(spline.width_m).into())),
                &mut spline.points.iter().copied(),
            )
        });
        lines.collect()
    };
    let of_kind = |kind: &'static str| features.iter().filter(move |feature| feature.kind() == kind);
    let lakes = of_kind("lake").flat_map(|lake| {
        let (level_m, rings) = (lake.number("level_m").unwrap_or(0.0), [&lake.points].into_iter().chain(&lake.holes));
        rings.enumerate().map(move |(index, ring)| {
            listed(lake, Some(("island", (index > 0).into())), &mut ring.iter().map(|&at| (at, level_m)))
        })
    });
    let sites: Vec<_> = of_kind("town").map(|town| town.points[0]).collect();
    let sites = sites.iter().copied().zip(probe::ground(stage, frame, &sites)?);
    let towns = of_kind("town").zip(sites).map(|(town, site)| listed(town, None, &mut [site].into_iter()));
    Ok([("rivers", lines("river")), ("roads", lines("road")), ("lakes", lakes.collect()), ("towns", towns.collect())]
        .into())
}

/// Writes [`INSTANCES`].
fn instances(stage: &Stage, frame: &Frame, things: &Things) -> Result<()> {
    let places: Vec<_> = things.values().flatten().map(|thing| thing.at).collect();
    let mut heights = probe::ground(stage, frame, &places)?.into_iter();
    let field = |text: &str| match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.to_owned(),
    };
    stage.file(INSTANCES, |file| {
        writeln!(file, "kind,species,x,y,z,yaw_deg,width")?;
        for ((kind, species), things) in things {
            let (kind, species) = (field(kind), field(species));
            for (thing, height_m) in things.iter().zip(&mut heights) {
                let ([x, y, z], yaw) = (frame.place(thing.at, height_m), frame.axes.yaw(thing.degrees));
                writeln!(file, "{kind},{species},{x},{y},{z},{yaw},{}", frame.length(thing.width_m))?;
            }
        }
        Ok(())
    })
}
