// shaders/core/gray_scott.wgsl, for one cell and one step.

#read source
#write result

struct Params {
    diffusion_q15: vec2i,
    feed_q16: i32,
    kill_q16: i32,
}

fn chemicals(cell: vec2i) -> vec2i {
    let word = u32(source(cell));
    return vec2i(vec2u(word & 65535u, word >> 16u));
}

fn run(cell: vec2i) {
    let own = chemicals(cell);
    let around = chemicals(cell - EAST) + chemicals(cell + EAST) + chemicals(cell - SOUTH) + chemicals(cell + SOUTH);
    let spread_q30 = (around - 4 * own) * p.diffusion_q15;
    let reacted_q30 = ((own.x * own.y + 16384) >> 15u) * own.y;
    let fed_q30 = (p.feed_q16 * (32768 - own.x)) >> 1u;
    let lost_q30 = ((p.feed_q16 + p.kill_q16) * own.y) >> 1u;
    let change_q29 = (spread_q30 >> vec2u(1u)) + (vec2i(fed_q30 - reacted_q30, reacted_q30 - lost_q30) >> vec2u(1u));
    put_result(cell, pack_pair(clamp(own + ((change_q29 + 8192) >> vec2u(14u)), vec2i(0), vec2i(32768))));
}
