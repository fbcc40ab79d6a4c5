//! `erode --mask`, and `carve`, which `sculpt` shares its work with.

use landkiln::{HeightMap, ReadOptions};

use crate::maps::{cells, png, png16};
use crate::sandbox::Sandbox;
use crate::worlds::Map;

const SIDE: u32 = 256;

/// From 0 to 1.
fn blobs() -> Vec<f32> {
    let bell = |east: f32, south: f32, width: f32| (-(east * east + south * south) / (width * width)).exp();
    cells([SIDE; 2], |x, y| 0.05 + 0.9 * bell(x - 90.0, y - 100.0, 55.0) + 0.5 * bell(x - 190.0, y - 170.0, 40.0))
}

fn heights(sandbox: &Sandbox, file: &str) -> Map {
    let metres = HeightMap::open(sandbox.path(file), &ReadOptions::default()).unwrap().metres().unwrap();
    Map { size: [SIDE as usize; 2], values: metres.into_iter().map(f64::from).collect() }
}

#[test]
fn black_keeps_a_map_exactly_white_erodes_it_fully_and_grey_halfway() {
    let sandbox = Sandbox::new();
    sandbox.put("fine.png", png16([SIDE; 2], &crate::maps::words(&blobs())));
    sandbox
        .put("stepped.png", png([SIDE; 2], &Vec::from_iter(blobs().iter().map(|share| (255.0 * share) as u8)), |_| ()));
    sandbox.put("mask.png", png([4, 4], &[0, 0, 128, 255].repeat(4), |_| ()));
    for (input, recipe) in [("fine.png", "erosion"), ("stepped.png", "carve")] {
        sandbox.succeeds(&format!("erode {input} --recipe {recipe} --mask mask.png --force -o masked.tif"));
        sandbox.succeeds(&format!("erode {input} --recipe {recipe} --force -o all.tif"));
        let [before, masked, all] = [input, "masked.tif", "all.tif"].map(|file| heights(&sandbox, file));
        for cell in 0..before.values.len() {
            let (share, whole_m) =
                ([0.0, 0.0, 128.0 / 255.0, 1.0][cell % 256 / 64], all.values[cell] - before.values[cell]);
            let error_m = masked.values[cell] - before.values[cell] - share * whole_m;
            assert!(error_m.abs() <= 0.002 * share, "{input}: {error_m} m in cell {cell}");
        }
        assert!(masked.values != before.values);
    }
    sandbox.put("wide.png", png([4, 1], &[255; 4], |_| ()));
    sandbox.fails("erode fine.png --mask wide.png -o other.tif", 2, "not the shape of the map");
    sandbox.fails("erode fine.png --mask mask.png --force -o mask.png", 2, "mask.png");
}

#[test]
fn a_sculpt_keeps_its_masses_and_gets_branching_valleys() {
    let sandbox = Sandbox::new();
    sandbox.put("blobs.png", png16([SIDE; 2], &crate::maps::words(&blobs())));
    sandbox.put(
        "sculpt.toml",
        format!("{}size = 256\nstage = [{{ name = 's', kind = 'sculpt', file = 'blobs.png' }}]", super::LEVEL),
    );
    sandbox.succeeds("erode blobs.png --recipe carve -o carved.tif");
    sandbox.succeeds("generate sculpt.toml --layers height -o world");
    // Each valley that crosses a circle round the higher mass. The further out, the more must have joined or begun.
    let valleys = |map: &Map, radius: f64| {
        let round = (0..184).map(|step| (f64::from(step) * 2.0).to_radians().sin_cos());
        let heights: Vec<_> = round
            .map(|(sine, cosine)| map.at([(90.5 + radius * cosine) as usize, (100.5 + radius * sine) as usize]))
            .collect();
        heights
            .windows(7)
            .filter(|seven| seven.iter().all(|&other| other >= seven[3]) && seven[0].min(seven[6]) > seven[3] + 12.0)
            .count()
    };
    let before = heights(&sandbox, "blobs.png");
    assert_eq!(valleys(&before, 45.0), 0);
    for file in ["carved.tif", "world/height.tif"] {
        let after = heights(&sandbox, file);
        let [coarse, own] = [&before, &after].map(|map| map.reduced(16));
        let worst_m = coarse.values.iter().zip(&own.values).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(coarse.likeness(&own)[1] > 0.995 && worst_m < 90.0, "{file}: {worst_m} m");
        assert!(valleys(&after, 45.0) >= 10, "{file}: {}", valleys(&after, 45.0));
    }
}
