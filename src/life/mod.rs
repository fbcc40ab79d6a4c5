//! Life on the land: people, towns, roads, states, names, and where trees and mountain symbols stand.

mod borders;
pub mod clip;
pub mod documents;
mod easing;
mod flood;
mod founding;
mod gazetteer;
pub mod geojson;
mod ground;
pub mod land;
mod names;
pub mod people;
pub mod places;
pub mod roads;
pub mod scatter;
mod spread;
pub mod springs;
pub mod states;
pub mod symbol;
#[cfg(test)]
pub mod tests;
pub mod towns;
mod travel;
mod voyages;
mod ways;
mod words;
pub mod zones;

use crate::params::{self, Params};
use crate::random::Key;
use crate::terrain::raster::{Raster, quantile};
use crate::terrain::river_line::Point;
use land::Land;

/// What each id of the `zones` layer stands for.
pub const ZONE_IDS: &[&str] = &["none", "residential", "commercial", "industrial", "civic", "street", "road"];
/// The most river, in thousandths of the map's side for each whole map of land, that is drawn on the illustrated map.
const DRAWN_RIVERS: f64 = 15_000.0;
/// On a sphere such a river is drawn from where it carries this share of the least flow that counts.
const HEADWATER: f32 = 0.12;

/// The tables that decide life.
#[derive(Debug, Clone)]
pub struct Settings {
    trees: params::Trees,
    peaks: params::Peaks,
    towns: params::Towns,
    zones: params::Zones,
    roads: params::Roads,
    states: params::States,
    names: params::Names,
    /// The towns that the recipe draws.
    pub founded: Vec<towns::Founded>,
    /// Whether names and streets follow from places and not from numbers, so that an edit far away changes none.
    pub by_place: bool,
    /// Whether the map is land from edge to edge, so that it can be shared out among towns before it is seen.
    inland: bool,
}

impl From<&Params> for Settings {
    fn from(params: &Params) -> Self {
        let Params { trees, peaks, towns, zones, roads, states, names, .. } = params.clone();
        let inland = params.coast.outline == params::Outline::None;
        Self { trees, peaks, towns, zones, roads, states, names, founded: Vec::new(), by_place: false, inland }
    }
}

/// Everything that stands on a [`Land`].
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Life {
    /// The ground.
    pub land: Land,
    /// Its rivers as they lie on the ground, if that may be finer than maps draw them.
    pub courses: Option<Vec<crate::terrain::rivers::River>>,
    /// For each river, the first of its points that maps draw. Past the end for one that they leave out.
    pub drawn_from: Vec<usize>,
    /// The towns, largest first.
    pub towns: Vec<towns::Town>,
    /// Their zones and streets.
    pub plans: Vec<zones::TownPlan>,
    /// The roads between them.
    pub roads: Vec<roads::Road>,
    /// The states, which may be none.
    pub realm: states::Realm,
    /// The sea routes between their harbours.
    pub voyages: Vec<voyages::Voyage>,
    /// Cells from the nearest shore, drawn river, road or town, as far as any symbol reaches.
    pub open: Raster,
    /// The mountains, then the trees.
    pub symbols: Vec<symbol::Symbol>,
    /// Seas and ranges.
    pub areas: Vec<places::Area>,
    /// What each thing is called.
    pub names: names::Names,
}

/// Maps draw the stretches that carry most water, so that there is room for symbols between them.
fn drawn_from(land: &Land) -> Vec<usize> {
    let flows: Vec<_> = land.rivers.iter().flat_map(|river| &river.points).map(|point| point.flow).collect();
    let course = |points: &[Point]| points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
    let total: f64 = land.rivers.iter().map(|river| -> f64 { course(&river.points) }).sum();
    let dry = land.still.values.iter().filter(|cells| **cells > 0.0).count() as f64;
    let allowed = DRAWN_RIVERS * dry / (1e6 * land.unit());
    let least = quantile(flows, (1.0 - allowed / total.max(1e-9)).max(0.0));
    let first = |points: &[Point]| {
        // A sphere's rivers are short on its map, so a great one is drawn from nearer its source.
        let is_great = land.is_sphere() && points.last().is_some_and(|mouth| mouth.flow >= least);
        let least = if is_great { HEADWATER * least } else { least };
        let first = points.iter().position(|point| point.flow >= least).unwrap_or(points.len());
        if course(&points[first..]) < 14.0 * land.unit() && first > 0 { points.len() } else { first }
    };
    land.rivers.iter().map(|river| first(&river.points)).collect()
}

/// What people make of a land.
struct Settled {
    /// The distance from a river's bank, as far as they fetch water.
    river: Raster,
    towns: Vec<towns::Town>,
    plans: Vec<zones::TownPlan>,
    roads: Vec<roads::Road>,
    realm: states::Realm,
    voyages: Vec<voyages::Voyage>,
}

/// Sites the towns, and then finds their streets, roads, states and sea routes side by side.
fn settle(land: &Land, drawn_from: &[usize], params: &Settings, one_town: bool, key: Key) -> Settled {
    let country = (params.states.count > 0 || land.is_sphere()).then(|| people::Country::survey(land));
    let mut river = land.still.map(|_| towns::FRESH_REACH);
    for own in &land.rivers {
        land.approach_river(&mut river, &own.points, towns::FRESH_REACH.into());
    }
    let mut ways = ways::Ways::new(land, &river, key.named("roads"));
    let count = if one_town { zones::count(&params.zones, key) } else { params.towns.count as usize };
    let sites = towns::Sites { land, river: &river, country: country.as_ref().filter(|_| land.is_sphere()) };
    let mut towns = sites.found(&ways, count, params.inland, &params.towns, key.named("towns"));
    if land.is_sphere() {
        towns.iter_mut().for_each(|town| sites.moor(&mut ways, town));
    }
    towns::add(land, &ways, &mut towns, &params.founded, &params.towns);
    let barriers = Vec::from_iter(land.rivers.iter().zip(drawn_from).map(|(own, &first)| &own.points[first..]));
    let country = country.as_ref().filter(|_| params.states.count > 0);
    let founding = country
        .map(|country| founding::Founding::new(land, country, &barriers, &towns, &params.states, key.named("states")));
    founding.iter().for_each(|founding| founding::promote(&mut towns, &founding.capitals));
    let own_key =
        |number: usize| key.named("zones").at(if params.by_place { towns[number].node } else { number } as u64);
    let build = || {
        let as_one = one_town.then(|| key.named("zones"));
        let plans = zones::plans(land, &river, &towns, &params.zones, as_one, &own_key);
        (roads::join(land, &river, &mut ways, &towns, &params.roads), plans)
    };
    let rule = || founding.as_ref().map(|founding| founding.realm(&towns)).unwrap_or_default();
    let sail = || (country.is_some() && params.states.sea_routes).then(|| voyages::join(land, &towns));
    let ((roads, plans), (realm, voyages)) = rayon::join(build, || rayon::join(rule, sail));
    Settled { river, towns, plans, roads, realm, voyages: voyages.unwrap_or_default() }
}

impl Life {
    /// Settles `land`. With `one_town`, each town is one zone of a plan as wide as the map, as published.
    pub fn new(land: Land, params: &Settings, one_town: bool, key: Key) -> Self {
        let (drawn_from, symbol_reach) = (drawn_from(&land), scatter::reach(&land, &params.peaks, &params.trees));
        let mut open = land.still.clone();
        let settle = || settle(&land, &drawn_from, params, one_town, key);
        let wild = || {
            for (own, &first) in land.rivers.iter().zip(&drawn_from) {
                land.approach_river(&mut open, &own.points[first..], symbol_reach);
            }
            scatter::woods(&land, &params.trees, key.named("scatter"))
        };
        let (Settled { river, towns, plans, roads, realm, voyages }, woods) = rayon::join(settle, wild);

        let streets = plans.iter().flat_map(|plan| &plan.streets);
        let lines = roads.iter().map(|road| &road.line).chain(streets);
        lines.for_each(|line| land.approach(&mut open, line, 0.6 * land.unit(), symbol_reach));
        for town in &towns {
            land.approach(&mut open, &[town.at; 2], town.half_width, symbol_reach);
        }
        let symbols =
            scatter::scatter(&land, &river, &open, &woods, (&params.peaks, &params.trees), key.named("scatter"));
        let areas = places::find(&land, &symbols);
        let names =
            names::Names::give(&land, &towns, &areas, &realm, &params.names, params.by_place, key.named("names"));
        Self { land, courses: None, drawn_from, towns, plans, roads, realm, voyages, open, symbols, areas, names }
    }

    /// Each river's number and the stretch of it that maps draw.
    pub fn drawn_rivers(&self) -> impl Iterator<Item = (usize, &[Point])> {
        let stretches = self.land.rivers.iter().zip(&self.drawn_from).map(|(river, &first)| &river.points[first..]);
        stretches.enumerate().filter(|(_, points)| points.len() > 1)
    }
}
