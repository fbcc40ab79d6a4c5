use landkiln::export::{Export, Target};
use serde_json::json;

use super::made::{CELL_M, Made, slope, untextured};

const RANGE: [f64; 2] = [-100.0, 900.0];

#[test]
fn unity_gets_a_real_last_row_with_the_marked_corner_in_place() {
    let plane = slope([512, 512], RANGE);
    let world = Made::new([512, 512], |at| if at == [0.0, 0.0] { 890.0 } else { plane(at) });
    let export = world.export(untextured(Target::Unity));
    let (raw, [width, height, length]) = (export.raw("height.raw", 513), export.numbers("terrain_size"));
    let (decode, step) = (|word| export.numbers::<3>("position")[1] + word / 65536.0 * height, height / 65536.0);
    assert_eq!((raw.size, [width, length]), ([513, 513], [511.0 * CELL_M; 2]));
    assert!((decode(raw.at([0, 512])) - 890.0).abs() < step, "the north-west is the start of the last row");
    for at @ [x, z] in raw.places().filter(|&[x, z]| x > 1 || z < 511) {
        assert!((decode(raw.at(at)) - plane([x, 512 - z].map(|at| at as f64 * 511.0 / 512.0))).abs() < step, "{at:?}");
    }
    let splat = export.png("splat.png");
    assert_eq!((splat.size, splat.pixel([9, 0])), ([512, 512], &[0.0, 0.0, 0.0, 255.0][..]));
}

#[test]
fn the_sea_is_at_zero_by_the_printed_numbers() {
    let world = Made::new([127, 127], |[x, _]| [-200.0, 0.0, 800.0][(x / 43.0) as usize]);
    let unity = world.export(untextured(Target::Unity));
    let word = unity.raw("height.raw", 129).at([64, 64]);
    assert!((unity.numbers::<3>("position")[1] + word / 65536.0 * unity.numbers::<3>("terrain_size")[1]).abs() < 1e-3);
    let unreal = world.export(untextured(Target::Unreal));
    let word = unreal.png("height.png").at([63, 63]);
    assert!(
        (unreal.numbers::<3>("location")[2] + (word - 32768.0) / 128.0 * unreal.numbers::<3>("scale")[2]).abs() < 0.1
    );
    let word = world.export(Export::new(Target::Minecraft)).png("height.png").at([63, 63]);
    assert!((-64.0 + word / 65535.0 * 383.0 - 62.0).abs() < 383.0 / 65535.0);
}

#[test]
fn a_high_plateau_with_little_relief_is_not_clipped() {
    let plane = slope([33, 33], [8123.456, 8123.956]);
    let export = Made::new([33, 33], plane).export(untextured(Target::Unity));
    let (y, height) = (export.numbers::<3>("position")[1], export.numbers::<3>("terrain_size")[1]);
    let miss = export.raw("height.raw", 33).miss(|word| y + word / 65536.0 * height, |[x, z]| plane([x, 32.0 - z]));
    assert!(miss < height / 65536.0, "{miss}");
}

#[test]
fn unity_tiles_count_from_the_south_west_and_share_their_edges() {
    let world = Made::new([500, 400], |[x, y]| 300.0 * (x / 9.0).sin() * (y / 7.0).cos() - 3.0 * y);
    let export = world.export(untextured(Target::Unity).tile(257));
    let [first, east, north] = ["0_0", "1_0", "0_1"].map(|place| export.raw(&format!("height_{place}.raw"), 257));
    assert!((0..257).all(|at| first.at([256, at]) == east.at([0, at]) && first.at([at, 256]) == north.at([at, 0])));
    assert!(north.samples.iter().sum::<f64>() > first.samples.iter().sum());
    let splat = export.png("splat_1_1.png");
    assert!(splat.size == [256, 256] && splat.places().all(|at| splat.pixel(at).iter().sum::<f64>() == 255.0));
}

#[test]
fn copies_of_a_wrapped_world_join() {
    let world = Made::new([64, 64], |[x, y]| x * x + y).with_recipe(json!({"world": {"wrap": "east-west"}}));
    let export = world.export(untextured(Target::Unity));
    let raw = export.raw("height.raw", 65);
    assert!((0..65).all(|z| raw.at([0, z]) == raw.at([64, z])));
    assert_eq!(export.numbers::<3>("terrain_size")[0], 64.0 * CELL_M);
}

#[test]
fn unreal_decodes_within_a_step_whole_and_in_tiles() {
    let plane = slope([512, 256], RANGE);
    let world = Made::new([512, 256], plane);
    for (tile, overlap, file, size, first) in [
        (8129, false, "height.png", [505, 253], 0.0),
        (253, false, "height_x1_y0.png", [253, 253], 253.0),
        (253, true, "height_x1_y0.png", [253, 253], 252.0),
    ] {
        let export = world.export(untextured(Target::Unreal).tile(tile).overlap(overlap));
        let (words, [x_cm, y_cm, scale], [_, _, z]) =
            (export.png(file), export.numbers("scale"), export.numbers("location"));
        let expected = |[x, y]: [f64; 2]| plane([(first + x) * x_cm, y * y_cm].map(|cm| cm / 100.0 / CELL_M));
        assert!(words.miss(|word| (z + (word - 32768.0) / 128.0 * scale) / 100.0, expected) < scale / 12800.0);
        assert_eq!((words.size, export.numbers("components")), (size, [4.0, 2.0]));
        let weights = ["soil", "plants", "rock", "snow"]
            .map(|name| export.png(&file.replace("height", &format!("weight-{name}"))));
        assert!(words.places().all(|at| weights.iter().map(|weight| weight.at(at)).sum::<f64>() == 255.0));
        assert_eq!(weights[3].at([5, 0]), 255.0);
    }
}

#[test]
fn godot_gets_rgb_metres_in_whole_regions() {
    let plane = slope([513, 300], RANGE);
    let world = Made::new([513, 300], plane);
    let export = world.export(untextured(Target::Godot));
    let ((channels, metres), [spacing]) = (export.exr("height.exr"), export.numbers("vertex_spacing"));
    assert_eq!((&*channels, metres.size), ("BGR", [512, 512]));
    assert!(metres.miss(|metres| metres, |at| plane(at.map(|at| at * spacing / CELL_M))) < world.rounding_m + 0.001);
    let control = export.exr("control.exr").1;
    let fields =
        |y| [(27, 31), (22, 31), (14, 255)].map(|(shift, mask)| (control.at([7, y]) as f32).to_bits() >> shift & mask);
    assert_eq!([fields(0), fields(100), fields(200)], [[3, 0, 0], [3, 0, 85], [0, 3, 85]]);
}

#[test]
fn minecraft_fits_the_build_limits() {
    let plane = slope([100, 60], [-2000.0, 3000.0]);
    let export = Made::new([100, 60], plane).export(Export::new(Target::Minecraft));
    let (words, [block_m]) = (export.png("height.png"), export.numbers("block_height_m"));
    let step = 383.0 / 65535.0;
    assert!(words.miss(|word| (-64.0 + word * step - 62.0) * block_m, plane) < step * block_m);
    assert!(words.size == [100, 60] && words.samples.iter().all(|word| (1.0..65535.0).contains(word)));
}
