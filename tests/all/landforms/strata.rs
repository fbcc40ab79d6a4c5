//! Beds of hard and soft rock, and plateaus.

use landkiln::{HeightMap, Job, Layer};

use super::{baked, layer, median};
use crate::drawing::{Baked, square};
use crate::worlds::recipe;

/// A cliff from 300 to 400 m, and another 200 m above it.
const BEDS: &str =
    "kind = 'strata', beds = [[100, 4], [100, 1]], top_m = 400, fold_m = 0, colours = ['#c04000', '#40a0a0']";

/// A V along the middle of 4 km, whose sides rise at 0.3 and 0.4.
fn valley() -> HeightMap {
    square(4000.0, 256, |east, _| 150.0 + (0.3 * (2000.0 - east)).max(0.4 * (east - 2000.0)))
}

/// The slopes of the cells on one side whose heights less `tilt` of their place are in a range.
fn slopes(land: &Baked, is_east: bool, heights_m: std::ops::Range<f64>, tilt: impl Fn([f64; 2]) -> f64) -> Vec<f64> {
    let is_chosen = |cell: usize| {
        (land.place(cell)[0] > 2000.0) == is_east
            && heights_m.contains(&(land.height.values[cell] - tilt(land.place(cell))))
    };
    land.gradients().into_iter().filter(|own| is_chosen(own.0)).map(|own| own.1[0].abs()).collect()
}

/// The height that they rise over the ground that they take.
fn mean(slopes: Vec<f64>) -> f64 {
    slopes.iter().sum::<f64>() / slopes.len() as f64
}

#[test]
fn cliffs_and_benches_are_level_across_a_canyon_and_as_steep_as_their_beds_are_hard() {
    let land = baked(&valley(), &format!("{BEDS}, dip_deg = 0"), "");
    for (is_east, slope) in [(false, 0.3), (true, 0.4)] {
        // A pair of beds takes as much ground as it did: 100 / 4 + 100 / 1 parts of it.
        for (bottom_m, exact) in [(300.0, 2.5), (400.0, 0.625), (500.0, 2.5)] {
            let found = mean(slopes(&land, is_east, bottom_m..bottom_m + 100.0, |_| 0.0)) / slope;
            assert!((found / exact - 1.0).abs() < 0.2, "{found} for {exact} from {bottom_m} m");
        }
    }
}

#[test]
fn beds_that_dip_carry_their_cliffs_down_at_that_angle() {
    let land = baked(&valley(), &format!("{BEDS}, dip_deg = 4, dip_toward_deg = 0"), "");
    let contrast = |dip_deg: f64| {
        let tilt = |[_, north]: [f64; 2]| -dip_deg.to_radians().tan() * (north - 2000.0);
        mean(slopes(&land, true, 510.0..590.0, tilt)) / mean(slopes(&land, true, 410.0..490.0, tilt))
    };
    assert!(contrast(4.0) > 3.0 && contrast(0.0) < 1.5 && contrast(-4.0) < 1.5, "{:?}", [4.0, 0.0, -4.0].map(contrast));
}

#[test]
fn rungs_steepen_the_cliffs_and_keep_them_in_their_beds() {
    let keys = format!("{BEDS}, dip_deg = 0");
    let [coarse, fine] = ["", "size = 1024"].map(|size| baked(&valley(), &keys, size));
    let steepest = |land: &Baked| {
        let steep: Vec<_> = land.gradients().into_iter().filter(|own| own.1[0].abs() > 1.3).collect();
        let in_cliff = steep.iter().filter(|own| (land.height.values[own.0] + 110.0) % 200.0 < 120.0).count();
        (steep.len() as f64 / land.height.values.len() as f64, in_cliff as f64 / steep.len().max(1) as f64)
    };
    let [before, after] = [&coarse, &fine].map(steepest);
    assert!(after.0 > 1.3 * before.0 && after.1 > 0.95, "{before:?} {after:?}");
}

#[test]
fn each_bed_shows_its_colour() {
    let keys = format!("{BEDS}, dip_deg = 0");
    let [height, red] = [Layer::Height, Layer::Map].map(|own| layer(&valley(), &keys, "shade.altitude = 90", own));
    let in_bed = |bottom_m: f64| {
        let cells = height.values.iter().zip(&red.values).filter(|cell| (20.0..80.0).contains(&(cell.0 - bottom_m)));
        median(cells.map(|cell| *cell.1).collect())
    };
    assert!(in_bed(300.0).min(in_bed(500.0)) > in_bed(400.0) + 20.0, "{:?}", [300.0, 400.0, 500.0].map(in_bed));
}

#[test]
fn young_land_is_a_plateau_at_the_height_of_the_peaks() {
    let level_share = |age: f64| {
        let keys = format!(
            "size=128 world.grid=128 seed=2 stream_power.peak_m=600 stream_power.plains=1 stream_power.age={age}"
        );
        let land = Baked::of(Job::new(&recipe("island", &keys)));
        let heights: Vec<_> = land.height.values.iter().filter(|&&metres| metres > 0.0).collect();
        heights.iter().filter(|metres| (450.0..700.0).contains(**metres)).count() as f64 / heights.len() as f64
    };
    assert!(level_share(0.3) > 0.35 && level_share(1.0) < 0.1, "{:?}", [0.3, 1.0].map(level_share));
}
