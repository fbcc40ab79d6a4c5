//! Cones, craters, lava and ash.

use super::{baked, median};
use crate::drawing::{Baked, distance, square};

const AT: [f64; 2] = [5500.0, 6400.0];
const MASKS: &str = "mask = [{ name = 'lava', lava = [0.3, 1] }, { name = 'ash', ash = [0.5, 1] }]";

fn volcano(seed: u64, keys: &str) -> Baked {
    let own = format!("kind = 'volcano', at = {AT:?}, width_m = 9000, height_m = 1400, crater = 0.1, {keys}");
    baked(&square(12_000.0, 256, |_, north| 200.0 + 0.002 * north), &own, &format!("seed = {seed}\n{MASKS}"))
}

fn heights(land: &Baked, from_m: f64, to_m: f64) -> Vec<f64> {
    land.ring(AT, from_m..to_m).into_iter().map(|cell| land.height.values[cell]).collect()
}

#[test]
fn a_volcano_stands_at_its_place_and_height_with_a_crater_hollow_flanks_and_gullies() {
    for seed in 0..3 {
        let land = volcano(seed, "breach = 0, flows = 0, cones = 0");
        let top_m = heights(&land, 350.0, 550.0).into_iter().fold(0.0, f64::max);
        assert!((top_m / 1400.0 - 1.0).abs() < 0.06 && median(heights(&land, 150.0, 220.0)) < top_m - 150.0, "{top_m}");
        let profile = [600.0, 1400.0, 2200.0, 3000.0, 3800.0].map(|out_m| median(heights(&land, out_m, out_m + 50.0)));
        assert!(
            profile.windows(3).all(|three| three[0] - three[1] > three[1] - three[2] && three[1] > three[2]),
            "{profile:?}"
        );
        let flank = |step: u32| f64::from(step).to_radians().sin_cos();
        let flank: Vec<_> = (0..360)
            .map(flank)
            .map(|way| land.at(&land.height, [AT[0] + 1500.0 * way.0, AT[1] + 1500.0 * way.1]))
            .collect();
        let is_gully =
            |around: &&[f64]| around.iter().all(|&own| own >= around[6]) && around[0].min(around[12]) > around[6] + 8.0;
        assert!(flank.windows(13).filter(is_gully).count() >= 5, "seed {seed}");
        // Upstream, its debris may have filled what it dammed.
        assert!(
            land.ring(AT, 5200.0..9000.0)
                .into_iter()
                .filter(|&cell| land.place(cell)[1] < 3000.0)
                .all(|cell| { (land.height.values[cell] - 200.0 - 0.002 * land.place(cell)[1]).abs() < 1.0 })
        );
    }
}

#[test]
fn lava_lies_on_the_flanks_side_cones_stand_on_them_and_ash_falls_down_the_wind() {
    let [bare, land] = ["flows = 0, cones = 0", "flows = 6, cones = 0"]
        .map(|keys| volcano(1, &format!("ash_toward_deg = 90, {keys}")));
    let under = |name: &str| {
        let mask = land.named(name).values;
        (0..mask.len()).filter(|&cell| mask[cell] > 128.0).collect::<Vec<_>>()
    };
    let lava = under("mask-lava");
    assert!(lava.len() > 500 && bare.named("mask-lava").is_flat());
    assert!(median(lava.iter().map(|&cell| land.height.values[cell] - bare.height.values[cell]).collect()) > 4.0);
    assert!(lava.iter().any(|&cell| distance(land.place(cell), AT) > 2500.0));
    let east: Vec<_> = under("mask-ash").into_iter().map(|cell| land.place(cell)[0] - AT[0]).collect();
    assert!(east.iter().any(|&metres| metres > 4000.0) && east.iter().all(|&metres| metres > -2000.0));
    assert!(volcano(1, "flows = 0, cones = 12").tops(4, 10.0).len() >= bare.tops(4, 10.0).len() + 3);
}

#[test]
fn a_breach_opens_the_crater() {
    let lowest_rim_m =
        |breach: u32| heights(&volcano(2, &format!("breach = {breach}")), 440.0, 500.0).into_iter().fold(9e9, f64::min);
    assert!(lowest_rim_m(1) < lowest_rim_m(0) - 100.0, "{:?}", [1, 0].map(lowest_rim_m));
}

#[test]
fn a_later_landform_does_not_silt_up_the_crater() {
    let keys = "breach = 0, flows = 0, cones = 0";
    let [alone, followed] =
        ["", "}, { name = 'later', kind = 'meanders'"].map(|more| volcano(0, &format!("{keys} {more}")));
    assert_eq!(heights(&followed, 0.0, 400.0), heights(&alone, 0.0, 400.0));
}
