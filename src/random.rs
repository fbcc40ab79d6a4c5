//! Random numbers as hashes of (seed, pass, step), so that none depends on the order of work.

use glam::{DVec2, dvec2};

/// One independent stream of random numbers.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Key(u64);

impl Key {
    /// The root stream of a world.
    pub fn new(seed: u64) -> Self {
        Self(0).at(seed)
    }

    /// The stream for a named purpose.
    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self, |key, byte| key.at(byte.into()))
    }

    /// The stream for a step, cell or other index. The mixing is SplitMix64's.
    pub fn at(self, index: u64) -> Self {
        let mut bits = self.0.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ (bits >> 31))
    }

    /// 32 random bits, as shaders take a key.
    pub fn bits(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A number from 0 up to 1.
    pub fn unit(self) -> f32 {
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    /// The same number as an `f64`.
    pub fn share(self) -> f64 {
        self.unit().into()
    }

    /// A number from -1 up to 1.
    pub fn signed(self) -> f64 {
        2.0 * self.share() - 1.0
    }

    /// Two such numbers.
    pub fn signed_pair(self) -> DVec2 {
        dvec2(self.at(0).signed(), self.at(1).signed())
    }
}
