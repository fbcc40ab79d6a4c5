//! Cottages along the streets of towns.

use glam::IVec2;

use super::cottage::{FOUNDATION_Y, HALF, turned, within};
use super::plot::{Area, Plot, SIDES, dice};
use super::relief::Relief;
use super::roads::Way;
use super::shapes::{Form, Shape};
use crate::random::Key;

/// Each square of this side offers a few sites round its middle, and gets one cottage at most.
const PLOT: i32 = 12;
const SITE_REACH: i32 = 1;
/// The blocks from its middle at which a street may pass its door.
const TO_STREET: std::ops::RangeInclusive<i32> = 4..=6;

/// Those in `area`: on dry and nearly level ground, with the door to a street.
pub fn sites(area: Area, reliefs: &Plot<Relief>, key: Key) -> Vec<Shape> {
    let suits = |&(at, front): &(IVec2, IVec2)| {
        let is_free = |own: &Relief| {
            !own.is_wet() && !own.way.is_paved() && (FOUNDATION_Y..=1).contains(&(own.ground - reliefs[at].ground))
        };
        TO_STREET.into_iter().any(|away| reliefs[at + front * away].way == Way::Street)
            && (-1..=0).contains(&(reliefs[at + front * (HALF.x + 1)].ground - reliefs[at].ground))
            && within(HALF + 1).all(|by| is_free(&reliefs[at + turned(front, by)]))
    };
    let built = area.squares(PLOT).places().filter_map(|square| {
        let sites = Area::around(square * PLOT + PLOT / 2, SITE_REACH).places();
        let (at, front) = sites.flat_map(|at| SIDES.map(|front| (at, front))).find(suits)?;
        area.holds(at).then(|| Shape { form: Form::House(front), at, radius: HALF.y as f32, key: dice(key, at) })
    });
    built.collect()
}
