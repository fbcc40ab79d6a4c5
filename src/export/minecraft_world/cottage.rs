//! The blocks of a cottage.

use glam::{IVec2, IVec3, ivec2, ivec3};

use super::blocks::Block::{self, *};
use super::plot::Area;
use crate::random::Key;

/// The blocks from its middle to its front wall, and to a gable. The roof reaches one further.
pub const HALF: IVec2 = ivec2(2, 3);
/// The top of its walls and the foot of its foundation, from the floor.
const WALL_Y: i32 = 3;
pub const FOUNDATION_Y: i32 = -2;

/// The place so many blocks toward `front`, and so many to the side.
pub fn turned(front: IVec2, by: IVec2) -> IVec2 {
    front * by.x + front.perp() * by.y
}

pub fn within(half: IVec2) -> impl Iterator<Item = IVec2> {
    Area { start: -half, end: half + 1 }.places()
}

/// Gives `put` each block of one at `middle`, and the air inside it, at levels counted from the ground's top block.
pub fn draw(middle: IVec2, front: IVec2, key: Key, mut put: impl FnMut(IVec3, Block)) {
    let wall = if key.unit() < 0.6 { PalePlanks } else { Bricks };
    let door = if front.x == 0 { [LowerDoorSouth, UpperDoorSouth] } else { [LowerDoorEast, UpperDoorEast] };
    for by in within(HALF + 1) {
        let (at, away) = (middle + turned(front, by), by.abs());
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
