//! The land as the weather feels it.

use super::mesh::{Mesh, Yearly};

/// Weather feels the land this far around.
const NEAR_KM: f32 = 200.0;
/// The crests that air must cross stand this many deviations above a cell's mean height.
const CREST_DEVIATIONS: f32 = 1.0;

/// The ground in one cell of the model. The sea counts as level, at 0.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ground {
    pub land_share: f32,
    pub mean_km: f32,
    pub deviation_km: f32,
}

pub struct Land {
    pub share: Yearly,
    /// The share of the country around.
    pub near: Yearly,
    pub km: Yearly,
    pub crest_km: Yearly,
}

impl Land {
    pub fn new(mesh: &Mesh, ground: &[Ground]) -> Self {
        let share: Yearly = ground.iter().map(|own| [own.land_share]).collect();
        Self {
            near: mesh.smooth(share.clone(), NEAR_KM),
            km: ground.iter().map(|own| [own.mean_km]).collect(),
            crest_km: ground.iter().map(|own| [own.mean_km + CREST_DEVIATIONS * own.deviation_km]).collect(),
            share,
        }
    }

    /// That of the whole planet.
    pub fn sea_share(&self, mesh: &Mesh) -> f32 {
        let rows = mesh.zonal_mean(&self.share).into_iter().zip(&mesh.width_km);
        1.0 - rows.map(|([land], width)| land * width).sum::<f32>() / mesh.width_km.iter().sum::<f32>()
    }
}
