use std::collections::BTreeSet;

use landkiln::export::{Export, Target};
use landkiln::{Job, Layer};
use proptest::prelude::*;
use serde_json::json;

use super::made::{CELL_M, Exported, Made, slope, untextured};
use crate::maps::GPU;
use crate::worlds::{Map, recipe};

#[test]
fn all_65536_values_survive_every_format() {
    let world = Made::new([256, 256], |[x, y]| -100.0 + (x + 256.0 * y) / 65.535);
    let [png, raw, exr, godot] =
        [Target::Png16, Target::R16, Target::Exr, Target::Godot].map(|target| world.export(untextured(target)));
    for picture in [png.png("height.png"), raw.raw("height.r16", 256)] {
        assert_eq!(picture.miss(|sample| sample, |[x, y]| x + 256.0 * y), 0.0);
    }
    for (_, picture) in [exr.exr("height.exr"), godot.exr("height.exr")] {
        assert_eq!(picture.samples.iter().map(|sample| sample.to_bits()).collect::<BTreeSet<_>>().len(), 65536);
    }
}

#[test]
fn a_png_has_no_gamma_and_a_flat_world_keeps_its_height() {
    let export = Made::new([8, 8], |_| 500.0).export(Export::new(Target::Png16).range(0.0, 1000.0));
    assert!(export.png("height.png").samples.iter().all(|&sample| sample == 32768.0));
    let bytes = export.bytes("height.png");
    assert!(!bytes.windows(4).any(|kind| [b"gAMA", b"sRGB", b"iCCP"].iter().any(|chunk| kind == *chunk)));
}

#[test]
fn tiles_share_one_range_and_exr_is_in_metres() {
    let (size, range) = ([600, 520], [-400.0, 3000.0]);
    let (world, plane) = (Made::new(size, slope(size, range)), slope(size, range));
    let [png, exr] = [Target::Png16, Target::Exr].map(|target| world.export(untextured(target).tile(300)));
    assert_eq!((png.numbers("range_m"), png.numbers("tiles")), (range, [2.0, 2.0]));
    for [x, y] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
        let expected = |at: [f64; 2]| plane([at[0] + 300.0 * x, at[1] + 300.0 * y]);
        let words = png.png(&format!("height_x{x}_y{y}.png"));
        assert_eq!(words.size, [300, if y == 0.0 { 300 } else { 220 }]);
        assert!(words.miss(|word| -400.0 + word * 3400.0 / 65535.0, expected) < 1.01 * world.rounding_m);
        assert!(exr.exr(&format!("height_x{x}_y{y}.exr")).1.miss(|metres| metres, expected) < 1.01 * world.rounding_m);
    }
}

#[test]
fn baked_heights_are_copied_exactly() {
    let (folder, recipe) = (tempfile::tempdir().unwrap(), recipe("ising-map", "size=300x270"));
    let world = Job::new(&recipe).layers(&[Layer::Height, Layer::Height16]).generate(&GPU).unwrap();
    world.save(folder.path()).unwrap();
    crate::worlds::assert_has_relief(folder.path());
    let (channels, exr) = Exported::of(folder.path(), Export::new(Target::Exr)).exr("height.exr");
    assert!(channels == "Y" && exr.samples == Map::of(&world, Layer::Height).values);
    let words = Exported::of(folder.path(), Export::new(Target::Png16)).png("height.png");
    assert!(words.samples.iter().zip(Map::of(&world, Layer::Height16).values).all(|(a, b)| (a - b).abs() <= 1.0));
}

#[test]
fn shrinking_averages_and_does_not_alias() {
    let world = Made::new([800, 16], |[x, _]| 100.0 * (x % 2.0)).with_recipe(json!({"world": {"wrap": "east-west"}}));
    let (_, picture) = world.export(Export::new(Target::Exr).size(100)).exr("height.exr");
    assert!(picture.miss(|metres| metres, |_| 50.0) < 5.0);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: proptest::test_runner::RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_plane_stays_a_plane_at_any_size(columns in 2..600usize, rows in 2..600usize, size in 2..700u32) {
        let plane = slope([columns, rows], [-100.0, 900.0]);
        let world = Made::new([columns, rows], plane);
        let export = world.export(Export::new(Target::Exr).size(size));
        let ((_, picture), spacing) = (export.exr("height.exr"), export.numbers::<2>("spacing_m"));
        prop_assert_eq!(picture.size[0].max(picture.size[1]), size as usize);
        let miss = picture.miss(|metres| metres, |at| plane([0, 1].map(|axis| at[axis] * spacing[axis] / CELL_M)));
        prop_assert!(miss < world.rounding_m + 0.002, "{miss}");
    }
}
