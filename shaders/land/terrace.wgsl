// Treads at whole numbers of steps above the sea, with a smooth riser halfway between each two.

#use lib/share
#read height
#write result
#cells 16

struct Params {
    step: i32,
    // The share of a step's ground that becomes its riser.
    riser: i32,
    strength: i32,
}

fn run(cell: vec2i) {
    let level = height(cell);
    let tread = divide(max(level, 0), p.step) * p.step;
    let climbed = smoothstep_q12(HALF - p.riser / 2, HALF + p.riser / 2, part_of(ONE, max(level, 0) - tread, p.step));
    // Steps that are only a cell or two wide would be moire, so there the ground stays as it is.
    let rise = abs(vec2i(height(cell + EAST) - height(cell - EAST), height(cell + SOUTH) - height(cell - SOUTH))) / 2;
    let shown = ONE - smoothstep_q12(ONE / 3, ONE * 2 / 3, part_of(ONE, min(max(rise.x, rise.y), p.step), p.step));
    let terraced = lerp_q12(level, tread + mul12(p.step, climbed), mul_q12(p.strength, shown));
    put_result(cell, select(level, max(terraced, 1), level > 0));
}
