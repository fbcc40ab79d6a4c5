//! From metres to the shaders' shares of a texture's side.

use crate::random::Key;
use crate::units::fixed;

/// The bits after the point of a height, and of a place.
pub const HEIGHT_BITS: u32 = 24;
pub const PLACE_BITS: u32 = 18;
/// Features along a side, where a layer gives no wavelength.
const USUAL_FEATURES: f64 = 8.0;
/// The most that fit the shaders' arithmetic. A finer pattern is drawn with this many.
pub const MAX_FEATURES: f64 = 2048.0;

/// One texture's size, and a random stream.
#[derive(Clone, Copy)]
pub struct Scale {
    pub size_m: f64,
    /// In pixels.
    pub side: u32,
    pub key: Key,
}

impl Scale {
    pub fn named(self, name: &str) -> Self {
        Self { key: self.key.named(name), ..self }
    }

    pub fn height(self, metres: f64) -> i32 {
        fixed((metres / self.size_m).clamp(-1.0, 1.0), HEIGHT_BITS)
    }

    pub fn pixels(self, metres: f64) -> f64 {
        metres / self.size_m * f64::from(self.side)
    }

    /// How many of this width lie along a side.
    pub fn features(self, wavelength_m: Option<f64>) -> f64 {
        wavelength_m.map_or(USUAL_FEATURES, |metres| self.size_m / metres).clamp(1.0, MAX_FEATURES)
    }
}
