//! What it costs to cross the land.

use super::land::Land;
use super::people::Country;
use crate::random::Key;
use crate::terrain::raster::{Raster, quantile, ramp};

/// Ground is rough, or a crest, if this share of the land is less so. Each land's highest barriers are thus its ranges.
const RUGGED: f64 = 0.88;
/// No ground counts as more than this many times that rough.
const MAX_RUGGED: f32 = 2.0;
/// A crest stands above the ground within this share of a journey.
const CREST_REACH: f64 = 0.15;
/// What rough ground, a crest and a desert add to the cost of level fields, and how far marsh and thicket vary it.
const ROUGH: f32 = 2.0;
const CREST: f32 = 20.0;
const DESERT: f32 = 4.0;
const THICKETS: f64 = 0.6;
/// Each cell of a great river costs as much as this many journeys.
const FORD: f32 = 4.0;
/// Coasts and the valleys of rivers are crossed at this share of the cost.
const BY_WATER: f32 = 0.6;

/// The cost of a cell's width in each cell of the land, where level fields cost about 1. `rivers` are the sizes of those
/// that must be forded, and `journey` the cells from a capital to its border.
pub fn tolls(land: &Land, country: &Country, rivers: &Raster, journey: f64, key: Key) -> Raster {
    let above_sea = land.height.map(|metres| metres.max(0.0));
    let around = above_sea.blurred((CREST_REACH * journey) as f32);
    let crest = Raster::from_fn(land.grid(), |cell| (above_sea[cell] - around[cell]).max(0.0));
    let rugged = |raster: &Raster| {
        let on_land = raster.values.iter().zip(&land.shore.values).filter(|pair| *pair.1 > 0.0);
        quantile(on_land.map(|pair| *pair.0).collect(), RUGGED).max(1e-6)
    };
    let (steep, high, valleys) = (rugged(&country.slope), rugged(&crest), rivers.blurred(1.0));
    Raster::from_fn(land.grid(), |cell| {
        if land.shore[cell] <= 0.0 {
            return 1.0;
        }
        let at = land.centre(cell);
        let [rough, crest] = [country.slope[cell] / steep, crest[cell] / high].map(|share| share.min(MAX_RUGGED));
        let waste = land.at(&land.growth.arid, at) + land.at(&land.growth.ice, at);
        // Marsh and thicket, which the land does not show, keep a border from running straight over a plain.
        let noise = |share: f64| land.noise(key.at(share.to_bits()), (share * journey).max(2.0), at);
        let thickets = 1.0 + THICKETS * (noise(0.5) + 0.7 * noise(0.17)) / 1.7;
        let ground = (1.0 + DESERT * waste * waste) * (thickets * thickets) as f32;
        let by_water = ramp([3.0, 1.0], land.shore[cell]).max(ramp([0.0, 0.1], valleys[cell]));
        let ford = rivers[cell].max(f32::from(land.still[cell] < 0.0) / 4.0);
        ground * (1.0 - (1.0 - BY_WATER) * by_water)
            + ROUGH * rough * rough
            + CREST * crest * (1.0 + crest) / 2.0
            + FORD * ford * journey as f32
    })
}
