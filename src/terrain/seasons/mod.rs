//! A year of weather on a sphere, month by month, from its heights alone.
//!
//! Sunlight warms land and sea. Belts of wind drive the gyres and move that warmth. The contrasts that are left bend the
//! belts and add monsoons, and the wind then carries water from the sea. Nothing knows a longitude or a hemisphere.
//! The constants are fitted together to the Earth's observed weather and classes, so each is an effective value and
//! not a measurement. `.ci/checks/koppen.py` scores a change.

mod ascent;
mod heat;
pub mod mesh;
mod ocean;
mod rain;
pub mod summary;
mod sun;
#[cfg(test)]
mod tests;
mod transport;
mod wind;

use heat::Surface;
use mesh::{MONTHS, Map, Mesh, Monthly, Yearly, saturate};
use ocean::Ocean;
use sun::Sunlight;
use wind::Wind;

const EARTH_RADIUS_KM: f32 = 6371.0;
/// Weather feels the land this far around.
const NEAR_KM: f32 = 200.0;
/// The crests that air must cross stand this many deviations above a cell's mean height.
const CREST_DEVIATIONS: f32 = 1.0;
/// The surplus of sunlight that makes a full summer, in W/m2, and how late convection follows it.
const SUMMER_W: f32 = 120.0;
const SUMMER_LAG_MONTHS: f32 = 0.69;

#[derive(Debug, Clone, Copy)]
pub struct Planet {
    pub tilt_deg: f32,
    /// The Earth's is 1. Below 0 the sun rises in the west.
    pub spin: f32,
    pub warmth_c: f32,
    pub radius_km: f32,
    pub lapse_c_per_km: f32,
}

impl Planet {
    /// How large the weather takes it to be, with the Earth as 1. A toy planet would otherwise have one climate.
    fn size(&self) -> f32 {
        (self.radius_km / EARTH_RADIUS_KM).sqrt().clamp(0.6, 2.0)
    }

    /// The radius that the weather's distances are taken on.
    pub fn felt_radius_km(&self) -> f32 {
        EARTH_RADIUS_KM * self.size()
    }

    /// How tightly its turning holds the circulation in, with the Earth as 1.
    fn turning(&self) -> f32 {
        (self.spin.abs() * self.size()).clamp(0.1, 4.0)
    }

    /// The latitude on the Earth that has the same place among the belts. Slow spin widens the Hadley cells.
    fn among_belts(&self, latitude: f32) -> f32 {
        libm::atanf(libm::tanf(latitude.to_radians()) * self.turning().sqrt()).to_degrees()
    }
}

/// The ground in one cell of the model. The sea counts as level, at 0.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ground {
    pub land_share: f32,
    pub mean_km: f32,
    pub deviation_km: f32,
}

struct Land {
    share: Yearly,
    /// The share of the country around.
    near: Yearly,
    km: Yearly,
    crest_km: Yearly,
}

impl Land {
    fn new(mesh: &Mesh, ground: &[Ground]) -> Self {
        let share: Yearly = ground.iter().map(|own| [own.land_share]).collect();
        Self {
            near: mesh.smooth(share.clone(), NEAR_KM),
            km: ground.iter().map(|own| [own.mean_km]).collect(),
            crest_km: ground.iter().map(|own| [own.mean_km + CREST_DEVIATIONS * own.deviation_km]).collect(),
            share,
        }
    }

    /// That of the whole planet.
    fn sea_share(&self, mesh: &Mesh) -> f32 {
        let rows = mesh.zonal_mean(&self.share).into_iter().zip(&mesh.width_km);
        1.0 - rows.map(|([land], width)| land * width).sum::<f32>() / mesh.width_km.iter().sum::<f32>()
    }
}

/// All that comes before the rain.
struct Circulation {
    /// The latitude of each row among the belts, over the year, and that of each cell in each month.
    rows: Vec<f32>,
    belt: Monthly,
    /// For each row: toward 1 in summer, and toward -1 in winter.
    summer: Vec<[f32; MONTHS]>,
    air_c: Monthly,
    sea_ice: Monthly,
    pressure_hpa: Monthly,
    wind: Wind,
    /// The part of the wind toward the north that the contrast of land and sea drives.
    thermal_wind: Monthly,
    ocean: Ocean,
}

impl Circulation {
    fn new(mesh: &Mesh, planet: &Planet, land: &Land) -> Self {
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

/// For each cell, from January on.
pub struct Weather {
    /// At sea level.
    pub air_c: Monthly,
    /// In a month.
    pub rain_mm: Monthly,
    /// The share of the sea that is frozen.
    pub sea_ice: Monthly,
    /// At sea level, above the planet's usual.
    pub pressure_hpa: Monthly,
    /// Toward the east and the north, in m/s.
    pub wind: [Monthly; 2],
    pub current: [Yearly; 2],
}

impl Weather {
    /// On `ground` of `size` cells, from the north-west.
    pub fn new(planet: &Planet, size: [usize; 2], ground: &[Ground]) -> Self {
        if planet.spin < 0.0 {
            let mirrored: Vec<_> = ground.chunks(size[0]).flat_map(|ring| ring.iter().rev().copied()).collect();
            return Self::new(&Planet { spin: -planet.spin, ..*planet }, size, &mirrored).mirrored(size[0]);
        }
        let mesh = Mesh::new(size, planet.felt_radius_km());
        let land = Land::new(&mesh, ground);
        let air = Circulation::new(&mesh, planet, &land);
        let rain_mm = rain::rain(&mesh, &land, &air);
        let air_c = rain::cooled(&mesh, &land, &air.air_c, &rain_mm);
        let Circulation { sea_ice, pressure_hpa, wind, ocean, .. } = air;
        Self { air_c, rain_mm, sea_ice, pressure_hpa, wind, current: ocean.current }
    }

    /// With east and west exchanged.
    fn mirrored(self, columns: usize) -> Self {
        fn mirror<const N: usize>(map: &Map<N>, columns: usize, sign: f32) -> Map<N> {
            map.chunks(columns).flat_map(|ring| ring.iter().rev()).map(|own| own.map(|value| sign * value)).collect()
        }
        Self {
            air_c: mirror(&self.air_c, columns, 1.0),
            rain_mm: mirror(&self.rain_mm, columns, 1.0),
            sea_ice: mirror(&self.sea_ice, columns, 1.0),
            pressure_hpa: mirror(&self.pressure_hpa, columns, 1.0),
            wind: [mirror(&self.wind[0], columns, -1.0), mirror(&self.wind[1], columns, 1.0)],
            current: [mirror(&self.current[0], columns, -1.0), mirror(&self.current[1], columns, 1.0)],
        }
    }
}
