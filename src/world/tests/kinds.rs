//! Every kind of stage, in every phase that it suits. A new kind is taken up by itself.

use crate::gpu::tests::gpu;
use crate::stages::kinds::examples;
use crate::{HeightMap, Job, Layer, Recipe};

/// In these tests the runner also fails any stage that reads further than it declared.
#[test]
fn each_changes_the_heights_and_gives_the_same_in_tiles() {
    let hills = (0..135 * 24)
        .map(|cell| 600.0 + 300.0 * (libm::sinf(0.3 * (cell % 135) as f32) + libm::sinf(0.5 * (cell / 135) as f32)));
    let map = HeightMap::from_metres([135, 24], 100.0, hills.collect()).unwrap();
    let heights = |text: &str, tile: u32| {
        let recipe =
            Recipe::from_toml(&format!("size = 270\nworld.wrap = 'east-west'\ngray_scott.steps = 4\n{text}")).unwrap();
        let world =
            Job::new(&recipe).from(&map).layers(&[Layer::Height, Layer::Wear]).tile(tile).generate(gpu()).unwrap();
        [Layer::Height, Layer::Wear].map(|layer| world.layer(layer).cloned())
    };
    let plain = heights("", 512);
    for text in examples() {
        let whole = heights(&text, 512);
        assert!(whole[0] != plain[0], "this changes nothing:\n{text}");
        assert!(heights(&text, 256) == whole, "tiles change this:\n{text}");
    }
}

#[test]
fn no_built_in_stage_reads_further_than_it_declared() {
    // The second has rungs fine enough for terraces and for the crowns of trees.
    let fine = "size = '1000x250'\nworld.extent_m = 2000\nstream_power.peak_m = 300\nising.land_fraction = 0.8";
    for (keys, tiles) in [("size = '300x40'", 2), (fine, 4), ("size = '300x40'\ndetail.method = 'gullies'", 2)] {
        let recipe = Recipe::from_toml(&format!("{keys}\nworld.grid = 128\ngray_scott.steps = 4")).unwrap();
        let world = Job::new(&recipe).layers(Layer::ALL).tile(256).generate(gpu()).unwrap();
        assert_eq!(world.report().tiles, tiles);
    }
}

#[test]
fn no_landform_and_nothing_that_is_drawn_built_or_masked_reads_further_than_it_declared() {
    let stored =
        |name| Recipe::load(format!("{}/tests/fixtures/format-2/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let drawn = Job::new(&stored("drawn")).layers(Layer::ALL);
    // On cells fine enough for crevasses and ripples.
    let landforms =
        Job::new(stored("landforms").set("size", 1536).unwrap()).layers(&[Layer::Map]).window([300, 200, 300, 200]);
    for job in [drawn, landforms] {
        assert_eq!(job.named_layers(&["masks", "materials"]).tile(256).generate(gpu()).unwrap().report().tiles, 2);
    }
}

#[test]
fn the_walk_through_prints_the_code_that_runs() {
    let code = [
        include_str!("../../../shaders/land/terrace.wgsl"),
        include_str!("../../stages/operators/terrace.rs"),
        include_str!("../../stages/kinds.rs"),
    ];
    let blocks: Vec<_> = include_str!("../../../docs/writing-a-pass.md").split("```").skip(1).step_by(2).collect();
    assert_eq!(blocks.len(), code.len());
    for (block, file) in blocks.into_iter().zip(code) {
        assert!(file.contains(block.split_once('\n').unwrap().1), "{block}");
    }
}
