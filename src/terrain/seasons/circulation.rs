//! Warmth, pressure, wind and currents, each in turn from those before it.

use super::heat::Surface;
use super::land::Land;
use super::mesh::{MONTHS, Mesh, Monthly, saturate};
use super::ocean::Ocean;
use super::planet::Planet;
use super::sun::Sunlight;
use super::wind::{self, Wind};

/// The surplus of sunlight that makes a full summer, in W/m2, and how late convection follows it.
const SUMMER_W: f32 = 120.0;
const SUMMER_LAG_MONTHS: f32 = 0.69;

/// All that comes before the rain.
pub struct Circulation {
    /// The latitude of each row among the belts, over the year, and that of each cell in each month.
    pub rows: Vec<f32>,
    pub belt: Monthly,
    /// For each row: toward 1 in summer, and toward -1 in winter.
    pub summer: Vec<[f32; MONTHS]>,
    pub air_c: Monthly,
    pub sea_ice: Monthly,
    pub pressure_hpa: Monthly,
    pub wind: Wind,
    /// The part of the wind toward the north that the contrast of land and sea drives.
    pub thermal_wind: Monthly,
    pub ocean: Ocean,
}

impl Circulation {
    pub fn new(mesh: &Mesh, planet: &Planet, land: &Land) -> Self {
        let sun = Sunlight::new(mesh, planet);
        let summer = sun.lagged(SUMMER_LAG_MONTHS).into_iter().map(|year| year.map(|w| saturate(w / SUMMER_W, 1.5)));
        let summer: Vec<_> = summer.collect();
        let belts = wind::wind(mesh, land, &wind::belt_pressure(mesh, &wind::belt_latitude(mesh, planet, None)));
        let ocean = Ocean::new(mesh, planet, land, &sun, &belts);
        let surface = Surface::new(mesh, land, &sun, &ocean, planet.lapse_c_per_km);
        let first_c = surface.air_c(mesh, &belts);

        let belt = wind::belt_latitude(mesh, planet, Some(&first_c));
        let (belt_hpa, thermal_hpa) =
            (wind::belt_pressure(mesh, &belt), wind::thermal_pressure(mesh, land, &first_c, &summer));
        let pressure_hpa = mesh.map(|cell, _, month| belt_hpa[cell][month] + thermal_hpa[cell][month]);
        let (wind, [_, thermal_wind]) = (wind::wind(mesh, land, &pressure_hpa), wind::wind(mesh, land, &thermal_hpa));
        let (air_c, sea_ice) = (surface.air_c(mesh, &wind), surface.sea_ice);
        let rows = mesh.latitude.iter().map(|&at| planet.among_belts(at)).collect();
        Self { rows, belt, summer, air_c, sea_ice, pressure_hpa, wind, thermal_wind, ocean }
    }
}
