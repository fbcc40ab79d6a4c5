//! What the engines get beside their heights.

use std::sync::Mutex;

use landkiln::Event;
use landkiln::export::{Export, Instancing, Target};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::made::{CELL_M, Exported, Made, slope, untextured};
use super::meshes::triangles;

const SIZE: [usize; 2] = [129, 65];
const MATERIALS: [&str; 9] = ["soil", "grass", "forest_floor", "scree", "river_bed", "cliff", "sand", "moss", "road"];

/// Adds rocks 2 m wide and turned 30 degrees, at places in metres east and north.
fn with_rocks(mut world: Made, places: &[[f64; 2]]) -> Made {
    let rows: String = places.iter().map(|[x, y]| format!("rock,\"a,\"\"b\",{x},{y},0,2,30,\n")).collect();
    let text = format!("kind,species,x,y,height_m,width_m,rotation_deg,name\ntown,city,9,9,0,80,0,\"A\nB\"\n{rows}");
    world.add_file("scatter", "scatter.csv", text.as_bytes());
    world.with_recipe(json!({"model": "landscape"}))
}

/// X, Y, Z, yaw and width of each rock.
fn rocks(export: &Exported) -> Vec<[f64; 5]> {
    let text = String::from_utf8(export.bytes("instances.csv")).unwrap();
    let numbers = |row: &str| {
        row.strip_prefix("rock,\"a,\"\"b\",").unwrap().split(',').map(|field| field.parse().unwrap()).collect()
    };
    text.lines().skip(1).map(|row| <Vec<f64>>::try_into(numbers(row)).unwrap()).collect()
}

/// The export, and its notes.
fn noted(world: &Made, target: Target, change: impl FnOnce(Export) -> Export) -> (Exported, String) {
    let notes = Mutex::new(String::new());
    let export = world.export(change(untextured(target)).on_event(|event| {
        if let Event::Note(note) = event {
            notes.lock().unwrap().push_str(note);
        }
    }));
    (export, notes.into_inner().unwrap())
}

fn is_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) -> bool {
    found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance)
}

#[test]
fn one_place_is_given_in_each_engines_own_axes_and_units() {
    let plane = slope(SIZE, [-100.0, 900.0]);
    let mut world = Made::new(SIZE, plane);
    let line = |kind: &str| {
        let geometry = json!({"type": "LineString", "coordinates": [[305, 445], [105, 245], [105, 345]]});
        json!({"geometry": geometry, "properties": {"kind": kind, "name": "Ouse", "width_m": 4}})
    };
    world.add_file(
        "features",
        "features.geojson",
        json!({"features": [line("river"), line("road")]}).to_string().as_bytes(),
    );
    // The centre of column 30 and row 20, and a place outside the outer vertices.
    let (world, up) = (with_rocks(world, &[[305.0, 445.0], [2.0, 2.0]]), plane([30.0, 20.0]));
    for (target, place, yaw, per_metre, upward, vertex) in [
        (Target::Unity, [300.0, up, 440.0], 30.0, 1.0, "y", [-300.0, up, 440.0]),
        (Target::Unreal, [-34_000.0, -12_000.0, 100.0 * up], 30.0, 100.0, "z", [-340.0, up, -120.0]),
        (Target::Godot, [300.0, up, 200.0], 330.0, 1.0, "y", [300.0, up, 200.0]),
    ] {
        let export = world.export(untextured(target));
        let [[x, y, z, turn, width]] = rocks(&export)[..] else { panic!("not one rock") };
        assert!(is_near([x, y, z], place, 0.02 * per_metre), "{target:?}: {x}, {y}, {z}");
        assert_eq!([turn, width], [yaw, 2.0 * per_metre]);
        let features: Value = serde_json::from_slice(&export.bytes("features.json")).unwrap();
        let [river, road] = ["rivers", "roads"].map(|list| {
            let line = &features[list][0];
            assert!(is_near(
                ["x", "y", "z"].map(|axis| line["points"][0][axis].as_f64().unwrap()),
                place,
                0.02 * per_metre
            ));
            assert_eq!((&line["name"], line["width"].as_f64()), (&json!("Ouse"), Some(4.0 * per_metre)));
            line["points"].as_array().unwrap().iter().map(|point| point[upward].as_f64().unwrap()).collect::<Vec<_>>()
        });
        assert!(river.is_sorted_by(|a, b| a >= b), "a river never rises");
        assert!((road[road.len() - 1] / per_metre - plane([10.0, 30.0])).abs() < 0.02, "a road does");
        for strip in [triangles(&export.bytes("water.glb"), "rivers"), triangles(&export.bytes("roads.glb"), "roads")] {
            assert!(is_near(strip[0][0], vertex, 15.0), "{target:?}: {:?}", strip[0]);
            assert!(
                strip.iter().all(|[a, b, c]| (b[2] - a[2]) * (c[0] - a[0]) > (b[0] - a[0]) * (c[2] - a[2])),
                "faces up"
            );
        }
        assert_eq!(triangles(&export.bytes("water.glb"), "sea").len(), 2);
    }
}

#[test]
fn the_recipes_materials_keep_their_sum_and_some_of_them_are_masks() {
    let mut world = Made::new(SIZE, slope(SIZE, [0.0, 9.0]));
    let entries = json!([{"name": "snow", "enabled": false}, {"name": "moss", "mask": "damp"}]);
    let recipe = json!({"model": "landscape", "material": entries, "mask": [{"name": "damp"}]});
    let grey =
        |weight: &dyn Fn(usize) -> usize| (0..SIZE[0] * SIZE[1]).map(|cell| weight(cell % SIZE[0]) as u8).collect();
    world.add("material-moss", grey(&|x| x + 100));
    let mut world = world.with_recipe(recipe.clone());
    let (export, notes) = noted(&world, Target::Unreal, |export| export);
    assert!(
        export.json["masks"] == json!(["material-moss.png"])
            && notes.contains("`materials`")
            && notes.contains("`masks`")
    );

    world.add("mask-damp", grey(&|x| x));
    for name in MATERIALS.into_iter().filter(|name| *name != "moss") {
        world.add(&format!("material-{name}"), grey(&|x| if name == "soil" { 155 - x - 7 * 3 } else { 3 }));
    }
    let world = world.with_recipe(recipe);
    let export = world.export(untextured(Target::Unity).size(65));
    assert_eq!((&export.json["materials"], &export.json["masks"]), (&json!(MATERIALS), &json!(["mask-damp.png"])));
    let (greys, packed) =
        (MATERIALS.map(|name| export.png(&format!("material-{name}.png"))), export.png("materials-1.png"));
    assert!(packed.places().all(|at| greys.iter().map(|grey| grey.at(at)).sum::<f64>() == 255.0));
    assert!(packed.places().all(|at| packed.pixel(at)[3] == greys[7].at(at)));
    assert_eq!([greys[7].at([63, 5]), export.png("mask-damp.png").at([63, 5])], [228.0, 128.0]);

    let export = world.export(untextured(Target::Godot));
    assert_eq!((export.exr("control.exr").1.at([250, 5]) as f32).to_bits() >> 22, 7 << 5, "moss, and then soil");
    let settings: Value = serde_json::from_slice(&export.bytes("scene/settings.json")).unwrap();
    assert_eq!(settings["materials"], json!(MATERIALS));
    let bytes: Vec<_> = export.png("scene/heights.png").samples.iter().map(|&byte| byte as u8).collect();
    let (heights, exr) = (bytes.as_chunks().0, export.exr("height.exr").1);
    assert!(
        heights.len() == 256 * 128
            && heights.iter().zip(exr.samples).all(|(&own, exr)| f32::from_le_bytes(own) == exr as f32)
    );
}

#[test]
fn every_printed_number_is_one_that_the_engine_takes() {
    let sized = |cell_m: f64, top_m: f64| {
        let mut world = Made::new([400, 33], slope([400, 33], [0.0, top_m]));
        world.manifest["cell_m"] = json!([cell_m, cell_m]);
        with_rocks(world, &[[10.5 * cell_m, 0.5 * cell_m]])
    };
    for (cell_m, top_m, unity_scale, godot_scale, godot_side) in [
        (117.0, 900.0, 1.0, 1.0, 512),
        (150.0, 12_000.0, 0.1, 1.0, 1024),
        (40_000.0, 900.0, 0.001, 0.001, 512),
        (0.1, 0.2, 1.0, 10.0, 512),
    ] {
        let world = sized(cell_m, top_m);
        let (unity, notes) = noted(&world, Target::Unity, |export| export);
        let [width, height, _] = unity.numbers("terrain_size");
        assert!(
            width <= 100_000.0
                && (1.0..=10_000.0).contains(&height)
                && notes.contains("multiplied") == (unity_scale != 1.0)
        );
        let top = unity.numbers::<3>("position")[1] + unity.raw("height.raw", 513).at([512, 512]) / 65536.0 * height;
        let expected = [399.0 * cell_m, top_m, 10.0 * cell_m].map(|metres| metres * unity_scale);
        assert!(is_near([width, top, rocks(&unity)[0][0]], expected, 0.05), "{cell_m}");

        let (godot, notes) = noted(&world, Target::Godot, |export| export.bare(true));
        let ([spacing], [scale]) = (godot.numbers("vertex_spacing"), godot.numbers("import_scale"));
        assert!((0.25..=100.0).contains(&spacing) && notes.contains("multiply") == (godot_scale != 1.0));
        assert_eq!((scale, &godot.json["size"][0], godot.json.get("project")), (godot_scale, &json!(godot_side), None));
        assert!((spacing * f64::from(godot_side - 1) / (399.0 * cell_m * scale) - 1.0).abs() < 1e-6);
    }
    let tiled = sized(CELL_M, 900.0).export(untextured(Target::Unity).tile(33));
    assert_eq!((&tiled.json["batch_folder"], tiled.numbers::<3>("total_size")[0].round()), (&json!("batch"), 3990.0));
    assert_eq!(tiled.bytes("batch/height_02_00.raw"), tiled.bytes("height_2_0.raw"));
    let (_, notes) = noted(&sized(1000.0, 900.0), Target::Unity, |export| export.tile(65));
    assert!(notes.contains("Import Raw on each tile") && !notes.contains("multiplied"), "{notes}");
}

fn rough([x, y]: [f64; 2]) -> f64 {
    90.0 * (x / 31.0).sin() + 9.0 * (x * 12.9 + y * y * 78.2).sin()
}

/// The height at X and Z of the one among some triangles that lies there.
fn height_on(triangles: &[[[f64; 3]; 3]], [x, z]: [f64; 2]) -> f64 {
    let area = |b: [f64; 3], c: [f64; 3]| (b[2] - z) * (c[0] - x) - (b[0] - x) * (c[2] - z);
    let height = |&[a, b, c]: &[[f64; 3]; 3]| {
        let parts = [area(b, c), area(c, a), area(a, b)];
        let whole: f64 = parts.iter().sum();
        parts
            .iter()
            .all(|part| part / whole >= 0.0)
            .then(|| (parts[0] * a[1] + parts[1] * b[1] + parts[2] * c[1]) / whole)
    };
    triangles.iter().find_map(height).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4, rng_seed: proptest::test_runner::RngSeed::Fixed(20), failure_persistence: None, ..Default::default() })]

    #[test]
    fn things_stand_on_the_triangles_of_the_exported_ground(
        rows in 300..520usize,
        shares in prop::collection::vec([0.03..0.97, 0.01..0.99], 600),
    ) {
        let places: Vec<_> = shares.iter().map(|[x, y]| [x * 40.0 * CELL_M, y * rows as f64 * CELL_M]).collect();
        let world = with_rocks(Made::new([40, rows], rough), &places);
        let unreal = world.export(untextured(Target::Unreal));
        let (words, scale, location) = (unreal.png("height.png"), unreal.numbers::<3>("scale"), unreal.numbers::<3>("location"));
        prop_assert_eq!(rocks(&unreal).len(), places.len());
        for [x, y, z, ..] in rocks(&unreal) {
            let at = [0, 1].map(|axis| [x, y][axis] / scale[axis] + (words.size[axis] - 1) as f64 / 2.0);
            let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|step| {
                let [x, y] = [0, 1].map(|axis| at[axis].floor() + step[axis]);
                [x, location[2] + (words.at([x as usize, y as usize]) - 32768.0) / 128.0 * scale[2], y]
            });
            prop_assert!((height_on(&[[a, b, d], [a, c, d]], at) - z).abs() < 1.0);
        }

        let glb = world.export(Export::new(Target::Gltf).error(15.0).trees(Instancing::Nodes)).bytes("terrain.glb");
        let scene: Value = serde_json::Deserializer::from_slice(&glb[20..]).into_iter().next().unwrap().unwrap();
        let nodes = scene["nodes"].as_array().unwrap().iter().filter_map(|node| node.get("translation"));
        let (ground, stands) = (triangles(&glb, "terrain"), nodes.map(|at| [0, 1, 2].map(|axis| at[axis].as_f64().unwrap())));
        prop_assert_eq!(stands.filter(|&[x, y, z]| (height_on(&ground, [x, z]) - y).abs() < 0.01).count(), places.len());
    }
}
