//! What the weather needs to know of the planet as a whole.

const EARTH_RADIUS_KM: f32 = 6371.0;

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
    pub fn size(&self) -> f32 {
        (self.radius_km / EARTH_RADIUS_KM).sqrt().clamp(0.6, 2.0)
    }

    /// The radius that the weather's distances are taken on.
    pub fn felt_radius_km(&self) -> f32 {
        EARTH_RADIUS_KM * self.size()
    }

    /// How tightly its turning holds the circulation in, with the Earth as 1.
    pub fn turning(&self) -> f32 {
        (self.spin.abs() * self.size()).clamp(0.1, 4.0)
    }

    /// The latitude on the Earth that has the same place among the belts. Slow spin widens the Hadley cells.
    pub fn among_belts(&self, latitude: f32) -> f32 {
        libm::atanf(libm::tanf(latitude.to_radians()) * self.turning().sqrt()).to_degrees()
    }
}
