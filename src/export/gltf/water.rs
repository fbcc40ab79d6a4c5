//! Level sheets for the sea and for lakes. They reach under the shore, so the ground itself draws their outline.

use super::piece::{PIECE, Piece, squares, whole};
use super::simplify::{Heights, Point};
use crate::error::Result;
use crate::export::job::Stage;
use crate::export::layer_reader::LayerReader;
use crate::formats::glb::{Material, Mesh};
use crate::layer::Layer;

/// Surfaces this close are one level.
const LEVEL_M: f64 = 0.002;

/// The ground under it is painted as water already, so it only adds a tint and a shine.
pub const MATERIAL: Material =
    Material { name: "water", colour: [0.02, 0.1, 0.2, 0.4], roughness: 0.15, texture: None };

/// A rectangle between two corners, and its height.
pub type Sheet = ([Point; 2], f64);

/// The sea, which is at 0, and then the lakes. Their corners are the centres of the world's cells.
pub fn sheets(stage: &Stage, heights: &LayerReader) -> Result<Vec<Sheet>> {
    let (job, whole) = (stage.job, whole(stage.job));
    let mut sheets = Vec::from_iter((job.heights_m[0] < 0.0 && !job.is("model", "dungeon")).then_some((whole, 0.0)));
    if !job.world.has(Layer::Water) {
        return Ok(sheets);
    }
    let depths = LayerReader::open(stage, Layer::Water)?;
    for bounds in squares(whole, PIECE) {
        let Piece { origin, size, bounds, .. } = Piece::new(job, bounds);
        let samples = [heights.region(origin, size)?, depths.region(origin, size)?];
        let [ground, depth] = samples.each_ref().map(|metres| Heights { metres, columns: size[0] as usize });
        let in_world = |point: Point| [0, 1].map(|axis| point[axis] + i64::from(origin[axis]));
        sheets.extend(lakes(ground, depth, bounds).into_iter().map(|(corners, level)| (corners.map(in_world), level)));
    }
    Ok(sheets)
}

/// Covers each square between `first` and `last` that has a lake at a corner. Rivers slope, and are left to the texture.
fn lakes(ground: Heights, depth: Heights, [first, last]: [Point; 2]) -> Vec<Sheet> {
    let size = [ground.columns, ground.metres.len() / ground.columns];
    let surface = |point: Point| {
        let inside = (0..2).all(|axis| (0..size[axis] as i64).contains(&point[axis]));
        (inside && depth.at(point) > 0.0).then(|| ground.at(point) + depth.at(point)).filter(|level| *level > LEVEL_M)
    };
    let lake = |[x, y]: Point| {
        surface([x, y]).filter(|level| {
            let level_with = |point| surface(point).is_some_and(|other| (other - level).abs() < LEVEL_M);
            (level_with([x - 1, y]) || level_with([x + 1, y])) && (level_with([x, y - 1]) || level_with([x, y + 1]))
        })
    };
    let row = |y: i64| (first[0]..=last[0]).map(|x| lake([x, y])).collect::<Vec<_>>();
    let (mut sheets, mut north) = (Vec::<Sheet>::new(), row(first[1]));
    for y in first[1]..last[1] {
        let south = row(y + 1);
        for (x, (north, south)) in (first[0]..).zip(north.windows(2).zip(south.windows(2))) {
            let Some(level) = north.iter().chain(south).flatten().copied().reduce(f64::min) else { continue };
            match sheets.last_mut() {
                Some(([_, end], run)) if *end == [x, y + 1] && (*run - level).abs() < LEVEL_M => end[0] += 1,
                _ => sheets.push(([[x, y], [x + 1, y + 1]], level)),
            }
        }
        north = south;
    }
    sheets
}

/// Adds a sheet, whose corners `place` puts in the scene.
pub fn add(mesh: &mut Mesh, ([[west, north], [east, south]], level): Sheet, place: impl Fn(Point, f64) -> [f32; 3]) {
    let first = mesh.positions.len() as u32;
    mesh.positions
        .extend([[west, north], [west, south], [east, south], [east, north]].map(|point| place(point, level)));
    mesh.normals.extend([[0.0, 1.0, 0.0]; 4]);
    mesh.triangles.extend([[first, first + 1, first + 2], [first, first + 2, first + 3]]);
}
