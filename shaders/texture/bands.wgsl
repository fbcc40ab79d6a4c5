// Beds that pinch and swell, each with a hardness and a tone of its own, and broken by joints into blocks.

#use lib/texture/layer

struct Bands {
    lattice: Lattice,
    jitter: i32,
    coverage: i32,
    // The parts of the height that are a bed's hardness, a block's own tilt and level, and the groove between two.
    shape: vec3i,
    // In beds.
    bevel: i32,
    // Blocks to a cell of the lattice, or 0, and the bevel in their lengths.
    joints: i32,
    joint_bevel: i32,
}

struct Bed {
    // Where it starts, in its row of the lattice.
    top: i32,
    level: i32,
    tone: i32,
    cover: i32,
}

// A bed is there or not over this much of its chance.
const PINCHING: i32 = 200;

var<private> own: Bands;

fn prepare_pattern() {
    own = Bands(
        setting_lattice(LATTICE), setting(JITTER), setting(COVERAGE), vec3i(setting_pair(SHAPE), setting(SHAPE + 2)),
        setting(BEVEL), setting(JOINTS), setting(JOINT_BEVEL),
    );
}

fn traits_of(bits: u32) -> vec4i {
    return vec4i(share_from(bits, 1u), share_from(bits, 2u), share_from(bits, 3u), share_from(bits, 4u));
}

fn bed_at(spot: Spot, row: i32) -> Bed {
    let west = traits_of(bits_at(spot, vec2i(0, row)));
    let mixed = west + (((traits_of(bits_at(spot, vec2i(1, row))) - west) * quintic_q14(spot.inside_q14).x) >> vec4u(14u));
    let cover = ONE - ramp(0, PINCHING, mixed.w - own.coverage);
    return Bed(row * ONE + mul_q12(mixed.x, own.jitter), mul_q12(mul_q12(2 * mixed.y - ONE, own.shape.x), cover), mixed.z, cover);
}

// The bits of a block of a bed, counted from the first in the spot's cell.
fn block_bits(spot: Spot, row: i32, block: i32) -> u32 {
    let joints = max(own.joints, 1);
    let cell = select(0, 1, block >= joints) - select(0, 1, block < 0);
    return scramble(bits_at(spot, vec2i(cell, row)) + u32(block - cell * joints));
}

// Where the joint before a block lies in the block's step. It leans, so `down` the bed matters.
fn joint_of(bits: u32, down: i32) -> i32 {
    return ONE / 16 + share_from(bits, 1u) * 3 / 4 + mul_q12(select(down, ONE - down, (bits & 1u) == 0u), share_from(bits, 2u) / 8);
}

// Round at the top and steep at the foot.
fn shoulder(distance: i32, bevel: i32) -> i32 {
    let left = ONE - ramp(0, max(bevel, 1), distance);
    return ONE - mul_q12(left, left);
}

fn pattern(place: vec2i) -> Mark {
    let spot = spot_at(own.lattice, place, layer.key);
    let at = spot.inside_q14.y >> 2u;
    let row = -i32(at < bed_at(spot, 0).top);
    let above = bed_at(spot, row - 1);
    let bed = bed_at(spot, row);
    let under = bed_at(spot, row + 1);
    let down = ramp(bed.top, max(under.top, bed.top + 1), at);

    let steps = (spot.inside_q14.x * own.joints) >> 2u;
    let block = (steps >> 12u) - i32((steps & (ONE - 1)) < joint_of(block_bits(spot, row, steps >> 12u), down));
    let bits = block_bits(spot, row, block);
    let ends = vec2i(steps - block * ONE - joint_of(bits, down), (block + 1) * ONE + joint_of(block_bits(spot, row, block + 1), down) - steps);
    let is_jointed = own.joints > 0;
    let leaning = mul_q12(ends.x - ends.y, share_from(bits, 3u) - HALF) + mul_q12(2 * down - ONE, share_from(bits, 4u) - HALF);
    let own_level = select(0, mul_q12(mul_q12(leaning + share_from(bits, 5u) - HALF, own.shape.y), bed.cover), is_jointed);
    let from_joint = select(ONE, shoulder(min(ends.x, ends.y), own.joint_bevel), is_jointed);

    let floors = min(vec2i(above.level, under.level), vec2i(bed.level)) - ((max(vec2i(above.cover, under.cover), vec2i(bed.cover)) * own.shape.z) >> vec2u(12u));
    let whole = mul_q12(shoulder(min(at - bed.top, under.top - at), own.bevel), lerp_q12(ONE, from_joint, bed.cover));
    let value_q16 = HALF_Q16 + 8 * lerp_q12(lerp_q12(floors.x, floors.y, down), bed.level + own_level, whole);
    let neighbour = select(vec2i(under.tone, under.cover), vec2i(above.tone, above.cover), at - bed.top < under.top - at);
    let own_share = HALF + shoulder(min(at - bed.top, under.top - at), own.bevel) / 2;
    let tone = lerp_q12(neighbour.x, bed.tone + select(0, mul_q12(share_from(bits, 6u) - HALF, whole) / 6, is_jointed), own_share);
    let shaped = curved(value_q16) + value_q16 - clamp(value_q16, 0, 65535);
    return marked(raised(shaped), tone, lerp_q12(neighbour.y, bed.cover, own_share));
}
