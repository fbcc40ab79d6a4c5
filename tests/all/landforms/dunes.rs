//! Dunes. That the wind conserves their sand is tested on the kernel.

use super::{baked, median};
use crate::drawing::{Baked, square};

fn dunes(keys: &str, more: &str) -> Baked {
    baked(&square(2000.0, 320, |_, _| 100.0), &format!("kind = 'dunes', patchiness = 0, {keys}"), more)
}

#[test]
fn slip_faces_stand_at_the_angle_of_rest_in_the_lee_and_the_windward_side_is_gentle() {
    for (wind_from_deg, size) in [(270.0f64, ""), (25.0, ""), (150.0, "size = 1280")] {
        let land = dunes(&format!("sand = 0.8, wind_from_deg = {wind_from_deg}"), size);
        let (east, north) = wind_from_deg.to_radians().sin_cos();
        // Each slope in degrees, with how far it faces down the wind.
        let slopes = land
            .gradients()
            .into_iter()
            .map(|(_, [x, y])| (x.hypot(y).atan().to_degrees(), (x * east + y * north) / x.hypot(y)));
        let (faces, rest): (Vec<_>, Vec<_>) = slopes.partition(|slope| slope.0 > 26.0);
        let angle = median(faces.iter().map(|face| face.0).collect());
        assert!(faces.len() > rest.len() / 60 && (30.0..34.0).contains(&angle), "{angle} on {} cells", faces.len());
        assert!(median(faces.iter().map(|face| face.1).collect()) > 0.85);
        assert!(median(rest.iter().filter(|slope| slope.1 < -0.7).map(|slope| slope.0).collect()) < 12.0);
    }
}

#[test]
fn thin_sand_leaves_lone_dunes_on_bare_ground_and_none_lies_outside_its_mask() {
    let covered =
        |land: &Baked| land.height.values.iter().filter(|&&metres| metres > 100.5).count() as f64 / (320.0 * 320.0);
    let [none, thin, thick] = [0.0, 0.35, 1.0].map(|sand| covered(&dunes(&format!("sand = {sand}"), "")));
    assert!(none == 0.0 && (0.05..0.55).contains(&thin) && thick > 0.85, "{thin} {thick}");
    let land = dunes("sand = 1, mask = 'spot'", "mask = [{ name = 'spot', at = [1000, 1000], radius_m = 600 }]");
    assert!(covered(&land) > 0.1);
    assert!(
        land.ring([1000.0; 2], 640.0..2000.0).into_iter().all(|cell| (land.height.values[cell] - 100.0).abs() < 0.01)
    );
}

#[test]
fn with_no_key_for_it_the_wind_is_the_climates() {
    // Westerlies blow at 45 degrees, and trade winds from the east at 15.
    for (latitude, toward_east) in [(45, 1.0), (15, -1.0)] {
        let land = dunes("sand = 0.8", &format!("climate.north = {latitude}\nclimate.south = {latitude}"));
        let faces = land.gradients().into_iter().filter(|own| own.1[0].hypot(own.1[1]) > 0.5);
        assert!(median(faces.map(|own| -toward_east * own.1[0]).collect()) > 0.1, "at {latitude}");
    }
}
