// Adds one rung's worth of detail to a surface that was just doubled: gullies that run down the slope, and bumps.
//
// Each point of a lattice sends out a wave across the slope, with its own phase. Their sum is scaled to unit size
// (phasor noise, Tricard and others 2019), which leaves V-shaped gullies and sharp spurs of even depth. The next rung
// follows the sides of these, so gullies branch.

#use lib/slope
#use lib/grain
#read height
#write result
#cells 16

struct Params {
    spacing: Spacing,
    key: u32,
    gullies: i32,
    roughness: i32,
    // The rise across one cell at a slope of 1.
    cell_m: i32,
}

// Lattice points are 2^4 cells apart.
const SCALE = 4u;
// In Q12 turns for each cell. With up to 382 more, gullies are from nine down to five cells apart.
const MIN_FREQUENCY = 455;
// Q12 slopes: gullies deepen from the first to the second, and above the third the ground breaks into crags.
const GENTLE_SLOPE = 200;
const STEEP_SLOPE = 1600;
const CRAG_SLOPE = 3000;
// Below this height, in Q12 metres, detail is halved.
const SEA_FLOOR = -8 * ONE;

// Close to the sine of a Q12 share of a turn.
fn wave(turn: i32) -> i32 {
    let x = (turn << 20u) >> 20u;
    return (x * (HALF - abs(x))) >> 8u;
}

// From -ONE in a gully to ONE on a spur. `across` is a unit vector along the contour.
fn furrow(cell: vec2i, across: vec2i) -> i32 {
    let point = cell >> vec2u(SCALE);
    let inside = cell - (point << vec2u(SCALE));
    let t = (2 * inside + 1) << vec2u(11u - SCALE);
    let weights = vec2i(ease(t.x), ease(t.y));
    var sum = vec2i(0);
    #unroll corner in 0..4
    const offset = vec2i(corner & 1, corner >> 1u);
    let bits = lattice_hash(p.key, point + offset, SCALE);
    let near = select(ONE - weights, weights, offset == vec2i(1));
    let turn = mul_q12(dot(inside - (offset << vec2u(SCALE)), across), MIN_FREQUENCY + i32(bits >> 24u) * 3 / 2) + i32(bits & 4095u);
    sum += vec2i(wave(turn + ONE / 4), wave(turn)) * mul_q12(near.x, near.y);
    #end
    sum >>= vec2u(12u);
    return divide(sum.x * ONE, max(abs(sum.x) + abs(sum.y), HALF));
}

fn run(cell: vec2i) {
    let level = height(cell);
    let around = vec4i(height(cell + 2 * EAST), height(cell + 2 * SOUTH), height(cell - 2 * EAST), height(cell - 2 * SOUTH)) - level;
    let slope = clamp(slope_of(p.spacing, (around.xy - around.zw) >> vec2u(2u)), vec2i(-2 * ONE), vec2i(2 * ONE));
    let steep = max(ilength(slope), 1);
    let across = vec2i(divide(-slope.y * ONE, steep), divide(slope.x * ONE, steep));
    // Above zero in valleys, whose floors must keep draining, and below it on crests.
    let bend = slope_of(p.spacing, (around.xy + around.zw) >> vec2u(1u));
    let hollow = clamp(bend.x + bend.y, -ONE, ONE);
    let open = ONE - smoothstep_q12(0, steep + 64, hollow) * 3 / 4;

    let patches = clamp(ONE * 3 / 4 + grain(p.key + 1u, cell, 5u) / 2, ONE / 4, ONE);
    let depth = mul_q12(mul_q12(min(steep, ONE * 3 / 4), ONE / 3 + smoothstep_q12(GENTLE_SLOPE, STEEP_SLOPE, steep) * 2 / 3), mul_q12(patches, open));
    let gully = mul_q12(mul_q12(furrow(cell, across), depth), p.gullies) * 7 / 16;
    let rough = 10 + mul_q12(steep / 28 + max(steep - CRAG_SLOPE, 0) / 10, open);
    let bumps = mul_q12(mul_q12(grain(p.key + 2u, cell, 1u) / 2 + grain(p.key + 3u, cell, 2u), rough), p.roughness);
    // Doubling rounds off crests and creases; this gives them their edge back.
    let edge = -mul_q12(hollow, min(p.gullies, ONE)) / 6;
    let under_sea = select(0u, 1u, level < SEA_FLOOR);
    put_result(cell, level + (mul12(p.cell_m, gully + bumps + edge) >> under_sea));
}
