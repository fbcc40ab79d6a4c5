// Lays ice and dunes on the ground. Where the rungs have raised rock above their surface, it stands out of them.

#use lib/slope
#use lib/grain
#read height
// With STRIPPED, the heights lack the ice and sand, and this is their top.
#read surface
// On any grid: their thicknesses before the rungs.
#sample ice
#sample sand
#write result
#write buried
#write ice_depth
#write sand_depth
#cells 32

struct Params {
    spacing: Spacing,
    world_cell_m: i32,
    // Patches of crevasses and ripples are 2 to this power of cells wide.
    patch_scale: u32,
    key: u32,
}

// Where the mantle was thinner than this share of a world cell's width, its surface dives under the ground.
const THIN = 400;
// Crevasses are 2 to this power of Q12 metres of height apart, and this deep.
const CREVASSE_BITS = 14u;
const CREVASSE_DEPTH = 5 * ONE;
// They open between the first two slopes, and have closed again by the last.
const CREVASSE_SLOPES = vec3i(200, 600, 3200);
// The same for the small dunes on a large one.
const RIPPLE_BITS = 13u;
const RIPPLE_HEIGHT = ONE;
const RIPPLE_SLOPES = vec2i(300, 2200);

// Ice cracks across its flow, which is along the contours.
fn crevasse(cell: vec2i, rise: vec2i) -> i32 {
    let steep = ilength(clamp(slope_of(p.spacing, rise), vec2i(-ONE), vec2i(ONE)));
    let level = surface(cell) + 3 * grain(p.key, cell, p.patch_scale) + grain(p.key + 1u, cell, p.patch_scale - 2u) / 2;
    let across = abs(((level >> (CREVASSE_BITS - 12u)) & (ONE - 1)) - HALF);
    // Each is a lens, which begins and ends by itself.
    let open = grain(p.key + u32(level >> CREVASSE_BITS), cell, p.patch_scale) + grain(p.key + 2u, cell, p.patch_scale + 3u);
    let stress = min(ramp(CREVASSE_SLOPES.x, CREVASSE_SLOPES.y, steep), ONE - ramp(CREVASSE_SLOPES.z / 2, CREVASSE_SLOPES.z, steep));
    let width = clamp(mul_q12(open + stress - ONE / 3, stress) / 4, 0, ONE / 5);
    let step = min((abs(rise.x) + abs(rise.y)) >> (CREVASSE_BITS - 12u), ONE);
    return mul_q12(mul_q12(ramp(0, ONE / 5 + step, width + step / 2 - across), ramp(0, ONE / 16, width)), ONE - ramp(ONE / 4, HALF, step));
}

// Small dunes ride up the backs of large ones, with their crests along its contours.
fn ripple(cell: vec2i, rise: vec2i) -> i32 {
    let steep = ilength(clamp(slope_of(p.spacing, rise), vec2i(-ONE), vec2i(ONE)));
    let level = surface(cell) + 2 * grain(p.key, cell, p.patch_scale) + grain(p.key + 1u, cell, p.patch_scale - 2u) / 3;
    let along = (level >> (RIPPLE_BITS - 12u)) & (ONE - 1);
    let step = min((abs(rise.x) + abs(rise.y)) >> (RIPPLE_BITS - 12u), ONE);
    let patches = smoothstep_q12(-ONE * 3 / 4, ONE / 4, grain(p.key + 2u, cell, p.patch_scale + 1u));
    let shown = min(min(ramp(0, RIPPLE_SLOPES.x, steep), ONE - ramp(RIPPLE_SLOPES.y / 2, RIPPLE_SLOPES.y, steep)), ONE - ramp(ONE / 8, ONE / 3, step));
    return mul_q12(min(along * 5 / 4, 5 * (ONE - along)) - HALF, mul_q12(shown, patches));
}

fn run(cell: vec2i) {
    let level = height(cell);
    let before = vec2i(ice_under(cell), sand_under(cell));
    let is_ice = before.x > before.y;
    var depth = before.x + before.y;
    if STRIPPED != 0 {
        let thin = max(mul12(p.world_cell_m, THIN), 64);
        let dive = ONE - divide(min(depth, thin) * 64, thin) * 64;
        depth = select(0, max(surface(cell) - level - mul12(p.world_cell_m, mul_q12(dive, dive) / 4), 0), depth > 0);
    }
    let rise = vec2i(surface(cell + EAST) - surface(cell - EAST), surface(cell + SOUTH) - surface(cell - SOUTH)) >> vec2u(1u);
    if CREVASSED != 0 {
        depth -= select(0, mul12(min(depth / 2, CREVASSE_DEPTH), crevasse(cell, rise)), is_ice);
    }
    if RIPPLED != 0 {
        depth += select(mul12(min(depth / 4, RIPPLE_HEIGHT), ripple(cell, rise)), 0, is_ice);
    }
    put_result(cell, level + select(0, depth, STRIPPED != 0));
    put_buried(cell, depth);
    put_ice_depth(cell, select(0, depth, is_ice));
    put_sand_depth(cell, select(depth, 0, is_ice));
}
