//! Sunlight, and the warmth that it gives each latitude before winds and currents move it.
//!
//! A day's mean is `Q = S / pi (h sin(lat) sin(dec) + cos(lat) cos(dec) sin(h))`, with the sun's declination `dec` and
//! the hour angle of sunset `cos(h) = -tan(lat) tan(dec)`. The orbit is a circle, and the year is the Earth's.

use std::array::from_fn;
use std::f32::consts::{PI, TAU};

use super::mesh::{MONTHS, Mesh, bell, excess, mean};
use super::planet::Planet;
use crate::terrain::raster::smoothstep;

const SOLAR_W_PER_M2: f32 = 1361.0;
/// Months from the middle of January to the northern spring equinox.
const EQUINOX_MONTH: f32 = 2.15;
/// The yearly mean where a latitude gets the planet's mean sunlight, and what each W/m2 more adds.
const MEAN_C: f32 = 15.9;
const C_PER_W: f32 = 0.202;
/// Weather shares heat between latitudes this far apart.
const SHARING_KM: f32 = 1900.0;
/// Above this, storms carry off a share of any further warmth.
const TROPICAL_C: f32 = 28.5;
const TROPICAL_LOSS: f32 = 0.33;
/// Snow and ice reflect enough to cool a latitude by this much. They begin at the second temperature.
const ALBEDO_C: f32 = 2.3;
const SNOW_BEGINS_C: f32 = -4.9;
const SNOW_SPAN_C: f32 = 20.0;

/// The latitude where the sun is overhead, in degrees, some months after the middle of January.
pub fn declination(tilt_deg: f32, month: f32) -> f32 {
    let round_the_orbit = (month - EQUINOX_MONTH) * TAU / MONTHS as f32;
    libm::asinf(libm::sinf(tilt_deg.to_radians()) * libm::sinf(round_the_orbit)).to_degrees()
}

/// In W/m2, above the air.
pub fn insolation(latitude: f32, declination: f32) -> f32 {
    let [(sin_lat, cos_lat), (sin_dec, cos_dec)] = [latitude, declination].map(|at| libm::sincosf(at.to_radians()));
    let (sines, cosines) = (sin_lat * sin_dec, (cos_lat * cos_dec).max(1e-6));
    let sunset = libm::acosf((-sines / cosines).clamp(-1.0, 1.0));
    SOLAR_W_PER_M2 / PI * (sunset * sines + cosines * libm::sinf(sunset))
}

/// For each row.
pub struct Sunlight {
    /// At sea level.
    pub yearly_c: Vec<f32>,
    /// What each month gets more than the year's mean, in W/m2.
    surplus: Vec<[f32; MONTHS]>,
}

impl Sunlight {
    pub fn new(mesh: &Mesh, planet: &Planet) -> Self {
        let light = |&at: &f32| from_fn(|month| insolation(at, declination(planet.tilt_deg, month as f32)));
        let light: Vec<[f32; MONTHS]> = mesh.latitude.iter().map(light).collect();
        // Slow spin lets heat go further.
        let reach = SHARING_KM / mesh.height_km / planet.turning().sqrt();
        let yearly_c = (0..mesh.rows()).map(|row| {
            let weights = (0..mesh.rows()).map(|other| mesh.width_km[other] * bell(other as f32 - row as f32, reach));
            let shared = weights.clone().zip(&light).map(|(weight, own)| weight * mean(own)).sum::<f32>();
            let bare_c = MEAN_C + C_PER_W * (shared / weights.sum::<f32>() - SOLAR_W_PER_M2 / 4.0);
            let bare_c = bare_c - TROPICAL_LOSS * excess(bare_c - TROPICAL_C, 3.0) + planet.warmth_c;
            bare_c - ALBEDO_C * smoothstep(0.0, SNOW_SPAN_C, SNOW_BEGINS_C - bare_c)
        });
        Self { yearly_c: yearly_c.collect(), surplus: light.iter().map(|own| own.map(|w| w - mean(own))).collect() }
    }

    /// The surplus as felt by something that takes `months` to follow it: `months dy/dt = surplus - y`.
    pub fn lagged(&self, months: f32) -> Vec<[f32; MONTHS]> {
        let (mut all, kept) = (self.surplus.clone(), months / (months + 1.0));
        for year in &mut all {
            let mut ring = year.map(|surplus| [surplus * (1.0 - kept)]);
            super::mesh::recur::<1, true>(&mut ring, |_| [kept]);
            *year = ring.map(|[felt]| felt);
        }
        all
    }
}
