//! Gyres, and the warmth that they carry.
//!
//! The stream function is Stommel's: `d(psi)/dx + width laplacian(psi) = curl of the wind`, with `psi = 0` on land. So
//! water drifts toward the equator across a subtropical ocean, and returns in a narrow, warm current on its west side.
//! Cold water wells up where the trades blow off a coast. All is a yearly mean, of one layer.

use super::land::Land;
use super::mesh::{Mesh, Yearly, bell, mean};
use super::planet::Planet;
use super::sun::Sunlight;
use super::transport::{Terms, carry};
use super::wind::{KM_PER_DAY, Wind};
use crate::terrain::raster::smoothstep;

/// The width of a western boundary current.
const BOUNDARY_KM: f32 = 120.0;
/// Where no coast stops a current, friction does within this distance.
const FRICTION_KM: f32 = 12_000.0;
/// The speed of the water as a share of the change of the wind over 1000 km, and of the wind straight above.
const GYRE_SHARE: f32 = 0.006;
const DRIFT_SHARE: f32 = 0.006;
/// Water keeps its warmth this long, and eddies spread it this far meanwhile.
const MEMORY_DAYS: f32 = 320.0;
const EDDY_KM: f32 = 300.0;
/// Upwelling cools the water along a coast by this much, around this latitude. It reaches this far out.
const UPWELLING_C: f32 = 10.0;
const UPWELLING_DEG: f32 = 17.0;
const UPWELLING_WIDTH_DEG: f32 = 22.0;
const UPWELLING_KM: f32 = 1700.0;
/// Between coasts, water that sinks near a pole draws warm water after it, mostly up the east side of the ocean.
const OVERTURNING_C: f32 = 3.3;
const EASTERN_OVERTURNING_C: f32 = 30.0;
/// Cold water returns down the west side, this near the coast.
const RETURN_C: f32 = 16.0;
const RETURN_KM: f32 = 870.0;
const OVERTURNING_DEG: f32 = 63.0;
const OVERTURNING_WIDTH_DEG: f32 = 18.0;
/// The water has sunk before it comes this near a pole, and begins to this much earlier.
const SUNK_DEG: f32 = 82.0;
const SINKING_SPAN_DEG: f32 = 18.0;
const OVERTURNING_KM: f32 = 2200.0;
const SWEEPS: usize = 24;

pub struct Ocean {
    /// Toward the east and the north, in m/s.
    pub current: [Yearly; 2],
    /// How much warmer the water is than sunlight alone would make it.
    pub anomaly_c: Yearly,
}

fn currents(mesh: &Mesh, land: &Land, wind: &Wind) -> [Yearly; 2] {
    let eastward: Yearly = mesh.map(|cell, _, _| mean(&wind[0][cell]));
    let [_, shear] = mesh.gradient(&eastward);
    let stream = carry(mesh, mesh.map::<1>(|_, _, _| 0.0), SWEEPS, |cell, _, _| {
        let ashore = smoothstep(0.3, 0.9, land.share[cell][0]);
        let loss = 1.0 / FRICTION_KM + ashore * 10.0 / BOUNDARY_KM;
        Terms { flow: [-1.0, 0.0], mixing: BOUNDARY_KM, loss, source: GYRE_SHARE * shear[cell][0] / 1000.0 }
    });
    let [to_east, to_north] = mesh.gradient(&stream);
    let afloat = |cell: usize| 1.0 - land.share[cell][0];
    [
        mesh.map(|cell, _, _| afloat(cell) * (DRIFT_SHARE * eastward[cell][0] - to_north[cell][0])),
        mesh.map(|cell, _, _| afloat(cell) * to_east[cell][0]),
    ]
}

impl Ocean {
    pub fn new(mesh: &Mesh, planet: &Planet, land: &Land, sun: &Sunlight, wind: &Wind) -> Self {
        let current = currents(mesh, land, wind);
        let [coast, basin] = [UPWELLING_KM, OVERTURNING_KM].map(|km| mesh.trail::<1, false>(land.share.clone(), km));
        let western = mesh.trail::<1, true>(land.share.clone(), RETURN_KM);
        let enclosed = mesh.zonal_mean(&land.share);
        let belts = mesh.latitude.iter().map(|&at| planet.among_belts(at).abs());
        let belts: Vec<_> = belts
            .map(|at| {
                [
                    bell(at - UPWELLING_DEG, UPWELLING_WIDTH_DEG),
                    bell(at - OVERTURNING_DEG, OVERTURNING_WIDTH_DEG)
                        * smoothstep(0.0, SINKING_SPAN_DEG, SUNK_DEG - at),
                ]
            })
            .collect();
        let start = mesh.map::<1>(|_, row, _| sun.yearly_c[row]);
        let water_c = carry(mesh, start, SWEEPS / 2, |cell, row, _| {
            let ([trades, subpolar], afloat) = (belts[row], 1.0 - land.share[cell][0]);
            let drawn_c = OVERTURNING_C * smoothstep(0.0, 0.5, enclosed[row][0])
                + EASTERN_OVERTURNING_C * basin[cell][0]
                - RETURN_C * western[cell][0];
            let own_c = sun.yearly_c[row] + afloat * (subpolar * drawn_c - UPWELLING_C * trades * coast[cell][0]);
            // Land takes the warmth of the water beside it, so that a coast leaves no fringe.
            let loss = afloat.max(0.05) / MEMORY_DAYS;
            Terms {
                flow: [KM_PER_DAY * current[0][cell][0], KM_PER_DAY * current[1][cell][0]],
                mixing: EDDY_KM * EDDY_KM / MEMORY_DAYS,
                loss,
                source: own_c * loss,
            }
        });
        Self { anomaly_c: mesh.map(|cell, row, _| water_c[cell][0] - sun.yearly_c[row]), current }
    }
}
