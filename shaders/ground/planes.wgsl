// The plane of each cell, and how far the ground around is bent out of it.

#use lib/slope
#read height
// A pair: the slope east and south.
#write tilt
// A pair: the Q10 base-2 logarithm of the sum of the squared second differences, and their Q10 sum.
#write bent
#cells 16

struct Params {
    spacing: Spacing,
}

// Ground that is bent less than the root of this, in Q10 slopes, counts as flat.
const CALM = 48;
// So does ground that is bent by less than this share of its slope, or soil would look hammered.
const CALM_PER_SLOPE = 450;

fn run(cell: vec2i) {
    let middle = inside(cell, frames.height.world, 1);
    let level = height(middle);
    let sides = vec4i(height(middle + EAST), height(middle + SOUTH), height(middle - EAST), height(middle - SOUTH)) - level;
    let twist = height(middle + EAST + SOUTH) - height(middle + EAST - SOUTH) - height(middle - EAST + SOUTH) + height(middle - EAST - SOUTH);
    let bend = slope_of(p.spacing, sides.xy + sides.zw) >> vec2u(2u);
    let turn = slope_of(p.spacing, vec2i(twist >> 2u)) >> vec2u(2u);
    let slope = slope_of(p.spacing, (sides.xy - sides.zw) >> vec2u(1u));
    let slight = (slope * CALM_PER_SLOPE) >> vec2u(14u);
    // A sphere's ground does not run on past its first and last rows, which are its poles.
    put_tilt(cell, select(pack_pair(slope), 0, SPHERE != 0 && middle.y != cell.y));
    put_bent(cell, pack_pair(vec2i(log_two(CALM + dot(slight, slight) + dot(bend, bend) + dot(turn, turn)) >> 2u, bend.x + bend.y)));
}
