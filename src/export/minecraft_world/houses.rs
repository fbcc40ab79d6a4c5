//! Cottages along the streets of towns.

use glam::{IVec2, IVec3, ivec2, ivec3};

use super::blocks::Block::{self, *};
use super::plot::{Area, Plot, SIDES, dice};
use super::relief::Relief;
use super::roads::Way;
use super::shapes::{Form, Shape};
use crate::random::Key;

/// The blocks from its middle to its front wall, and to a gable. The roof reaches one further.
const HALF: IVec2 = ivec2(2, 3);
/// Each square of this side offers a few sites round its middle, and gets one cottage at most.
const PLOT: i32 = 12;
const SITE_REACH: i32 = 1;
/// The blocks from its middle at which a street may pass its door.
const TO_STREET: std::ops::RangeInclusive<i32> = 4..=6;
/// The top of its walls and the foot of its foundation, from the floor.
const WALL_Y: i32 = 3;
const FOUNDATION_Y: i32 = -2;

/// The place so many blocks toward `front`, and so many to the side.
fn turned(front: IVec2, by: IVec2) -> IVec2 {
    front * by.x + front.perp() * by.y
}

fn within(half: IVec2) -> impl Iterator<Item = IVec2> {
    Area { start: -half, end: half + 1 }.places()
}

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

/// As [`Shape::draw`], with the air inside it.
pub fn draw(shape: &Shape, front: IVec2, mut put: impl FnMut(IVec3, Block)) {
    let wall = if shape.key.unit() < 0.6 { PalePlanks } else { Bricks };
    let door = if front.x == 0 { [LowerDoorSouth, UpperDoorSouth] } else { [LowerDoorEast, UpperDoorEast] };
    for by in within(HALF + 1) {
        let (at, away) = (shape.at + turned(front, by), by.abs());
        // In half blocks, from the eaves up.
        let rise = HALF.x + 1 - away.x;
        let roof_y = WALL_Y + 1 + rise / 2;
        put(ivec3(at.x, roof_y, at.y), if rise % 2 == 0 { DarkSlab } else { DarkPlanks });
        if away.cmpgt(HALF).any() {
            continue;
        }
        for y in FOUNDATION_Y..roof_y {
            let block = match y {
                ..=0 => Cobblestone,
                1 if by == IVec2::ONE - HALF => CraftingTable,
                1 if by == ivec2(1 - HALF.x, HALF.y - 1) => Torch,
                _ if away.cmplt(HALF).all() => Air,
                _ if away == HALF => Post,
                1 | 2 if by == ivec2(HALF.x, 0) => door[y as usize - 1],
                2 if away.x == 0 || away.y == HALF.y - 1 => Glass,
                _ => wall,
            };
            put(ivec3(at.x, y, at.y), block);
        }
    }
}
