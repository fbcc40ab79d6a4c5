use std::collections::BTreeMap;

use landkiln::export::{Export, Target};
use proptest::prelude::*;
use serde_json::Value;

use super::made::{CELL_M, Made};

pub type Triangle = [[f64; 3]; 3];

/// The triangles of each mesh of a GLB whose name starts with `name`.
pub fn triangles(glb: &[u8], name: &str) -> Vec<Triangle> {
    let length = u32::from_le_bytes(glb.as_chunks().0[3]) as usize;
    let (scene, data) = (serde_json::from_slice::<Value>(&glb[20..20 + length]).unwrap(), &glb[28 + length..]);
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let read = |accessor: &Value| -> Vec<f64> {
        let accessor = &scene["accessors"][number(accessor)];
        let view = &scene["bufferViews"][number(&accessor["bufferView"])];
        let bytes = &data[number(&view["byteOffset"])..][..number(&view["byteLength"])];
        match number(&accessor["componentType"]) {
            5123 => bytes.as_chunks().0.iter().map(|&word| u16::from_le_bytes(word).into()).collect(),
            5125 => bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word).into()).collect(),
            _ => bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word).into()).collect(),
        }
    };
    let meshes =
        scene["meshes"].as_array().unwrap().iter().filter(|mesh| mesh["name"].as_str().unwrap().starts_with(name));
    let mut all = Vec::new();
    for primitive in meshes.flat_map(|mesh| mesh["primitives"].as_array().unwrap()) {
        let (positions, indices) = (read(&primitive["attributes"]["POSITION"]), read(&primitive["indices"]));
        all.extend(
            indices.as_chunks::<3>().0.iter().map(|corners| corners.map(|at| positions.as_chunks().0[at as usize])),
        );
    }
    all
}

/// The sides that no other triangle has, run the other way.
pub fn open_sides(triangles: &[Triangle]) -> Vec<[[f64; 3]; 2]> {
    let key = |side: [[f64; 3]; 2]| side.map(|corner| corner.map(f64::to_bits));
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let sides: BTreeMap<_, _> = sides.map(|side| (key(side), side)).collect();
    assert_eq!(sides.len(), 3 * triangles.len(), "two triangles overlap");
    sides.values().copied().filter(|&[a, b]| !sides.contains_key(&key([b, a]))).collect()
}

#[test]
fn a_missing_triangle_leaves_three_open_sides() {
    let [a, b, c, d] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let tetrahedron = [[a, c, b], [a, b, d], [b, c, d], [c, a, d]];
    assert_eq!((open_sides(&tetrahedron).len(), open_sides(&tetrahedron[1..]).len()), (0, 3));
}

/// Asserts that the mesh faces up and covers the world with no crack. Gives its triangles and its greatest miss.
fn measure(world: &Made, error_m: f64) -> (usize, f64) {
    let mesh = triangles(&world.export(Export::new(Target::Gltf).error(error_m)).bytes("terrain.glb"), "terrain");
    let last = world.metres.size.map(|side| (side - 1) as f64);
    let cell = |[x, _, z]: [f64; 3]| [(x / CELL_M + last[0] / 2.0).round(), (z / CELL_M + last[1] / 2.0).round()];
    let area = |a: [f64; 2], b: [f64; 2], c: [f64; 2]| (b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1]);
    for [a, b] in open_sides(&mesh).into_iter().map(|side| side.map(cell)) {
        assert!((0..2).any(|axis| a[axis] == b[axis] && [0.0, last[axis]].contains(&a[axis])), "a crack at {a:?}");
    }
    let (mut covered, mut miss) = (0.0, 0.0f64);
    for corners in &mesh {
        let [a, b, c] = corners.map(cell);
        assert!(area(a, b, c) > 0.0);
        covered += area(a, b, c) / 2.0;
        let span =
            |axis: usize| a[axis].min(b[axis]).min(c[axis]) as usize..=a[axis].max(b[axis]).max(c[axis]) as usize;
        for at in span(1).flat_map(|y| span(0).map(move |x| [x, y])) {
            let point = at.map(|at| at as f64);
            let shares = [area(point, b, c), area(a, point, c), area(a, b, point)].map(|part| part / area(a, b, c));
            if shares.iter().all(|share| *share >= 0.0) {
                miss =
                    miss.max(((0..3).map(|at| shares[at] * corners[at][1]).sum::<f64>() - world.metres.at(at)).abs());
            }
        }
    }
    assert_eq!(covered, last[0] * last[1]);
    (mesh.len(), miss)
}

fn hills([x, y]: [f64; 2]) -> f64 {
    200.0 * (x / 31.0).sin() * (y / 23.0).cos() + 9.0 * (x / 3.0 + y / 5.0).sin() + 0.1 * x
}

#[test]
fn a_larger_error_buys_fewer_triangles() {
    let world = Made::new([300, 280], hills);
    let [fine, coarse] = [0.01, 20.0].map(|error_m| measure(&world, error_m));
    assert!(fine.0 > 140_000 && fine.1 < 0.0101, "{fine:?}");
    assert!(coarse.0 < 6000 && (10.0..=20.001).contains(&coarse.1), "{coarse:?}");
}

#[test]
fn pieces_of_a_long_world_meet_with_no_crack() {
    assert!(measure(&Made::new([2100, 20], hills), 3.0).1 <= 3.001);
}

#[test]
fn there_is_a_sea_only_where_the_world_has_one() {
    let water = |lowest: f64| {
        let export = Made::new([9, 9], |[x, _]| lowest + x * x).export(Export::new(Target::Gltf));
        triangles(&export.bytes("terrain.glb"), "water")
    };
    assert!(water(1.0).is_empty());
    assert!(water(-5.0).len() == 2 && water(-5.0).as_flattened().iter().all(|corner| corner[1] == 0.0));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: proptest::test_runner::RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_cell_is_missed_by_more_than_the_error(columns in 2..290usize, rows in 2..40usize, error_m in 0.05..40.0, rough in 0.0..30.0) {
        let world = Made::new([columns, rows], |at @ [x, y]| hills(at) + rough * (x * 12.9 + y * y * 78.2).sin());
        prop_assert!(measure(&world, error_m).1 <= error_m + 0.001);
    }
}
