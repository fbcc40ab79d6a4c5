//! Seas and ranges: the broad places that have names.

use super::land::Land;
use super::scatter::{Kind, Symbol};
use crate::draw::mountain::Relief;
use crate::line::{Place, moved};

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
    pub at: Place,
    /// The unit vector along it.
    pub along: Place,
    /// About how far it reaches from there, in cells.
    pub reach: f64,
}

/// The waters with most room for a name, far from one another.
fn seas(land: &Land) -> Vec<Area> {
    let (unit, step) = (land.unit(), 12.0 * land.unit());
    let [columns, rows] = land.size().map(|side| (side / step) as u32);
    let places = (0..rows).flat_map(|y| (0..columns).map(move |x| [x, y].map(|at| (f64::from(at) + 0.5) * step)));
    // A name is wide and low, and must not cross a side of the sheet.
    let room = |at: Place| {
        let offshore = |east: f64| {
            let at = moved(at, [east, 0.0], unit);
            let inset = (0..2).map(|axis| at[axis].min(land.size()[axis] - at[axis])).fold(f64::MAX, f64::min);
            f64::from(-land.shore.sample(at)).min(inset - 15.0 * unit)
        };
        offshore(0.0).min(offshore(-60.0) + 10.0 * unit).min(offshore(60.0) + 10.0 * unit)
    };
    let mut places: Vec<_> = places.map(|at| (room(at), at)).filter(|place| place.0 > 16.0 * unit).collect();
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut seas: Vec<Area> = Vec::new();
    for (reach, at) in places {
        if seas.len() < 5 && seas.iter().all(|sea| land.distance(sea.at, at) > 430.0 * unit) {
            seas.push(Area { kind: AreaKind::Sea, at, along: [1.0, 0.0], reach });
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
        let mean = |term: &dyn Fn(Place) -> f64| offsets.iter().map(|&at| term(at)).sum::<f64>() / peaks.len() as f64;
        let [x, y] = [mean(&|at| at[0]), mean(&|at| at[1])];
        let spread =
            [mean(&|at| at[0] * at[0]) - x * x, mean(&|at| at[0] * at[1]) - x * y, mean(&|at| at[1] * at[1]) - y * y];
        let (south, east) = libm::sincos(libm::atan2(2.0 * spread[1], spread[0] - spread[2]) / 2.0);
        let off_middle = |peak: &&&Symbol| land.distance(moved(summit, [x, y], 1.0), peak.at);
        let at = peaks.iter().min_by(|a, b| off_middle(a).total_cmp(&off_middle(b))).map_or(summit, |peak| peak.at);
        if peaks.len() >= 7 && ranges.iter().all(|range| land.distance(range.at, at) > apart) {
            let reach = 1.7 * (spread[0] + spread[2]).max(0.0).sqrt();
            ranges.push(Area { kind: AreaKind::Range, at, along: [east, south], reach });
        }
    }
    ranges
}

/// The seas, then the ranges. Mountains come first in `symbols`, highest first.
pub fn find(land: &Land, symbols: &[Symbol]) -> Vec<Area> {
    [seas(land), ranges(land, symbols)].concat()
}
