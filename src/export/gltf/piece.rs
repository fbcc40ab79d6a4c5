//! The ground of one part of the world, as a mesh.

use std::collections::BTreeMap;

use glam::DVec2;

use super::simplify::{Heights, Point, simplify};
use super::trees::Trees;
use crate::error::Result;
use crate::export::job::Job;
use crate::formats::glb::{Mesh, unit};
use crate::layer::Layer;
use crate::workers;

/// The squares along the side of one object of the scene, which is held in memory.
pub const PIECE: i64 = 2048;
/// The squares along the side of what one worker simplifies.
const CHUNK: i64 = 256;

/// Rectangles that share their edges and cover the one between two corners.
pub fn squares([first, last]: [Point; 2], side: i64) -> Vec<[Point; 2]> {
    let starts = |axis: usize| (first[axis]..last[axis]).step_by(side as usize);
    let corners = starts(1).flat_map(|y| starts(0).map(move |x| [x, y]));
    corners.map(|[x, y]| [[x, y], [last[0].min(x + side), last[1].min(y + side)]]).collect()
}

/// The first and the last cell.
pub fn whole(job: &Job) -> [Point; 2] {
    [[0, 0], job.world.manifest.size.map(|side| i64::from(side) - 1)]
}

/// Where a place lies in the scene. It is given in cells from the world's north-west corner.
pub fn place(job: &Job, cells: DVec2, height: f64) -> [f32; 3] {
    let (manifest, offset_m) = (&job.world.manifest, job.offset_m([0.5; 2]));
    let [x, z] = [0, 1].map(|axis| {
        let side = f64::from(manifest.size[axis]);
        (cells[axis] / side - 0.5) * side * manifest.cell_m[axis] + offset_m[axis]
    });
    [x as f32, height as f32, z as f32]
}

/// A part of the world with one more cell round it. Its points count from `origin`.
pub struct Piece<'a> {
    pub job: &'a Job<'a>,
    pub origin: [u32; 2],
    pub size: [u32; 2],
    pub bounds: [Point; 2],
}

impl<'a> Piece<'a> {
    pub fn new(job: &'a Job, [first, last]: [Point; 2]) -> Self {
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

    pub fn place(&self, point: Point, height: f64) -> [f32; 3] {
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

    pub fn ground(&self, heights: Heights, error_m: f64, trees: &mut Trees) -> Result<Mesh> {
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
