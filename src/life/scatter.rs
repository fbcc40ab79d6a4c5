//! Where mountain symbols and trees stand. Each cell proposes a few places, and one is taken if there is room.

use glam::{DVec2, dvec2};

use super::land::Land;
use super::spread::Spread;
use super::symbol::{Kind, Symbol};
use crate::draw::mountain::{HEIGHT, Relief};
use crate::draw::tree::Species;
use crate::params::{Peaks, Trees};
use crate::random::Key;
use crate::terrain::raster::{Raster, smoothstep};

/// The widest tree, against the usual one.
const TALLEST: f64 = 1.12;
/// No tree is narrower than twice this, in cells.
const MIN_RADIUS: f64 = 0.04;
/// Ground that a tree takes in a full wood, in squares of its radius.
const GROUND: f64 = 6.3;

/// An ice sheet is high but level, so on a sphere it has a few peaks only where it is steeper than this.
const NUNATAK: f64 = 0.009;

/// How far any symbol reaches from its middle, in cells.
pub fn reach(land: &Land, peaks: &Peaks, trees: &Trees) -> f64 {
    (peaks.size.max(trees.size) * land.unit() * 0.5).max(land.clearance.into()) + 1.0
}

/// The chance that a tree grows in a cell.
fn chance(land: &Land, cell: usize, params: &Trees, key: Key) -> f32 {
    let at = land.centre(cell);
    if land.still[cell] < land.clearance - 1.0 || !(params.lowest..=params.highest).contains(&land.level[cell].into()) {
        return 0.0;
    }
    let wood = land.at(&land.growth.wood, at);
    if wood <= 0.0 || land.slope(at, 1.0) > params.max_slope {
        return 0.0;
    }
    let noise = land.noise(key, 90.0 * land.unit(), at) + 0.5 * land.noise(key.at(1), 30.0 * land.unit(), at);
    let edge = (2.2 * params.cover - 1.1) as f32;
    wood * smoothstep(edge + 0.1, edge - 0.1, (noise / 1.5) as f32)
}

/// The chance of a tree in each cell, before anything is built. `key` is that of [`scatter`].
pub fn woods(land: &Land, params: &Trees, key: Key) -> Raster {
    let key = key.named("trees").named("woods");
    Raster::from_fn(land.grid(), |cell| chance(land, cell, params, key))
}

/// The ground, with the distances from rivers and from all that maps draw.
pub struct Ground<'a> {
    land: &'a Land,
    river: &'a Raster,
    open: &'a Raster,
}

impl Ground<'_> {
    /// Whether something that reaches `radius` can stand at a place.
    fn is_free(&self, at: DVec2, radius: f64) -> bool {
        let land = self.land;
        land.still.sample(at).min(self.river.sample(at) + 0.5) >= land.clearance
            && f64::from(self.open.sample(at)) > radius.max(0.7)
            && land.height.sample(at) > 0.5
    }

    /// Random places, `per_cell` on average in each of `cells`, with a stream for each.
    fn places(&self, cell: usize, per_cell: f64, key: Key) -> impl Iterator<Item = (DVec2, Key)> + use<> {
        let (key, centre) = (key.at(cell as u64), self.land.centre(cell));
        (0..(per_cell + key.share()) as u64).map(move |index| {
            let key = key.at(index);
            (centre + key.signed_pair() * 0.499, key)
        })
    }

    /// From the summits down, so that the highest ground has the largest symbols.
    fn mountains(&self, params: &Peaks, spread: &mut Spread, key: Key) {
        let (land, largest) = (self.land, params.size * self.land.unit() / 2.0);
        let foothills = (params.lowest - 0.12).max(0.45 * params.lowest);
        let high =
            (0..land.grid().cells()).filter(|&cell| f64::from(land.level[cell]) > foothills && land.still[cell] > 0.0);
        let mut sites: Vec<_> = high
            .flat_map(|cell| self.places(cell, (40.0 / (largest * largest)).min(1.0), key))
            .map(|(at, key)| {
                let waver = 1.0 + 0.25 * land.noise(Key::new(7), 70.0 * land.unit(), at);
                (f64::from(land.level.sample(at)) * waver, at, key)
            })
            .collect();
        sites.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (level, at, key) in sites {
            let above = (level - params.lowest) / (1.0 - params.lowest).max(0.05);
            if land.is_sphere() && land.is_ice_cap(at) && (land.slope(at, 1.0) < NUNATAK || key.at(4).share() < 0.9) {
                continue;
            }
            let snowy = land.at(&land.growth.ice, at) > 0.2 || land.at(&land.growth.warmth, at) < 0.0;
            let (relief, share) = match above {
                0.0.. => (if snowy { Relief::Snowy } else { Relief::Peak }, 0.52 + 0.48 * (1.3 * above).min(1.0)),
                // Hills mark the rough ground that woods leave bare, and only here and there.
                _ if key.at(2).share() < 0.1 && land.at(&land.growth.wood, at) < 0.4 => (Relief::Hill, 0.42),
                _ => continue,
            };
            let half_width = largest * share * (1.0 - 0.12 * key.at(3).share());
            let symbol = Symbol { kind: Kind::Mountain(relief), at, half_width, key };
            let feet = [dvec2(-0.75, 0.8 * HEIGHT), dvec2(0.75, 0.8 * HEIGHT)].map(|foot| at + foot * half_width);
            let firm = || self.is_free(at, 0.55 * half_width) && feet.iter().all(|&foot| self.open.sample(foot) > 0.5);
            if spread.has_room(&symbol) && firm() {
                spread.add(symbol);
            }
        }
    }

    /// Pines where it is cold, and elsewhere oaks with groves of the others.
    fn species(&self, at: DVec2, own: Key, key: Key) -> Species {
        let land = self.land;
        let grove =
            |name: u64, width: f64| land.noise(key.at(name), width * land.unit(), at) + 0.18 * own.at(name).signed();
        match f64::from(land.at(&land.growth.warmth, at)) + 2.5 * grove(4, 60.0) {
            ..7.0 => Species::Pine,
            _ if grove(5, 45.0) > 0.76 => Species::Mystic,
            ..19.0 if grove(6, 60.0) > 0.56 => Species::Autumn,
            _ => Species::Oak,
        }
    }

    /// As many trees of about `radius` as there is room for, from some `tries` on each square of that side.
    fn wood(&self, chances: &Raster, radius: f64, tries: f64, mountains: &Spread, key: Key) -> Vec<Symbol> {
        let mut trees = Spread::new(self.land, 2.0 * TALLEST * radius);
        for cell in (0..chances.values.len()).filter(|&cell| chances[cell] > 0.0) {
            // Thin cover gives lone trees, not a wood that takes longer to fill.
            let chance = f64::from(chances[cell]);
            for (at, own) in self.places(cell, chance * (0.12 + tries * chance * chance) / (radius * radius), key) {
                let half_width = radius * (1.0 + (TALLEST - 1.0) * own.at(2).signed());
                let tree = Symbol { kind: Kind::Tree(Species::Oak), at, half_width, key: own };
                if trees.has_room(&tree) && self.is_free(at, 0.8 * half_width) && mountains.has_room(&tree) {
                    trees.add(Symbol { kind: Kind::Tree(self.species(at, own, key)), ..tree });
                }
            }
        }
        trees.symbols
    }

    /// With a count, trees are made narrower until that many fit, and then drawn by lot.
    fn trees(&self, chances: &Raster, params: &Trees, mountains: &Spread, key: Key) -> Vec<Symbol> {
        let (count, mut radius) = (params.count as usize, params.size * self.land.unit() / 2.0);
        let wooded: f64 = chances.values.iter().map(|&chance| f64::from(chance)).sum();
        let narrow = params.narrow && count > 0;
        if narrow {
            radius = radius.min((wooded / (GROUND * count as f64)).sqrt());
        }
        let mut trees = Vec::new();
        for _ in 0..4 {
            // Trees that are large enough to see are packed more closely.
            trees = self.wood(chances, radius.max(MIN_RADIUS), (3.0 * radius).clamp(1.5, 12.0), mountains, key);
            if !narrow || trees.len() >= count || radius < MIN_RADIUS {
                break;
            }
            radius *= (0.96 * (trees.len() as f64 / count as f64).sqrt()).max(0.5);
        }
        // Fisher and Yates's shuffle, as far as it is needed.
        for index in 0..count.min(trees.len()) {
            let other = index + (key.named("lot").at(index as u64).bits() as usize) % (trees.len() - index);
            trees.swap(index, other);
        }
        trees.truncate(if count == 0 { usize::MAX } else { count });
        trees
    }
}

/// The mountains, then the trees. `river` is the distance from a river's bank, and `open` from all that maps draw.
pub fn scatter(
    land: &Land,
    river: &Raster,
    open: &Raster,
    woods: &Raster,
    (peaks, trees): (&Peaks, &Trees),
    key: Key,
) -> Vec<Symbol> {
    let ground = Ground { land, river, open };
    let mut mountains = Spread::new(land, 2.0 * TALLEST * reach(land, peaks, trees));
    ground.mountains(peaks, &mut mountains, key.named("mountains"));
    let trees = ground.trees(woods, trees, &mountains, key.named("trees"));
    [mountains.symbols, trees].concat()
}
