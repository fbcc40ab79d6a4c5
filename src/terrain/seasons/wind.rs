//! Pressure at sea level, and the wind that it drives: `drag u + f x u = -grad p / density`.
//!
//! Pressure is three belts (the equatorial trough, the subtropical ridge and the subpolar low), which follow the sun,
//! plus lows over what is warmer than its latitude and highs over what is colder. The belts are laid down, not solved
//! for: spin moves them, but there are always three.

use super::land::Land;
use super::mesh::{MONTHS, Mesh, Monthly, bell, saturate};
use super::planet::Planet;
use super::sun::declination;

/// The trough follows this share of the sun's declination, this many months late.
const TROUGH_FOLLOWS: f32 = 0.26;
const TROUGH_LAG_MONTHS: f32 = 2.1;
/// It also moves toward the warmer side of the equator, by degrees of latitude for each degree C.
const TROUGH_PER_C: f32 = 0.2;
const MAX_TROUGH_DEG: f32 = 22.0;
/// It feels the warmth around this latitude, and this far along it.
const TROUGH_FEELS_DEG: f32 = 22.0;
const TROUGH_FEELS_KM: f32 = 1400.0;
/// Its move fades over this many degrees of latitude. Beyond, belts follow this share of the sun.
const TROPICS_DEG: f32 = 40.0;
const BELTS_FOLLOW: f32 = 0.31;
const BELTS_LAG_MONTHS: f32 = 2.6;

const TROUGH_HPA: f32 = 2.0;
const TROUGH_WIDTH_DEG: f32 = 23.0;
const RIDGE_HPA: f32 = 4.5;
const RIDGE_DEG: f32 = 31.0;
const RIDGE_WIDTH_DEG: f32 = 15.0;
const LOW_HPA: f32 = 17.0;
const LOW_DEG: f32 = 66.0;
const LOW_WIDTH_DEG: f32 = 20.0;
/// The fall of pressure for each degree that air is warmer than its latitude.
const HPA_PER_C: f32 = 3.0;
/// A plateau in summer heats the air high up, as if it were this much warmer for each km.
const PLATEAU_C_PER_KM: f32 = 3.4;
/// Lows and highs spread this far, and trail this far to the west as Rossby waves.
const SPREAD_KM: f32 = 1300.0;
const ROSSBY_KM: f32 = 920.0;
/// In 1e-4 a second: friction over sea and over land, and the Coriolis parameter at a pole.
const SEA_DRAG: f32 = 0.35;
const LAND_DRAG: f32 = 0.45;
const CORIOLIS: f32 = 1.46;
const AIR_KG_PER_M3: f32 = 1.2;
/// 1 m/s.
pub const KM_PER_DAY: f32 = 86.4;

/// Toward the east and the north, in m/s.
pub type Wind = [Monthly; 2];

/// The latitude that each place has among the belts, in each month: 0 under the trough. With the air's warmth at sea
/// level, the trough bends toward summer's continents.
pub fn belt_latitude(mesh: &Mesh, planet: &Planet, air_c: Option<&Monthly>) -> Monthly {
    let follow = |share: f32, lag: f32| -> [f32; MONTHS] {
        std::array::from_fn(|month| share * declination(planet.tilt_deg, month as f32 - lag))
    };
    let (mut trough, belts) =
        (vec![follow(TROUGH_FOLLOWS, TROUGH_LAG_MONTHS); mesh.columns], follow(BELTS_FOLLOW, BELTS_LAG_MONTHS));
    if let Some(air_c) = air_c {
        let weight = |at: f32| at / TROUGH_FEELS_DEG * bell(at, TROUGH_FEELS_DEG * std::f32::consts::SQRT_2);
        let total: f32 = mesh.latitude.iter().map(|&at| weight(at).max(0.0)).sum();
        for (ring, &at) in mesh.smooth_rows(air_c.clone(), TROUGH_FEELS_KM).chunks(mesh.columns).zip(&mesh.latitude) {
            let pull = TROUGH_PER_C * weight(at) / total;
            trough.as_flattened_mut().iter_mut().zip(ring.as_flattened()).for_each(|(own, c)| *own += pull * c);
        }
    }
    trough.as_flattened_mut().iter_mut().for_each(|own| *own = saturate(*own, MAX_TROUGH_DEG));
    let rows: Vec<_> = mesh.latitude.iter().map(|&at| planet.among_belts(at)).collect();
    let rows: Vec<_> = rows.iter().map(|&at| (at, bell(at, TROPICS_DEG), libm::cosf(at.to_radians()))).collect();
    mesh.map(|cell, row, month| {
        let (at, tropical, narrowing) = rows[row];
        at - tropical * trough[cell - row * mesh.columns][month] - (1.0 - tropical) * narrowing * belts[month]
    })
}

/// The belts' part of the pressure, in hPa.
pub fn belt_pressure(mesh: &Mesh, belt: &Monthly) -> Monthly {
    mesh.map(|cell, _, month| {
        let at = belt[cell][month].abs();
        RIDGE_HPA * bell(at - RIDGE_DEG, RIDGE_WIDTH_DEG)
            - TROUGH_HPA * bell(at, TROUGH_WIDTH_DEG)
            - LOW_HPA * bell(at - LOW_DEG, LOW_WIDTH_DEG)
    })
}

/// The part that land and sea make. `summer` is about 1 at the height of a row's summer, and -1 in its winter.
pub fn thermal_pressure(mesh: &Mesh, land: &Land, air_c: &Monthly, summer: &[[f32; MONTHS]]) -> Monthly {
    let heat: Monthly =
        mesh.map(|cell, row, month| air_c[cell][month] + PLATEAU_C_PER_KM * land.km[cell][0] * summer[row][month]);
    let usual = mesh.zonal_mean(&heat);
    let pressure = mesh.map(|cell, row, month| HPA_PER_C * (usual[row][month] - heat[cell][month]));
    mesh.trail::<MONTHS, false>(mesh.smooth(pressure, SPREAD_KM), ROSSBY_KM)
}

pub fn wind(mesh: &Mesh, land: &Land, pressure: &Monthly) -> Wind {
    let coriolis: Vec<_> = mesh.latitude.iter().map(|at| CORIOLIS * libm::sinf(at.to_radians())).collect();
    let rise = mesh.gradient(pressure);
    [(0, 1.0), (1, -1.0)].map(|(axis, turn)| {
        mesh.map(|cell, row, month| {
            let (drag, f) = (SEA_DRAG + (LAND_DRAG - SEA_DRAG) * land.near[cell][0], turn * coriolis[row]);
            -(drag * rise[axis][cell][month] + f * rise[1 - axis][cell][month])
                / (AIR_KG_PER_M3 * (drag * drag + f * f))
        })
    })
}
