// Turns a model height in Q16 into metres above the water line.

#read level
#write result

struct Params {
    water_q16: i32,
    // Metres for a model height of 1.
    scale: i32,
}

fn run(cell: vec2i) {
    // Three times the greatest scale is as much as a height may be.
    let above_q16 = clamp(level(cell) - p.water_q16, -3 << 16u, 3 << 16u);
    // Rounded away from zero, so that the lowest land is not taken for sea.
    put_result(cell, sign(above_q16) * ((mul12(p.scale, abs(above_q16)) >> 4u) + 1));
}
