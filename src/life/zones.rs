//! Zones, and the streets that their potential field draws (Omry Damari).
//!
//! V(p) = sum over i, and over j other than i, of w[kind i][kind j] s_i exp(-|p - p_i|^2 / (2 sigma^2)).
//! Streets follow the crests of |grad V| where it is above a floor.

use glam::DVec2;

use super::land::Land;
use super::towns::Town;
use crate::grid::{Edges, Grid};
use crate::line::{between, course, heading, simplified};
use crate::params::Zones;
use crate::random::Key;
use crate::terrain::contour;
use crate::terrain::raster::{Raster, each};

/// How residential, commercial, industrial and civic zones draw and repel one another.
const INTERACTION: [[f64; 4]; 4] =
    [[0.0, 0.8, -0.9, 0.5], [0.8, 0.0, -0.5, 0.3], [-0.9, -0.5, 0.0, -0.3], [0.5, 0.3, -0.3, 0.0]];
/// The floor is given for each cell of the published map, which is this wide.
const PUBLISHED_CELLS: f64 = 384.0;

/// A district of one use.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Zone {
    /// Its middle.
    pub at: DVec2,
    /// 0 to 3: residential, commercial, industrial or civic.
    pub kind: usize,
    /// From 0.7 to 1.
    pub strength: f64,
    /// The number of its town.
    pub town: usize,
    /// The ground that is nearer to it than to another, and near enough.
    pub outline: Vec<DVec2>,
}

/// The zones that share one field, and what it draws.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct TownPlan {
    /// The zones.
    pub zones: Vec<Zone>,
    /// The streets.
    pub streets: Vec<Vec<DVec2>>,
    /// Rings round all that is above the floor, in place of streets if they are not thinned.
    pub paved: Vec<Vec<DVec2>>,
}

impl TownPlan {
    /// Stretches it east and west of `middle`.
    fn widen(&mut self, middle: f64, factor: f64) {
        let zones = self.zones.iter_mut().flat_map(|zone| zone.outline.iter_mut().chain([&mut zone.at]));
        let lines = self.streets.iter_mut().chain(&mut self.paved).flatten();
        zones.chain(lines).for_each(|at| at.x = middle + (at.x - middle) * factor);
    }
}

/// A number of zones within the recipe's limits.
pub fn count(params: &Zones, key: Key) -> usize {
    (params.least + key.named("zones").bits() % (params.most.saturating_sub(params.least) + 1)) as usize
}

/// The potential of some zones.
pub(super) struct Potential {
    bells: Vec<(DVec2, f64)>,
    sigma: f64,
}

impl Potential {
    pub(super) fn new(zones: &[Zone], sigma: f64) -> Self {
        // A zone's own kind has no weight, so it need not be left out of the sum.
        let weight = |own: &Zone| zones.iter().map(|other| INTERACTION[own.kind][other.kind]).sum::<f64>();
        Self { bells: zones.iter().map(|zone| (zone.at, zone.strength * weight(zone))).collect(), sigma }
    }

    /// |grad V|, and a number with the sign of its change along grad V.
    pub(super) fn steepness(&self, land: &Land, at: DVec2) -> [f64; 2] {
        let (mut gradient, mut bend) = (DVec2::ZERO, [0.0; 3]);
        for &(centre, weight) in &self.bells {
            let away @ DVec2 { x, y } = land.offset(centre, at) / self.sigma;
            let bell = weight * libm::exp(-away.length_squared() / 2.0);
            gradient -= away * bell;
            bend = [bend[0] + bell * (x * x - 1.0), bend[1] + bell * x * y, bend[2] + bell * (y * y - 1.0)];
        }
        let DVec2 { x, y } = gradient / gradient.length().max(1e-12);
        [gradient.length() / self.sigma, bend[0] * x * x + 2.0 * bend[1] * x * y + bend[2] * y * y]
    }
}

/// The part of a convex ring that is nearer `own` than `other`.
fn nearer(ring: &[DVec2], own: DVec2, other: DVec2) -> Vec<DVec2> {
    let past = |at: DVec2| at.distance(own) * at.distance(own) - at.distance(other) * at.distance(other);
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    let cut = |(&from, &to): (&DVec2, &DVec2)| {
        let (start, end) = (past(from), past(to));
        [(start <= 0.0).then_some(from), (start * end < 0.0).then(|| between(from, to, start / (start - end)))]
    };
    sides.flat_map(cut).flatten().collect()
}

/// The ground that one plan covers.
struct Site<'a> {
    land: &'a Land,
    river: &'a Raster,
    params: &'a Zones,
    middle: DVec2,
    /// W.
    width: f64,
    /// Samples of the field across it.
    samples: u32,
}

impl Site<'_> {
    /// Cells to spare from water and ice.
    fn room(&self, at: DVec2) -> f64 {
        let land = self.land;
        // On a sphere a whole town lies well inside one dry cell.
        if land.is_sphere() {
            return 1.0;
        }
        let water = (land.still.sample(at) - 0.8 * land.clearance - 0.5).min(self.river.sample(at) - 0.8);
        f64::from(water - 100.0 * land.at(&land.growth.ice, at)).min(land.inset(at) - 0.5)
    }

    fn zones(&self, sites: impl Iterator<Item = (DVec2, usize)> + Clone, key: Key) -> Vec<Zone> {
        let radius = self.params.radius * self.width;
        let zone = |((at, town), index): ((DVec2, usize), u64)| {
            let key = key.at(index);
            // One of each kind first. Then half of the rest are homes.
            let kind = [3, 1, 0, 2].get(index as usize).copied().unwrap_or([0, 0, 0, 1, 2, 3][key.bits() as usize % 6]);
            let corners = (0..28).map(|side| heading(f64::from(side) / 28.0));
            let others =
                sites.clone().map(|other| self.land.beside(at, other.0)).filter(|other| other.distance(at) > 1e-6);
            let outline = others
                .fold(corners.map(|way| at + way * radius).collect(), |ring: Vec<_>, other| nearer(&ring, at, other));
            Zone { at, kind, strength: 0.7 + 0.3 * key.at(0).share(), town, outline }
        };
        sites.clone().zip(0..).map(zone).collect()
    }

    /// Sites round a town's middle, each the best of a few tries: level, dry, and neither crowded nor far out.
    fn sites(&self, key: Key) -> Vec<DVec2> {
        let mut sites = vec![self.middle];
        for index in 1..count(self.params, key) as u64 {
            let tries = (0..40).map(|attempt| key.at(index).at(attempt));
            let tries = tries.map(|key| self.middle + heading(key.share()) * (0.36 * self.width * key.at(0).share()));
            let worth = |at: DVec2| {
                let apart = sites.iter().map(|&other| at.distance(other)).fold(0.17 * self.width, f64::min);
                (apart - 0.2 * at.distance(self.middle)) / self.width - 0.1 * self.land.slope(at, 1.0)
            };
            let dry = tries.filter(|&at| self.room(at) > f64::from(0.7 * self.land.clearance) - 0.8);
            let fallback = self.middle + heading(key.at(index).share()) * 0.4;
            sites
                .push(dry.map(|at| (worth(at), at)).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(fallback, |best| best.1));
        }
        sites
    }

    fn plan(&self, zones: Vec<Zone>) -> TownPlan {
        let (field, step) =
            (Potential::new(&zones, self.params.sigma * self.width), self.width / f64::from(self.samples));
        let floor = self.params.floor * PUBLISHED_CELLS / self.width;
        let grid = Grid::new([self.samples; 2], Edges::Clamp);
        let place = |at: DVec2| self.middle - self.width / 2.0 + at * step;
        let rings = |value: &(dyn Fn(DVec2) -> f64 + Sync)| {
            let raster = Raster::from_fn(grid, |cell| value(place(grid.centre(cell))) as f32);
            contour::rings(&raster, 0.0, 0).into_iter().map(|ring| ring.into_iter().map(place).collect::<Vec<_>>())
        };
        let steep = |at: DVec2| field.steepness(self.land, at);
        if !self.params.thin {
            let paved = rings(&|at| ((steep(at)[0] - floor) * self.width * self.width / 100.0).min(self.room(at)));
            return TownPlan { zones, streets: Vec::new(), paved: paved.collect() };
        }
        let on_crest = |pair: &[DVec2]| {
            let (at, span) = (between(pair[0], pair[1], 0.5), pair[1] - pair[0]);
            let across = -span.perp() / span.length().max(1e-9);
            let [before, here, after] = [-1.5, 0.0, 1.5].map(|by| steep(at + across * (by * step))[0]);
            let inside = (at - self.middle).abs().max_element() < self.width / 2.0 - step;
            inside && here > floor && 2.0 * here > before + after && pair.iter().all(|&at| self.room(at) > 0.0)
        };
        let mut streets = Vec::new();
        for ring in rings(&|at| steep(at)[1]) {
            let kept: Vec<_> = ring.windows(2).map(|pair| (on_crest(pair), [pair[0], pair[1]])).collect();
            for run in kept.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0) {
                let line: Vec<_> = std::iter::once(run[0].1[0]).chain(run.iter().map(|part| part.1[1])).collect();
                streets.extend((course(&line) > 0.08 * self.width).then(|| simplified(&line, 0.06 * step)));
            }
        }
        let lanes = self.lanes(&zones, &streets);
        TownPlan { zones, streets: [streets, lanes].concat(), paved: Vec::new() }
    }

    /// Straight lanes over dry ground, from the middle of each zone to the streets on both sides of it, and to the nearest
    /// earlier zone of its town.
    fn lanes(&self, zones: &[Zone], streets: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
        let mut lanes = Vec::new();
        for (index, zone) in zones.iter().enumerate() {
            let away = |at: &DVec2| at.distance(zone.at);
            let dry = |to: &DVec2| (0..=24).all(|step| self.room(between(zone.at, *to, f64::from(step) / 24.0)) > 0.0);
            let earlier = zones[..index].iter().filter(|other| other.town == zone.town).map(|other| other.at);
            lanes.extend(earlier.filter(dry).min_by(|a, b| away(a).total_cmp(&away(b))).map(|to| vec![to, zone.at]));
            let mut ends: Vec<_> =
                streets.iter().flatten().copied().filter(|at| away(at) < 0.16 * self.width).collect();
            ends.sort_by(|a, b| away(a).total_cmp(&away(b)));
            let Some(first) = ends.iter().copied().find(dry) else { continue };
            let opposite =
                ends.iter().copied().find(|to| to.distance(first) > 0.92 * (away(to) + away(&first)) && dry(to));
            lanes.push([first, zone.at].into_iter().chain(opposite).collect());
        }
        lanes
    }
}

/// A plan for each town, or with `as_one` a single plan in which each town is a zone.
pub fn plans(
    land: &Land,
    river: &Raster,
    towns: &[Town],
    params: &Zones,
    as_one: Option<Key>,
    key_of: &(dyn Fn(usize) -> Key + Sync),
) -> Vec<TownPlan> {
    if let Some(key) = as_one {
        let (middle, width) = (land.size() / 2.0, 1000.0 * land.unit());
        let site = Site { land, river, params, middle, width, samples: 256 };
        return vec![site.plan(site.zones(towns.iter().map(|town| town.at).zip(0..), key))];
    }
    each(towns.len(), |number| {
        let (town, key) = (&towns[number], key_of(number));
        let site = Site { land, river, params, middle: town.at, width: 3.4 * town.half_on_ground(land), samples: 48 };
        let mut plan = site.plan(site.zones(site.sites(key).into_iter().map(|at| (at, number)), key));
        if land.is_sphere() {
            plan.widen(town.at.x, 1.0 / land.narrowing(town.at));
        }
        plan
    })
}
