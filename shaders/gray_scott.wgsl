// Gray-Scott reaction-diffusion, with L the five-point Laplacian:
//   A += Da L(A) - A B^2 + f (1 - A)
//   B += Db L(B) + A B^2 - (f + k) B
// A texel holds A and B in Q15, A in the low half. With VARIED, each cell adds its own `kill` (Q16) to k.

#use lib/stencil
#read source
#read kill
#write result

struct Params {
    diffusion_q15: vec2i,
    feed_q16: i32,
    kill_q16: i32,
}

// A, B and the cell's addition to k.
alias Cell = vec3i;

fn fetch(texel: vec2i) -> Cell {
    let word = u32(source_texel(texel));
    return Cell(i32(word & 65535u), i32(word >> 16u), select(0, kill_texel(texel), VARIED != 0));
}

fn advance(centre: Cell, west: Cell, east: Cell, north: Cell, south: Cell) -> Cell {
    let spread_q30 = (west.xy + east.xy + north.xy + south.xy - 4 * centre.xy) * p.diffusion_q15;
    let reacted_q30 = ((centre.x * centre.y + 16384) >> 15u) * centre.y;
    let fed_q30 = (p.feed_q16 * (32768 - centre.x)) >> 1u;
    let lost_q30 = ((p.feed_q16 + p.kill_q16 + select(0, centre.z, VARIED != 0)) * centre.y) >> 1u;
    // Halved before adding: at the ends of the ranges the sum would pass 2^31.
    let change_q29 = (spread_q30 >> vec2u(1u)) + (vec2i(fed_q30 - reacted_q30, reacted_q30 - lost_q30) >> vec2u(1u));
    return Cell(clamp(centre.xy + ((change_q29 + 8192) >> vec2u(14u)), vec2i(0), vec2i(32768)), centre.z);
}

fn keep(texel: vec2i, cell: Cell) {
    put_result_texel(texel, cell.x | (cell.y << 16u));
}
