//! Where people would live.

use glam::DVec2;

use super::land::Land;
use super::ways::Ways;
use crate::draw::town::Rank;
use crate::line::heading;
use crate::params::Towns;
use crate::random::Key;
use crate::terrain::raster::{Raster, each, smoothstep};

/// People fetch water from this many cells away.
pub const FRESH_REACH: f32 = 8.0;

/// One settlement.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Town {
    /// Its middle.
    pub at: DVec2,
    /// The node of the road grid that it stands on.
    pub node: usize,
    /// The number of its land mass. Roads join all towns with the same.
    pub mass: u32,
    /// How large it is.
    pub rank: Rank,
    /// Half the width of its symbol, in cells.
    pub half_width: f64,
    /// Whether it stands by the sea.
    pub harbour: bool,
}

/// From 0 to 1: by the sea, and more where land shelters it from most sides.
fn harbour(land: &Land, at: DVec2) -> f32 {
    let near = smoothstep(land.clearance + 7.0, land.clearance + 2.0, land.shore.sample(at));
    let sheltered = |side: &u32| land.shore.sample(at + heading(f64::from(*side) / 12.0) * (30.0 * land.unit())) > 0.0;
    if near > 0.0 { near * (0.4 + 0.6 * smoothstep(5.0, 10.0, (0..12).filter(sheltered).count() as f32)) } else { 0.0 }
}

/// How good a site is, or nothing where nobody could build.
fn score(land: &Land, river: &Raster, at: DVec2, params: &Towns) -> Option<f32> {
    let (still, to_river, warmth) = (land.still.sample(at), river.sample(at), land.at(&land.growth.warmth, at));
    let banded = (params.lowest..=params.highest).contains(&land.level.sample(at).into());
    let dry = still.min(to_river + 0.5) >= land.clearance + 0.5 && land.height.sample(at) > 0.5;
    if !dry || !banded || warmth < -4.0 || land.inset(at) < (15.0 + 0.8 * params.size) * land.unit() {
        return None;
    }
    let to_lake = if still < land.shore.sample(at) - 1.0 { still } else { FRESH_REACH };
    let steep = land.slope(at, 1.5).max(land.slope(at, 5.0 * land.unit())) as f32;
    let qualities = [
        (1.0, smoothstep(FRESH_REACH, 0.5 * FRESH_REACH, to_river.min(to_lake))),
        (1.5, 1.0 / (1.0 + 12.0 * steep)),
        (0.7, land.at(&land.growth.fertile, at)),
        (0.8, harbour(land, at)),
        (1.0, smoothstep(16.0, 3.0, (warmth - 15.0).abs())),
    ];
    Some(qualities.iter().map(|(weight, quality)| weight * quality).sum())
}

/// Up to `count` towns, each on the best site that is left once those before it have taken their country.
pub fn found(land: &Land, river: &Raster, ways: &Ways, count: usize, params: &Towns, key: Key) -> Vec<Town> {
    let site = |node: usize| {
        let (mass, at) = (ways.mass[node]?, ways.place(node));
        Some((score(land, river, at, params)? + 0.25 * key.at(node as u64).unit(), node, mass, at))
    };
    let sites: Vec<_> = each(ways.nodes.len(), site).into_iter().flatten().collect();
    let country = (sites.len() as f64 * ways.step.x * ways.step.y / count.max(1) as f64).sqrt();
    let width = params.size * land.unit();
    let (mut nearest, mut towns) = (vec![f64::MAX; sites.len()], Vec::new());
    while towns.len() < count {
        let worth = |index: &usize| sites[*index].0 - 2.5 * smoothstep(1.25, 0.4, (nearest[*index] / country) as f32);
        let free = (0..sites.len()).filter(|&index| nearest[index] > (1.6 * width).max(2.0 * ways.step.x));
        let Some(best) = free.map(|index| (worth(&index), index)).max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        let (_, node, mass, at) = sites[best.1];
        nearest.iter_mut().zip(&sites).for_each(|(away, site)| *away = away.min(land.distance(at, site.3)));
        let (rank, share) = match 100 * towns.len() / count {
            0..12 => (Rank::City, 0.5),
            12..45 => (Rank::Town, 0.4),
            _ => (Rank::Village, 0.3),
        };
        towns.push(Town { at, node, mass, rank, half_width: share * width, harbour: harbour(land, at) > 0.2 });
    }
    towns
}
