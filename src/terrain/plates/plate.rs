//! One plate.

use glam::Vec3;

#[derive(Debug, Clone)]
pub struct Plate {
    pub site: Vec3,
    /// Its angular velocity, of length up to 1.
    pub spin: Vec3,
    pub is_continental: bool,
}

/// The plate that holds `point`.
pub fn owner(plates: &[Plate], point: Vec3) -> usize {
    (0..plates.len()).max_by(|&a, &b| plates[a].site.dot(point).total_cmp(&plates[b].site.dot(point))).unwrap_or(0)
}
