//! Water in the air: `u . grad W - K laplacian W = evaporation - rain`, with `rain = ascent humidity^2 W / days`.
//!
//! The sea brings the air toward a fixed humidity. Land gives back a share of its rain, the more the warmer it is.
//! A range wrings out the air that is blown up it, and so leaves a dry lee. Converging winds do not pile
//! water up, so the planet's rain and evaporation need not balance exactly.

use super::ascent::ascent;
use super::circulation::Circulation;
use super::land::Land;
use super::mesh::{MONTHS, Mesh, Monthly, saturate};
use super::transport::{Terms, carry};
use super::wind::KM_PER_DAY;
use crate::terrain::raster::{lerp, smoothstep};

/// What a column of air can hold at 0 degrees C, and its growth for each degree (Clausius and Clapeyron).
const CAPACITY_MM: f32 = 12.0;
const CAPACITY_PER_C: f32 = 0.061;
/// Air that is blown up a slope loses all but 1/e of its water in this rise. This share of that falls on the slope.
const WRINGING_KM: f32 = 6.0;
const WRUNG_ON_SLOPE: f32 = 0.25;
/// The heat of summer land is shallow: only this share of what it has over its latitude counts.
const DEEP_HEAT_SHARE: f32 = 0.69;
/// The sea brings the air toward this humidity, in this time.
const SEA_HUMIDITY: f32 = 0.85;
const EVAPORATION_DAYS: f32 = 13.0;
/// Lakes and soil bring the air toward this humidity, in this time. A world with no sea keeps a share of that.
const LAND_HUMIDITY: f32 = 0.3;
const SEALESS_SHARE: f32 = 0.6;
const DRYING_DAYS: f32 = 44.0;
/// Saturated air rains out in this time.
const RAIN_DAYS: f32 = 2.0;
/// The most that the humidity counts for.
const MAX_HUMIDITY: f32 = 1.0;
/// The share of rain that warm land gives back, and the temperatures over which it begins to.
const RECYCLED: f32 = 0.92;
const RECYCLING_BEGINS_C: f32 = -0.4;
const RECYCLING_SPAN_C: f32 = 23.0;
/// Sinking air dries the column in this time, at an ascent of 0.
const SINKING_DAYS: f32 = 2.7;
/// Water moves with this share of the wind, and with this much of the westerlies above it, in m/s.
const CARRYING_SHARE: f32 = 0.81;
const WESTERLIES_ALOFT: f32 = 1.6;
/// In km2 a day, in the tropics and near the poles.
const TROPICAL_EDDIES: f32 = 170_000.0;
const POLAR_EDDIES: f32 = 280_000.0;
/// Where it is hot, dry ground heats the air by the last of these, and soaked ground takes the second off that.
/// The first is the month's rain that half soaks it.
const SOAKING_MM: f32 = 67.0;
const EVAPORATIVE_COOLING_C: f32 = 12.0;
const DRY_HEATING_C: f32 = 7.0;
const DAYS_IN_MONTH: f32 = 30.44;
const ROUNDS: usize = 3;
const SWEEPS: usize = 4;

/// In mm a month.
pub fn rain(mesh: &Mesh, land: &Land, air: &Circulation) -> Monthly {
    let (ascent, air_c, usual_c) = (ascent(mesh, land, air), &air.air_c, mesh.zonal_mean(&air.air_c));
    let capacity: Monthly = mesh.map(|cell, row, month| {
        let deep_c = lerp(usual_c[row][month], air_c[cell][month], DEEP_HEAT_SHARE).clamp(-60.0, 45.0);
        CAPACITY_MM * libm::expf(CAPACITY_PER_C * deep_c)
    });
    let rows = air.rows.iter().map(|at| smoothstep(15.0, 45.0, at.abs())).zip(&mesh.latitude).map(|(share, at)| {
        let aloft = WESTERLIES_ALOFT * share * libm::cosf(at.to_radians());
        [aloft, lerp(TROPICAL_EDDIES, POLAR_EDDIES, share)]
    });
    let rows: Vec<_> = rows.collect();
    let flow = |cell: usize, row: usize, month: usize| {
        let [east, north] = air.wind.each_ref().map(|part| CARRYING_SHARE * part[cell][month]);
        [KM_PER_DAY * (east + rows[row][0]), KM_PER_DAY * north]
    };
    let slope = mesh.gradient(&land.crest_km);
    let wrung: Monthly = mesh.map(|cell, row, month| {
        let [east, north] = flow(cell, row, month);
        (east * slope[0][cell][0] + north * slope[1][cell][0]).max(0.0) / (1000.0 * WRINGING_KM)
    });
    let rate = |water: &Monthly, cell: usize, month: usize| {
        let humidity = saturate(water[cell][month] / capacity[cell][month], MAX_HUMIDITY);
        humidity * humidity / RAIN_DAYS
    };
    let land_humidity = LAND_HUMIDITY * lerp(SEALESS_SHARE, 1.0, smoothstep(0.0, 0.6, land.sea_share(mesh)));
    let start = |cell: usize| lerp(SEA_HUMIDITY, land_humidity, 0.3 + 0.7 * land.near[cell][0]);
    let mut water: Monthly = mesh.map(|cell, _, month| start(cell) * capacity[cell][month]);
    for _ in 0..ROUNDS {
        water = carry::<MONTHS>(mesh, water.clone(), SWEEPS, |cell, row, month| {
            let (ashore, rising) = (land.share[cell][0], ascent[cell][month]);
            let from_sea = (1.0 - ashore) * (1.0 - air.sea_ice[cell][month]) / EVAPORATION_DAYS;
            let from_land = 1.0 / DRYING_DAYS;
            let warm = smoothstep(0.0, RECYCLING_SPAN_C, air_c[cell][month] - RECYCLING_BEGINS_C);
            let lost = rate(&water, cell, month) * rising * (1.0 - RECYCLED * warm * ashore);
            let dried = wrung[cell][month] + 1.0 / (SINKING_DAYS * (1.0 + 4.0 * rising * rising));
            // Rain grows as about the square of the water, so this is a Newton step from the last round.
            Terms {
                flow: flow(cell, row, month),
                mixing: rows[row][1],
                loss: from_sea + from_land + 2.0 * lost + dried,
                source: (from_sea * SEA_HUMIDITY + from_land * land_humidity) * capacity[cell][month]
                    + lost * water[cell][month],
            }
        });
    }
    mesh.map(|cell, _, month| {
        let falling = ascent[cell][month] * rate(&water, cell, month) + WRUNG_ON_SLOPE * wrung[cell][month];
        DAYS_IN_MONTH * falling * water[cell][month]
    })
}

/// The air's warmth, once clouds and evaporation have cooled wet land, and dry land has grown hotter.
pub fn cooled(mesh: &Mesh, land: &Land, air_c: &Monthly, rain_mm: &Monthly) -> Monthly {
    mesh.map(|cell, _, month| {
        let lately_mm = (rain_mm[cell][month] + rain_mm[cell][(month + MONTHS - 1) % MONTHS]) / 2.0;
        let change_c = DRY_HEATING_C - EVAPORATIVE_COOLING_C * lately_mm / (lately_mm + SOAKING_MM);
        air_c[cell][month] + change_c * land.near[cell][0] * smoothstep(0.0, 25.0, air_c[cell][month])
    })
}
