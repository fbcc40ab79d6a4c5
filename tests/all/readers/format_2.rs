//! What was saved in format 2 opens in every later version. This fixture is never made again.

use landkiln::{HeightMap, Job, Layer, ReadOptions, Recipe, Samples};

use super::fixture;
use crate::maps::GPU;

#[test]
fn a_window_with_a_shape_and_stages_verifies_and_bakes_to_its_own_heights() {
    let folder = fixture("format-2/window");
    landkiln::verify(&folder).unwrap();
    let stored = HeightMap::open(folder.join("height.tif"), &ReadOptions::default()).unwrap().metres().unwrap();
    let world = Job::new(&Recipe::load(&folder).unwrap()).layers(&[Layer::Height]).generate(&GPU).unwrap();
    assert!(stored.iter().any(|&metres| metres != stored[0]));
    assert_eq!(world.layer(Layer::Height), Some(&Samples::F32(stored)));
}
