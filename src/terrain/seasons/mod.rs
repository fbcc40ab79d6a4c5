//! A year of weather on a sphere, month by month, from its heights alone.
//!
//! Sunlight warms land and sea. Belts of wind drive the gyres and move that warmth. The contrasts that are left bend the
//! belts and add monsoons, and the wind then carries water from the sea. Nothing knows a longitude or a hemisphere.
//! The constants are fitted together to the Earth's observed weather and classes, so each is an effective value and
//! not a measurement. `.ci/checks/koppen.py` scores a change.

mod ascent;
mod circulation;
mod heat;
mod land;
pub mod mesh;
mod ocean;
mod planet;
mod rain;
pub mod summary;
mod sun;
#[cfg(test)]
mod tests;
mod transport;
mod wind;

use circulation::Circulation;
pub use land::Ground;
use land::Land;
use mesh::{Map, Mesh, Monthly, Yearly};
pub use planet::Planet;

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
