//! Seas and ranges: the broad places that have names.

use glam::{DVec2, dvec2, uvec2};

use super::land::Land;
use super::symbol::{Kind, Symbol};
use crate::draw::mountain::Relief;

/// The most seas that are named, and how far apart they are in thousandths of the map.
const SEAS: (usize, f64) = (5, 430.0);
const SEAS_OF_SPHERE: (usize, f64) = (10, 135.0);
/// None lies where the map's rows are narrowed to this, as there it only looks wide.
const POLAR: f64 = 0.5;

/// Which of the two an area is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum AreaKind {
    /// Open water.
    Sea,
    /// A group of peaks.
    Range,
}

/// A sea or a range.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Area {
    /// Which it is.
    pub kind: AreaKind,
    /// A place in it.
    pub at: DVec2,
    /// The unit vector along it.
    pub along: DVec2,
    /// About how far it reaches from there, in cells.
    pub reach: f64,
}

/// The waters with most room for a name, far from one another.
fn seas(land: &Land) -> Vec<Area> {
    let (unit, step) = (land.unit(), 12.0 * land.unit());
    let counts = (land.size() / step).as_uvec2();
    let places = (0..counts.y).flat_map(|y| (0..counts.x).map(move |x| (uvec2(x, y).as_dvec2() + 0.5) * step));
    // A name is wide and low, and must not cross a side of the sheet.
    let room = |at: DVec2| {
        let offshore = |east: f64| {
            let at = at + dvec2(east, 0.0) * unit;
            let inset = at.min(land.size() - at).min_element();
            f64::from(-land.shore.sample(at)).min(inset - 15.0 * unit)
        };
        offshore(0.0).min(offshore(-60.0) + 10.0 * unit).min(offshore(60.0) + 10.0 * unit)
    };
    let mut places: Vec<_> = places.map(|at| (room(at), at)).filter(|place| place.0 > 16.0 * unit).collect();
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut seas, (most, apart)) = (Vec::<Area>::new(), if land.is_sphere() { SEAS_OF_SPHERE } else { SEAS });
    for (reach, at) in places.into_iter().filter(|place| land.narrowing(place.1) > POLAR) {
        if seas.len() < most && seas.iter().all(|sea| land.chord(&land.spot(sea.at), &land.spot(at)) > apart * unit) {
            seas.push(Area { kind: AreaKind::Sea, at, along: DVec2::X, reach });
        }
    }
    seas
}

/// From the highest peak that is left, all that can be reached from peak to peak without going far.
fn ranges(land: &Land, symbols: &[Symbol]) -> Vec<Area> {
    let is_peak = |symbol: &&Symbol| matches!(symbol.kind, Kind::Mountain(Relief::Peak | Relief::Snowy));
    let mut left: Vec<_> = symbols.iter().filter(is_peak).take(20_000).collect();
    let (mut ranges, apart) = (Vec::<Area>::new(), 10.0 * left.first().map_or(0.0, |peak| peak.half_width));
    while !left.is_empty() && ranges.len() < 40 {
        let (summit, mut next) = (left[0].at, 0);
        let mut peaks = vec![left.remove(0)];
        while let Some(&peak) = peaks.get(next) {
            let joins = |other: &mut &Symbol| {
                land.distance(peak.at, other.at) < 1.5 * (peak.half_width + other.half_width)
                    && land.distance(summit, other.at) < apart
            };
            peaks.extend(left.extract_if(.., joins));
            next += 1;
        }
        let offsets: Vec<_> = peaks.iter().map(|peak| land.offset(summit, peak.at)).collect();
        let mean = |term: &dyn Fn(DVec2) -> f64| offsets.iter().map(|&at| term(at)).sum::<f64>() / peaks.len() as f64;
        let [x, y] = [mean(&|at| at.x), mean(&|at| at.y)];
        let spread =
            [mean(&|at| at.x * at.x) - x * x, mean(&|at| at.x * at.y) - x * y, mean(&|at| at.y * at.y) - y * y];
        let (south, east) = libm::sincos(libm::atan2(2.0 * spread[1], spread[0] - spread[2]) / 2.0);
        let off_middle = |peak: &&&Symbol| land.distance(summit + dvec2(x, y), peak.at);
        let at = peaks.iter().min_by(|a, b| off_middle(a).total_cmp(&off_middle(b))).map_or(summit, |peak| peak.at);
        if peaks.len() >= 7 && ranges.iter().all(|range| land.distance(range.at, at) > apart) {
            let reach = 1.7 * (spread[0] + spread[2]).max(0.0).sqrt();
            ranges.push(Area { kind: AreaKind::Range, at, along: dvec2(east, south), reach });
        }
    }
    ranges
}

/// The seas, then the ranges. Mountains come first in `symbols`, highest first.
pub fn find(land: &Land, symbols: &[Symbol]) -> Vec<Area> {
    [seas(land), ranges(land, symbols)].concat()
}
