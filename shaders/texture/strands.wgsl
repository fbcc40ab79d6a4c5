// Long thin things that lie over one another: blades, tufts of them, leaves and twigs.

#use lib/texture/scatter

// Blades round a tuft.
const SPOKES: i32 = 16;
const TURN_IN_RADIANS: i32 = 25736;

struct Strands {
    shape: i32,
    curl: i32,
}

// A point of one strand.
struct Along {
    bits: u32,
    // From -ONE at the root to ONE at the tip.
    along: i32,
    // From its middle line, in cells.
    aside: i32,
}

var<private> own: Strands;

fn prepare_pattern() {
    own = Strands(setting(SHAPE), setting(CURL));
}

// The turns clockwise from east, within a thousandth.
fn bearing(way: vec2i) -> i32 {
    let size = abs(way);
    let ratio = divide(min(size.x, size.y) * ONE, max(max(size.x, size.y), 1));
    let eighth = (ratio * (512 + mul_q12(ONE - ratio, 178))) >> 12u;
    let quarter = select(eighth, ONE / 4 - eighth, size.y > size.x);
    let half = select(quarter, HALF - quarter, way.x < 0);
    return select(half, ONE - half, way.y < 0);
}

fn single(thing: Thing) -> Along {
    let along = clamp(divide(thing.offset.x * ONE, thing.half.x), -2 * ONE, 2 * ONE) * select(1, -1, (thing.bits & 1u) == 0u);
    let kink = select(0, mul_q12(abs(((mul_q12(along, 3000) + share_from(thing.bits, 7u)) & (ONE - 1)) - HALF) - ONE / 4, own.curl), own.shape == TWIG);
    let bow = mul_q12(mul_q12(mul_q12(along, along) - HALF, 2 * share_from(thing.bits, 1u) - ONE), own.curl);
    let line = mul_q12(along, share_from(thing.bits, 2u) - HALF) / 2 + bow + kink;
    return Along(thing.bits, along, thing.offset.y - mul_q12(line, max(thing.room.y - thing.half.y, 0)));
}

fn of_tuft(thing: Thing) -> Along {
    let out = divide(min(ilength(thing.offset), 2 * thing.half.x) * ONE, thing.half.x);
    let swirl = mul_q12(mul_q12(out, share_from(thing.bits, 1u) - HALF), own.curl) / 8;
    let spokes = (bearing(thing.offset) + swirl + share_from(thing.bits, 2u)) * SPOKES;
    let bits = scramble(thing.bits + u32((spokes >> 12u) & (SPOKES - 1)));
    let line = HALF + mul_q12(share_from(bits, 1u) - HALF, ONE - min(out, ONE) / 2) / 2 + mul_q12(mul_q12(mul_q12(out, out), share_from(bits, 2u) - HALF), own.curl) / 2;
    let aside = mul_q12(mul_q12(((spokes & (ONE - 1)) - line) / SPOKES, TURN_IN_RADIANS), mul_q12(out, thing.half.x));
    // A tuft leans one way, and has few blades on the other.
    let lee = sine((spokes >> 12u) * (ONE / SPOKES));
    let length = select(1, max(900 + share_from(bits, 3u) * 3 / 8 + lee * 3 / 8, 1), share_from(bits, 6u) < HALF + lee / 2);
    return Along(bits, min(divide(2 * out * ONE, length) - ONE, 2 * ONE), aside);
}

fn lying(thing: Thing) -> Piece {
    let one = single(thing);
    let spoke = of_tuft(thing);
    let is_tuft = own.shape == TUFT;
    let bits = select(one.bits, spoke.bits, is_tuft);
    let along = select(one.along, spoke.along, is_tuft);
    let aside = select(one.aside, spoke.aside, is_tuft);
    let to_tip = clamp((along + ONE) / 2, 0, ONE);

    // A leaf is widest toward its stalk, and each has its own outline, with teeth or lobes.
    let belly = max(ONE - mul_q12(along, along), 0);
    let lobes = mul_q12(ONE - abs(sine(2 * to_tip + select(0, ONE / 8, aside < 0))), 1700);
    let teeth = ONE - select(mul_q12((to_tip * 11) & (ONE - 1), share_from(bits, 7u) / 24), lobes, share_from(bits, 10u) < ONE / 3);
    let leaf = max(mul_q12(mul_q12(lerp_q12(belly, isqrt(belly * ONE), share_from(bits, 8u) / 2), 2800 + share_from(bits, 9u) / 4 - along / 3), teeth), 160);
    let blade = min(ONE - mul_q12(to_tip, mul_q12(to_tip, to_tip)), HALF + 4 * to_tip);
    let profile = select(select(blade, leaf, own.shape == LEAF), ONE - to_tip / 3, own.shape == TWIG);
    let half_width = max(mul_q12(thing.half.y, min(profile, ONE)), 1);
    let drawn = max(half_width, thing.pixel / 2 + 1);
    let out = min(divide(abs(aside) * ONE, drawn), ONE);
    let solid = mul_q12(ramp(0, thing.pixel, drawn + thing.pixel / 2 - abs(aside)), divide(half_width * ONE, drawn));

    // Shares of the layer's height. Later throws lie higher.
    let tilt = divide(clamp(aside, -thing.half.y, thing.half.y) * ONE, thing.half.y);
    let vein = ONE - ramp(0, 600, min(abs(tilt) * 5, abs(((to_tip * 7 - abs(tilt) * 3 / 2) & (ONE - 1)) - HALF) + 150));
    let lie = mul_q12(tilt, share_from(bits, 4u) - HALF) + mul_q12(along, share_from(bits, 5u) - HALF);
    let cup = mul_q12(mul_q12(tilt, tilt) + mul_q12(along, along) / 2, share_from(bits, 6u) - ONE / 3);
    let leaf_rise = ONE / 8 + thing.turn * 3 / 4 + lie / 5 + cup / 2 + abs(tilt) / 8 - vein / 64;
    let arch = mul_q12(to_tip, 2 * ONE - to_tip * 5 / 4);
    let blade_rise = mul_q12(ONE / 8 + arch, ONE / 4 + thing.turn / 2 + share_from(bits, 5u) / 4) + (out + lie) / 40;
    let twig_rise = mul_q12(ONE / 3 + isqrt(ONE * ONE - out * out) * 2 / 3, thing.scale);
    let rise = select(select(blade_rise, leaf_rise, own.shape == LEAF), twig_rise, own.shape == TWIG);

    let own_tone = select(share_from(bits, 3u), (share_from(bits, 4u) + share_from(thing.bits, 3u)) / 2, is_tuft);
    let tone = select(select(own_tone * 3 / 4 + to_tip / 4, own_tone * 7 / 8 + vein / 4 - mul_q12(out, out) / 16, own.shape == LEAF), own_tone, own.shape == TWIG);
    let height = height_of(relief_texel(origin + thing.middle)) + mul12(layer.height, rise);
    return Piece(height, tone, select(0, solid, abs(along) < ONE));
}
