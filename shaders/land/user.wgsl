// Runs a user's shader, whose text takes the place of the last line. `src/user_shader/prelude.wgsl` declares the part of
// this that it may see. Its own names get the prefix `user_`.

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
const MOST = 0x7fffffffu;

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

fn magnitude(a: i32) -> u32 {
    return select(u32(a), 0u - u32(a), a < 0);
}

// a * b / c for any a and b and 0 < c <= 2^31, rounded down and at most MOST. It is long division.
fn scaled(a: u32, b: u32, c: u32) -> u32 {
    var left = mul_high(a, b);
    var quotient = 0u;
    let is_too_large = left >= c;
    #unroll bit in 0..32
    left = 2u * left + (((a * b) >> u32(31 - bit)) & 1u);
    quotient = 2u * quotient + u32(left >= c);
    left -= select(0u, c, left >= c);
    #end
    return select(min(quotient, MOST), MOST, is_too_large);
}

fn mul(a: i32, b: i32) -> i32 {
    let high = mul_high(magnitude(a), magnitude(b));
    let size = i32(select((high << 20u) | ((magnitude(a) * magnitude(b)) >> 12u), MOST, high >= 1u << 11u));
    return select(size, -size, (a < 0) != (b < 0));
}

fn div(a: i32, b: i32) -> i32 {
    let size = select(i32(scaled(magnitude(a), u32(ONE), max(magnitude(b), 1u))), 0, b == 0);
    return select(size, -size, (a < 0) != (b < 0));
}

fn root(a: i32) -> i32 {
    let square = vec2u(u32(max(a, 0)) >> 20u, u32(max(a, 0)) << 12u);
    var found = 0u;
    #unroll bit in 0..22
    let tried = found | (1u << u32(21 - bit));
    let high = mul_high(tried, tried);
    found = select(found, tried, high < square.x || (high == square.x && tried * tried <= square.y));
    #end
    return i32(found);
}

fn run(cell: vec2i) {
    own_cell = cell;
    put_result(cell, clamp(user_new_height(), -p.limit, p.limit));
}

fn user_new_height() -> i32 { return 0; }
