// The picture of the four-equations model: bands of colour by height, which Gray-Scott's A and B vary.
//
// A labyrinth drawn whole looks like a brain. So B only tips the balance between forest and clearing: woods are closed
// where the ground is moist and absent where it is dry, and the pattern shapes their edges, glades and copses.

// The model height, Q16.
#read level
// Gray-Scott's state: A and B in Q15.
#read state
// Noise from about -1 to 1, Q16.
#read moisture
#read light
#write result

struct Params {
    water_q16: i32,
    key: u32,
}

const DEEP = vec3i(24, 62, 104);
const SHELF = vec3i(44, 112, 150);
const SHALLOWS = vec3i(104, 176, 182);
const SAND = vec3i(216, 202, 154);
const MEADOW = vec3i(108, 148, 76);
const CLEARING = vec3i(152, 166, 96);
const FOREST = vec3i(58, 110, 58);
const CONIFERS = vec3i(44, 88, 62);
const SOIL = vec3i(140, 134, 98);
const ROCK = vec3i(132, 130, 126);
const SNOW = vec3i(236, 238, 242);

fn chemicals(cell: vec2i) -> vec2i {
    let word = u32(state(cell));
    return vec2i(vec2u(word & 65535u, word >> 16u) >> vec2u(3u));
}

// Height above the water line, in Q12.
fn above(cell: vec2i) -> i32 {
    return (level(cell) - p.water_q16) >> 4u;
}

// How much of a cell is under trees.
fn canopy(cell: vec2i) -> i32 {
    let height = above(cell);
    let band = mul_q12(smoothstep_q12(60, 500, height), ONE - smoothstep_q12(1400, 2300, height));
    let crowns = two_shares(hash(p.key, wrapped(cell, frames.here.world))).x - HALF;
    return smoothstep_q12(3500, 4300, band + (moisture(cell) >> 4u) + 3 * (chemicals(cell).y - 600) / 2 + (crowns >> 2u));
}

fn run(cell: vec2i) {
    let height = above(cell);
    let dice = two_shares(hash(p.key, cell)) - HALF;
    let both = chemicals(cell);
    let dry = smoothstep_q12(-1500, 2200, mul_q12(both.x - 2700, 1400) - (moisture(cell) >> 4u));
    let mottled = height + ((both.x - 2700) >> 4u) + (dice.x >> 5u) - (moisture(cell) >> 7u);

    var ground = lerp3_q12(MEADOW, CLEARING, dry);
    ground = lerp3_q12(ground, SOIL, smoothstep_q12(1500, 2300, mottled));
    ground = lerp3_q12(ground, ROCK, smoothstep_q12(2200, 2650, mottled));
    ground = lerp3_q12(ground, SNOW, smoothstep_q12(2900, 3100, mottled));
    ground = lerp3_q12(SAND, ground, smoothstep_q12(30, 130, height));
    let trees = canopy(cell);
    let leaves = (lerp3_q12(FOREST, CONIFERS, smoothstep_q12(700, 1700, height)) * (ONE + (dice.y >> 2u))) >> vec3u(12u);
    let shadow = max(canopy(cell - 1) - trees, 0) >> 2u;
    // Lowlands are lit softly; high ground is lit harder, and rough.
    let relief = mul_q12(light(cell) - ONE, 2400 + ramp(600, 2800, height));
    let lit = max(ONE + relief + (mul_q12(dice.y, ramp(1200, 2600, height)) >> 3u), 1200);
    let land = (lerp3_q12(ground, leaves, trees) * mul_q12(lit, ONE - shadow)) >> vec3u(12u);

    let sea = lerp3_q12(lerp3_q12(SHALLOWS, SHELF, ramp(0, 420, -height)), DEEP, ramp(260, 1900, -height));
    let water = (sea * (ONE + ((light(cell) - ONE) >> 3u))) >> vec3u(12u);
    put_result(cell, pack_bytes(vec4i(select(water, land, level(cell) > p.water_q16), 255)));
}
