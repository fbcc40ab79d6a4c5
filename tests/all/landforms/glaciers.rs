//! Troughs, fjords and ice.

use landkiln::{HeightMap, Layer};

use super::{baked, layer};
use crate::drawing::{Baked, square};

const ICE_AGE: &str = "kind = 'glacier', width_m = 2400, depth_m = 300";

/// A V along the middle of 12 km, between walls, whose floor rises northward from `mouth_m`.
fn valley(mouth_m: f64) -> HeightMap {
    square(12_000.0, 256, |east, north| {
        mouth_m + 0.1 * north + (0.5 * (east - 6000.0).abs()).min((north - 1500.0).max(0.0))
    })
}

/// The power of the distance from the middle with which a valley's sides rise, and its floor, `north` metres up it.
fn section(land: &Baked, north: f64) -> (f64, f64) {
    let across =
        |east: f64| (0..9).map(|step| land.at(&land.height, [east, north + 60.0 * f64::from(step)])).sum::<f64>() / 9.0;
    let rise = |away: f64| (across(6000.0 - away) + across(6000.0 + away)) / 2.0 - across(6000.0);
    ((rise(500.0) / rise(250.0)).log2(), across(6000.0))
}

#[test]
fn ice_turns_a_v_into_a_parabola_and_leaves_land_under_its_snow_line_alone() {
    let carved = |snowline_m| {
        baked(&valley(500.0), &format!("{ICE_AGE}, snowline_m = {snowline_m}, present_snowline_m = 9000"), "")
    };
    let [cold, warm] = [500, 8000].map(carved);
    for north in [5000.0, 7000.0] {
        let [(power, floor_m), (old_power, old_m)] = [&cold, &warm].map(|land| section(land, north));
        assert!((old_power - 1.0).abs() < 0.1 && (old_m - 524.0 - 0.1 * north).abs() < 15.0, "{old_power} {old_m}");
        assert!((1.6..2.6).contains(&power) && old_m - floor_m > 100.0, "{power}, {} m deeper", old_m - floor_m);
    }
}

#[test]
fn a_fjord_is_deeper_inland_than_at_its_sill() {
    let land = baked(
        &valley(-150.0),
        "kind = 'glacier', width_m = 2400, depth_m = 900, snowline_m = 0, present_snowline_m = 9000",
        "",
    );
    let floor_m = |north: f64| land.at(&land.height, [6000.0, north]);
    let deepest_m = (20..60).map(|step| floor_m(100.0 * f64::from(step))).fold(0.0, f64::min);
    assert!(floor_m(4000.0) < 0.0 && deepest_m < floor_m(1400.0) - 30.0, "{deepest_m} and {}", floor_m(1400.0));
}

#[test]
fn a_glacier_runs_below_its_snow_line_and_its_layer_is_what_it_adds_to_the_heights() {
    let keys = |snowline_m| format!("{ICE_AGE}, snowline_m = 500, present_snowline_m = {snowline_m}");
    for size in ["", "size = 512"] {
        let [ice, surface] = [Layer::Ice, Layer::Height].map(|own| layer(&valley(500.0), &keys(2400), size, own));
        let bed = layer(&valley(500.0), &keys(9000), size, Layer::Height);
        let thick: Vec<_> = (0..ice.values.len()).filter(|&cell| ice.values[cell] > 60.0).collect();
        let error = |&cell: &usize| (surface.values[cell] - ice.values[cell] - bed.values[cell]).abs();
        assert!(thick.len() > 500 && thick.iter().map(error).sum::<f64>() < 5.0 * thick.len() as f64);
        assert!(thick.iter().any(|&cell| surface.values[cell] < 1500.0));
        assert!(ice.values.iter().all(|&metres| (0.0..600.0).contains(&metres)));
    }
    assert!(layer(&valley(500.0), "kind = 'strata'", "", Layer::Ice).values.iter().all(|&metres| metres == 0.0));
}
