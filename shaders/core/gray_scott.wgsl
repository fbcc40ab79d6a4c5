// Gray-Scott reaction-diffusion, with L the five-point Laplacian:
//   A += Da L(A) - A B^2 + f (1 - A)
//   B += Db L(B) + A B^2 - (f + k) B
// A texel holds A and B in Q15, A in the low half. With VARIED, each cell adds its own `kill` (Q16) to k.

#use lib/reaction
#use lib/stencil
#read source
#read kill
#write result

struct Params {
    diffusion_q15: vec2i,
    feed_q16: i32,
    kill_q16: i32,
}

// The texel, and the cell's addition to k.
alias Cell = vec2i;

fn fetch(texel: vec2i) -> Cell {
    return Cell(source_texel(texel), select(0, kill_texel(texel), VARIED != 0));
}

fn trace(centre: Cell, south: Cell) -> i32 {
    return centre.x;
}

fn advance(centre: Cell, west: Cell, east: Cell, north: i32, south: Cell) -> Cell {
    let rates_q16 = vec2i(p.feed_q16, p.kill_q16 + select(0, centre.y, VARIED != 0));
    return Cell(react(centre.x, vec4i(west.x, east.x, north, south.x), p.diffusion_q15, rates_q16), centre.y);
}

fn keep(texel: vec2i, cell: Cell) {
    put_result_texel(texel, cell.x);
}

fn run(strip: vec2i) {
    walk(frames.source, strip);
}
