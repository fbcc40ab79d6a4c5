//! Kernels are shaped by the kind of adapter. Any one driver can run all the shapes.

use super::*;
use crate::gpu::{AdapterKind, Gpu};

#[test]
fn kernels_shaped_for_a_gpu_and_for_a_processor_bake_the_same_bytes() {
    let mut recipe = Recipe::load("continents").unwrap();
    recipe.set("size", "301x149").unwrap();
    recipe.set("world.grid", "256").unwrap();
    let [hardware, software] = [AdapterKind::Discrete, AdapterKind::Software].map(|kind| {
        let (gpu, scratch) = (Gpu::open().unwrap().posing_as(kind), tempfile::tempdir().unwrap());
        let dir = scratch.path().join("world");
        Job::new(&recipe).layers(Layer::ALL).bake(&gpu, &dir).unwrap();
        let heights = crate::HeightMap::open(dir.join("height.tif"), &Default::default()).unwrap().metres().unwrap();
        assert!(heights.iter().any(|&metres| metres > 100.0));
        if kind == AdapterKind::Discrete {
            gpu.leave_translations("wrapped");
        }
        contents(&dir)
    });
    assert!(hardware.len() > 15);
    assert_eq!(hardware, software);
}
