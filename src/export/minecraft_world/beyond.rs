//! What lies past the world's edge: a skirt that eases down or up to one level, at which the game's flat generator goes on.

use glam::{IVec2, ivec2};

use super::blocks::Block;
use super::fit::{Fit, SEA_Y};
use super::habitat::{self, Habitat};
use super::layers::Layers;
use super::plot::{Area, CHUNK};
use crate::error::Result;
use crate::terrain::raster::smoothstep;

/// The skirt is so many times as wide as the edge is high over the plain, within these limits.
const RUN_PER_RISE: f32 = 2.0;
const WIDTHS: [i32; 2] = [32, 192];
/// The open sea is at least this deep.
const MIN_DEPTH: i32 = 8;

pub struct Beyond {
    /// The top block of the ground.
    pub y: i32,
    pub habitat: &'static Habitat,
    /// All the columns of the save, in whole chunks.
    pub save: Area,
    map: Area,
    width: i32,
}

impl Beyond {
    /// Like most of the edge.
    pub fn new(fit: &Fit, layers: &Layers, has_sea: bool) -> Result<Self> {
        let (size, mut edge) = (fit.map.size(), Vec::new());
        for (start, length) in [(0, 0), (0, size.y - 1)]
            .map(|at| (at, ivec2(size.x, 1)))
            .into_iter()
            .chain([(0, 0), (size.x - 1, 0)].map(|at| (at, ivec2(1, size.y))))
        {
            let land = layers.land(Area::new(start.into(), length))?;
            edge.extend(land.area.places().map(|at| land[at]));
        }
        edge.sort_by(|a, b| a.0.total_cmp(&b.0));
        let median = edge[edge.len() / 2].0;
        let (y, habitat) = if has_sea && median < SEA_Y as f32 {
            ((median as i32).min(SEA_Y - MIN_DEPTH), &habitat::SEA)
        } else {
            let shores = [&habitat::SEA, &habitat::RIVER, &habitat::BEACH];
            let mut found: Vec<_> = edge.iter().map(|own| own.1).filter(|own| !shores.contains(own)).collect();
            found.sort_by_key(|own| own.biome);
            let commonest = found.chunk_by(|a, b| a.biome == b.biome).max_by_key(|run| run.len());
            (median.round() as i32, commonest.map_or(&habitat::GRASSLAND, |run| run[0]))
        };
        let rise = (edge[edge.len() - 1].0 - y as f32).max(y as f32 - edge[0].0);
        let width = ((RUN_PER_RISE * rise) as i32).clamp(WIDTHS[0], WIDTHS[1]);
        let chunks = fit.map.grown(width + 1).squares(CHUNK);
        Ok(Self {
            y,
            habitat,
            save: Area { start: chunks.start * CHUNK, end: chunks.end * CHUNK },
            map: fit.map,
            width,
        })
    }

    pub fn is_sea(&self) -> bool {
        self.habitat.is(&habitat::SEA)
    }

    /// From 0 on the map to 1 where the skirt ends.
    pub fn share(&self, at: IVec2) -> f32 {
        let away = (at - at.clamp(self.map.start, self.map.end - 1)).as_vec2().length();
        smoothstep(0.0, self.width as f32, away)
    }

    /// The top block, and what lies under it.
    pub fn ground(&self) -> [Block; 2] {
        let top = if self.is_sea() { Block::Gravel } else { self.habitat.usual };
        [top, top.subsoil()]
    }
}
