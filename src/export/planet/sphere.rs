//! A planet as a closed mesh: six grids on a cube, pushed out to the ground or the sea. One file for each level of detail.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

use serde_json::json;

use super::globe::{FACES, Globe, along_face, on_cube};
use super::{face_side, texels};
use crate::error::{Error, Result, refuse};
use crate::export::gltf::{BARE, FILE, textured};
use crate::export::images::{bytes, png};
use crate::export::job::{Estimate, Job};
use crate::export::layer_reader::LayerReader;
use crate::export::numbers::Numbers;
use crate::formats::glb::{Glb, Mesh, unit};
use crate::layer::Layer;

/// Each has half the squares and texels a side of the one before.
const LEVELS: u32 = 4;
/// The squares along a face of the first level. The last has at least 2.
const SQUARES: [u32; 2] = [16, 512];
const USUAL_TEXTURE: u32 = 2048;
const MAX_TEXTURE: u32 = 8192;

pub fn write(job: &Job) -> Result<Numbers> {
    if job.options.error_m.is_some() {
        refuse!("--error does not apply to a planet, whose mesh is a regular grid; --size sets its detail");
    }
    // The middle of a face is stretched, so a quarter of the equator's cells would blur it.
    let side = face_side(job, (job.long_side() / 2).min(USUAL_TEXTURE), MAX_TEXTURE);
    let radius_m = job.radius_m().unwrap_or_default();
    let squares = (side / 8).clamp(SQUARES[0], SQUARES[1]);
    let bytes_needed = 30.0 * f64::from(side).powi(2) + 600.0 * f64::from(squares).powi(2);
    job.write(Estimate { files: &[FILE], bytes: bytes_needed, passes: 3 * LEVELS as usize }, |stage| {
        let heights = stage.heights()?;
        let map = job.uses(Layer::Map, "texture").then(|| LayerReader::open(stage, Layer::Map)).transpose()?;
        let mut numbers = Numbers::new("glTF: metres from the centre; north is +Y, longitude 0 is +Z, 90° east is +X")
            .add("radius_m", "Radius at sea level (m)", radius_m);
        let mut levels = Vec::new();
        for level in 0..LEVELS {
            let name = if level == 0 { FILE.into() } else { FILE.replace('.', &format!("-lod{level}.")) };
            let (side, path) = ((side >> level).max(2), stage.folder.join(&name));
            let (mut glb, places) = (Glb::new(stage.folder).map_err(Error::writing(&path))?, texels(side));
            let colours = map.as_ref().map(|map| Globe::new(map, side)).transpose()?;
            let mut parts = Vec::new();
            for (face, mesh) in
                meshes(&heights, radius_m, squares >> level, map.as_ref().map(|_| side))?.into_iter().enumerate()
            {
                let texture = colours.as_ref().map(|globe| {
                    let bands = globe.face(face, &places, |_, _| ()).map(|band| Ok(bytes(&band?)));
                    glb.texture(|data| png(data, [side; 2], (3, 8), bands, job.cancel()))
                });
                parts.push((
                    mesh,
                    glb.material(texture.transpose().map_err(Error::writing(&path))?.map_or(BARE, textured)),
                ));
            }
            stage.file(&name, |file| {
                glb.node("planet", &parts)?;
                glb.finish(file, json!({"radius_m": radius_m, "level": level}))
            })?;
            let triangles: usize = parts.iter().map(|part| part.0.triangles.len()).sum();
            numbers = numbers.say(&name, format!("{triangles} triangles"));
            levels.push(json!({"file": name, "triangles": triangles}));
        }
        Ok(numbers.keep("levels", levels))
    })
}

/// The six faces, each of `squares` a side, for textures of `texels` a side if there are any.
fn meshes(heights: &LayerReader, radius_m: f64, squares: u32, texels: Option<u32>) -> Result<Vec<Mesh>> {
    // Even angles keep the squares nearer one size than even steps on the cube would.
    let spread = |even: f64| if even.abs() == 1.0 { even } else { libm::tan(FRAC_PI_4 * even) };
    let (count, globe) = (squares + 1, Globe::new(heights, squares)?);
    let places: Vec<_> = (0..count).map(|at| spread(along_face(at, count))).collect();
    let grid = || places.iter().flat_map(|&t| places.iter().map(move |&s| [s, t]));
    let (mut meshes, mut normals) = (Vec::new(), BTreeMap::<_, [f64; 3]>::new());
    for face in 0..FACES.len() {
        let metres = globe.face(face, &places, |_, _| ()).collect::<Result<Vec<_>>>()?.concat();
        let position = |(place, height): ([f64; 2], f32)| {
            unit(on_cube(face, place)).map(|part| (part * (radius_m + f64::from(height.max(0.0)))) as f32)
        };
        let corners = (0..squares).flat_map(|y| (0..squares).map(move |x| y * count + x));
        let on_texture =
            |side: f64| grid().map(move |place| place.map(|at| ((1.0 + at * (1.0 - 1.0 / side)) / 2.0) as f32));
        let mesh = Mesh {
            positions: grid().zip(metres).map(position).collect(),
            normals: Vec::new(),
            texture_places: texels.into_iter().map(f64::from).flat_map(on_texture).collect(),
            triangles: corners
                .flat_map(|at| [[at, at + count, at + 1], [at + 1, at + count, at + count + 1]])
                .collect(),
        };
        // A vertex on an edge is in two or three faces, which must light it alike.
        for (position, sum) in mesh.positions.iter().zip(mesh.summed_normals()) {
            let total = normals.entry(position.map(f32::to_bits)).or_default();
            *total = [0, 1, 2].map(|axis| total[axis] + sum[axis]);
        }
        meshes.push(mesh);
    }
    for mesh in &mut meshes {
        let normal = |position: &[f32; 3]| unit(normals[&position.map(f32::to_bits)]).map(|part| part as f32);
        mesh.normals = mesh.positions.iter().map(normal).collect();
    }
    Ok(meshes)
}
