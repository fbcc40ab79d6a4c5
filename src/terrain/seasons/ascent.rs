//! How readily air rises and rains: `ascent = exp(sum of causes)`, which is 1 where nothing lifts or sinks it.
//!
//! The model has one layer, so vertical motion is not solved for. Each cause is a known one, and its weight is fitted
//! to the Earth's rain.

use super::circulation::Circulation;
use super::land::Land;
use super::mesh::{MONTHS, Mesh, Monthly, Yearly, bell, saturate};

/// Air rises in the equatorial trough,
const TROUGH: f32 = 1.2;
const TROUGH_RAIN_DEG: f32 = 16.0;
/// sinks under the subtropical ridge,
const SINKING: f32 = 0.33;
const SINKING_DEG: f32 = 22.0;
const SINKING_WIDTH_DEG: f32 = 9.4;
/// and rises along the fronts of the storm track, the more so in winter.
const STORMS: f32 = 1.5;
const WINTER_STORMS: f32 = 0.47;
const STORMS_DEG: f32 = 55.0;
const STORMS_WIDTH_DEG: f32 = 41.0;
/// For each m/s that a monsoon or an ocean high turns the wind poleward, around this latitude. Such air must rise to
/// keep its vorticity, and air that is turned toward the equator must sink.
const POLEWARD: f32 = 0.26;
const POLEWARD_DEG: f32 = 23.0;
const POLEWARD_WIDTH_DEG: f32 = 9.6;
/// For winds that converge by 1 m/s in 1000 km.
const CONVERGENCE: f32 = 0.25;
/// In the subtropics, air sinks to the west of a continent: all year, and more in summer.
const WEST_SIDE: f32 = 2.0;
const WEST_SIDE_SUMMER: f32 = 0.95;
const WEST_SIDE_KM: f32 = 2900.0;
const WEST_SIDE_DEG: f32 = 36.0;
const WEST_SIDE_WIDTH_DEG: f32 = 25.0;
/// On the equator it sinks on the east side, where the trades speed up toward the continent's heat (Walker's cells).
const WALKER: f32 = 1.7;
const WALKER_KM: f32 = 1500.0;
const WALKER_WIDTH_DEG: f32 = 15.0;
/// For each degree that the sea is warmer than usual, in the tropics. Cold water puts a lid on the air.
const WARM_WATER: f32 = 0.47;
const TROPICS_WIDTH_DEG: f32 = 35.0;
/// For each mm/s that the ground lifts the wind.
const UPSLOPE: f32 = 0.02;
const MAX_UPSLOPE_MM_PER_S: f32 = 9.0;
/// For each km of the ranges that the westerlies have lately crossed. Further downwind, storms form again if there
/// is a sea to feed them.
const LEE: f32 = 0.2;
const LEE_KM: f32 = 350.0;
const LEE_STORMS: f32 = 1.2;
const LEE_STORMS_KM: f32 = 890.0;
/// For each km of a plateau, which has less air and less water above it.
const PLATEAU: f32 = 0.084;
/// The causes together level off at this.
const MAX_CAUSES: f32 = 4.0;

pub fn ascent(mesh: &Mesh, land: &Land, air: &Circulation) -> Monthly {
    let Circulation { belt, summer, wind, thermal_wind, ocean, .. } = air;
    let ([spreading_east, _], [_, spreading_north]) = (mesh.gradient(&wind[0]), mesh.gradient(&wind[1]));
    let (slope, land_of_row) = (mesh.gradient(&land.crest_km), mesh.zonal_mean(&land.share));
    let [land_to_east, near_east] = [WEST_SIDE_KM, WALKER_KM].map(|km| mesh.trail::<1, false>(land.near.clone(), km));
    let near_west = mesh.trail::<1, true>(land.near.clone(), WALKER_KM);
    let [crossed, long_crossed] = [LEE_KM, LEE_STORMS_KM].map(|km| mesh.trail::<1, true>(land.crest_km.clone(), km));
    let zones = [
        (0.0, WALKER_WIDTH_DEG),
        (0.0, TROPICS_WIDTH_DEG),
        (POLEWARD_DEG, POLEWARD_WIDTH_DEG),
        (WEST_SIDE_DEG, WEST_SIDE_WIDTH_DEG),
    ];
    let rows: Vec<_> = air.rows.iter().map(|at| zones.map(|(centre, width)| bell(at.abs() - centre, width))).collect();
    mesh.map::<MONTHS>(|cell, row, month| {
        let (at, summer) = (belt[cell][month].abs(), summer[row][month]);
        let [equatorial, tropical, turning, subtropical] = rows[row];
        let belts = TROUGH * bell(at, TROUGH_RAIN_DEG) - SINKING * bell(at - SINKING_DEG, SINKING_WIDTH_DEG)
            + (STORMS - WINTER_STORMS * summer) * bell(at - STORMS_DEG, STORMS_WIDTH_DEG);

        let poleward = thermal_wind[cell][month] * saturate(mesh.latitude[row] / 5.0, 1.0);
        let flow =
            POLEWARD * turning * poleward - CONVERGENCE * (spreading_east[cell][month] + spreading_north[cell][month]);
        let sides = WALKER * equatorial * (near_east[cell][0] - near_west[cell][0])
            - (WEST_SIDE + WEST_SIDE_SUMMER * summer) * subtropical * (land_to_east[cell][0] - land_of_row[row][0]);
        let surface = WARM_WATER * tropical * ocean.anomaly_c[cell][0];

        let lift = wind[0][cell][month] * slope[0][cell][0] + wind[1][cell][month] * slope[1][cell][0];
        let open = 1.0 - land_to_east[cell][0];
        let below = |upwind: &Yearly| (upwind[cell][0] - land.crest_km[cell][0]).max(0.0);
        let ranges = UPSLOPE * saturate(lift, MAX_UPSLOPE_MM_PER_S) - PLATEAU * land.km[cell][0]
            + (1.0 - tropical) * (LEE_STORMS * open * below(&long_crossed) - LEE * below(&crossed));
        libm::expf(saturate(belts + flow + sides + surface + ranges, MAX_CAUSES))
    })
}
