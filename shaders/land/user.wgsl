// Runs a user's shader, whose text takes the place of the last line. `src/user_shader/land.wgsl` declares the part of
// this that it may see. Its own names get the prefix `user_`.

#use lib/user_maths
#read source
#write result

struct Params {
    // Half a cell in 256ths of a metre, east and south: whole part, and fraction in Q32.
    half_cell: vec4u,
    cell_m: vec2i,
    reach: i32,
    key: u32,
    limit: i32,
}

const METRE: i32 = 4096;

var<private> own_cell: vec2i;

fn height(east: i32, north: i32) -> i32 {
    let step = clamp(vec2i(east, north), vec2i(-p.reach), vec2i(p.reach)) * vec2i(1, -1);
    // On a very small wrapped world, a step may go round more than once.
    return source(own_cell + select(step, sign(step) * (abs(step) % frames.here.world), WRAPS));
}

fn place() -> vec2i {
    let halves = vec2u(2 * vec2i(own_cell.x, frames.here.world.y - 1 - own_cell.y) + 1);
    return vec2i(halves * p.half_cell.xy + vec2u(mul_high(halves.x, p.half_cell.z), mul_high(halves.y, p.half_cell.w)));
}

fn cell_width() -> vec2i {
    return p.cell_m;
}

fn random(x: i32, y: i32) -> i32 {
    return two_shares(hash(p.key, vec2i(x, y))).x;
}

fn run(cell: vec2i) {
    own_cell = cell;
    put_result(cell, clamp(user_new_height(), -p.limit, p.limit));
}

fn user_new_height() -> i32 { return 0; }
