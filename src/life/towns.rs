//! Where people would live.

use glam::DVec2;

use super::ground::Spot;
use super::land::Land;
use super::people::Country;
use super::ways::Ways;
use crate::draw::town::Rank;
use crate::line::heading;
use crate::params::Towns;
use crate::random::Key;
use crate::terrain::raster::{Raster, around, each, ramp, smoothstep};

/// People fetch water from this many cells away.
pub const FRESH_REACH: f32 = 8.0;
/// Towns stand this many widths of a city apart.
const APART: f64 = 1.6;
/// A town that is more of a harbour than this is called one.
const HARBOUR: f32 = 0.2;
/// Roads reach a drawn town if they can come within this many nodes of it.
const MAX_WALK: f64 = 4.0;
/// What a site loses by lying in the wrong country, in the units of its score.
const TRESPASS_COST: f32 = 2.5;
/// Inland, a site begins to lose that, and has lost it all, this many widths of a town's country from its seat.
const SEAT_REACH: [f32; 2] = [0.15, 0.45];
/// From one seat to the next in shares of the map: the R2 sequence (Roberts 2018), which is even at any length.
const SEAT_STEP: DVec2 = DVec2::new(0.754_877_666, 0.569_840_291);
/// Seats keep this share of the map from its edges.
const SEAT_MARGIN: f64 = 0.1;

/// On a sphere, the cells from a shore or a river within which a site counts less and less as being beside it.
const BESIDE: [f32; 2] = [1.2, 2.4];
/// There a town moves up to this many cells to reach the water.
const MOORING: f32 = 2.3;
/// The true width of a city, where the map's cells are wider than any.
const CITY_M: f64 = 6000.0;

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
    /// If the recipe draws it: its label, which may be empty.
    pub label: Option<String>,
}

impl Town {
    /// Makes it larger.
    pub fn raise_to(&mut self, rank: Rank) {
        (self.half_width, self.rank) = (self.half_width / half_share(self.rank) * half_share(rank), rank);
    }

    /// Half its width on the ground, in the widest cells. On a sphere its symbol is far larger.
    pub fn half_on_ground(&self, land: &Land) -> f64 {
        let width = (CITY_M / land.spacing.mean_m()).min(0.25);
        if land.is_sphere() { half_share(self.rank) * width } else { self.half_width }
    }
}

/// A town that a recipe draws.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Founded {
    pub at: DVec2,
    pub rank: Rank,
    pub label: String,
}

/// Half the width of a town, as a share of the key `size`.
fn half_share(rank: Rank) -> f64 {
    match rank {
        Rank::City => 0.5,
        Rank::Town => 0.4,
        Rank::Village => 0.3,
    }
}

/// From 0 to 1: by the sea, and more where land shelters it from most sides.
fn harbour(land: &Land, at: DVec2) -> f32 {
    let ([close, far], bay) = match land.is_sphere() {
        true => (BESIDE, 4.0),
        false => ([land.clearance + 2.0, land.clearance + 7.0], 30.0 * land.unit()),
    };
    let near = smoothstep(far, close, land.shore.sample(at));
    let sheltered = |side: &u32| land.shore.sample(at + heading(f64::from(*side) / 12.0) * bay) > 0.0;
    if near > 0.0 { near * (0.4 + 0.6 * smoothstep(5.0, 10.0, (0..12).filter(sheltered).count() as f32)) } else { 0.0 }
}

/// What towns are sited by.
pub struct Sites<'a> {
    pub land: &'a Land,
    /// The distance from a river's bank.
    pub river: &'a Raster,
    /// Given where cells are too wide to show a site, so that the people round it count instead.
    pub country: Option<&'a Country>,
}

/// How good a site is, or nothing where nobody could build.
fn score(&Sites { land, river, country }: &Sites, at: DVec2, params: &Towns) -> Option<f32> {
    let (still, to_river, warmth) = (land.still.sample(at), river.sample(at), land.at(&land.growth.warmth, at));
    let banded = (params.lowest..=params.highest).contains(&land.level.sample(at).into());
    let dry = still.min(to_river + 0.5) >= land.clearance + 0.5 && land.height.sample(at) > 0.5;
    if !dry || !banded || warmth < -4.0 || land.inset(at) < (15.0 + 0.8 * params.size) * land.unit() {
        return None;
    }
    let to_lake = if still < land.shore.sample(at) - 1.0 { still } else { FRESH_REACH };
    if let Some(country) = country {
        let fresh = smoothstep(BESIDE[1], BESIDE[0], to_river.min(to_lake));
        return Some(2.6 * country.food.sample(at).max(0.0).sqrt() + 0.4 * fresh + 1.1 * harbour(land, at));
    }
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

/// The middle of the country of an inland town. It does not depend on the ground.
fn seat(land: &Land, number: usize, key: Key) -> DVec2 {
    let shares = (key.named("seats").signed_pair() + SEAT_STEP * number as f64).fract_gl();
    land.size() * (SEAT_MARGIN + (1.0 - 2.0 * SEAT_MARGIN) * shares)
}

impl Sites<'_> {
    /// Up to `count` towns, each on the best site that is left once those before it have taken their country. If `inland`,
    /// each takes the best near its own seat instead, so that one that moves does not push the next.
    pub fn found(&self, ways: &Ways, count: usize, inland: bool, params: &Towns, key: Key) -> Vec<Town> {
        let land = self.land;
        let site = |node: usize| {
            let (mass, at) = (ways.mass[node]?, ways.place(node));
            Some((score(self, at, params)? + 0.25 * key.at(node as u64).unit(), node, mass, land.spot(at)))
        };
        let sites: Vec<_> = each(ways.nodes.len(), site).into_iter().flatten().collect();
        let shared =
            if inland { ways.nodes.len() as f64 } else { sites.iter().map(|site| land.narrowing(site.3.at)).sum() };
        let country = (shared * ways.step.x * ways.step.y / count.max(1) as f64).sqrt();
        let width = params.size * land.unit();
        let (mut nearest, mut towns) = (vec![f64::MAX; sites.len()], Vec::new());
        while towns.len() < count {
            let seat = land.spot(seat(land, towns.len(), key));
            let trespass = |index: usize| match inland {
                true => ramp(SEAT_REACH, (land.chord(&seat, &sites[index].3) / country) as f32),
                false => smoothstep(1.25, 0.4, (nearest[index] / country) as f32),
            };
            let worth = |index: &usize| sites[*index].0 - TRESPASS_COST * trespass(*index);
            let free = (0..sites.len()).filter(|&index| nearest[index] > (APART * width).max(2.0 * ways.step.x));
            let Some(best) = free.map(|index| (worth(&index), index)).max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let (_, node, mass, spot @ Spot { at, .. }) = sites[best.1];
            nearest.iter_mut().zip(&sites).for_each(|(away, site)| *away = away.min(land.chord(&spot, &site.3)));
            let rank = match 100 * towns.len() / count {
                0..12 => Rank::City,
                12..45 => Rank::Town,
                _ => Rank::Village,
            };
            towns.push(Town {
                at,
                node,
                mass,
                rank,
                half_width: half_share(rank) * width,
                harbour: harbour(land, at) > HARBOUR,
                label: None,
            });
        }
        towns
    }

    /// Moves a town and its node to the middle of the nearest cell on the coast if it is a harbour, and else beside a river.
    pub fn moor(&self, ways: &mut Ways, town: &mut Town) {
        let (land, from) = (self.land, town.at);
        let is_by_sea = |cell: usize| around(land.grid(), cell)[..4].iter().any(|&other| land.height[other] <= 0.0);
        let is_by_water = |cell: usize| if town.harbour { is_by_sea(cell) } else { self.river[cell] < 1.0 };
        let is_dry = |cell: usize| land.still[cell] > 0.0 && land.height[cell] > 0.5 && self.river[cell] > 0.3;
        let cells = land.still.disc(land.cell(from), MOORING).filter(|&(cell, _)| is_dry(cell) && is_by_water(cell));
        let places = cells.map(|(cell, _)| land.centre(cell)).filter(|&to| ways.can_move(land, town.node, to));
        match places.min_by(|&a, &b| land.distance(from, a).total_cmp(&land.distance(from, b))) {
            Some(to) => (town.at, ways.places[town.node]) = (to, to),
            None => town.harbour = false,
        }
    }
}

/// Adds the `founded` towns. One takes the number of the first that stands too near, so that the others keep theirs.
pub fn add(land: &Land, ways: &Ways, towns: &mut Vec<Town>, founded: &[Founded], params: &Towns) {
    let width = params.size * land.unit();
    for (&Founded { at, rank, ref label }, number) in founded.iter().zip(0..) {
        let walk = |node: &usize| land.distance(at, ways.place(*node)) / ways.step.x;
        let nearest =
            (0..ways.nodes.len()).filter(|&node| ways.mass[node].is_some()).min_by(|a, b| walk(a).total_cmp(&walk(b)));
        let node = nearest.filter(|node| walk(node) <= MAX_WALK);
        let mass = node.and_then(|node| ways.mass[node]).unwrap_or(u32::MAX - number);
        let (half_width, harbour) = (half_share(rank) * width, harbour(land, at) > HARBOUR);
        let town =
            Town { at, node: node.unwrap_or(usize::MAX), mass, rank, half_width, harbour, label: Some(label.clone()) };
        let is_too_near = |other: &Town| other.label.is_none() && land.distance(at, other.at) < APART * width;
        match towns.iter().position(is_too_near) {
            Some(number) => towns[number] = town,
            None => towns.push(town),
        }
        towns.retain(|other| !is_too_near(other));
    }
}
