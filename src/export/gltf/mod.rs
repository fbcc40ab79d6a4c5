//! A flat world as a textured mesh with water. X runs east, Y up and Z south, from the middle of the whole world at sea level.

mod simplify;
mod trees;
pub mod water;

use std::collections::BTreeMap;

use glam::DVec2;
use serde_json::json;

use super::cut::{Cut, Line};
use super::images::{bytes, png};
use super::job::{Estimate, Job, Stage};
use super::layer_reader::LayerReader;
use super::numbers::{Numbers, put, to_digits, typed};
use super::resample::Resampled;
use crate::error::{Error, Result, refuse};
use crate::formats::glb::{Glb, Material, Mesh, unit};
use crate::layer::Layer;
use crate::workers;
use simplify::{Heights, Point, simplify};
use trees::Trees;

pub const FILE: &str = "terrain.glb";
/// The ground where the world has no `map`.
pub const BARE: Material = Material { name: "terrain", colour: [0.25, 0.28, 0.18, 1.0], roughness: 1.0, texture: None };
/// The squares along the side of one object of the scene, which is held in memory.
const PIECE: i64 = 2048;
/// The squares along the side of what one worker simplifies.
const CHUNK: i64 = 256;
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

/// Rectangles that share their edges and cover the one between two corners.
fn squares([first, last]: [Point; 2], side: i64) -> Vec<[Point; 2]> {
    let starts = |axis: usize| (first[axis]..last[axis]).step_by(side as usize);
    let corners = starts(1).flat_map(|y| starts(0).map(move |x| [x, y]));
    corners.map(|[x, y]| [[x, y], [last[0].min(x + side), last[1].min(y + side)]]).collect()
}

/// The first and the last cell.
fn whole(job: &Job) -> [Point; 2] {
    [[0, 0], job.world.manifest.size.map(|side| i64::from(side) - 1)]
}

/// Where a place lies in the scene. It is given in cells from the world's north-west corner.
fn place(job: &Job, cells: DVec2, height: f64) -> [f32; 3] {
    let (manifest, offset_m) = (&job.world.manifest, job.offset_m([0.5; 2]));
    let [x, z] = [0, 1].map(|axis| {
        let side = f64::from(manifest.size[axis]);
        (cells[axis] / side - 0.5) * side * manifest.cell_m[axis] + offset_m[axis]
    });
    [x as f32, height as f32, z as f32]
}

/// A part of the world with one more cell round it. Its points count from `origin`.
struct Piece<'a> {
    job: &'a Job<'a>,
    origin: [u32; 2],
    size: [u32; 2],
    bounds: [Point; 2],
}

impl<'a> Piece<'a> {
    fn new(job: &'a Job, [first, last]: [Point; 2]) -> Self {
        let origin = first.map(|cell| (cell - 1).max(0) as u32);
        let size = [0, 1].map(|axis| job.world.manifest.size[axis].min(last[axis] as u32 + 2) - origin[axis]);
        let bounds = [first, last].map(|point| [0, 1].map(|axis| point[axis] - i64::from(origin[axis])));
        Self { job, origin, size, bounds }
    }

    /// A point as shares of the world's two sides.
    fn shares(&self, point: Point) -> [f64; 2] {
        let size = self.job.world.manifest.size;
        [0, 1].map(|axis| (point[axis] as f64 + f64::from(self.origin[axis]) + 0.5) / f64::from(size[axis]))
    }

    fn place(&self, point: Point, height: f64) -> [f32; 3] {
        place(self.job, [0, 1].map(|axis| point[axis] as f64 + f64::from(self.origin[axis]) + 0.5).into(), height)
    }

    /// The normal by the cells on either side, which two pieces agree on.
    fn normal(&self, heights: Heights, point: Point) -> [f64; 3] {
        let [east, south] = [0, 1].map(|axis| {
            let [mut before, mut after] = [point; 2];
            (before[axis], after[axis]) =
                ((point[axis] - 1).max(0), (point[axis] + 1).min(i64::from(self.size[axis]) - 1));
            let run_m = (after[axis] - before[axis]) as f64 * self.job.world.manifest.cell_m[axis];
            (heights.at(after) - heights.at(before)) / run_m
        });
        [-east, 1.0, -south]
    }

    fn ground(&self, heights: Heights, error_m: f64, trees: &mut Trees) -> Result<Mesh> {
        let chunks = workers::map(squares(self.bounds, CHUNK), |chunk| {
            self.job.cancel().check().map(|()| simplify(heights, chunk, error_m))
        })?;
        if trees.count() > 0 {
            chunks.iter().flatten().for_each(|&corners| trees.stand_on(corners, heights, self.origin));
        }
        let (mut mesh, mut vertex_from_point, mut points) = (Mesh::default(), BTreeMap::new(), Vec::new());
        let mut vertex = |point: Point| {
            *vertex_from_point.entry(point).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        mesh.triangles = chunks.into_iter().flatten().map(|corners| corners.map(&mut vertex)).collect();
        mesh.positions = points.iter().map(|&point| self.place(point, heights.at(point))).collect();
        let on_edge = |point: Point| self.bounds.iter().any(|corner| corner[0] == point[0] || corner[1] == point[1]);
        let normals = points.iter().zip(mesh.summed_normals());
        let normals = normals.map(|(&point, sum)| if on_edge(point) { self.normal(heights, point) } else { sum });
        mesh.normals = normals.map(|normal| unit(normal).map(|part| part as f32)).collect();
        if self.job.world.has(Layer::Map) {
            mesh.texture_places = points.iter().map(|&point| self.shares(point).map(|share| share as f32)).collect();
        }
        Ok(mesh)
    }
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
        put(&stage.folder.join(format!("{FILE}.import")), GODOT_SETTINGS)?;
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
