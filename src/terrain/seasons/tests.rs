//! Closed forms and symmetries of the model.

use super::mesh::{MONTHS, Mesh};
use super::summary::Summary;
use super::sun::{declination, insolation};
use super::transport::{Terms, carry};
use super::{Ground, Planet, Weather};

const EARTH: Planet = Planet { tilt_deg: 23.44, spin: 1.0, warmth_c: 0.0, radius_km: 6371.0, lapse_c_per_km: 6.5 };
const SIZE: [usize; 2] = [48, 24];

fn ground(km: impl Fn(usize, usize) -> f32) -> Vec<Ground> {
    let of =
        |km: f32| Ground { land_share: f32::from(km > 0.0), mean_km: km.max(0.0), deviation_km: km.max(0.0) / 4.0 };
    (0..SIZE[0] * SIZE[1]).map(|cell| of(km(cell % SIZE[0], cell / SIZE[0]))).collect()
}

fn hills(x: usize, y: usize) -> f32 {
    2.0 * libm::sinf(0.4 * x as f32 + 0.2 * y as f32) + libm::sinf(0.7 * y as f32) - 0.5
}

#[test]
fn sunlight_has_its_closed_forms() {
    assert!((insolation(0.0, 0.0) - 1361.0 / std::f32::consts::PI).abs() < 0.01);
    assert!((insolation(90.0, 30.0) - 1361.0 / 2.0).abs() < 0.1 && insolation(-70.0, 23.0).abs() < 0.01);
    assert!((declination(23.44, 5.15) - 23.44).abs() < 0.01);
    // A sphere has four times the area of its shadow, in any season.
    for sun in [0.0, 23.0, 80.0] {
        let bands = (0..180).map(|row| 89.5 - row as f32).map(|at| insolation(at, sun) * libm::cosf(at.to_radians()));
        assert!((bands.sum::<f32>() * 1f32.to_radians() / 2.0 - 1361.0 / 4.0).abs() < 0.2);
    }
}

#[test]
fn a_plume_fades_downwind_by_its_closed_form_and_across_the_seam() {
    let (mesh, speed, loss) = (Mesh::new([48, 1], 6371.0), 500.0, 0.1);
    let source = |cell| f32::from(cell == 40);
    let terms = |cell, _, _| Terms { flow: [speed, 0.0], mixing: 0.0, loss, source: source(cell) };
    let plume = carry::<1>(&mesh, vec![[0.0]; 48], 1, terms);
    let kept = speed / (speed + loss * mesh.width_km[0]);
    assert!((41..88).all(|x| (plume[x % 48][0] / plume[(x - 1) % 48][0] - kept).abs() < 1e-4));
    assert!((loss * plume.as_flattened().iter().sum::<f32>() - 1.0).abs() < 1e-4);
}

#[test]
fn no_longitude_and_no_hemisphere_is_special() {
    let ([columns, rows], usual) = (SIZE, Weather::new(&EARTH, SIZE, &ground(hills)));
    for (is_flipped, spin, roll) in [(false, 1.0, 17), (true, 1.0, 0), (true, -1.0, 5)] {
        let from = |x: usize, y: usize| {
            let x = if spin < 0.0 { columns - 1 - x } else { x };
            ((x + roll) % columns, if is_flipped { rows - 1 - y } else { y })
        };
        let moved = Weather::new(&Planet { spin, ..EARTH }, SIZE, &ground(|x, y| hills(from(x, y).0, from(x, y).1)));
        for (cell, month) in (0..columns * rows).flat_map(|cell| (0..MONTHS).map(move |month| (cell, month))) {
            let ((x, y), then) = (from(cell % columns, cell / columns), (month + 6 * usize::from(is_flipped)) % MONTHS);
            assert!((moved.air_c[cell][month] - usual.air_c[y * columns + x][then]).abs() < 0.02);
            assert!((moved.rain_mm[cell][month] / usual.rain_mm[y * columns + x][then] - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn every_corner_of_the_keys_gives_finite_weather_on_any_ground() {
    let grounds = [ground(hills), ground(|_, _| -1.0), ground(|_, _| 0.5), ground(|x, y| 10.0 * hills(7 * x, 5 * y))];
    for corner in 0..32 {
        let end = |bit: u32, ends: [f32; 2]| ends[corner >> bit & 1];
        let planet = Planet {
            tilt_deg: end(0, [0.0, 90.0]),
            spin: end(1, [0.0, -4.0]),
            warmth_c: end(2, [-40.0, 30.0]),
            radius_km: end(3, [1.0, 100_000.0]),
            lapse_c_per_km: end(4, [0.0, 20.0]),
        };
        for ground in &grounds {
            let weather = Weather::new(&planet, SIZE, ground);
            assert!(weather.air_c.as_flattened().iter().all(|c| (-200.0..250.0).contains(c)), "{planet:?}");
            assert!(weather.rain_mm.as_flattened().iter().all(|mm| mm.is_finite() && *mm >= 0.0), "{planet:?}");
            assert!(weather.wind.concat().as_flattened().iter().all(|speed| speed.abs() < 200.0), "{planet:?}");
        }
    }
}

#[test]
fn a_summary_tells_a_mediterranean_year_from_a_monsoon_and_an_even_one() {
    let air_c = [8.0, 9.0, 11.0, 14.0, 18.0, 22.0, 25.0, 24.0, 21.0, 17.0, 14.0, 9.0];
    let winter_rain = [90.0, 80.0, 70.0, 50.0, 30.0, 20.0, 10.0, 20.0, 50.0, 90.0, 120.0, 100.0];
    let summer_rain = [10.0, 20.0, 40.0, 100.0, 200.0, 300.0, 300.0, 300.0, 200.0, 60.0, 20.0, 10.0];
    let [mediterranean, monsoon, even] =
        [winter_rain, summer_rain, [60.0; 12]].map(|mm| Summary::new(40.0, &air_c, &mm));
    assert_eq!([even.warmest_c, even.fourth_c, even.coldest_c], [9.0, 5.0, -8.0]);
    assert_eq!([mediterranean.allowance_mm, even.allowance_mm, monsoon.allowance_mm], [0.0, 140.0, 280.0]);
    let letters = |own: Summary| [own.dry_summer > 0.0, own.dry_winter > 0.0];
    assert_eq!([mediterranean, monsoon, even].map(letters), [[true, false], [false, true], [false, false]]);
    // The same months are the other season in the south.
    assert_eq!(letters(Summary::new(-40.0, &air_c, &winter_rain)), [false, true]);
}
