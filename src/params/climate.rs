//! The tables of the weather.

use super::schema::tables;

tables! {
    /// Temperature, wind and rain.
    climate: Climate {
        /// Latitude of the north edge, in degrees. An input map in degrees brings its own.
        north: f64 = 47.0, -90.0..=90.0;
        /// Latitude of the south edge, in degrees.
        south: f64 = 45.0, -90.0..=90.0;
        /// Mean temperature at sea level on the equator, in degrees C.
        equator_c: f64 = 28.0, -60.0..=60.0;
        /// Mean temperature at sea level at the poles, in degrees C.
        pole_c: f64 = -22.0, -90.0..=60.0;
        /// Cooling with height, in degrees C for each kilometre.
        lapse_c_per_km: f64 = 6.5, 0.0..=20.0;
        /// Speed of the wind belts, in m/s. A negative speed reverses them.
        wind_m_per_s: f64 = 8.0, -40.0..=40.0;
        /// Scales all rain.
        wetness: f64 = 1.0, 0.0..=4.0;
    }

    /// The year of a landscape on a sphere.
    seasons: Seasons {
        /// Tilt of the axis, in degrees. At 0 there are no seasons.
        tilt_deg: f64 = 23.44, 0.0..=90.0;
        /// How fast it turns, with the Earth as 1. Slower spin widens the tropics. Below 0 the sun rises in the west.
        spin: f64 = 1.0, -4.0..=4.0;
        /// Warmth over the Earth's, in degrees C.
        warmth_c: f64 = 0.0, -40.0..=30.0;
    }
}
