//! A flat world as a textured mesh with water. X runs east, Y up and Z south, from the middle of the whole world at sea level.

mod piece;
mod simplify;
mod trees;
pub mod water;

use serde_json::json;

use super::cut::{Cut, Line};
use super::images::{bytes, png};
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, to_digits, typed};
use super::resample::Resampled;
use crate::error::{Error, Result, refuse};
use crate::formats::glb::{Glb, Material, Mesh};
use crate::layer::Layer;
use piece::{PIECE, Piece, place, squares, whole};
use simplify::Heights;
use trees::Trees;

pub const FILE: &str = "terrain.glb";
/// The ground where the world has no `map`.
pub const BARE: Material = Material { name: "terrain", colour: [0.25, 0.28, 0.18, 1.0], roughness: 1.0, texture: None };
const USUAL_TEXTURE: u32 = 4096;
const MAX_TEXTURE: u32 = 16384;
/// The error, unless one is given, as a share of the relief.
const USUAL_ERROR: f64 = 1e-3;

/// Godot rounds positions to 16 bits, unless it finds this beside the file.
const GODOT_SETTINGS: &str =
    "[remap]\n\nimporter=\"scene\"\nimporter_version=1\n\n[params]\n\nmeshes/force_disable_compression=true\n";

/// The ground with a picture on it.
pub fn textured(texture: usize) -> Material {
    Material { colour: [1.0; 4], texture: Some(texture), ..BARE }
}

pub fn write(job: &Job) -> Result<Numbers> {
    let (sides, [low, high]) = (job.sides(), job.heights_m);
    if sides.iter().any(|side| side.cells < 2) {
        refuse!("a mesh needs a world of at least 2x2 cells");
    }
    let error_m = job.options.error_m.unwrap_or(to_digits((USUAL_ERROR * (high - low)).max(0.01), 1, f64::round));
    let texels = job.sized(job.options.size.unwrap_or(job.long_side().min(USUAL_TEXTURE)).min(MAX_TEXTURE));
    job.note_size(texels);
    let texture = Cut::of(|axis| Line::pixels(sides[axis], texels[axis]));
    job.write(Estimate { files: &[FILE], bytes: 10.0 * texture.area(), passes: 4 }, |stage| {
        let path = stage.folder.join(FILE);
        let mut glb = Glb::new(stage.folder).map_err(Error::writing(&path))?;
        let mut material = BARE;
        if job.uses(Layer::Map, "texture") {
            let map = LayerReader::open(stage, Layer::Map)?;
            let bands = Resampled::new(&map, texture.taps([0, 0])).map(|band| Ok(bytes(&band?)));
            let added = glb.texture(|data| png(data, texels, (3, 8), bands, job.cancel()));
            material = textured(added.map_err(Error::writing(&path))?);
        }
        let mut trees = job.options.trees.map_or(Ok(Trees::default()), |_| Trees::read(job))?;
        let triangles = fill(stage, &mut glb, material, error_m, &mut trees)?;
        if let Some(how) = job.options.trees {
            trees.add_to(&mut glb, how, |cells, height| place(job, cells, height)).map_err(Error::writing(&path))?;
            if trees.count() == 0 {
                job.note("the world has no trees in a `features` or `scatter` layer, so there are none".into());
            }
        }
        stage.put(&format!("{FILE}.import"), GODOT_SETTINGS)?;
        stage.file(FILE, |file| glb.finish(file, json!({"error_m": error_m})))?;
        let numbers = Numbers::new("glTF: metres, with X east, Y up and Z south of the middle, and the sea at Y = 0")
            .say("File", FILE)
            .add("error_m", "Greatest error (m)", error_m)
            .add("triangles", "Triangles of ground", triangles)
            .add("extent_m", "Size X, Z (m)", sides.map(|side| typed(f64::from(side.cells - 1) * side.cell_m)))
            .add("range_m", "Lowest, highest (m)", job.heights_m.map(typed))
            .say("In Godot: Force Disable Compression", format!("on, as {FILE}.import sets it"));
        Ok(job
            .options
            .trees
            .iter()
            .fold(numbers, |numbers, _| numbers.add("instances", "Trees and things", trees.count())))
    })
}

/// Adds the ground and the water. Gives the triangles of the ground.
fn fill(stage: &Stage, glb: &mut Glb, material: Material, error_m: f64, trees: &mut Trees) -> Result<usize> {
    let (job, path, material) = (stage.job, stage.folder.join(FILE), glb.material(material));
    let (pieces, heights, mut triangles) = (squares(whole(job), PIECE), stage.heights()?, 0);
    for &bounds in &pieces {
        let piece = Piece::new(job, bounds);
        let (metres, columns) = (&heights.region(piece.origin, piece.size)?, piece.size[0] as usize);
        let (ground, [x, y]) = (Heights { metres, columns }, bounds[0].map(|cell| cell / PIECE));
        let mesh = piece.ground(ground, error_m, trees)?;
        triangles += mesh.triangles.len();
        let name = if pieces.len() == 1 { "terrain".into() } else { format!("terrain_x{x}_y{y}") };
        glb.node(&name, &[(mesh, material)]).map_err(Error::writing(&path))?;
    }
    let (mut wet, all) = (Mesh::default(), Piece::new(job, whole(job)));
    for sheet in water::sheets(stage, &heights)? {
        water::add(&mut wet, sheet, |point, level| all.place(point, level));
    }
    if !wet.triangles.is_empty() {
        let material = glb.material(water::MATERIAL);
        glb.node("water", &[(wet, material)]).map_err(Error::writing(&path))?;
    }
    Ok(triangles)
}
