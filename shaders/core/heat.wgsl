// Heat diffusion: T += alpha * L(T), with L the five-point Laplacian. Stable for alpha <= 1/4.
// Written as rounded flows between neighbours, so the sum of T is kept exactly. No heat crosses a clamped edge.

#use lib/stencil
#read source
#write result

struct Params {
    alpha_q16: i32,
}

alias Cell = i32;

fn fetch(texel: vec2i) -> Cell {
    return source_texel(texel);
}

fn flow(near: Cell, far: Cell) -> i32 {
    return mul16(far - near, p.alpha_q16);
}

fn trace(centre: Cell, south: Cell) -> i32 {
    return flow(centre, south);
}

fn advance(centre: Cell, west: Cell, east: Cell, north: i32, south: Cell) -> Cell {
    return centre + flow(centre, east) - flow(west, centre) + flow(centre, south) - north;
}

fn keep(texel: vec2i, cell: Cell) {
    put_result_texel(texel, cell);
}

fn run(strip: vec2i) {
    walk(frames.source, strip);
}
