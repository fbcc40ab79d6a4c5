use std::fs::File;
use std::io::BufReader;

use serde_json::json;

use super::running::{Running, copy_world};
use crate::sandbox::Sandbox;

const SIDE: usize = 260;

/// The rows that are final, and the samples.
fn tile(viewer: &Running, path: &str) -> (usize, Vec<u8>) {
    let mut reply = viewer.get(&format!("/api/worlds/{path}"));
    assert_eq!(reply.status, 200, "{}", reply.text());
    let samples = reply.body.split_off(4);
    (u32::from_ne_bytes(reply.body.try_into().unwrap()) as usize, samples)
}

/// A tile, once all of it is read.
pub fn whole_tile(viewer: &Running, path: &str) -> Vec<u8> {
    std::iter::repeat_with(|| tile(viewer, path)).find(|tile| tile.0 == SIDE).unwrap().1
}

pub fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|bytes| f32::from_ne_bytes(*bytes)).collect()
}

/// As the `tiff` crate reads them.
pub fn heights(sandbox: &Sandbox, world: &str) -> Vec<f32> {
    let file = BufReader::new(File::open(sandbox.path(world).join("height.tif")).unwrap());
    let samples = tiff::decoder::Decoder::new(file).unwrap().read_image().unwrap();
    let tiff::decoder::DecodingResult::F32(heights) = samples else { panic!("heights are floats") };
    heights
}

#[test]
fn tiles_hold_the_files_samples_and_their_means_with_a_border_that_wraps_or_clamps() {
    let sandbox = Sandbox::new();
    for (wrap, [columns, rows]) in [("none", [601, 259]), ("east-west", [520, 300])] {
        sandbox.succeeds(&format!("generate four-equations --size {columns}x{rows} --set world.wrap={wrap} -o {wrap}"));
        let (viewer, mut expected) = (Running::start(&sandbox, wrap), heights(&sandbox, wrap));
        let mut size: [usize; 2] = [columns, rows];
        for level in 0..3 {
            let at = |x: isize, y: isize| {
                let x = if wrap == "none" { x.clamp(0, size[0] as isize - 1) } else { x.rem_euclid(size[0] as isize) };
                expected[y.clamp(0, size[1] as isize - 1) as usize * size[0] + x as usize]
            };
            for (x, y) in (0..size[0].div_ceil(256)).flat_map(|x| (0..size[1].div_ceil(256)).map(move |y| (x, y))) {
                // height16 is a PNG, which takes the other way in. Its step is a 65535th of at most 1000 m.
                for (layer, error) in [("height", 1e-3), ("height16", 0.02)] {
                    let found = floats(&whole_tile(&viewer, &format!("0/tiles/{layer}/{level}/{x}/{y}")));
                    for (index, found) in found.iter().enumerate() {
                        let wanted = at((256 * x + index % SIDE) as isize - 2, (256 * y + index / SIDE) as isize - 2);
                        assert!((found - wanted).abs() < error, "{wrap} {layer} {level}/{x}/{y} at {index}");
                    }
                }
            }
            let half = size.map(|side| side.div_ceil(2));
            let mean = |cell: usize| {
                let finer = |part: usize| {
                    let [x, y] = [2 * (cell % half[0]) + part % 2, 2 * (cell / half[0]) + part / 2];
                    expected[y.min(size[1] - 1) * size[0] + x.min(size[0] - 1)]
                };
                (0..4).map(finer).sum::<f32>() / 4.0
            };
            (expected, size) = ((0..half[0] * half[1]).map(mean).collect(), half);
        }
        let value = viewer.get("/api/worlds/0/cells/300/200").json()["height"][0].as_f64().unwrap();
        assert_eq!(value as f32, heights(&sandbox, wrap)[200 * columns + 300]);
        let masks = whole_tile(&viewer, "0/tiles/land/2/0/0");
        assert!(masks.iter().all(|id| [0, 255].contains(id)) && masks.contains(&0) && masks.contains(&255));
        assert!(viewer.get("/api/worlds/0/tiles/map/0/0/0").body.len() == 4 + 3 * SIDE * SIDE);
        assert!(viewer.get("/api/worlds/0/tiles/height/0/0/0/260").body.is_empty());
        for outside in
            ["tiles/map/3/0/0", "tiles/map/0/3/0", "tiles/map/40/0/4294967295", "cells/601/0", "tiles/rain/0/0/0"]
        {
            viewer.get(&format!("/api/worlds/0/{outside}")).is_refusal(400, "this world has no");
        }
    }
}

#[test]
fn a_world_of_format_1_opens_with_no_gpu_and_a_damaged_file_is_named() {
    let sandbox = Sandbox::without_driver();
    copy_world(&sandbox);
    // With its port taken, a viewer that lets the file pass ends too.
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    for name in ["map.png", "height.tif"] {
        let (path, whole) = (format!("world/{name}"), sandbox.get(&format!("world/{name}")));
        for kept in [0, 20, whole.len() / 2, whole.len() - 9] {
            sandbox.put(&path, &whole[..kept]);
            sandbox.fails(
                &format!("view world --port {}", taken.local_addr().unwrap().port()),
                2,
                &format!("{name} is damaged"),
            );
        }
        sandbox.put(&path, whole);
    }
    let mut map = sandbox.get("world/map.png");
    map[100..200].fill(0xff);
    sandbox.put("world/map.png", map);
    let (before, viewer) = (sandbox.files(""), Running::start(&sandbox, "world"));
    let world = &viewer.get("/api/start").json()["world"];
    assert_eq!((&world["globe"], &world["layers"][0]["name"]), (&json!(false), &json!("height")));
    assert_eq!(floats(&whole_tile(&viewer, "0/tiles/height/0/0/0"))[2 * SIDE + 2], heights(&sandbox, "world")[0]);
    assert_eq!(whole_tile(&viewer, "0/tiles/wind/0/0/0").len(), 8 * SIDE * SIDE);
    viewer.get("/api/worlds/0/tiles/map/0/0/0").is_refusal(500, "map.png is damaged");
    assert!(viewer.get("/api/worlds/0/cells/0/0").json()["height"].is_array());
    assert!(sandbox.files("") == before);
}
