// Loose sediment creeping over rock. It diffuses as heat does, but a cell gives no more than it holds, so it slides
// off slopes, lies level in valleys, and fans out where a valley opens. Its volume is kept exactly.

#use lib/stencil
// The surface, which is rock and sediment together.
#read source
#read rock
#write result

// The surface and the rock.
alias Cell = vec2i;

// The share of a difference in height that creeps across a cell's side in a step. Past 1/4 it would be unstable.
const CREEP_Q16 = 14000;

fn fetch(texel: vec2i) -> Cell {
    return Cell(source_texel(texel), rock_texel(texel));
}

fn flow(near: Cell, far: Cell) -> i32 {
    return clamp(mul16(far.x - near.x, CREEP_Q16), -((near.x - near.y) >> 2u), (far.x - far.y) >> 2u);
}

fn trace(centre: Cell, south: Cell) -> i32 {
    return flow(centre, south);
}

fn advance(centre: Cell, west: Cell, east: Cell, north: i32, south: Cell) -> Cell {
    return Cell(centre.x + flow(centre, east) - flow(west, centre) + flow(centre, south) - north, centre.y);
}

fn keep(texel: vec2i, cell: Cell) {
    put_result_texel(texel, cell.x);
}

fn run(strip: vec2i) {
    walk(frames.source, strip);
}
