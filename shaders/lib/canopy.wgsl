// The crowns of a wood, seen from above. One tree may stand in each square of a lattice.

struct Canopy {
    // The shares of a cell under leaves, and under their shadow.
    leaves: i32,
    shadow: i32,
    // How brightly those leaves are lit, about ONE.
    light: i32,
    // From 0 to ONE, and the same all over one tree.
    kind: i32,
}

// The least radius of a crown and what chance adds, and the length of its shadow, in Q12 squares.
const CROWN_RADIUS = vec2i(1600, 2000);
const SHADOW_LENGTH = 2000;

// `at` and `cell_width` are in Q12 squares. `density` is the share of the squares that have a tree.
fn canopy_at(key: u32, at: vec2i, cell_width: i32, density: i32, toward_sun: vec2i) -> Canopy {
    var canopy = Canopy(0, 0, ONE, 0);
    var top = -ONE;
    // Leaves make an outline ragged.
    let ragged = (two_shares(hash(key + 1u, at >> vec2u(9u))).x - HALF) / 5;
    #unroll tap in 0..9
    let square = (at >> vec2u(12u)) + vec2i(tap % 3, tap / 3) - 1;
    let bits = hash(key, square);
    let drawn = two_shares(scramble(bits));
    let stands = drawn.x < density;
    // The density varies within a crown. If the crown did not shrink with it, it would break into shreds.
    let radius = mul_q12(CROWN_RADIUS.x + mul_q12(CROWN_RADIUS.y, drawn.y), clamp(ONE / 3 + 2 * (density - drawn.x), ONE / 3, ONE));
    let offset = at - square * ONE - two_shares(bits);
    let inside = select(-ONE, radius + ragged - ilength(offset), stands);
    let shaded = select(-ONE, radius - ilength(offset + ((toward_sun * SHADOW_LENGTH) >> vec2u(12u))), stands);
    canopy.shadow = max(canopy.shadow, ramp(-cell_width, cell_width, shaded));
    if inside > top {
        top = inside;
        canopy.light = ONE * 3 / 4 + min(max(inside, 0), ONE / 3) * 3 / 4 + divide(dot(offset, toward_sun), radius) * 3 / 8 + drawn.y / 8;
        canopy.kind = i32(bits >> 24u) << 4u;
    }
    #end
    canopy.leaves = ramp(-cell_width / 2, cell_width / 2 + 1, top);
    return canopy;
}
