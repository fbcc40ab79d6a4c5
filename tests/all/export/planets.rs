use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use landkiln::export::{Encoding, Export, Target};
use serde_json::json;

use super::made::{Made, Picture};
use super::meshes::{open_sides, triangles};
use super::web::decode;

const RADIUS_M: f64 = 50_000.0;
const FACES: [&str; 6] = ["px", "nx", "py", "ny", "pz", "nz"];

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// It differs under any turn or mirroring.
fn height(direction @ [x, y, z]: [f64; 3]) -> f64 {
    (300.0 * x + 700.0 * y + 150.0 * z) / length(direction)
}

fn direction(longitude: f64, latitude: f64) -> [f64; 3] {
    [latitude.cos() * longitude.sin(), latitude.sin(), latitude.cos() * longitude.cos()]
}

fn planet(width: usize) -> Made {
    let cell = TAU / width as f64;
    let mut made =
        Made::new([width, width / 2], |[x, y]| height(direction((x + 0.5) * cell - PI, PI / 2.0 - (y + 0.5) * cell)));
    made.add("normal", [128, 128, 255].repeat(width * width / 2));
    made.with_recipe(json!({"model": "planet", "planet": {"radius_m": RADIUS_M}}))
}

/// The place on the cube of a texel, by the table of Vulkan's specification, in whole numbers.
fn on_cube(face: usize, at: [usize; 2], side: usize) -> [i64; 3] {
    let (one, [s, t]) = (side as i64 - 1, at.map(|at| 2 * at as i64 + 1 - side as i64));
    [[one, -t, -s], [-one, -t, s], [s, one, t], [s, -one, -t], [s, -t, one], [-s, -t, -one]][face]
}

fn assert_edges_agree(faces: &[Picture]) {
    let (mut seen, side) = (BTreeMap::new(), faces[0].size[0]);
    for (face, picture) in faces.iter().enumerate() {
        for at in picture.places() {
            assert_eq!(*seen.entry(on_cube(face, at, side)).or_insert(picture.pixel(at)), picture.pixel(at));
        }
    }
    assert_eq!(seen.len(), 6 * side * side - 12 * side + 8);
}

#[test]
#[should_panic(expected = "right: [1.0]")]
fn the_check_of_edges_notices_one_wrong_texel() {
    let mut faces = FACES.map(|_| Picture { size: [3, 3], channels: 1, samples: vec![0.0; 9] });
    assert_edges_agree(&faces);
    faces[5].samples[1] = 1.0;
    assert_edges_agree(&faces);
}

#[test]
fn cube_faces_lie_in_place_and_agree_on_every_edge() {
    for (width, side) in [(256, 64), (600, 33), (300, 260)] {
        let export = planet(width).export(Export::new(Target::Cube).size(side as u32));
        let [heights, maps, normals] =
            ["height", "map", "normal"].map(|layer| FACES.map(|face| export.png(&format!("{layer}-{face}.png"))));
        [&heights, &maps, &normals].into_iter().for_each(|faces| assert_edges_agree(faces));
        let [low, high] = export.numbers("range_m");
        for (face, at) in (0..6).flat_map(|face| heights[0].places().map(move |at| (face, at))) {
            let toward = on_cube(face, at, side).map(|part| part as f64);
            // No row lies on a pole, so there the nearest one stands for it.
            let allowed_m = if toward[1].abs() > 0.999 * length(toward) { 9.0 } else { 1.0 };
            assert!(
                (low + heights[face].at(at) * (high - low) / 65535.0 - height(toward)).abs() < allowed_m,
                "{face} {at:?}"
            );
            let normal = normals[face].pixel(at);
            assert!((0..3).all(|axis| (normal[axis] / 127.5 - 1.0 - toward[axis] / length(toward)).abs() < 0.02));
        }
    }
}

#[test]
fn every_mip_of_the_cube_texture_agrees_on_its_edges() {
    let export = planet(256).export(Export::new(Target::Cube));
    let bytes = export.bytes("map.ktx2");
    let reader = ktx2::Reader::new(&bytes).unwrap();
    assert_eq!((reader.header().face_count, reader.header().level_count), (6, 7));
    for (mip, level) in reader.levels().enumerate().take(6) {
        let face = |bytes: &[u8]| Picture {
            size: [64 >> mip; 2],
            channels: 4,
            samples: bytes.iter().map(|&byte| byte.into()).collect(),
        };
        let faces: Vec<_> = level.data.chunks(level.data.len() / 6).map(face).collect();
        assert_edges_agree(&faces);
        assert!(mip > 0 || faces[3].pixel([5, 9])[..3] == *export.png("map-ny.png").pixel([5, 9]));
    }
}

#[test]
fn each_level_of_the_sphere_is_closed_and_displaced() {
    let export = planet(256).export(Export::new(Target::Gltf).size(256));
    for (level, file) in ["terrain.glb", "terrain-lod1.glb", "terrain-lod2.glb", "terrain-lod3.glb"].iter().enumerate()
    {
        let mesh = triangles(&export.bytes(file), "planet");
        assert_eq!((mesh.len(), open_sides(&mesh).len()), ((12 * 32 * 32) >> (2 * level), 0));
        for &[a, b, c] in &mesh {
            let outward: f64 =
                (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum();
            assert!(
                outward > 0.0 && (length(a) - RADIUS_M - height(a).max(0.0)).abs() < f64::from(10 << level),
                "{a:?}"
            );
        }
    }
}

#[test]
fn web_tiles_of_a_planet_are_reprojected() {
    let export = planet(512).export(Export::new(Target::Xyz));
    assert_eq!(export.numbers("maxzoom"), [1.0]);
    for [zoom, x, y] in [[0, 0, 0], [1, 0, 0], [1, 1, 1]] {
        let tile = export.png(&format!("{zoom}/{x}/{y}.png"));
        for at in tile.places() {
            let [east, south] = [256 * x + at[0], 256 * y + at[1]]
                .map(|pixel| TAU * (pixel as f64 + 0.5) / f64::from(256 << zoom) - PI);
            let expected = height(direction(east, -south.sinh().atan()));
            assert!((decode(Encoding::TerrainRgb, tile.pixel(at)) - expected).abs() < 0.1, "{zoom} {at:?}");
        }
    }
}
